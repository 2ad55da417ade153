/**
 * Keys and markers, and the type of service that each one gives.
 *
 * In these files `S` is the user's map of ids to services. A container with more services must stay assignable to
 * one with fewer, which `out S` checks. So `S` is written only on the left of a conditional type's `extends`, in
 * methods' parameters, or as the default of a method's type parameter.
 */
/* eslint-disable @typescript-eslint/no-explicit-any -- an untyped container takes and gives anything */

/** The services of a container that was given no type. */
export type Untyped = any;

/** Any id, with any service. */
export type Open = Unnamed<Record<string | symbol, any>>;

/** No services. */
export type Nothing = Unnamed<{}>; // eslint-disable-line @typescript-eslint/no-empty-object-type

/** `T` without the name of its alias. A user's declaration files cannot use a name that is not exported. */
export type Unnamed<T> = T extends unknown ? T : never;

/** Only `any` passes this test. */
export type IfUntyped<S, Then, Else> = [S] extends [{ readonly '~untyped': never }] ? Then : Else;

/** Unlike `IfUntyped`, this is for types other than maps of services. */
export type IfAny<T, Then, Else> = 0 extends 1 & T ? Then : Else;

/** `NoInfer`, which TypeScript has only from 5.4. */
export type NotInferred<T> = [T][T extends unknown ? 0 : never];

/** Any class, abstract ones included. */
export type Class<T = unknown> = abstract new (...args: any[]) => T;

/** A class whose constructor is protected or private. It cannot be built, but it can be a key. */
export interface ClosedClass<T = unknown> extends NewableFunction {
  readonly prototype: T;
}

/** A typed key that stands in for an interface at run time. Make one with `contract()`. */
export interface Contract<T = unknown> {
  /** Never set: it only carries the service's type. */
  readonly serviceType?: T;
  /** What errors and graphs call it. */
  readonly name: string;
  /** The member names or the predicate that `instanceof` tests. */
  readonly shape?: readonly PropertyKey[] | ((value: unknown) => boolean) | undefined;
  /** Makes `value instanceof TheContract` test the shape. */
  [Symbol.hasInstance](value: unknown): value is T;
  /** `[contract Name]`. */
  toString(): string;
}

/** A key that carries the type of its service. */
export type TypedKey<T = unknown> = Class<T> | Contract<T> | ClosedClass<T>;

/** What a service is known by: a string or symbol id, a class or a contract. */
export type Key<T = unknown> = string | symbol | TypedKey<T>;

/** A conditional type is cached, which matters with hundreds of ids. */
export type IdOf<S> = [S] extends [unknown] ? keyof S & (string | symbol) : never;

/** The keys that a container of `S` takes. */
export type KeyOf<S> = IdOf<S> | TypedKey;

/** A dependency that is more than a key. `optional`, `lazy`, `tagged` and `ref` make them. */
export interface Marker<T = unknown> {
  /** Never set: it only carries the type of what the marker gives. */
  readonly markedType?: T;
  /** Never set: it keeps other objects from passing as markers. */
  readonly '~isMarker': true;
}

/** A marker that reads no id but `Id`. */
export interface MarkerOf<Id> extends Marker {
  /** Never set: it only carries the id that the marker reads. */
  '~reads'?(id: Id): void;
}

/** The id that a dependency names, if it names one. */
export type IdIn<D> = D extends string | symbol
  ? D
  : D extends { readonly '~target': infer Target }
    ? IdIn<Target>
    : never;

/** What `optional(key)` returns. */
export interface Optional<D> extends MarkerOf<IdIn<D>> {
  /** Never set: it only tells this marker from the others. */
  readonly '~marker': 'optional';
  /** Never set: it only carries the type of the key. */
  readonly '~target': D;
}

/** What `lazy(key)` returns. */
export interface Lazy<D> extends MarkerOf<IdIn<D>> {
  /** Never set: it only tells this marker from the others. */
  readonly '~marker': 'lazy';
  /** Never set: it only carries the type of the key. */
  readonly '~target': D;
}

/** What `ref(key)` returns. */
export interface Ref<K> extends MarkerOf<IdIn<K>> {
  /** Never set: it only tells this marker from the others. */
  readonly '~marker': 'ref';
  /** Never set: it only carries the type of the key. */
  readonly '~target': K;
}

/** What `tagged<T>(tag)` returns. */
export interface Tagged<T> extends Marker<T[]> {
  /** Never set: it only tells this marker from the others. */
  readonly '~marker': 'tagged';
}

/** What `get` and a list of dependencies take in a container of `S`. */
export type DependencyOf<S> = KeyOf<S> | MarkerOf<IdOf<S>>;

/** What a plain read of `D` gives. */
export type ServiceOf<S, D> = D extends string | symbol
  ? IfUntyped<S, any, D extends IdOf<S> ? S[D] : never>
  : D extends Class<infer T>
    ? T
    : D extends Contract<infer T>
      ? T
      : D extends ClosedClass<infer T>
        ? T
        : D extends { readonly '~marker': infer Kind; readonly '~target': infer Target }
          ? Marked<Kind, ServiceOf<S, Target>>
          : D extends Tagged<infer T>
            ? T[]
            : any;

type Marked<Kind, T> = Kind extends 'optional' ? T | undefined : Kind extends 'lazy' ? () => T : T;

/** Unlike `Awaited`, this leaves alone an object that merely has a `then`, as the container does. */
export type Settled<T> = T extends Promise<infer Value> ? Value : T;

/** The arguments that a list of dependencies turns into. */
export type ArgumentsOf<S, D extends readonly unknown[]> = { -readonly [I in keyof D]: Settled<ServiceOf<S, D[I]>> };
