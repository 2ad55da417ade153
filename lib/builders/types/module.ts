/** What a module is, and the services that a list of modules gives. */
import type { Registry } from '../../core/index.js';
import type { IfUntyped, Merged, Open, ServicesIn, Untyped } from '../../core/internal.js';
import type { TypedModule } from './defined-module.js';

/** Adds definitions to a container: a function, or an object with `install` and an optional `id`. */
export type Module<Services extends object = Untyped> = ModuleObject<Services>['install'] | ModuleObject<Services>;

interface ModuleObject<S extends object> {
  /** Names the module in errors. The default is its class or function name. */
  readonly id?: string;
  /** Adds the module's definitions. */
  install(c: Registry<S>): unknown;
}

/** The services that a module's type names. */
export type ServicesOfModule<M> = M extends TypedModule
  ? Merged<M['~types']['own']>
  : M extends { install(c: infer C): unknown }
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

/** All the services of a list of modules. A tuple is walked, since `Intersection` takes seconds for 100 modules. */
export type ServicesOfList<
  Modules extends readonly unknown[],
  Passed extends unknown[] = [],
  Found = unknown,
> = number extends Modules['length']
  ? ServicesOfModules<Modules[number]>
  : Passed['length'] extends Modules['length']
    ? Merged<Found>
    : ServicesOfList<Modules, [...Passed, unknown], Found & Intersection<Modules[Passed['length']]>>;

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
