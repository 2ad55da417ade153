import { Container, ContainerError, type ContainerOptions, type Key } from '../core/index.js';
import {
  assertKey,
  contextOf,
  describeValue,
  invalidArgument,
  isAsyncFunction,
  isPromise,
  quote,
  toDefinition,
  type CheckedAssignable,
  type Definition,
  type Installer,
  type KeyOf,
  type Open,
  type PlainAssignable,
  type Untyped,
} from '../core/internal.js';
import {
  assertModule,
  installOf,
  moduleId,
  type IfEmpty,
  type Module,
  type ServicesOfModules,
  type WithModule,
} from './module.js';
import { assertOverridesFit } from './overrides.js';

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
interface ModularContainerBuilderConstructor {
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

/**
 * Makes containers from a list of modules. It never changes, so one builder can serve a whole test suite.
 *
 * @example new ModularContainerBuilder([core, mail]).override('mailer', fakeMailer).build()
 */
export const ModularContainerBuilder = class ModularContainerBuilder {
  readonly #modules: readonly object[];
  readonly #options: ContainerOptions | undefined;
  #overrides: ReadonlyMap<Key, Definition> = new Map();

  constructor(modules: readonly Module[] = [], options?: ContainerOptions) {
    if (!Array.isArray(modules))
      throw invalidArgument(`A ModularContainerBuilder takes an array of modules, not ${describeValue(modules)}.`);
    modules.forEach(assertModule);
    this.#modules = [...modules];
    this.#options = options;
  }

  add(module: Module): ModularContainerBuilder {
    return this.#derive([...this.#modules, module], this.#overrides);
  }

  override(key: Key, definition: unknown): ModularContainerBuilder {
    assertKey(key);
    return this.#derive(this.#modules, new Map(this.#overrides).set(key, toDefinition(definition)));
  }

  build(): Container {
    const container = new Container(undefined, this.#options);
    for (const { id, install, module } of this.#steps(container, false)) {
      const result = isAsyncFunction(install) ? Promise.resolve() : install.call(module, container);
      if (!isPromise(result)) continue;
      result.catch(() => {});
      throw new ContainerError('ASYNC_MODULE', `Module ${quote(id)} is async. Use await builder.buildAsync().`);
    }
    return container;
  }

  async buildAsync(): Promise<Container> {
    const container = new Container(undefined, this.#options);
    for (const { install, module } of this.#steps(container, true)) await install.call(module, container);
    return container;
  }

  /** Yields each module while changes to `container` count as that module's. */
  *#steps(
    container: object,
    mayWait: boolean,
  ): Generator<{ id: string; module: object; install: (c: object) => unknown }> {
    const { store } = contextOf(container, 'build');
    const installer: Installer = { overrides: this.#overrides };
    store.installer = installer;
    try {
      for (const [position, module] of this.#modules.entries()) {
        installer.module = moduleId(module, position);
        yield { id: installer.module, module, install: installOf(module, mayWait)! };
      }
    } finally {
      store.installer = undefined;
    }
    assertOverridesFit(store, this.#overrides);
  }

  #derive(modules: readonly object[], overrides: ReadonlyMap<Key, Definition>): ModularContainerBuilder {
    const builder = new ModularContainerBuilder(modules as Module[], this.#options);
    builder.#overrides = overrides;
    return builder;
  }
} as unknown as ModularContainerBuilderConstructor;
