/** Takes one application from boot to stop: it orders the modules, starts over when it must, and reports failures. */
import type { Class, Key } from '../core/index.js';
import type { Definition, Source } from '../core/internal.js';
import { ModuleError } from './errors.js';
import { Lifecycle } from './lifecycle.js';
import { order } from './order.js';
import { Loader } from './plugins/loader.js';
import { Failures } from './rollback/failures.js';
import type { Roster } from './roster.js';
import type { ModuleFilter } from './types.js';

/** What the application has been given by the time that it boots. */
interface BootPlan {
  readonly roster: Roster;
  readonly filters: readonly ModuleFilter[];
  readonly classes: readonly Class[];
  readonly overrides: ReadonlyMap<Key, Definition>;
  readonly parent: Source | undefined;
  readonly refusesOverrides: boolean;
  readonly timeout: number | undefined;
  readonly onError: ((error: ModuleError) => unknown) | undefined;
  /** False for tools, which only have the modules set up. */
  readonly starts: boolean;
}

export class Supervisor {
  readonly booted: Promise<Lifecycle>;
  /** From the moment that the modules are set up, so that a module's `run` can boot a child application. */
  running: Lifecycle | undefined;
  /** From the same moment, so that a `run` can load plugins. */
  loader: Loader | undefined;
  readonly #plan: BootPlan;
  #stopping: Promise<void> | undefined;

  constructor(plan: BootPlan) {
    this.#plan = plan;
    // Deferred, so that filters and modules already find the application booting.
    this.booted = Promise.resolve().then(() => this.#boot());
  }

  get isStopping(): boolean {
    return this.#stopping !== undefined;
  }

  stop(): Promise<void> {
    this.running?.interrupt();
    this.loader?.interrupt();
    // A boot that fails has cleaned up after itself, and its caller has the error.
    return (this.#stopping ??= this.booted.then(
      (lifecycle) => this.#stop(lifecycle),
      () => {},
    ));
  }

  async #boot(): Promise<Lifecycle> {
    await this.#arrange();
    const { roster, classes, timeout, overrides, parent, refusesOverrides, starts } = this.#plan;
    const warn = (error: ModuleError): Promise<void> => this.#warn(error);
    const common = { roster, classes, warn };
    const failures = new Failures(warn);
    for (;;) {
      const lifecycle = new Lifecycle({ ...common, failures, timeout, overrides, parent, refusesOverrides });
      try {
        if (!(await lifecycle.setUp())) continue;
        this.running = lifecycle;
        this.loader = new Loader({ ...common, host: lifecycle.host });
        if (this.isStopping) lifecycle.interrupt();
        if (starts) await lifecycle.start();
        return lifecycle;
      } catch (error) {
        this.running = undefined;
        // What was held back is still reported, and must not hide the error.
        await failures.settle().catch(console.warn);
        for (const each of (await this.loader?.unloadAll()) ?? []) await warn(each).catch(console.warn);
        await lifecycle.abandon(error);
        throw error;
      } finally {
        lifecycle.release();
      }
    }
  }

  async #arrange(): Promise<void> {
    const { roster, filters } = this.#plan;
    for (const filter of filters) await roster.apply(filter);
    const { ordered, faults } = order(roster);
    roster.arrange(ordered);
    for (const [record, cause] of faults) record.fail(new ModuleError(record.id, 'order', cause));
    for (const [record, cause] of faults) if (!record.optional) throw cause;
    for (const record of faults.keys()) await this.#warn(record.error!);
  }

  async #stop(lifecycle: Lifecycle): Promise<void> {
    this.running = undefined;
    const tolerated = await this.loader!.unloadAll();
    const fatal: unknown[] = [];
    for (const error of await lifecycle.stop()) {
      if (error instanceof ModuleError && this.#plan.roster.find(error.module)?.optional) tolerated.push(error);
      else fatal.push(error);
    }
    for (const error of tolerated) await this.#warn(error).catch((thrown: unknown) => fatal.push(thrown));
    if (fatal.length === 0) return;
    const lines = fatal.map((error) => `\n  ${error instanceof Error ? error.message : String(error)}`);
    throw new AggregateError(fatal, `The application did not stop cleanly.${lines.join('')}`);
  }

  async #warn(error: ModuleError): Promise<void> {
    const { onError } = this.#plan;
    if (onError) await onError(error);
    else console.warn(`slotbox: ${error.message}`);
  }
}
