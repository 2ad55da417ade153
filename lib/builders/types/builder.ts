/** The modular builder as users see it. */
import type { Container, ContainerOptions, Key } from '../../core/index.js';
import type {
  AllServices,
  CheckedAssignable,
  ExplainedAssignment,
  ExplainedKey,
  KeyOf,
  Open,
  PlainAssignable,
  Problem,
  Untyped,
} from '../../core/internal.js';
import type { TypedModule } from './defined-module.js';
import type { Clashes, ClashesAmong, NeedsOf, OneReason, StillPending } from './needs.js';
import type { IfEmpty, Module, ServicesOfList, ServicesOfModules, WithModule } from './module.js';

/** The `override` of a builder that has the services `S`. */
interface Overriding<S extends object, Next> {
  /**
   * Returns a new builder in which a value or a factory takes the place of what the modules assign to `key`.
   * Their extensions of it are skipped and their lock does not stop it, but their restrictions judge it.
   */
  override<K extends KeyOf<S>>(key: K, definition: PlainAssignable<S, K>): Next;
  /** Returns a new builder in which a class or an alias takes the place of what the modules assign to `key`. */
  override<K extends KeyOf<S>, V>(key: K, definition: V & CheckedAssignable<S, K, V>): Next;
  /** Accepts nothing: it only says why a call is refused. */
  override<K extends Key, V>(key: ExplainedKey<S, K, KeyOf<S>>, definition: ExplainedAssignment<S, K, V>): Next;
  /** Accepts nothing: it only says why a call is refused. */
  override<K extends Key, V>(key: ExplainedKey<S, K, KeyOf<S>>, definition: ExplainedAssignment<S, K, V>): Next;
}

/** Makes containers of `Services` from a list of modules. */
export interface ModularContainerBuilder<Services extends object = Untyped> extends Overriding<
  AllServices<Services>,
  ModularContainerBuilder<Services>
> {
  /** Returns a new builder that installs `module` after the others, and has its services and its needs too. */
  add<M extends TypedModule>(module: M): BuilderWith<Services, never, M>;
  /** Returns a new builder that installs `module` after the others. */
  add<M extends Module<IfEmpty<Services, Untyped, Services>>>(
    module: M,
  ): ModularContainerBuilder<WithModule<Services, M>>;
  /** Returns a new builder that installs `module` after the others, and has its services too. */
  add<M extends Module>(module: M): ModularContainerBuilder<WithModule<Services, M>>;

  /** Makes a new container. Refuses an async module. */
  build(): Container<Services>;

  /** Makes a new container, waiting for each module before it installs the next. */
  buildAsync(): Promise<Container<Services>>;
}

/** A builder whose modules do not fit together yet. It can build once `add` has met the `Pending` needs. */
export interface IncompleteBuilder<Services extends object, Pending> extends Overriding<
  AllServices<Services>,
  IncompleteBuilder<Services, Pending>
> {
  /** Never set: it only carries the type of the services. */
  readonly '~services': Services;

  /** Returns a new builder that installs `module` after the others. */
  add<M extends Module<Services>>(module: M): BuilderWith<Services, Pending, M>;
  /** Returns a new builder that installs `module` after the others, and has its services too. */
  add<M extends Module>(module: M): BuilderWith<Services, Pending, M>;

  /** Cannot be called: its type says why. */
  readonly build: Problem<OneReason<Services, Pending>>;

  /** Cannot be called: its type says why. */
  readonly buildAsync: Problem<OneReason<Services, Pending>>;
}

type BuilderOf<Services extends object, Pending> =
  StillPending<Services, Pending> extends never
    ? ModularContainerBuilder<Services>
    : IncompleteBuilder<Services, StillPending<Services, Pending>>;

type BuilderWith<Services extends object, Pending, M> = BuilderOf<
  WithModule<Services, M>,
  Pending | NeedsOf<M> | Clashes<Services, M>
>;

/** Refuses a list with no typed module. `M` is the widest list while the compiler has yet to look at its functions. */
type SomeTyped<M extends readonly unknown[]> =
  NeedsOf<M[number]> extends never ? (readonly Module[] extends M ? unknown : never) : unknown;

/** A class cannot infer its type parameter as the sum of its arguments' types, but these signatures can. */
export interface ModularContainerBuilderConstructor {
  /** Makes a builder with no modules yet. */
  new (modules?: readonly [], options?: ContainerOptions): ModularContainerBuilder<Open>;
  /** Makes a builder whose containers have the services of all the modules, and checks what the modules need. */
  new <const M extends readonly Module[] | readonly []>(
    modules: M & SomeTyped<M>,
    options?: ContainerOptions & { fallback?: undefined },
  ): BuilderOf<Extract<ServicesOfList<M>, object>, NeedsOf<M[number]> | ClashesAmong<M>>;
  /** Makes a builder whose containers have the services of all the modules. */
  new <const M extends readonly Module[]>(
    modules: M,
    options?: ContainerOptions,
  ): ModularContainerBuilder<ServicesOfModules<M[number]>>;
  /** Makes a builder whose containers have `Services`. */
  new <Services extends object>(
    modules?: readonly Module<Services>[],
    options?: ContainerOptions,
  ): ModularContainerBuilder<Services>;
}
