/** How a map of services tells which of them can be read only in a scope. */
import type { IfUntyped, Nothing, Unnamed } from './keys.js';
import type { Problem, Quoted } from './problems.js';

declare const SCOPE: unique symbol;

/**
 * The part of a container's services that only its scopes have. Each scope must be opened with the values in `Given`.
 * An id that is both here and outside can be read anywhere, except by a shared service.
 *
 * @example type Services = { db: Db } & InScope<{ basket: Basket }>;
 */
export interface InScope<Services extends object, Given extends object = Nothing> {
  /** Never set: it only carries the types. */
  readonly [SCOPE]: { services: Services & Given; given: Given };
}

// Each of these first asks whether there is such a part. The compiler then skips the rest, which it would not do for
// the arguments of an alias such as `IfUntyped`.
interface Scoped {
  readonly [SCOPE]: { services: object; given: object };
}

type PartOf<S, Part extends 'services' | 'given'> = [S] extends [Scoped]
  ? IfUntyped<S, Nothing, S[typeof SCOPE][Part]>
  : Nothing;

/** What a scope has and its container lacks. */
export type ScopedIn<S> = PartOf<S, 'services'>;

/** The ids of `S` itself, without those of its scopes. */
export type OwnIds<S> = Exclude<keyof S, typeof SCOPE>;

/** Every service of `S`, as a scope sees them. */
export type AllServices<S extends object> = S & ([S] extends [Scoped] ? ScopedIn<S> : unknown);

/** What a shared service may read. */
export type SharedServices<S extends object> = [S] extends [Scoped]
  ? keyof S & keyof ScopedIn<S> extends never
    ? S
    : Omit<S, keyof ScopedIn<S>>
  : S;

type Outside<S> = Unnamed<{ [K in keyof S as K extends typeof SCOPE ? never : K]: S[K] }>;

/** An intersection of services as one object, which is quicker to search and shorter to read. */
export type Merged<S> = [S] extends [Scoped]
  ? IfUntyped<S, S, Outside<S> & InScope<Outside<ScopedIn<S>>, Outside<PartOf<S, 'given'>>>>
  : Outside<S>;

type RequiredIds<T> = { [K in keyof T]-?: Nothing extends Pick<T, K> ? never : K }[keyof T];

/** A nested scope inherits the values, so those that `S` has are not asked for again. */
type Lacking<S, Values> = Exclude<RequiredIds<PartOf<S, 'given'>>, keyof S | keyof Values>;

type Mistyped<Scoped, Values> = {
  [K in keyof Values & keyof Scoped]: [Values[K]] extends [Scoped[K]] ? never : K;
}[keyof Values & keyof Scoped];

/** `Scope`, if `Values` are what a scope of `S` must be given. */
export type IfGiven<S, Values, Scope> =
  Lacking<S, Values> extends never
    ? Mistyped<ScopedIn<S>, Values> extends never
      ? Scope
      : Problem<`createScope was given ${Quoted<Mistyped<ScopedIn<S>, Values>>} with another type`>
    : Problem<`createScope must be given ${Quoted<Lacking<S, Values>>}`>;
