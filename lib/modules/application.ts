import { ContainerError, type Class, type Container, type Key, type ReadOnlyContainer } from '../core/index.js';
import {
  assertKey,
  assertOptions,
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
import { ModuleError } from './errors.js';
import { Failures } from './failures.js';
import { Lifecycle } from './lifecycle.js';
import { order } from './order.js';
import { Roster } from './roster.js';
import { assertCallback, assertCount } from './shape.js';
import type {
  AddOptions,
  ApplicationOptions,
  Configure,
  ModuleFilter,
  ModuleReport,
  ModuleSource,
  ModuleStatus,
} from './types.js';

let bootWithoutStarting: (app: Application) => Promise<Lifecycle>;

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars --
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
  #booting: Promise<Lifecycle> | undefined;
  #stopping: Promise<void> | undefined;
  /** From the moment that the modules are set up, so that a module's `run` can boot a child application. */
  #view: ReadOnlyContainer | undefined;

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
    assertOptions(options, ['parent', 'overrides', 'onError'], 'Application');
    const { parent, overrides = 'allow', onError } = options;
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
    this.#options = { parent, overrides, onError };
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

  /** Sets up every module, then runs each. If a required one fails, it stops what it started and rejects with a `ModuleError`. */
  async boot(): Promise<ReadOnlyContainer<S>> {
    return (await this.#boot(true)).view as ReadOnlyContainer<S>;
  }

  /** Waits for a boot in progress, stops the modules in reverse order, and disposes the container. */
  stop(): Promise<void> {
    if (this.#booting === undefined) return Promise.resolve();
    // A boot that fails has cleaned up after itself, and its caller has the error.
    return (this.#stopping ??= this.#booting.then(
      (lifecycle) => this.#stop(lifecycle),
      () => {},
    ));
  }

  /** Where the module with this id stands. */
  status(id: string): ModuleStatus {
    const record = this.#roster.find(id);
    if (record) return record.status;
    if (typeof id !== 'string') throw invalidArgument(`status takes the id of a module, not ${describeValue(id)}.`);
    const advice =
      didYouMean(
        id,
        this.#roster.all.map((other) => other.id),
      ) || 'report() lists the modules.';
    throw new ContainerError('MISSING_MODULE', `No module has the id ${quote(id)}. ${advice}`);
  }

  /** What each module did, in boot order. Those that filters removed come last. */
  report(): ModuleReport[] {
    return this.#roster.all.map((record) => record.report());
  }

  #assertNotBooted(action: string): void {
    if (this.#booting)
      throw new ContainerError(
        'ALREADY_BOOTED',
        `Cannot ${action}: boot() has been called, and an application boots once. Make a new Application.`,
      );
  }

  #boot(starts: boolean): Promise<Lifecycle> {
    this.#assertNotBooted('boot again');
    const parent = this.#parent();
    // Deferred, so that filters and modules already find the application booting.
    return (this.#booting = Promise.resolve().then(() => this.#runPhases(parent, starts)));
  }

  #parent(): Source | undefined {
    const { parent } = this.#options;
    if (!(parent instanceof Application)) return parent;
    if (parent.#view) return parent.#view;
    throw new ContainerError('NOT_BOOTED', 'The parent application is not running. Await parent.boot() first.');
  }

  async #runPhases(parent: Source | undefined, starts: boolean): Promise<Lifecycle> {
    await this.#arrange();
    const failures = new Failures((error) => this.#warn(error));
    for (;;) {
      const lifecycle = new Lifecycle({
        roster: this.#roster,
        failures,
        classes: [...this.#classes],
        overrides: this.#overrides,
        parent,
        refusesOverrides: this.#options.overrides === 'error',
        warn: (error) => this.#warn(error),
      });
      try {
        if (!(await lifecycle.setUp())) continue;
        this.#view = lifecycle.view;
        if (starts) await lifecycle.start();
        return lifecycle;
      } catch (error) {
        this.#view = undefined;
        // What was held back is still reported, and must not hide the error.
        await failures.settle().catch(console.warn);
        await lifecycle.abandon(error);
        throw error;
      } finally {
        lifecycle.release();
      }
    }
  }

  async #arrange(): Promise<void> {
    for (const filter of this.#filters) await this.#roster.apply(filter);
    const { ordered, faults } = order(this.#roster);
    this.#roster.arrange(ordered);
    for (const [record, cause] of faults) record.fail(new ModuleError(record.id, 'order', cause));
    for (const [record, cause] of faults) if (!record.optional) throw cause;
    for (const record of faults.keys()) await this.#warn(record.error!);
  }

  async #stop(lifecycle: Lifecycle): Promise<void> {
    this.#view = undefined;
    const errors = await lifecycle.stop();
    const tolerated = errors.filter(
      (error) => error instanceof ModuleError && this.#roster.find(error.module)!.optional,
    );
    const fatal = errors.filter((error) => !tolerated.includes(error));
    for (const error of tolerated)
      await this.#warn(error as ModuleError).catch((thrown: unknown) => fatal.push(thrown));
    if (fatal.length === 0) return;
    const lines = fatal.map((error) => `\n  ${error instanceof Error ? error.message : String(error)}`);
    throw new AggregateError(fatal, `The application did not stop cleanly.${lines.join('')}`);
  }

  async #warn(error: ModuleError): Promise<void> {
    const { onError } = this.#options;
    if (onError) await onError(error);
    else console.warn(`slotbox: ${error.message}`);
  }
}

/** Filters, orders, defines and extends, but calls no hook after that. Gives the writable container, for tools that look at it. */
export async function setUpOnly(app: Application): Promise<{ container: Container; stop(): Promise<void> }> {
  const { container } = await bootWithoutStarting(app);
  return { container, stop: () => app.stop() };
}
