/** The modular builder as users see it. */
import type {
  CheckedAssignable,
  Container,
  ContainerOptions,
  KeyOf,
  Open,
  PlainAssignable,
  Untyped,
} from '../../core/types/index.js';
import type { IfEmpty, Module, ServicesOfModules, WithModule } from './module.js';

/** Makes containers of `Services` from a list of modules. */
export interface ModularContainerBuilder<Services extends object = Untyped> {
  /** Returns a new builder that installs `module` after the others. */
  add<M extends Module<IfEmpty<Services, Untyped, Services>>>(
    module: M,
  ): ModularContainerBuilder<WithModule<Services, M>>;
  /** Returns a new builder that installs `module` after the others, and has its services too. */
  add<M extends Module>(module: M): ModularContainerBuilder<WithModule<Services, M>>;

  /**
   * Returns a new builder in which a value or a factory takes the place of what the modules assign to `key`.
   * Their extensions of it are skipped and their lock does not stop it, but their restrictions judge it.
   */
  override<K extends KeyOf<Services>>(
    key: K,
    definition: PlainAssignable<Services, K>,
  ): ModularContainerBuilder<Services>;
  /** Returns a new builder in which a class or an alias takes the place of what the modules assign to `key`. */
  override<K extends KeyOf<Services>, V>(
    key: K,
    definition: V & CheckedAssignable<Services, K, V>,
  ): ModularContainerBuilder<Services>;

  /** Makes a new container. Refuses an async module. */
  build(): Container<Services>;

  /** Makes a new container, waiting for each module before it installs the next. */
  buildAsync(): Promise<Container<Services>>;
}

/** A class cannot infer its type parameter as the sum of its arguments' types, but these signatures can. */
export interface ModularContainerBuilderConstructor {
  /** Makes a builder with no modules yet. */
  new (modules?: readonly [], options?: ContainerOptions): ModularContainerBuilder<Open>;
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
