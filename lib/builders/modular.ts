/** The builder that installs a list of modules in a new container. */
import { Container, ContainerError, type ContainerOptions, type Key } from '../core/index.js';
import {
  assertKey,
  describeValue,
  handleOf,
  invalidArgument,
  isAsyncFunction,
  isKey,
  isPromise,
  listSome,
  quote,
  setOverrides,
  toDefinition,
  warnOnce,
  type Definition,
  type Handle,
  type Untyped,
} from '../core/internal.js';
import { assertModule, installOf, moduleId } from './module.js';
import { assertOverridesFit } from './overrides.js';
import type * as types from './types/builder.js';
import type { Module } from './types/module.js';

/** Makes containers of `Services` from a list of modules. */
export type ModularContainerBuilder<Services extends object = Untyped> = types.ModularContainerBuilder<Services>;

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
    const handle = handleOf(container, 'build');
    setOverrides(handle.scope, this.#overrides);
    try {
      for (const [position, module] of this.#modules.entries()) {
        // A builder's modules are given the very container that it returns, so that acts for each in turn.
        handle.author = { id: moduleId(module, position) };
        yield { id: handle.author.id, module, install: installOf(module, mayWait)! };
        warnOfIgnoredLocks(module, handle);
      }
    } finally {
      handle.author = undefined;
      setOverrides(handle.scope, undefined);
    }
    assertOverridesFit(handle, this.#overrides);
  }

  #derive(modules: readonly object[], overrides: ReadonlyMap<Key, Definition>): ModularContainerBuilder {
    const builder = new ModularContainerBuilder(modules as Module[], this.#options);
    builder.#overrides = overrides;
    return builder;
  }
} as unknown as types.ModularContainerBuilderConstructor;

/** Only an Application reads a module's `locks`. Keys that its `install` has locked need no warning. */
function warnOfIgnoredLocks(module: object, handle: Handle): void {
  const settings = module as { locks?: unknown; constructor?: { locks?: unknown } };
  const locks = settings.locks ?? settings.constructor?.locks;
  const open = Array.isArray(locks) ? locks.filter((key) => isKey(key) && !handle.isLocked(key)) : [];
  if (open.length === 0) return;
  warnOnce(
    module,
    'SLOTBOX_IGNORED_LOCKS',
    `Module ${quote(handle.author!.id)} lists ${listSome(open, 5, quote)} in locks, which a builder ignores. ` +
      'Call c.slot(key).lock() in its install, or add it to an Application.',
  );
}
