/** Checks that the modules of a builder or an application fit together. */
import type {
  AllServices,
  IdOf,
  IfAny,
  IfUntyped,
  Nothing,
  OwnIds,
  Quoted,
  ScopedIn,
  SharedServices,
} from '../../core/internal.js';
import type { TypedModule } from './defined-module.js';
import type { ServicesOfModules } from './module.js';

/** What one module needs. */
export type NeedsOf<M> = IfAny<
  M,
  never,
  M extends TypedModule ? [module: M['id'], needs: M['~types']['needs'], origins: M['~types']['origins']] : never
>;

type Fits<Given, Wanted> = [Given] extends [Wanted] ? true : false;

type Lack<S, Wanted, K extends keyof Wanted> =
  K extends IdOf<S>
    ? Fits<S[K], Wanted[K]> extends true
      ? never
      : 'is provided with another type'
    : Nothing extends Pick<Wanted, K>
      ? never
      : 'no module provides';

/** The module that `K` was to come from, if it came with `needs(module)`. */
type OriginOf<Origins, K> = Origins extends unknown ? Origins[K & keyof Origins] : never;

type Sentence<Id extends string, K, Why extends string, Origin> = [Origin] extends [never]
  ? `module '${Id}' needs ${Quoted<K>}, which ${Why}`
  : Why extends 'no module provides'
    ? `module '${Id}' needs module ${Quoted<Origin>}, which has not been added`
    : Sentence<Id, K, Why, never>;

/** A need outside `InScope` is one that the module's shared services may read. */
type UnmetOutside<
  S,
  Id extends string,
  Needs,
  Origins,
  K = Exclude<OwnIds<Needs>, keyof ScopedIn<Needs>>,
> = K extends keyof Needs
  ? Sentence<
      Id,
      K,
      K extends IdOf<ScopedIn<S>> ? 'only a scope is sure to have' : Lack<S, Needs, K>,
      OriginOf<Origins, K>
    >
  : never;

type UnmetInScope<S, Id extends string, Needs, Origins, K = keyof Needs> = K extends keyof Needs
  ? Sentence<Id, K, Lack<S, Needs, K>, OriginOf<Origins, K>>
  : never;

/** A sentence for each of the `Pending` needs that `S` does not meet. It goes id by id only if they do not all fit. */
export type Reasons<S extends object, Pending> = Pending extends [infer Id extends string, infer Needs, infer Origins]
  ? Fits<SharedServices<S>, Needs> extends true
    ? never
    : UnmetOutside<S, Id, Needs, Origins> | UnmetInScope<AllServices<S>, Id, ScopedIn<Needs>, Origins>
  : Pending;

/** Those of `Pending` that still stand in the way: needs that a later module may yet meet, and sentences on clashes. */
export type StillPending<S extends object, Pending> = Pending extends unknown
  ? Reasons<S, Pending> extends never
    ? never
    : Pending
  : never;

type IdsOf<S> = OwnIds<S> | keyof ScopedIn<S>;

type Clash<Earlier extends object, Id extends string, Own extends object, K> = K extends keyof AllServices<Earlier> &
  keyof AllServices<Own>
  ? [AllServices<Own>[K]] extends [AllServices<Earlier>[K]]
    ? K extends Exclude<keyof ScopedIn<Own>, keyof ScopedIn<Earlier> | keyof Own>
      ? string extends keyof Earlier
        ? never
        : `module '${Id}' replaces ${Quoted<K>} with a scoped service`
      : never
    : `module '${Id}' replaces ${Quoted<K>} with another type`
  : never;

/** A module may replace a service only with one that fits, since other modules count on the type. */
export type Clashes<Earlier extends object, M> = M extends TypedModule
  ? IfUntyped<Earlier | M, never, Clash<Earlier, M['id'], M['~types']['own'], IdsOf<M['~types']['own']>>>
  : never;

type OwnOf<M> = IfAny<M, Nothing, M extends TypedModule ? M['~types']['own'] : Nothing>;

/** The clashes within a list. The `Earlier` modules are looked at only if one of their `Ids` is repeated. */
export type ClashesAmong<
  Modules extends readonly unknown[],
  Passed extends unknown[] = [],
  Earlier = never,
  Ids = never,
  Found = never,
  M = Modules[Passed['length']],
> = `${Passed['length']}` extends keyof Modules
  ? ClashesAmong<
      Modules,
      [...Passed, unknown],
      Earlier | M,
      Ids | IdsOf<OwnOf<M>>,
      Found | (Ids & IdsOf<OwnOf<M>> extends never ? never : Clashes<ServicesOfModules<Earlier>, M>)
    >
  : Found;

type LastOf<Union> = (Union extends unknown ? (take: () => Union) => void : never) extends (take: infer All) => void
  ? All extends () => infer Last
    ? Last
    : never
  : never;

/** One reason at a time keeps the message short. */
export type OneReason<S extends object, Pending> = LastOf<Reasons<S, Pending>>;
