/** One version of one loaded plugin: a module in a scope of its own, over a read-only view of the host. */
import { ContainerError, type Class, type Key, type ReadOnlyContainer } from '../../core/index.js';
import {
  assign,
  disposeAndDetach,
  listSome,
  quote,
  viewOf,
  wiringOf,
  type Action,
  type Handle,
} from '../../core/internal.js';
import { ModuleError, type ModulePhase } from '../errors.js';
import { Participant } from '../participant.js';
import type { ModuleRecord } from '../record.js';
import { Runner, START_PHASES, type Registered } from '../runner.js';
import { keysIn, type Members } from '../shape.js';
import type { ModuleReport } from '../types.js';
import { Exports } from './exports.js';
import type { Terms } from './terms.js';

export class Plugin {
  /** Empty until it has defined its services. */
  exports: Exports;
  readonly #handle: Handle;
  readonly #participant: Participant;
  #runner: Runner | undefined;
  /** Whether its changes still go into its report. */
  #isLoading = true;

  constructor(
    readonly record: ModuleRecord,
    readonly terms: Terms,
    readonly host: Handle,
  ) {
    this.#handle = viewOf(host, terms.uses, (key) => this.#whyHidden(key)).openScope();
    const { scope } = this.#handle;
    this.#participant = new Participant(record, scope, terms.timeout, (key, action) => this.#onChange(key, action));
    this.exports = new Exports(this.#handle, []);
    // Else the host would supply the plugin's classes, and keep them after it is gone.
    if (terms.uses === undefined) wiringOf(host.scope)?.copyTo(scope);
  }

  get id(): string {
    return this.record.id;
  }

  /** Runs `work` on the plugin's account, and throws a `ModuleError` if it fails. */
  async attempt(phase: ModulePhase, work: () => unknown): Promise<void> {
    const error = await this.#participant.attempt(phase, work);
    if (error) throw error;
  }

  /** Gives it the exports of a plugin that it requires. */
  import(other: Plugin): void {
    other.exports.lendTo(this.#handle.scope);
  }

  /** Assigns the host's values, then builds the module if it is a class. Gives its members. */
  async build(): Promise<Members> {
    const participant = this.#participant;
    await this.attempt('define', () => {
      for (const [key, value] of this.terms.values) assign(this.#handle, key, value);
      // From here on, whatever runs in the scope acts for the plugin.
      this.#handle.author = participant.author;
      return participant.build();
    });
    return participant.members;
  }

  /** Has it define and extend, all in its own scope, and takes down its exports. */
  async define(): Promise<void> {
    const participant = this.#participant;
    await this.attempt('define', () => participant.define());
    await this.attempt('extend', () => participant.declareExtensions().then(() => participant.extend()));
    this.#runner = new Runner(participant, viewOf(this.#handle).container as ReadOnlyContainer);
    await this.attempt('export', () => {
      this.exports = new Exports(this.#handle, keysIn(participant.setting('exports'), 'exports'));
    });
  }

  /** Builds the exports that restrictions have yet to judge. */
  judgeExports(): Promise<void> {
    return this.attempt('export', async () => {
      for (const key of this.exports.restricted()) await this.#read(key);
    });
  }

  /** The hooks and `run`. Its middleware gets those of the registered `classes` that it may read. */
  async start(classes: readonly Class[]): Promise<void> {
    const runner = this.#runner!;
    const registered: Registered = new Map();
    for (const phase of START_PHASES.filter((each) => runner.takesPartIn(each))) {
      if (phase === 'registration') {
        await this.attempt(phase, async () => {
          for (const type of classes) if (this.#handle.has(type)) registered.set(type, await this.#read(type));
        });
      }
      const error = await runner.perform(phase, registered);
      if (error) throw error;
    }
    this.#isLoading = false;
  }

  get isStoppable(): boolean {
    return this.#runner!.isStoppable;
  }

  interrupt(): void {
    this.#runner?.interrupt();
  }

  /** Gives what went wrong. */
  async stop(): Promise<ModuleError[]> {
    const error = await this.#runner?.stop();
    return error ? [error] : [];
  }

  /** Takes back a `stop`. Gives what went wrong. */
  async restart(): Promise<ModuleError[]> {
    const error = await this.#runner!.restart();
    return error ? [error] : [];
  }

  /** Withdraws its exports, stops it, and disposes its scope. Gives what went wrong. */
  async drop(): Promise<ModuleError[]> {
    this.exports.withdraw(this.host);
    const errors = await this.stop();
    await disposeAndDetach(this.#handle.scope, this.terms.timeout).catch((cause: unknown) => {
      errors.push(new ModuleError(this.id, 'stop', cause));
    });
    this.exports.failReaders();
    return errors;
  }

  report(): ModuleReport {
    return { ...this.record.report(), loaded: true, exports: [...this.exports.keys] };
  }

  #read(key: Key): Promise<unknown> {
    return this.#participant.limit(`The build of ${quote(key)}`, this.#participant.container.getAsync(key));
  }

  #onChange(key: Key, action: Action): void {
    if (action === 'delete' && this.exports.keys.includes(key)) {
      const message = `Plugin ${quote(this.id)} cannot delete ${quote(key)}, which it exports. Reload it without that.`;
      throw new ContainerError('INVALID_EXPORT', message, { id: key });
    }
    if (this.#isLoading) this.record.account.note(action, key);
  }

  #whyHidden(key: Key): string {
    const allowed = listSome(this.terms.uses!, 5, quote) || 'nothing';
    return (
      `Plugin ${quote(this.id)} may read ${allowed} of the host. ` +
      `Define ${quote(key)} in the plugin, require the plugin that exports it, or have the host add it to uses.`
    );
  }
}
