/** Turns what is known of a class, and the rules that apply to it, into a definition. */
import type { Class, Key } from '../core/index.js';
import { Definition, runningBuildOf, type AnyFunction, type Handle } from '../core/internal.js';
import { analyse, type Analysis } from './analysis.js';
import { bind, checkNames, namesOf, type Binding } from './arguments.js';
import { Matched, Redirected, type Fault } from './markers.js';
import type { CheckedRule } from './rules.js';
import { stepsOf, type Instance, type Step } from './steps.js';

type Constructor = new (...args: unknown[]) => Instance;

/**
 * A required parameter that is matched by name alone goes into a definition as its plain id, so that it is read as fast as
 * `static inject`. Its marker is kept here, for the error if the id turns out to be missing.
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
export function defineDecorated(type: Class): Definition {
  return recipeFor(analyse(type, undefined), []);
}

function compose(analysis: Analysis, rules: readonly CheckedRule[]): Definition {
  const { type, signature } = analysis;
  const lifetime = rules.find((rule) => rule.lifetime)?.lifetime ?? analysis.lifetime ?? 'shared';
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

/** A rule may name a parameter of the class that it is on, or of a base class, which the class being built no longer has. */
function checkArgs({ signature, lineage, reader }: Analysis, { args, key }: CheckedRule): Fault | undefined {
  const related = key === undefined ? [] : typeof key === 'function' ? [...lineage, key as Class] : lineage;
  return checkNames(args, signature, () => related.flatMap((type) => namesOf(analyse(type, reader).signature)));
}

function creator(Type: Constructor, binding: Binding, steps: readonly Step[]): AnyFunction {
  let end = 0;
  const [forConstructor, ...forSteps] = [binding, ...steps].map(({ dependencies, arrange }) => {
    const [from, to] = [end, (end += dependencies.length)];
    return (values: unknown[]) => (arrange ? arrange(values.slice(from, to)) : values.slice(from, to));
  });
  if (steps.some(({ isAsync }) => isAsync)) {
    return async (...values) => {
      const instance = new Type(...forConstructor(values));
      for (const [i, step] of steps.entries()) {
        const result = step.run(instance, forSteps[i](values));
        if (step.isAsync) await result;
      }
      return instance;
    };
  }
  return (...values) => {
    const instance = new Type(...forConstructor(values));
    for (let i = 0; i < steps.length; i++) steps[i].run(instance, forSteps[i](values));
    return instance;
  };
}
