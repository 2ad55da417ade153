/** Takes the added modules through their phases, on one container. */
import { assertOverridesFit } from '../builders/overrides.js';
import { Container, ContainerError, readOnly, type Key, type ReadOnlyContainer } from '../core/index.js';
import {
  dispose,
  factsOf,
  handleOf,
  quote,
  setOverrides,
  type Action,
  type Author,
  type Definition,
  type Handle,
  type Source,
} from '../core/internal.js';
import { EarlyBuilds } from './early-builds.js';
import { ModuleError } from './errors.js';
import { Participant } from './participant.js';
import type { ModuleRecord } from './record.js';
import { Runner, START_PHASES, type Registered } from './runner.js';
import { SetUp, type SetUpSettings } from './set-up.js';

export interface Settings extends SetUpSettings {
  readonly overrides: ReadonlyMap<Key, Definition>;
  readonly parent: Source | undefined;
  readonly refusesOverrides: boolean;
}

/** What errors call code that is no module's. */
const APPLICATION = '(application)';

export class Lifecycle {
  /** The application's own handle, which no module is given. */
  readonly host: Handle;
  readonly view: ReadOnlyContainer;
  readonly #settings: Settings;
  readonly #runners: Runner[] = [];
  // These two go when boot ends.
  #setUp: SetUp | undefined;
  #earlyBuilds: EarlyBuilds | undefined;

  constructor(settings: Settings) {
    const own = handleOf(new Container(undefined, { fallback: settings.parent }), 'boot');
    this.#settings = settings;
    this.host = own.derive({});
    this.view = readOnly(own.container as Container);
    // A class that autowiring supplies is no module's, and is given this handle. Any module may have brought it in.
    own.author = {
      id: APPLICATION,
      isGuest: settings.roster.listed.some((record) => record.optional),
      onChange: (key, action, definedBy) => this.#assertMayOverride(own.author!, key, action, definedBy),
    };
    setOverrides(own.scope, settings.overrides);
    this.#setUp = new SetUp(this.host, settings);
    this.#earlyBuilds = new EarlyBuilds(own.scope, () => this.#setUp?.journal?.undoLog);
  }

  /**
   * Has every module define, then extend. Gives false if an optional module failed after others had built on its
   * definitions. This container is then disposed, and only a new one can be as if the module had not been there.
   */
  async setUp(): Promise<boolean> {
    const { roster, failures, overrides } = this.#settings;
    const setUp = this.#setUp!;
    for (const record of roster.listed) {
      if (record.isOut) continue;
      const participant = this.#enlist(record);
      if (await setUp.define(participant)) this.#runners.push(new Runner(participant, this.view));
    }
    const failure = await setUp.extend();
    if (failure) {
      await this.abandon(failure.record.error);
      setUp.startOver(failure);
      return false;
    }
    await failures.settle();
    assertOverridesFit(this.host, overrides);
    this.#earlyBuilds!.warn();
    return true;
  }

  /** The hooks, registration, and every `run`. */
  async start(): Promise<void> {
    const { classes, warn } = this.#settings;
    const registered: Registered = new Map();
    for (const phase of START_PHASES) {
      if (phase === 'registration') for (const type of classes) registered.set(type, await this.view.getAsync(type));
      // A `run` may be the whole program, which must not be slowed, nor hear of this only at its end.
      if (phase === 'run') this.#endWatch();
      for (const runner of this.#runners) {
        const { record } = runner.participant;
        if (record.isOut || !runner.takesPartIn(phase)) continue;
        const error = await runner.perform(phase, registered);
        if (error && !record.optional) throw error;
        if (error) await warn(error);
      }
    }
    this.#earlyBuilds!.warn();
  }

  /** Asks each `run` that boot has yet to see the end of to end. */
  interrupt(): void {
    for (const runner of this.#runners) runner.interrupt();
  }

  /** Ends the boot. The modules' handles stay theirs. */
  release(): void {
    this.#earlyBuilds!.stopWatching();
    this.#setUp = this.#earlyBuilds = undefined;
    setOverrides(this.host.scope, undefined);
  }

  /** Stops the modules that started, last first, then disposes the container. Gives what went wrong. */
  async stop(): Promise<unknown[]> {
    const errors: unknown[] = [];
    for (const runner of this.#runners.splice(0).reverse()) {
      const error = await runner.stop();
      if (error) errors.push(error);
    }
    await dispose(this.host.scope, this.#settings.timeout).catch((error) => errors.push(...this.#blame(error)));
    return errors;
  }

  /** Stops because of `failure`, which what goes wrong on the way must not hide. */
  async abandon(failure: unknown): Promise<void> {
    const module = failure instanceof ModuleError ? failure.module : APPLICATION;
    for (const error of await this.stop()) {
      await this.#settings
        .warn(error instanceof ModuleError ? error : new ModuleError(module, 'stop', error))
        .catch(console.warn);
    }
  }

  #endWatch(): void {
    this.#earlyBuilds!.stopWatching();
    this.#earlyBuilds!.warn();
  }

  /** An error for each module whose disposer ran out of time, and the disposal's own unless those say it all. */
  #blame(disposal: AggregateError): unknown[] {
    const stuck = disposal.errors.flatMap((error: unknown) => {
      const key = error instanceof ContainerError && error.code === 'DISPOSE_TIMEOUT' ? error.id : undefined;
      const slot = key === undefined ? undefined : this.host.find(key);
      const author = slot && factsOf(slot).author;
      return author ? [new ModuleError(author.id, 'stop', error)] : [];
    });
    return stuck.length === disposal.errors.length ? stuck : [...stuck, disposal];
  }

  #enlist(record: ModuleRecord): Participant {
    const onChange: Author['onChange'] = (key, action, definedBy) => {
      const { author, overrides } = participant;
      if (!overrides.has(key)) this.#assertMayOverride(author, key, action, definedBy);
      if (this.#setUp === undefined) return;
      if (author.undoLog) this.#setUp.journal!.willChange(key);
      if (action === 'extend') participant.extends = true;
      this.#earlyBuilds!.noteChange(key, action, record.id);
      record.account.note(action, key, definedBy === author ? undefined : definedBy?.id);
    };
    const participant: Participant = new Participant(record, this.host.scope, this.#settings.timeout, onChange);
    return participant;
  }

  #assertMayOverride(author: Author, key: Key, action: Action, definedBy: Author | undefined): void {
    if (!this.#settings.refusesOverrides || (action !== 'replace' && action !== 'delete')) return;
    if (definedBy === undefined || definedBy === author) return;
    const message =
      `Module ${quote(author.id)} cannot ${action} ${quote(key)}: module ${quote(definedBy.id)} defined it.\n` +
      "  If that is meant, list the key in the module's overrides.";
    throw new ContainerError('UNLISTED_OVERRIDE', message, { id: key });
  }
}
