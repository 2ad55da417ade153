/** The Application: what users call, and the checks of what they pass. */
import type { TypedModule } from '../builders/types/defined-module.js';
import {
  ContainerError,
  type Class,
  type Container,
  type ContainerOptions,
  type Key,
  type ReadOnlyContainer,
} from '../core/index.js';
import {
  assertKey,
  assertOptions,
  assertTimeout,
  ASYNC_DISPOSE,
  describeValue,
  didYouMean,
  invalidArgument,
  isKey,
  isSource,
  quote,
  toDefinition,
  type AllServices,
  type CheckedAssignable,
  type Definition,
  type ExplainedAssignment,
  type ExplainedKey,
  type IfUntyped,
  type KeyOf,
  type PlainAssignable,
  type Source,
  type Untyped,
} from '../core/internal.js';
import type { ModuleError } from './errors.js';
import type { Lifecycle } from './lifecycle.js';
import type { Loader } from './plugins/loader.js';
import { termsOf } from './plugins/terms.js';
import { Roster } from './roster.js';
import { assertCallback, assertCount, assertId, assertModuleSource } from './shape.js';
import { Supervisor } from './supervisor.js';
import type {
  AddOptions,
  Configure,
  LoadOptions,
  ModuleFilter,
  ModuleReport,
  ModuleSource,
  ModuleStatus,
} from './types.js';

export interface ApplicationOptions {
  /** Asked for what no module defines: a booted application, or anything with `get` and `has`. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the parent may have any services
  parent?: ContainerOptions['fallback'] | Application<any>;
  /** With `'error'`, a module may replace or delete another's key only if it lists the key in `overrides`. */
  overrides?: 'allow' | 'error';
  /** Milliseconds for each hook and each disposer. The default is no limit, and 10,000 for loaded plugins. */
  timeout?: number | undefined;
  /** Hears of each failure that no call rejects with. The default prints a warning. */
  onError?(error: ModuleError): unknown;
}

let bootWithoutStarting: (app: Application) => Promise<Lifecycle>;

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type,
   @typescript-eslint/no-unused-vars --
   As a method of the class, `Symbol.asyncDispose` would not compile for users whose `lib` lacks it. */
export interface Application<S extends object = Untyped> extends Pick<
  Container,
  SymbolConstructor[keyof SymbolConstructor & 'asyncDispose']
> {}
/* eslint-enable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars */

/**
 * Boots a list of modules into one container, and keeps account of what each did.
 *
 * @example
 * const app = new Application().add(core).add(plugin, { optional: true });
 * const c = await app.boot();
 * await app.stop();
 */
export class Application<S extends object = Untyped> {
  readonly #options: ApplicationOptions;
  readonly #roster = new Roster();
  readonly #filters: ModuleFilter[] = [];
  readonly #classes = new Set<Class>();
  readonly #overrides = new Map<Key, Definition>();
  /** From the moment that `boot` is called. */
  #supervisor: Supervisor | undefined;

  static {
    bootWithoutStarting = (app) => {
      // The caller finds each failure in the report, so a warning would say it twice.
      app.#options.onError ??= () => {};
      return app.#boot(false);
    };
    Object.defineProperty(this.prototype, ASYNC_DISPOSE, {
      value(this: Application) {
        return this.stop();
      },
    });
  }

  constructor(options: ApplicationOptions = {}) {
    assertOptions(options, ['parent', 'overrides', 'timeout', 'onError'], 'Application');
    const { parent, overrides = 'allow', timeout, onError } = options;
    if (parent !== undefined && !(parent instanceof Application) && !isSource(parent)) {
      throw invalidArgument(
        `The parent must be an application or have get and has, but it is ${describeValue(parent)} without them.`,
      );
    }
    if (overrides !== 'allow' && overrides !== 'error')
      throw invalidArgument(
        "The overrides option is 'allow' or 'error'. To replace a service, call app.override(key, definition).",
      );
    if (onError !== undefined) assertCallback(onError, 'onError');
    assertTimeout(timeout);
    this.#options = { parent, overrides, timeout, onError };
  }

  // gathering.ts adds an overload for the modules that `defineModule` makes, and reads the mark that this one leaves.
  /** Adds a module after the others. The same one added twice counts once. */
  add<M extends ModuleSource<S>>(
    module: M,
    options?: Configure<M> | AddOptions<M>,
  ): this & IfUntyped<S, { readonly '~hasModules'?: true }, unknown>;
  add(module: unknown, options?: unknown): unknown {
    this.#assertNotBooted('add a module');
    assertCount(arguments.length, 2, 'add', 'Write add(module, { configure, optional }), once for each module.');
    this.#roster.add(module, options);
    return this;
  }

  /** Adds a function that adds, removes or replaces modules when boot begins. */
  filter(filter: ModuleFilter<S>): this {
    this.#assertNotBooted('add a filter');
    assertCount(arguments.length, 1, 'filter', 'Call it once for each filter.');
    assertCallback(filter, 'A filter');
    this.#filters.push(filter as unknown as ModuleFilter);
    return this;
  }

  /** Lists classes for the container to build and for each module's middleware to process. */
  register(classes: readonly Class[]): this {
    this.#assertNotBooted('register classes');
    if (!Array.isArray(classes))
      throw invalidArgument(`register takes an array of classes, not ${describeValue(classes)}.`);
    assertCount(arguments.length, 1, 'register', 'Put the classes in one array.');
    for (const [position, type] of classes.entries()) {
      if (typeof type !== 'function' || !isKey(type))
        throw invalidArgument(`register takes classes, but item ${position + 1} is ${describeValue(type)}.`);
    }
    for (const type of classes) this.#classes.add(type);
    return this;
  }

  /**
   * Puts a value or a factory in the place of what the modules assign to `key`.
   * Their extensions of it are skipped and their lock does not stop it, but their restrictions judge it.
   */
  override<K extends KeyOf<AllServices<S>>>(key: K, definition: PlainAssignable<AllServices<S>, K>): this;
  /** Puts a class or an alias in the place of what the modules assign to `key`. */
  override<K extends KeyOf<AllServices<S>>, V>(key: K, definition: V & CheckedAssignable<AllServices<S>, K, V>): this;
  /** Accepts nothing: it only says why a call is refused. */
  override<K extends Key, V>(
    key: ExplainedKey<AllServices<S>, K, KeyOf<S>>,
    definition: ExplainedAssignment<AllServices<S>, K, V>,
  ): this;
  /** Accepts nothing: it only says why a call is refused. */
  override<K extends Key, V>(
    key: ExplainedKey<AllServices<S>, K, KeyOf<S>>,
    definition: ExplainedAssignment<AllServices<S>, K, V>,
  ): this;
  override(key: Key, definition: unknown): this {
    this.#assertNotBooted('override a key');
    assertCount(arguments.length, 2, 'override', 'Call it once for each key.');
    assertKey(key);
    this.#overrides.set(key, toDefinition(definition));
    return this;
  }

  /** Sets up every module, then runs each. If a required one fails, it cleans up and rejects with a `ModuleError`. */
  async boot(): Promise<ReadOnlyContainer<S>> {
    return (await this.#boot(true)).view as ReadOnlyContainer<S>;
  }

  /**
   * Installs a module in a scope of its own, runs it, and puts its `exports` in the container. Gives its id.
   * A failure leaves the application as it was, and rejects with a `ModuleError`.
   *
   * @example await app.load(markdown, { uses: ['logger'], values: { config: { tables: true } } });
   */
  load<M extends ModuleSource>(module: M, options?: LoadOptions): Promise<string>;
  /** Loads a module that `defineModule` made. */
  load(module: TypedModule, options?: LoadOptions): Promise<string>;
  async load(module: unknown, options: LoadOptions = {}): Promise<string> {
    assertCount(arguments.length, 2, 'load', 'Write load(module, { uses, values }), once for each plugin.');
    assertModuleSource(module);
    assertId((module as { id?: unknown }).id);
    return this.#runningLoader('load').load(module, termsOf(options, this.#options.timeout));
  }

  /** Withdraws a plugin's exports, stops it and disposes its scope, after doing so for those that require it. */
  async unload(id: string): Promise<void> {
    assertCount(arguments.length, 1, 'unload', 'Call it once for each plugin.');
    assertIsId(id, 'unload');
    return this.#runningLoader('unload').unload(id);
  }

  /**
   * Replaces a plugin with `module`, or with the same one anew, and loads again those that require it.
   * A failure leaves the old versions running, and rejects with a `ModuleError`.
   */
  reload<M extends ModuleSource>(id: string, module?: M): Promise<void>;
  /** Replaces a plugin with a module that `defineModule` made. */
  reload(id: string, module: TypedModule): Promise<void>;
  async reload(id: string, module?: unknown): Promise<void> {
    assertCount(arguments.length, 2, 'reload', 'It keeps the options of load. To change them, unload and load.');
    assertIsId(id, 'reload');
    if (module !== undefined) assertModuleSource(module);
    return this.#runningLoader('reload').reload(id, module);
  }

  /** Waits for a boot in progress, unloads the plugins, stops the modules last first, and disposes the container. */
  stop(): Promise<void> {
    return this.#supervisor?.stop() ?? Promise.resolve();
  }

  /** Where the module with this id stands. */
  status(id: string): ModuleStatus {
    assertIsId(id, 'status');
    const record = this.#roster.find(id) ?? this.#supervisor?.loader?.loaded.get(id)?.record;
    if (record) return record.status;
    const ids = this.report().map((other) => other.id);
    const advice = didYouMean(id, ids) || 'report() lists the modules, and the plugins that are loaded now.';
    throw new ContainerError('MISSING_MODULE', `No module has the id ${quote(id)}. ${advice}`);
  }

  /** What each module did, in boot order. Then come those that filters removed, and the loaded plugins. */
  report(): ModuleReport[] {
    const plugins = this.#supervisor?.loader?.loaded.values() ?? [];
    return [...this.#roster.all, ...plugins].map((module) => module.report());
  }

  #runningLoader(method: string): Loader {
    const supervisor = this.#supervisor;
    if (supervisor?.running && !supervisor.isStopping) return supervisor.loader!;
    const advice = supervisor?.isStopping ? 'stop() has been called.' : 'Await boot() first.';
    throw new ContainerError('NOT_BOOTED', `Cannot ${method} a plugin: the application is not running. ${advice}`);
  }

  #assertNotBooted(action: string): void {
    if (this.#supervisor)
      throw new ContainerError(
        'ALREADY_BOOTED',
        `Cannot ${action}: boot() has been called, and an application boots once. Make a new Application.`,
      );
  }

  #boot(starts: boolean): Promise<Lifecycle> {
    this.#assertNotBooted('boot again');
    const { overrides, timeout, onError } = this.#options;
    this.#supervisor = new Supervisor({
      roster: this.#roster,
      filters: this.#filters,
      classes: [...this.#classes],
      overrides: this.#overrides,
      parent: this.#parent(),
      refusesOverrides: overrides === 'error',
      timeout,
      onError,
      starts,
    });
    return this.#supervisor.booted;
  }

  #parent(): Source | undefined {
    const { parent } = this.#options;
    if (!(parent instanceof Application)) return parent;
    const running = parent.#supervisor?.running;
    if (running) return running.view;
    throw new ContainerError('NOT_BOOTED', 'The parent application is not running. Await parent.boot() first.');
  }
}

function assertIsId(id: unknown, method: string): void {
  if (typeof id !== 'string') throw invalidArgument(`${method} takes the id of a module, not ${describeValue(id)}.`);
}

/** Filters, orders, defines and extends, but calls no hook after that. Gives tools the writable container. */
export async function setUpOnly(app: Application): Promise<{ container: Container; stop(): Promise<void> }> {
  const { host } = await bootWithoutStarting(app);
  return { container: host.container as Container, stop: () => app.stop() };
}
