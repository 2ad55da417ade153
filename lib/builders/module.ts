import type { Registry } from '../core/index.js';
import {
  describeValue,
  invalidArgument,
  isClassSyntax,
  isObject,
  type IfUntyped,
  type Open,
  type ServicesIn,
  type Untyped,
} from '../core/internal.js';

/** Adds definitions to a container: a function, or an object with `install` and an optional `id`. */
export type Module<Services extends object = Untyped> = ModuleObject<Services>['install'] | ModuleObject<Services>;

interface ModuleObject<S extends object> {
  /** Names the module in errors. The default is its class or function name. */
  readonly id?: string;
  /** Adds the module's definitions. */
  install(c: Registry<S>): unknown;
}

type ServicesOfModule<M> = M extends { install(c: infer C): unknown }
  ? ServicesIn<C>
  : M extends (c: infer C) => unknown
    ? ServicesIn<C>
    : never;

type Opened<S> = IfUntyped<S, Open, S>;

/** Inferring one parameter from a union of functions intersects their parameters, with no recursion to run out of. */
type Intersection<M> = (M extends unknown ? (services: Opened<ServicesOfModule<M>>) => void : never) extends (
  services: infer S extends object,
) => void
  ? S
  : never;

type TypedAmong<M> = M extends unknown ? IfUntyped<ServicesOfModule<M>, never, M> : never;

/** All the services of the modules in the union `M`. An untyped module may define any id. */
export type ServicesOfModules<M> = [TypedAmong<M>] extends [never] ? Untyped : Intersection<M>;

/** `Open` alone stands for the services of a builder that has no modules yet. */
export type IfEmpty<S, Then, Else> = [Open, keyof Open] extends [Required<S>, keyof S] ? Then : Else;

/** The services `S` of a builder and those of one more module. */
export type WithModule<S extends object, M> = IfUntyped<
  S,
  ServicesOfModules<M | Module>,
  IfEmpty<S, ServicesOfModules<M>, S & Intersection<M>>
>;

/** A module that can install in either way keeps its async way under this key, for `buildAsync` to prefer. */
export const INSTALL_ASYNC = Symbol('slotbox.installAsync');

type Install = (c: object) => unknown;

/** The module's `id`, else its class or function name, else its place in the list. */
export function moduleId(module: object, position: number): string {
  const { id, constructor } = module as { id?: unknown; constructor?: { name?: string } };
  if (typeof id === 'string') return id;
  const name = typeof module === 'function' ? module.name : constructor?.name;
  return name && name !== 'Object' ? name : `#${position + 1}`;
}

/** The function that installs `module`, to be called with the module as `this`. */
export function installOf(module: object, mayWait: boolean): Install | undefined {
  const methods = module as { install?: Install; [INSTALL_ASYNC]?: Install };
  return (
    (mayWait ? methods[INSTALL_ASYNC] : undefined) ??
    methods.install ??
    (typeof module === 'function' ? (module as Install) : undefined)
  );
}

export function assertModule(module: unknown, position: number): asserts module is object {
  const install = isObject(module) ? installOf(module, false) : undefined;
  if (isClassSyntax(install))
    throw invalidArgument(`Module ${install!.name} is a class. Pass an instance: new ${install!.name}().`);
  if (typeof install !== 'function') {
    throw invalidArgument(
      `Module #${position + 1} is ${describeValue(module)}. A module is a function, or an object with install(c).`,
    );
  }
}
