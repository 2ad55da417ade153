/** Turns what is known of a class, and the rules that apply to it, into a definition. */
import { canBuild } from '../classes/built-ins.js';
import type { Marks } from '../classes/foreign/marks.js';
import type { Class, Key } from '../core/index.js';
import { Definition, runningBuildOf, type AnyFunction, type Handle } from '../core/internal.js';
import { analyse, type Analysis } from './analysis.js';
import { bind, checkNames, namesOf, type Binding } from './arguments.js';
import { noLifetime } from './errors.js';
import { warnOfUnreadClass } from './foreign/unread.js';
import { Fault, Literal, Matched, Redirected } from './markers.js';
import { NO_READERS } from './readers.js';
import { checkRule, type CheckedRule } from './rules.js';
import type { Instance, Step } from './step.js';
import { stepsOf } from './steps.js';

type Constructor = new (...args: unknown[]) => Instance;

/**
 * A required parameter that is matched by name alone goes into a definition as its plain id, so that it is read as
 * fast as `static inject`. Its marker is kept here, for the error if the id turns out to be missing.
 */
const unwrapped = /* @__PURE__ */ new WeakMap<object, Matched[]>();

function isPlain(dependency: unknown): dependency is Matched {
  return (
    dependency instanceof Matched &&
    dependency.error !== undefined &&
    dependency.keys.length === 1 &&
    typeof dependency.target === 'string'
  );
}

/** Throws the error about a parameter, if that is why the running build asks for the missing `key`. */
export function explainMissing(key: Key, handle: Handle): void {
  const parameter = unwrapped
    .get(runningBuildOf(handle.scope)?.definition.dependencies as object)
    ?.find(({ target }) => target === key);
  if (parameter) throw parameter.error!(handle);
}

/** The same definition, with its dependencies read through another handle. */
export function redirect(
  { kind, source, lifetime, dependencies, create }: Definition,
  to: (handle: Handle) => Handle,
): Definition {
  const redirected = dependencies!.map((dependency) => new Redirected(dependency, to));
  unwrapped.set(redirected, unwrapped.get(dependencies!) ?? []);
  return new Definition(kind, source, lifetime, redirected, create);
}

export function recipeFor(analysis: Analysis, rules: readonly CheckedRule[]): Definition {
  return rules.length === 0 ? (analysis.plain ??= compose(analysis, rules)) : compose(analysis, rules);
}

/** The definition of a decorated class in a container that has no autowiring. */
export function defineDecorated(type: Class, args?: readonly unknown[]): Definition {
  const analysis = analyse(type, NO_READERS);
  return recipeFor(analysis, args ? [ruleForArguments(analysis, args)] : []);
}

/** The arguments of `newInstance` come after what the class lists or has types for. If it lists none, they go last. */
export function ruleForArguments({ signature }: Analysis, args: readonly unknown[]): CheckedRule {
  const { keys, parameters, types } = signature;
  let first = keys.length;
  while (first + args.length < parameters.length && (keys.length === 0 || canBuild(types[first]))) first++;
  return { ...checkRule({}), args: new Map(args.map((value, i) => [first + i, new Literal(value)])) };
}

function compose(analysis: Analysis, rules: readonly CheckedRule[]): Definition {
  const { type, signature } = analysis;
  const ownLifetime = analysis.lifetime ?? foreignLifetime(analysis);
  const lifetime = rules.find((rule) => rule.lifetime)?.lifetime ?? ownLifetime ?? 'shared';
  if (lifetime === 'resolution')
    return new Definition('class', type, 'shared', [new Fault((handle) => noLifetime(signature.label, handle))]);
  const fault = rules.map((rule) => checkArgs(analysis, rule)).find(Boolean);
  if (fault) return new Definition('class', type, lifetime, [fault]);

  const binding = bind(
    signature,
    rules.map(({ args }) => args),
  );
  const steps = stepsOf(analysis, rules);
  const all = [binding, ...steps].flatMap(({ dependencies }) => dependencies);
  const dependencies = all.map((dependency) => (isPlain(dependency) ? dependency.target : dependency));
  unwrapped.set(dependencies, all.filter(isPlain));
  const isSimple = steps.length === 0 && binding.arrange === undefined;
  return new Definition(
    'class',
    type,
    lifetime,
    dependencies,
    isSimple ? undefined : creator(type as Constructor, binding, steps),
  );
}

/** The lifetime that another container's decorators give the class, if they are read. */
function foreignLifetime({ type, signature, readers }: Analysis): Marks['lifetime'] {
  const { lifetime, initialisers, finalisers } = signature.marks ?? {};
  if (readers.foreignTokens) return lifetime;
  if ((lifetime ?? 'shared') !== 'shared' || initialisers?.length || finalisers?.length)
    warnOfUnreadClass(type, signature.label);
  return undefined;
}

/** A rule may name a parameter of its own class, or of a base class, which the class being built no longer has. */
function checkArgs({ signature, lineage, readers }: Analysis, { args, key }: CheckedRule): Fault | undefined {
  const related = key === undefined ? [] : typeof key === 'function' ? [...lineage, key as Class] : lineage;
  return checkNames(args, signature, () => related.flatMap((type) => namesOf(analyse(type, readers).signature)));
}

function creator(Type: Constructor, binding: Binding, steps: readonly Step[]): AnyFunction {
  let end = 0;
  const [forConstructor, ...forSteps] = [binding, ...steps].map(({ dependencies, arrange }) => {
    const [from, to] = [end, (end += dependencies.length)];
    return (values: unknown[]) => (arrange ? arrange(values.slice(from, to)) : values.slice(from, to));
  });
  const construct = (values: unknown[]): Instance => new Type(...forConstructor(values));
  if (steps.some(({ isAsync }) => isAsync)) {
    return async (...values) => {
      const instance = construct(values);
      for (const [i, step] of steps.entries()) {
        const result = step.run(instance, forSteps[i](values));
        if (step.isAsync) await result;
      }
      return instance;
    };
  }
  return (...values) => {
    const instance = construct(values);
    for (let i = 0; i < steps.length; i++) steps[i].run(instance, forSteps[i](values));
    return instance;
  };
}
