/** The container as users see it, and its read-only and write views. */
/* eslint-disable @typescript-eslint/no-explicit-any -- an untyped container takes and gives anything */
import type {
  Assignable,
  CheckedAssignable,
  Extended,
  Lifetimes,
  PlainAssignable,
  ScopedValues,
  ServicesFrom,
  Values,
  Wrapped,
} from './definitions.js';
import type { ExplainedAssignment, ExplainedKey } from './explained.js';
import type {
  DependencyOf,
  IdOf,
  IfUntyped,
  Key,
  KeyOf,
  Marker,
  Nothing,
  NotInferred,
  Open,
  ServiceOf,
  Settled,
  TypedKey,
  Untyped,
} from './keys.js';
import type { ContainerOptions, DisposeOptions } from './options.js';
import type { AllServices, IfGiven, InScope } from './scopes.js';
import type { Slot } from './slot.js';

/** A container whose ids and service types are the members of `Services`. Without them it takes anything. */
export type Container<Services extends object = Untyped> = Members<Services> & Entries<Services>;

declare const SERVICES: unique symbol;

/** The services of a container or of a view of one. */
export type ServicesIn<C> = C extends { readonly [SERVICES]?: [infer S extends object] }
  ? typeof SERVICES extends keyof C
    ? S
    : Untyped
  : Untyped;

/** Tells a container or a view from other types. */
export type IfContainer<T, Then, Else> = typeof SERVICES extends keyof T ? Then : Else;

/** The members that a read-only view has too. */
export interface Readable<out S extends object = Untyped> {
  /** Never set: it only carries the type of the services. */
  readonly [SERVICES]?: [S];

  /** Gives the service, building it if need be. It takes any id, also one that is a member's name. */
  get<K extends IdOf<S>>(id: K): S[K];
  /** Gives the service of a class or a contract, building it if need be. */
  get<T>(key: TypedKey<T>): T;
  /** Gives what a key or a marker (`optional`, `lazy`, `tagged`, `ref`) stands for. */
  get<D extends DependencyOf<S>>(dependency: D): ServiceOf<S, D>;
  /** Gives what a key or a marker stands for. This overload says in a sentence why an id is refused. */
  get<D extends Key | Marker>(dependency: ExplainedKey<S, D, DependencyOf<S>>): ServiceOf<S, D>;

  /** Gives the service once it and its async dependencies, at any depth, have settled. */
  getAsync<D extends DependencyOf<S>>(dependency: D): Promise<Awaited<ServiceOf<S, D>>>;

  /** Whether the key is defined here, in a parent or in the fallback. It builds nothing. */
  has(key: Key): boolean;

  /** The keys that are defined here and in the parents, in definition order. */
  keys(): Key[];

  /**
   * Runs the definition and its extensions again, and leaves the shared service alone. An array of `args` is passed to
   * a factory after the container, and to a class after its dependencies. Anything else in its place is ignored.
   */
  newInstance<K extends KeyOf<S>>(key: K, args?: unknown): ServiceOf<S, K>;

  /** Gives what was assigned to the key, unwrapped: the factory or the class in place of the service. */
  raw(key: KeyOf<S>): IfUntyped<S, any, unknown>;

  /** Opens a child container that has the scoped services too. `values` must hold what each scope is to be given. */
  createScope<Parent extends InScope<object, object>, V extends object = Nothing>(
    this: { readonly [SERVICES]?: [Parent] },
    values?: V & NotInferred<Values<Parent> & ScopedValues<Parent>>,
  ): IfGiven<Parent, ServicesFrom<V>, Container<AllServices<Parent> & ServicesFrom<V>>>;
  /** Opens a child container, holding `values`. Its reads fall through to this one, and its writes stay in it. */
  createScope<Own extends object = S>(values?: Values<NotInferred<Own>>): Container<S>;
  /** Opens a child container that also has the ids in `values`. Its reads fall through, and its writes stay in it. */
  createScope<V extends object>(values: V & Values<S>): Container<S & ServicesFrom<V>>;
  /** Accepts nothing more: it only says why a call is refused. */
  createScope<Own extends object = S>(values: Values<NotInferred<Own>>): Container<S>;
}

/** What `register` takes: a function, or an object with `register(c)` or `install(c)`. */
export type Provider<S extends object = Untyped> =
  | { provide(c: Registry<S>): unknown }['provide']
  | { register(c: Registry<S>): unknown }
  | { install(c: Registry<S>): unknown };

/** `[Symbol.asyncDispose]()` where the user's `lib` declares that symbol, and nothing where it does not. */
type AsyncDisposal = Record<SymbolConstructor[keyof SymbolConstructor & 'asyncDispose'], () => Promise<void>>;

/** The members of a container. */
export interface Members<out S extends object = Untyped> extends Readable<S>, AsyncDisposal {
  /** Assigns a value or a factory to any key, also a class, a contract or a member's name. */
  set<K extends KeyOf<S>>(key: K, definition: PlainAssignable<S, K>): this;
  /** Assigns a class, built from its `static inject`, or an alias such as `ref(key)` to any key. */
  set<K extends KeyOf<S>, V>(key: K, definition: V & CheckedAssignable<S, K, V>): this;
  /** Accepts nothing: it only says why a call is refused. */
  set<K extends Key, V>(key: ExplainedKey<S, K, KeyOf<S>>, definition: ExplainedAssignment<S, K, V>): this;
  /** Accepts nothing: it only says why a call is refused. */
  set<K extends Key, V>(key: ExplainedKey<S, K, KeyOf<S>>, definition: ExplainedAssignment<S, K, V>): this;

  /** Removes the definition and tells whether there was one. The slot's restrictions stay. */
  delete(key: KeyOf<S>): boolean;

  /** Gives the key's slot, to lock, restrict or tag it. The key need not be defined yet. */
  slot<K extends KeyOf<AllServices<S>>>(key: K): Slot<ServiceOf<AllServices<S>, K>>;

  /** Changes or wraps the service when it is produced, or now if it has been read. Returning nothing keeps it. */
  extend<K extends KeyOf<S>>(
    key: K,
    extension: (service: Settled<ServiceOf<S, K>>, c: Container<S>) => Extended<S, K>,
  ): this;

  /**
   * Makes a definition that is built once, on first read.
   * A factory is given the container, or the listed `dependencies`.
   *
   * @example c['users'] = c.share(UserStore, ['db', Logger]);
   */
  readonly share: Lifetimes<S>['wrap'];

  /**
   * Makes a definition that is built on every read. A factory is given the container, or the listed `dependencies`.
   *
   * @example c['now'] = c.factory(() => new Date());
   */
  readonly factory: Lifetimes<S>['wrap'];

  /**
   * Makes a definition that is built once in each scope. A factory is given the scope, or the listed `dependencies`.
   *
   * @example c['session'] = c.scoped((c) => new Session(c['request']));
   */
  readonly scoped: Lifetimes<S>['wrap'];

  /** Makes a definition that holds `value` as it is, so that a function or a class is not run. */
  protect<T>(value: T): Wrapped<T>;

  /** Lets a provider add its definitions, then assigns `values`. */
  register<Needed extends object = S, Own extends object = S>(
    provider: Provider<Needed>,
    values?: Values<NotInferred<Own>>,
  ): this;

  /** Disposes what this container or scope built and kept, dependents first. `await using` calls it. */
  dispose(options?: DisposeOptions): Promise<void>;
  /** Disposes what this container or scope built and kept. As a listener, it ignores what it is called with. */
  dispose(): Promise<void>;
}

/** The services by id. */
export type Entries<S> = IfUntyped<S, Open, S>;

/**
 * A container as a module sees it. An index takes a value, a factory or a class, so `c['db'] = (c) => …` is
 * fully inferred. Read with `c.get(id)`, or from the container that a factory is given.
 */
export type Registry<Services extends object = Untyped> = Members<Services> &
  IfUntyped<Services, Open, Writes<Services>>;

type Writes<S extends object> = { -readonly [K in keyof S]: string extends K ? any : Assignable<S, S[K]> };

/** What `readOnly` returns: a container that only reads and opens scopes. */
export type ReadOnlyContainer<Services extends object = Untyped> = Readable<Services> & Readonly<Entries<Services>>;

/** The services that `readOnly(c, keys)` shows. */
export type Visible<S extends object, K> = IfUntyped<S, Untyped, [IdOf<S>] extends [K] ? S : Pick<S, K & keyof S>>;

export interface ContainerConstructor {
  /**
   * Makes a container, holding `values`. `new Container<Services>()` has its reads and writes checked.
   *
   * @example const c = new Container({ port: 80 });
   */
  new <Services extends object = Untyped>(
    values?: Values<NotInferred<Services>>,
    options?: ContainerOptions,
  ): Container<Services>;
}
