import { Container, ContainerError, type ContainerOptions, type Key } from '../core/index.js';
import {
  assertKey, contextOf, describeValue, invalidArgument, isAsyncFunction, isPromise, quote, toDefinition,
  type Definition, type Installer, type Untyped,
} from '../core/internal.js';
import { assertModule, installOf, moduleId, type Module } from './module.js';
import { assertOverridesFit } from './overrides.js';

/**
 * Makes containers from a list of modules. It never changes, so one builder can serve a whole test suite.
 *
 * @example new ModularContainerBuilder([core, mail]).override('mailer', fakeMailer).build()
 */
export class ModularContainerBuilder<S extends object = Untyped> {
  readonly #modules: readonly object[];
  readonly #options: ContainerOptions | undefined;
  #overrides: ReadonlyMap<Key, Definition> = new Map();

  constructor(modules: readonly Module<S>[] = [], options?: ContainerOptions) {
    if (!Array.isArray(modules)) throw invalidArgument(`A ModularContainerBuilder takes an array of modules, not ${describeValue(modules)}.`);
    modules.forEach(assertModule);
    this.#modules = [...modules];
    this.#options = options;
  }

  /** Returns a new builder that installs `module` after the others. */
  add(module: Module<S>): ModularContainerBuilder<S> {
    return this.#derive([...this.#modules, module], this.#overrides);
  }

  /**
   * Returns a new builder in which `definition` takes the place of what the modules assign to `key`.
   * Their extensions of it are skipped and their lock does not stop it, but their restrictions judge it.
   */
  override(key: Key, definition: unknown): ModularContainerBuilder<S> {
    assertKey(key);
    return this.#derive(this.#modules, new Map(this.#overrides).set(key, toDefinition(definition)));
  }

  /** Makes a new container. Refuses an async module. */
  build(): Container<S> {
    const container = new Container<S>(undefined, this.#options);
    for (const { id, install, module } of this.#steps(container, false)) {
      const result = isAsyncFunction(install) ? Promise.resolve() : install.call(module, container);
      if (!isPromise(result)) continue;
      result.catch(() => {});
      throw new ContainerError('ASYNC_MODULE', `Module ${quote(id)} is async. Use await builder.buildAsync().`);
    }
    return container;
  }

  /** Makes a new container, waiting for each module before it installs the next. */
  async buildAsync(): Promise<Container<S>> {
    const container = new Container<S>(undefined, this.#options);
    for (const { install, module } of this.#steps(container, true)) await install.call(module, container);
    return container;
  }

  /** Yields each module while changes to `container` count as that module's. */
  *#steps(container: object, mayWait: boolean): Generator<{ id: string; module: object; install: (c: object) => unknown }> {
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

  #derive(modules: readonly object[], overrides: ReadonlyMap<Key, Definition>): ModularContainerBuilder<S> {
    const builder = new ModularContainerBuilder<S>(modules as Module<S>[], this.#options);
    builder.#overrides = overrides;
    return builder;
  }
}
