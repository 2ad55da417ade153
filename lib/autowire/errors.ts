/** The errors of autowiring, each with what to do about it. */
import { isBuiltIn } from '../classes/built-ins.js';
import { ContainerError, ServiceNotFoundError, SlotIsLockedError, type Class, type Key } from '../core/index.js';
import {
  currentPath,
  didYouMean,
  lifetimeOf,
  nameOf,
  notFound,
  quote,
  warnOnce,
  type Handle,
  type SlotFacts,
} from '../core/internal.js';
import type { Signature } from './signature.js';

const MINIFIED_HINT = 'Minifiers rename parameters, so list the dependencies of minified code in `static inject`.';

export const TURN_ON_IN_TIME = ', before the class is locked';

function looksMinified(name: string | undefined): boolean {
  return name !== undefined && /^(?:[a-zA-Z_$][\d_$]?|[_$][a-zA-Z])$/.test(name);
}

export function builtInNotBuilt(type: Class, handle: Handle): ContainerError {
  const advice =
    'Autowiring never builds a built-in class, which is what an interface, a union or a primitive becomes in ' +
    'emitted metadata. Ask for an id or a contract, or assign this key.';
  return new ServiceNotFoundError(type, advice, currentPath(handle.scope, type));
}

export function ruleLocked(key: Key, { key: id, rules }: SlotFacts, module: string | undefined): SlotIsLockedError {
  const lockedBy = rules.lock!.author?.id;
  const who = module === undefined ? 'Cannot' : `Module ${quote(module)} cannot`;
  const why = lockedBy === undefined ? 'is locked' : `module ${quote(lockedBy)} locked`;
  const message =
    `${who} add a rule on ${quote(key)}: it would change ${quote(id)}, which ${why}.\n` +
    `  Add the rule before the lock, put it on a subclass or an id of your own, or pass args to make().`;
  // The class's own constructor writes the advice for an assignment.
  return Reflect.construct(ContainerError, ['SLOT_LOCKED', message, { id }], SlotIsLockedError);
}

export function warnOfEarlyLock(key: Key, type: Class): void {
  const message =
    `${quote(key)} was locked before autowire() was called, so ${nameOf(type)} is built without some of what it ` +
    'asks for. Call autowire() with its readers before the lock, or list the dependencies in `static inject`.';
  warnOnce(type, 'SLOTBOX_LOCKED_BEFORE_AUTOWIRE', message);
}

/**
 * The core's advice on an async dependency is to read the asker with `getAsync`, which `make` and `call` do not do.
 *
 * @param otherwise What works even if the dependency is fresh, and so never settles for good.
 */
export function explainAsync(error: unknown, action: string, handle: Handle, otherwise: string): unknown {
  if (!(error instanceof ContainerError) || error.code !== 'ASYNC_DEPENDENCY') return error;
  const { id, path } = error;
  const slot = handle.find(id!);
  const advice =
    slot && lifetimeOf(slot) === 'fresh'
      ? `It is fresh, so ${otherwise}.`
      : `Use await c.getAsync(${quote(id!)}) first, or ${otherwise}.`;
  return new ContainerError(
    error.code,
    `Cannot ${action}: it needs ${quote(id!)}, which is async and has not settled. ${advice}`,
    { id, path },
  );
}

function whyNotByType({ types }: Signature, position: number): string | undefined {
  if (position >= types.length) return undefined;
  const type = types[position];
  if (typeof type !== 'function')
    return 'Its emitted type is undefined. A circular import does that: use @Inject(ref(() => TheClass)).';
  return isBuiltIn(type as Class)
    ? `Its emitted type is ${type.name}, which is never built: ` +
        `an interface, a union or a primitive leaves only a built-in class behind.`
    : `Its type ${nameOf(type as Class)} is not defined.`;
}

function whyNotByName(
  name: string | undefined,
  { isNamed, isBound, parameters }: Signature,
  position: number,
  handle: Handle,
): string {
  if (isBound)
    return "Binding a function hides the names of its parameters. For a method, use call([object, 'method']).";
  if (name === undefined)
    return isNamed
      ? 'It has no name to match to an id.'
      : `Names are matched to ids only after autowire(c, { parameterNames })${TURN_ON_IN_TIME}.`;
  const stem = name.replace(/[$_]?\d+$/, '');
  // Compilers leave the properties of a destructured parameter alone.
  const mayBeRenamed = parameters[position].properties === undefined;
  if (mayBeRenamed && looksMinified(name)) return `${quote(name)} is not defined, and looks minified. ${MINIFIED_HINT}`;
  if (mayBeRenamed && stem !== name && handle.has(stem))
    return (
      `${quote(name)} is not defined. Did you mean ${quote(stem)}? ` +
      `A bundler numbers a parameter whose name is taken.`
    );
  // The container's own advice knows of near matches, views and scopes. Its path comes after the first line.
  return notFound(handle, name).message.split('\n')[0];
}

/** @param name The parameter's name, or that of the property which it destructures. */
export function unresolvedParameter(
  signature: Signature,
  position: number,
  name: string | undefined,
  handle: Handle,
): ContainerError {
  const { label, inheritedFrom, parameters, isFunction } = signature;
  const which =
    name === undefined
      ? `parameter ${position + 1}`
      : parameters[position]?.properties
        ? `${quote(name)} in parameter ${position + 1}`
        : `parameter ${quote(name)}`;
  const fixes = [
    ...(name === undefined ? [] : [`assign c[${quote(name)}]`]),
    isFunction ? "list its key in the function's `inject` property" : 'list its key in `static inject` or @Inject()',
    'pass it in `args`',
    inheritedFrom ? `give ${label} a constructor of its own` : 'give it a default',
  ];
  const inheritance = inheritedFrom ? `, which inherits the constructor of ${nameOf(inheritedFrom)}` : '';
  const lines = [
    `Nothing provides ${which} of ${label}${inheritance}.`,
    whyNotByType(signature, position),
    whyNotByName(name, signature, position, handle),
    `To fix it, ${fixes.slice(0, -1).join(', ')}, or ${fixes.at(-1)}.`,
  ];
  return located('UNRESOLVED_PARAMETER', lines.filter(Boolean).join('\n  '), handle, name);
}

function adviceOnName(name: string, { isNamed, isBound }: Signature, names: readonly string[]): string {
  if (!isNamed)
    return 'Arguments go by name only after autowire(c, { parameterNames }). Without it, give them by position.';
  if (names.length === 0)
    return isBound ? 'Binding hides their names, so give them by position.' : 'It has no named parameters.';
  const advice = didYouMean(name, names) || `It has ${names.map(quote).join(', ')}.`;
  return names.every(looksMinified) ? `${advice} These names look minified. ${MINIFIED_HINT}` : advice;
}

export function unknownParameter(
  name: string,
  signature: Signature,
  names: readonly string[],
  handle: Handle,
): ContainerError {
  const advice = adviceOnName(name, signature, names);
  return located(
    'UNKNOWN_PARAMETER',
    `The argument ${quote(name)} matches no parameter of ${signature.label}. ${advice}`,
    handle,
  );
}

export function noLifetime(label: string, handle: Handle): ContainerError {
  const message =
    `InversifyJS's Request scope of ${label}, one instance for each read from outside, has no counterpart.\n` +
    `  Choose a lifetime: wiring.rule(${label}, { lifetime: 'scoped' }) gives one instance for each scope.`;
  return located('UNSUPPORTED_DECORATOR', message, handle);
}

/** An error about the build that is running, or about the `missing` key that it needs. */
export function located(code: string, message: string, handle: Handle, missing?: Key): ContainerError {
  const path = currentPath(handle.scope, ...(missing === undefined ? [] : [missing]));
  return new ContainerError(code, message, { id: path.at(-1), path });
}
