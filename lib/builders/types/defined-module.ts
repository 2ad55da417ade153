/** What `defineModule` returns. */
import type { Container, Slot } from '../../core/index.js';
import type {
  AllServices,
  Extended,
  InScope,
  Nothing,
  OwnIds,
  ScopedIn,
  ServiceOf,
  Settled,
  SharedServices,
} from '../../core/internal.js';
import type { Checked, Definitions, FreshProducts, IfPlain, Inferred, Products } from './definitions.js';

/** What builders and other modules know of a module that `defineModule` made. */
export interface TypedModule<
  Id extends string = string,
  Own = object,
  Needs = object,
  Exported = unknown,
  Origins = unknown,
> {
  /** Names the module in errors, and in the `requires` of the modules that need it. */
  readonly id: Id;
  /** Adds the module's definitions. */
  install(c: object): void;
  /** Never set: it only carries the types of what the module defines, needs and exports, and who offers each need. */
  readonly '~types': { own: Own; needs: Needs; exported: Exported; origins: Origins };
}

/** What a module offers to those that need it. */
type Offered<Own, Exported> = [Exported] extends [never]
  ? Own
  : Pick<Own, Exported & keyof Own> & InScope<Pick<ScopedIn<Own>, Exported & keyof ScopedIn<Own>>>;

type AnyId<S extends object> = OwnIds<AllServices<S>> & (string | symbol);

/** An extension is run with the container that builds the service. */
type SeenBy<S extends object, K> = K extends keyof S ? SharedServices<S> : AllServices<S>;

/** A module whose types are inferred. It never changes: each call returns a new one, which sees the calls before it. */
export interface DefinedModule<
  in out Id extends string,
  in out Own extends object = Nothing,
  in out Needs extends object = Nothing,
  in out Exported = never,
  in out Origins = never,
> extends TypedModule<Id, Own, Needs, Exported, Origins> {
  /** The ids of the modules that were passed to `needs`. An application installs those first. */
  readonly requires: readonly string[];

  /** What a host gets when it loads the module as a plugin: the ids passed to `export`, or else all that it defines. */
  readonly exports: readonly (string | symbol)[];

  /**
   * Says that other modules must provide these services.
   *
   * @example defineModule('shop').needs<{ currency: string }>()
   */
  needs<Services extends object>(): DefinedModule<Id, Own, Needs & Services, Exported, Origins>;
  /** Says that the services of `module` must be there. It does not install that module. */
  needs<M extends TypedModule>(
    module: M,
  ): DefinedModule<
    Id,
    Own,
    Needs & Offered<M['~types']['own'], M['~types']['exported']>,
    Exported,
    Origins | Record<AnyId<M['~types']['own']>, M['id']>
  >;

  /**
   * Declares the values that each scope is opened with. Scoped and fresh services may read them.
   *
   * @example defineModule('web').given<{ user: User }>()
   */
  given<Values extends object>(): DefinedModule<Id, Own & InScope<Nothing, Values>, Needs, Exported, Origins>;

  /** Adds values, aliases, and factories or classes that are built once. */
  share<D extends Definitions<SharedServices<Own & Needs>>>(
    definitions: Inferred<D>,
    ...none: IfPlain<Own & Needs, D, 'share'>
  ): DefinedModule<Id, Own & Products<Own & Needs, D>, Needs, Exported, Origins>;
  /** Adds values, aliases, and factories or classes that are built once. */
  share<D extends Definitions<SharedServices<Own & Needs>>>(
    definitions: Checked<Own & Needs, D, 'share'>,
  ): DefinedModule<Id, Own & Products<Own & Needs, D>, Needs, Exported, Origins>;

  /** Adds factories or classes that are built once in each scope. */
  scoped<D extends Definitions<AllServices<Own & Needs>>>(
    definitions: Inferred<D>,
    ...none: IfPlain<Own & Needs, D, 'scoped'>
  ): DefinedModule<Id, Own & InScope<Products<Own & Needs, D>>, Needs, Exported, Origins>;
  /** Adds factories or classes that are built once in each scope. */
  scoped<D extends Definitions<AllServices<Own & Needs>>>(
    definitions: Checked<Own & Needs, D, 'scoped'>,
  ): DefinedModule<Id, Own & InScope<Products<Own & Needs, D>>, Needs, Exported, Origins>;

  /** Adds factories or classes that are built on every read. */
  factory<D extends Definitions<AllServices<Own & Needs>>>(
    definitions: Inferred<D>,
    ...none: IfPlain<Own & Needs, D, 'factory'>
  ): DefinedModule<Id, Own & FreshProducts<Own & Needs, D>, Needs, Exported, Origins>;
  /** Adds factories or classes that are built on every read. */
  factory<D extends Definitions<AllServices<Own & Needs>>>(
    definitions: Checked<Own & Needs, D, 'factory'>,
  ): DefinedModule<Id, Own & FreshProducts<Own & Needs, D>, Needs, Exported, Origins>;

  /** Changes or wraps a service that the module defines or needs. Returning nothing keeps it. */
  extend<K extends AnyId<Own & Needs>>(
    id: K,
    extension: (
      service: Settled<ServiceOf<AllServices<Own & Needs>, K>>,
      c: Container<SeenBy<Own & Needs, K>>,
    ) => Extended<AllServices<Own & Needs>, K>,
  ): DefinedModule<Id, Own, Needs, Exported, Origins>;

  /** Refuses replace, delete and extend of these ids from here on. */
  lock(...ids: AnyId<Own & Needs>[]): DefinedModule<Id, Own, Needs, Exported, Origins>;

  /**
   * Hands the slot of `id` to `configure` at each install, to restrict it, tag it or set its disposer.
   *
   * @example module.slot('db', (slot) => slot.onDispose((db) => db.close()))
   */
  slot<K extends AnyId<Own & Needs>>(
    id: K,
    configure: (slot: Slot<ServiceOf<AllServices<Own & Needs>, K>>) => unknown,
  ): DefinedModule<Id, Own, Needs, Exported, Origins>;

  /** Limits to these ids what the modules that need this one see, and what a host gets when it loads it. */
  export<K extends AnyId<Own>>(...ids: [K, ...K[]]): DefinedModule<Id, Own, Needs, Exported | K, Origins>;
}
