/** `fork`: an independent container with the same definitions. */
import { assertOverridesFit } from '../builders/overrides.js';
import { ContainerError, type Container, type Key } from '../core/index.js';
import {
  assertKeyList,
  assertOptions,
  assign,
  CustomMarker,
  didYouMean,
  disownForGood,
  factsOf,
  invalidArgument,
  isInherited,
  isPromise,
  isTextOfKey,
  ownHandleOf,
  pairsOf,
  Pending,
  quote,
  recipeOf,
  scopeFactsOf,
  setOverrides,
  targetOf,
  toDefinition,
  type AllServices,
  type Definition,
  type Handle,
  type Members,
  type Mode,
  type NotInferred,
  type Slot,
  type SlotContents,
  type Untyped,
  type Values,
} from '../core/internal.js';
import { unguarded } from './closures.js';
import { assertKnown, guardedCopyOf, isKnown, originalOf, passingOn, withTargets } from './copy.js';
import type { ForkOptions } from './types.js';

/**
 * Makes an independent container with the same definitions, extensions and rules, and nothing built.
 * Each of `overrides` takes the place of a definition, as with a builder's `override`.
 *
 * @example await using t = fork(c, { mailer: fakeMailer }, { keep: ['db'] });
 */
export function fork<S extends object = Untyped>(
  container: Members<S>,
  overrides: Values<NotInferred<AllServices<S>>> = {},
  options: ForkOptions<NotInferred<S>> = {},
): Container<S> {
  const original = originalOf(container, 'fork');
  assertOptions(options, ['keep'], 'fork');
  const definitions = definitionsOf(original, overrides);
  const kept = keptKeys(original, options.keep ?? [], definitions);
  const replacements = new Map(definitions);
  for (const key of kept) replacements.set(key, passingOn(new Kept(key, original)));

  const { copy } = guardedCopyOf(original, {
    fallback: scopeFactsOf(original.scope).fallback,
    overrides: replacements,
    adapt(slot): Partial<SlotContents> | undefined {
      const { key, definition } = factsOf(slot);
      if (definition === undefined || !replacements.has(key)) return undefined;
      // A parent's own definition is another service than the one that its scope shares.
      if (kept.has(key) && original.find(key) !== slot) return undefined;
      const onlyExtendsParent = !kept.has(key) && isInherited(slot) && targetOf(slot) !== undefined;
      return { definition: onlyExtendsParent ? undefined : replacements.get(key), extensions: [] };
    },
  });

  const { root } = scopeFactsOf(copy.scope);
  // These are the fallback's keys, and classes that autowiring has yet to be asked for.
  for (const [key, definition] of replacements) if (!copy.find(key)) assign(ownHandleOf(root), key, definition);
  setOverrides(root, undefined);
  assertOverridesFit(copy, definitions);
  return copy.container as Container<S>;
}

function definitionsOf(original: Handle, overrides: unknown): Map<Key, Definition> {
  const definitions = new Map<Key, Definition>();
  for (const [key, assigned] of pairsOf(overrides, 'The overrides')) {
    if (!isKnown(original, key)) throw unusedOverride(original, key);
    definitions.set(key, toDefinition(assigned));
  }
  return definitions;
}

function unusedOverride(original: Handle, id: Key): ContainerError {
  if (isTextOfKey(id)) {
    const message = 'An object turns a class or a contract into text. Pass the overrides as new Map([[Mailer, fake]]).';
    return new ContainerError('INVALID_KEY', message);
  }
  const advice =
    id === 'keep'
      ? "Options come third: fork(c, {}, { keep: ['db'] })."
      : didYouMean(id, original.keys()) || 'To add a key, assign it to the fork.';
  const message = `Cannot override ${quote(id)}: the container does not define it. ${advice}`;
  return new ContainerError('UNUSED_OVERRIDE', message, { id });
}

function keptKeys(original: Handle, keep: unknown, overrides: ReadonlyMap<Key, Definition>): Set<Key> {
  assertKeyList(keep, 'keep', "fork(c, {}, { keep: ['db'] })");
  const named = [...keep] as Key[];
  for (const key of named) assertKnown(original, key, 'listed in keep');
  const keys = withTargets(original, named);
  for (const key of keys) {
    if (overrides.has(key)) throw invalidArgument(`${quote(key)} is both overridden and kept. Choose one.`, key);
    const slot = original.find(key);
    if (slot) assertShareable(original, slot);
    // The fork asks the same fallback.
    else if (original.has(key) || !isKnown(original, key)) keys.delete(key);
  }
  return keys;
}

function assertShareable(original: Handle, slot: Slot): void {
  const { key } = factsOf(slot);
  const { kind, lifetime } = recipeOf(slot);
  if (kind !== 'alias' && lifetime === 'fresh') {
    const advice = 'Keep the services that it needs instead.';
    throw invalidArgument(
      `Cannot keep ${quote(key)}: it is fresh, so there is no one service to share. ${advice}`,
      key,
    );
  }
  if (lifetime === 'scoped' && scopeFactsOf(original.scope).parent === undefined) {
    throw invalidArgument(`Cannot keep ${quote(key)}: it is scoped. Fork the scope that has it.`, key);
  }
}

/** Reads a service of the original, which builds it if it must, and stays its owner. */
class Kept extends CustomMarker {
  readonly kind = 'kept';
  readonly target = undefined;

  constructor(
    readonly key: Key,
    readonly original: Handle,
  ) {
    super();
  }

  read({ scope }: Handle, mode: Mode): unknown {
    const service = unguarded(() => this.original.read(this.key, mode));
    const leaveAlone = (settled: unknown): void => disownForGood(scope, settled);
    // Whoever has read the service hears of a failure.
    const ignore = (): void => {};
    if (service instanceof Pending) service.done.then(() => leaveAlone(service.value), ignore);
    else if (isPromise(service)) service.then(leaveAlone, ignore);
    else leaveAlone(service);
    return service;
  }

  override readAnew(_handle: Handle, args: readonly unknown[]): unknown {
    return unguarded(() => (this.original.container as Container).newInstance(this.key, args));
  }
}
