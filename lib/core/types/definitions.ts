/** What may be assigned to a key, and the checks of a class's dependencies against its constructor. */
/* eslint-disable @typescript-eslint/no-explicit-any -- an untyped container takes and gives anything */
import type { Container } from './container.js';
import type { ExplainedSource } from './explained.js';
import type {
  ArgumentsOf,
  Class,
  DependencyOf,
  IdOf,
  IfUntyped,
  Key,
  Marker,
  MarkerOf,
  NotInferred,
  ServiceOf,
  Settled,
  Unnamed,
} from './keys.js';
import type { AllServices, ScopedIn } from './scopes.js';

type Constructor<T = unknown> = new (...args: any[]) => T;
type Callable = ((...args: any[]) => unknown) | Class;

/** `unknown`, spelled so that a function beside it in a union still gets its parameter's type. */
export type Anything = NonNullable<unknown> | null | undefined;

/** Makes a service from the container, and from the arguments that `newInstance` is given. */
export type Factory<S extends object, T> = { factory(c: Container<S>, ...args: any[]): T }['factory'];

/** Unlike `Factory`, this refuses a function whose parameter asks for more than the container has. */
export type StrictFactory<S extends object> = (c: Container<S>, ...args: any[]) => unknown;

/**
 * What `share`, `factory`, `scoped` and `protect` return. It poses as the service, so that it can be assigned by index.
 * A service that is a function is marked, because a bare function would be taken for a factory.
 */
export type Wrapped<T> = T extends Callable ? T & Protected<T> : T;

type Protected<T> = Unnamed<{
  /** Never set: it only carries the type of the function. */
  readonly '~wrapped': T;
}>;

type Value<T> = unknown extends T ? Anything : T extends Callable ? Protected<T> : T;

/** A class or a contract does not say whether its service is async, so either kind may be assigned to it. */
type Accepted<S, K> = IfUntyped<
  S,
  any,
  K extends string | symbol ? ServiceOf<S, K> : ServiceOf<S, K> | Promise<ServiceOf<S, K>>
>;

type ValueOrFactory<S extends object, T> = Factory<S, T> | Value<T>;

/**
 * A value or a factory for the key `K`. `NotInferred` has the compiler settle the key first, so `() => 'dev'` keeps its
 * literal type, and saves it seconds of trying every id when there are hundreds.
 */
export type PlainAssignable<S extends object, K> = NotInferred<ValueOrFactory<S, Accepted<S, K>>>;

/** Nothing is assignable to this. The compiler prints it, and so says what is wrong. */
interface Misfit<Problem, Given, Wanted> {
  readonly '~misfit': [Problem, Given, Wanted];
}

type ListFits<S, D extends readonly unknown[], C extends Class> = number extends D['length']
  ? unknown
  : ArgumentsOf<S, D> extends ConstructorParameters<C>
    ? unknown
    : Misfit<'the dependencies do not fit the constructor', ArgumentsOf<S, D>, ConstructorParameters<C>>;

/** A `static inject` without `as const`, or a `readonly` one of unknown length, says too little to be checked. */
type KnownIds<S> = { readonly inject?: unknown[] | DependencyList<S> | NoArray; readonly prototype: unknown };

/** An array of dependencies. Only a method is named, to keep `S` in a method's parameter. */
interface DependencyList<S> {
  indexOf(dependency: DependencyOf<S>): number;
}

/** Lets a `ClassOf` of more services pass for a class of fewer, as a `Registry` of more must pass for one of fewer. */
type NoArray = object & { readonly length?: never };

type InjectFits<S, C extends Class> = IfUntyped<
  S,
  unknown,
  C extends { readonly inject: infer D extends readonly unknown[] } ? KnownIds<S> & ListFits<S, D, C> : unknown
>;

/** What a class or an alias `V` must also be, to be assigned to the key `K`. */
export type CheckedAssignable<S, K, V> = NotInferred<
  V extends Class
    ? Constructor<Accepted<S, K>> & InjectFits<S, V>
    : V extends Marker
      ? MarkerOf<IdOf<S>> & Gives<ServiceOf<S, V>, Accepted<S, K>>
      : never
>;

type Gives<Given, Wanted> = [Given] extends [Wanted]
  ? unknown
  : Misfit<'the alias points to another type', Given, Wanted>;

/**
 * The usual class of a `T`. `LooseClassOf` takes more, but the compiler explains a refusal by the first class type in a
 * union, and by this one it is brief and points at the list.
 */
interface ClassOf<S, T> {
  new (...args: any[]): T;
  readonly inject?: KnownKeys<S>;
}

interface LooseClassOf<S, T> extends KnownIds<S> {
  new (...args: any[]): T;
}

type KnownKeys<S> = { readonly [index: number]: DependencyOf<S> } | { push(item: never): number } | undefined;

/** What an index assignment takes for a service of type `T`. It can check a class's ids, but not its parameters. */
export type Assignable<S extends object, T> =
  ValueOrFactory<S, T> | ClassOf<S, T> | LooseClassOf<S, T> | MarkerOf<IdOf<S>>;

/** Definitions for some of the ids of `S`, or a Map, which can also have classes and contracts as keys. */
export type Values<S extends object> =
  { readonly [K in keyof S]?: Assignable<S, S[K]> } | ReadonlyMap<Key, unknown> | IfUntyped<S, object, never>;

/** Gives the factories among a scope's values their parameter. `IfGiven` checks what they give. */
export type ScopedValues<S extends object> = {
  readonly [K in keyof ScopedIn<S>]?: Factory<AllServices<S>, unknown> | Anything;
};

/** The services that an object of definitions gives. */
export type ServicesFrom<V> = Unnamed<{
  -readonly [K in keyof V]: V[K] extends Protected<infer T>
    ? T
    : V[K] extends Class<infer T>
      ? T
      : V[K] extends (...args: any[]) => infer T
        ? T
        : V[K] extends { readonly '~marker': string }
          ? any
          : V[K];
}>;

/** What an extension of `K` may return. Only an async service may have an async extension. */
export type Extended<S, K> = NotInferred<Settled<Accepted<S, K>> | void | Later<Accepted<S, K>>>;

type Later<T> = T extends Promise<infer Service> ? Promise<Service | void> : never;

/** The forms that `share`, `factory` and `scoped` have in common. */
export interface Lifetimes<S extends object> {
  wrap<T>(factory: (c: Container<S>, ...args: any[]) => T): Wrapped<T>;
  wrap<C extends Constructor>(type: C & InjectFits<S, C>): Wrapped<InstanceType<C>>;
  wrap<const D extends readonly DependencyOf<S>[], T>(
    factory: (...services: ArgumentsOf<S, D>) => T,
    dependencies: D,
  ): Wrapped<T>;
  wrap<C extends Constructor, const D extends readonly DependencyOf<S>[]>(
    type: C & ListFits<S, D, C>,
    dependencies: D,
  ): Wrapped<InstanceType<C>>;
  /** Accepts nothing: it only says why a call is refused. */
  wrap<V, const D extends readonly (Key | Marker)[] | undefined = undefined>(
    source: ExplainedSource<S, V, D>,
    dependencies?: D,
  ): never;
  /** Accepts nothing: it only says why a call is refused. */
  wrap<V, const D extends readonly (Key | Marker)[] | undefined = undefined>(
    source: ExplainedSource<S, V, D>,
    dependencies?: D,
  ): never;
}
