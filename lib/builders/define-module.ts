/** `defineModule`: a module written as a chain of calls, so that the compiler can infer its services. */
import type { Container, Slot } from '../core/index.js';
import { describeValue, invalidArgument, isObject, isTextOfKey, Marker, quote } from '../core/internal.js';
import type { DefinedModule } from './types/defined-module.js';

type Id = string | symbol;
type Step = (c: Container) => unknown;
type Lifetime = 'share' | 'scoped' | 'factory';

/** What the calls so far have said. */
interface Plan {
  readonly id: string;
  readonly steps: readonly Step[];
  readonly requires: readonly string[];
  readonly defined: readonly Id[];
  readonly exported: readonly Id[];
}

/**
 * Starts a module whose types are inferred. Builders, applications and `c.register` take it like any other.
 *
 * @example
 * const core = defineModule('core')
 *   .share({ url: 'sqlite:' })
 *   .share({ db: (c) => new Db(c.url) })
 *   .lock('db');
 */
export function defineModule<Name extends string>(id: Name): DefinedModule<Name> {
  if (typeof id !== 'string' || id === '') {
    const found = id === '' ? 'an empty string' : describeValue(id);
    throw invalidArgument(`defineModule takes a name such as 'mail', not ${found}.`);
  }
  return moduleOf({ id, steps: [], requires: [], defined: [], exported: [] }) as DefinedModule<Name>;
}

/** No member uses `this`, so `{ ...module, run() {} }` is a module too. */
function moduleOf(plan: Plan): object {
  const withStep = (step: Step, changes?: Partial<Plan>): object =>
    moduleOf({ ...plan, ...changes, steps: [...plan.steps, step] });

  const define = (lifetime: Lifetime, definitions: unknown): object => {
    const entries = entriesOf(plan, lifetime, definitions);
    const assignAll: Step = (c) => {
      for (const [id, source] of entries) c.set(id, isBuildable(source) ? c[lifetime](source) : source);
    };
    return withStep(assignAll, { defined: [...plan.defined, ...entries.map(([id]) => id)] });
  };

  return Object.freeze({
    id: plan.id,
    requires: distinct(plan.requires),
    exports: distinct(plan.exported.length > 0 ? plan.exported : plan.defined),

    install(c: Container): void {
      for (const step of plan.steps) step(c);
    },

    needs: (...modules: unknown[]) =>
      moduleOf({ ...plan, requires: [...plan.requires, ...modules.map((module) => idOfNeeded(plan, module))] }),
    given: () => moduleOf(plan),

    share: (definitions: unknown) => define('share', definitions),
    scoped: (definitions: unknown) => define('scoped', definitions),
    factory: (definitions: unknown) => define('factory', definitions),

    extend(id: Id, extension: (service: unknown) => unknown): object {
      assertIds(plan, 'extend', [id]);
      assertFunction(plan, 'extend', extension);
      return withStep((c) => c.extend(id, extension));
    },

    lock(...ids: Id[]): object {
      assertIds(plan, 'lock', ids);
      return withStep((c) => ids.forEach((id) => c.slot(id).lock()));
    },

    slot(id: Id, configure: (slot: Slot) => unknown): object {
      assertIds(plan, 'slot', [id]);
      assertFunction(plan, 'slot', configure);
      return withStep((c) => configure(c.slot(id)));
    },

    export(...ids: Id[]): object {
      assertIds(plan, 'export', ids);
      const foreign = ids.find((id) => !plan.defined.includes(id));
      if (foreign !== undefined) throw refusal(plan, `cannot export ${quote(foreign)}: no earlier call defines it.`);
      return moduleOf({ ...plan, exported: [...plan.exported, ...ids] });
    },
  });
}

function distinct<T>(items: readonly T[]): readonly T[] {
  return Object.freeze([...new Set(items)]);
}

/** A factory or a class. A generator function is a value, as in an assignment. */
function isBuildable(source: unknown): source is () => unknown {
  return typeof source === 'function' && !Object.prototype.toString.call(source).endsWith('GeneratorFunction]');
}

/** A copy of the definitions, so that a later change to the object does not change the module. */
function entriesOf(plan: Plan, lifetime: Lifetime, definitions: unknown): [Id, unknown][] {
  if (typeof definitions !== 'object' || definitions === null || Symbol.iterator in definitions) {
    const found = describeValue(definitions);
    throw refusal(plan, `${lifetime} takes an object of definitions such as { clock: Clock }, not ${found}.`);
  }
  const copy: Record<Id, unknown> = { ...definitions };
  const entries = Reflect.ownKeys(copy).map((id): [Id, unknown] => [id, copy[id]]);
  for (const [id, source] of entries) {
    if (isTextOfKey(id)) throw refusal(plan, `${lifetime} takes ids, and a class as a computed key is only text.`);
    if (lifetime === 'share' || !isObject(source) || isBuildable(source) || source instanceof Marker) continue;
    throw refusal(plan, `${lifetime} would hand out one object as every ${quote(id)}. Write a factory, or use share.`);
  }
  return entries;
}

function idOfNeeded(plan: Plan, module: unknown): string {
  const id = isObject(module) ? (module as { id?: unknown }).id : undefined;
  if (typeof id === 'string') return id;
  const advice =
    module === undefined
      ? 'A circular import can leave one undefined: name its services with needs<{ … }>() instead.'
      : 'To name services, write needs<{ … }>().';
  throw refusal(plan, `needs takes a module with an id, not ${describeValue(module)}. ${advice}`);
}

function assertIds(plan: Plan, method: string, ids: unknown[]): void {
  if (ids.length === 0) throw refusal(plan, `${method} takes at least one id.`);
  for (const id of ids) {
    if (typeof id !== 'string' && typeof id !== 'symbol')
      throw refusal(plan, `${method} takes a string or a symbol as an id, not ${describeValue(id)}.`);
  }
}

function assertFunction(plan: Plan, method: string, fn: unknown): void {
  if (typeof fn !== 'function')
    throw refusal(plan, `${method} takes a function after the id, not ${describeValue(fn)}.`);
}

function refusal(plan: Plan, message: string): Error {
  return invalidArgument(`Module ${quote(plan.id)}: ${message}`);
}
