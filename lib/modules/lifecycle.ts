import { assertOverridesFit } from '../builders/overrides.js';
import { Container, ContainerError, readOnly, type Class, type Key, type ReadOnlyContainer } from '../core/index.js';
import {
  handleOf,
  ownHandleOf,
  quote,
  setOverrides,
  undoAll,
  type Action,
  type Author,
  type Definition,
  type Scope,
  type Source,
  type Undo,
} from '../core/internal.js';
import { Account } from './account.js';
import { ModuleError } from './errors.js';
import type { Failures } from './failures.js';
import { Journal } from './journal.js';
import { adoptNames, assertRequiresKnown } from './late-names.js';
import { Participant } from './participant.js';
import type { ModuleRecord } from './record.js';
import type { Roster } from './roster.js';
import { Trial } from './trial.js';
import { TypeExtender } from './type-extender.js';
import type { ModulePhase } from './types.js';

export interface Settings {
  /** In boot order. */
  readonly roster: Roster;
  readonly failures: Failures;
  readonly classes: readonly Class[];
  readonly overrides: ReadonlyMap<Key, Definition>;
  readonly parent: Source | undefined;
  readonly refusesOverrides: boolean;
  /** Reports a failure that nothing rejects with. */
  warn(error: ModuleError): Promise<void>;
}

/** Takes the modules through their phases, on one container. */
export class Lifecycle {
  readonly container: Container;
  readonly view: ReadOnlyContainer;
  readonly #settings: Settings;
  readonly #scope: Scope;
  readonly #participants: Participant[] = [];
  /** What takes back set-up so far. It is kept only if some module is optional. */
  readonly #undoLog: Undo[] = [];
  #isBooting = true;
  /** Whether an optional module that has defined its services may yet be rolled back. */
  #isInDoubt = false;
  /** Absent unless some module is optional. */
  readonly #trial: Trial | undefined;
  #journal: Journal | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.container = new Container(undefined, { fallback: settings.parent });
    this.view = readOnly(this.container);
    this.#scope = handleOf(this.container, 'boot').scope;
    setOverrides(this.#scope, settings.overrides);
    this.#trial = settings.roster.listed.some((record) => record.optional && !record.isOut)
      ? new Trial(this.#scope, this.#undoLog)
      : undefined;
  }

  /**
   * Has every module define, then extend. Gives false if an optional module failed after others had built on its
   * definitions. This container is then disposed, and only a new one can be as if the module had not been there.
   */
  async setUp(): Promise<boolean> {
    const { roster, failures, classes, overrides } = this.#settings;
    const records = roster.listed;
    for (const record of records) if (!record.isOut && !this.#skips(record)) await this.#define(this.#enlist(record));
    for (const type of classes) if (!this.container.has(type)) this.container.set(type, type);

    const fault = await this.#journaled(this.#openJournal(), () => this.#extend());
    if (fault === undefined) {
      await failures.settle();
      assertOverridesFit(ownHandleOf(this.#scope), overrides);
      return true;
    }
    const { record: culprit, key } = fault;
    const error = culprit.error!;
    await this.abandon(error);
    // The container is gone, but the modules' plain data will be used again.
    undoAll(this.#undoLog);
    // A later module's extensions come after the one that failed, and so cannot be its cause.
    const mayBeDueTo = (other: ModuleRecord): boolean =>
      other.account.actsOn(key).some((act) => act !== 'extend' || other.position < culprit.position);
    failures.startOver({ record: culprit, error, mayBeDueTo });
    for (const record of records) {
      record.account = new Account();
      if (record.status !== 'failed') record.reinstate();
    }
    const unstoppable = records.find((record) => !record.optional && record.error !== undefined);
    if (unstoppable) throw unstoppable.error;
    return false;
  }

  /** The hooks, registration, and every `run`. */
  async start(): Promise<void> {
    await this.#callEach('preBoot');
    await this.#callEach('preRegistration');
    const instances: unknown[] = [];
    for (const type of this.#settings.classes) instances.push(await this.container.getAsync(type));
    await this.#each(
      'registration',
      ({ hasMiddleware }) => hasMiddleware,
      async (participant) => {
        await participant.register(instances);
        participant.isStarted = true;
      },
    );
    await this.#callEach('postRegistration');
    await this.#each(
      'run',
      ({ members }) => members.run !== undefined,
      async (participant) => {
        const { members, record } = participant;
        const hasRun = (await members.run!(this.view)) !== false;
        record.status = hasRun ? 'executed' : 'not-executed';
        participant.isStarted ||= hasRun;
      },
    );
  }

  /** Ends the boot. The modules' handles stay theirs. */
  release(): void {
    this.#isBooting = false;
    setOverrides(this.#scope, undefined);
    this.#undoLog.length = 0;
  }

  /** Stops the modules that started, last first, then disposes the container. Gives what went wrong. */
  async stop(): Promise<unknown[]> {
    const errors: unknown[] = [];
    for (const participant of this.#participants.splice(0).reverse()) {
      if (!participant.isStarted) continue;
      const error = await this.#turn(participant, 'stop', () => participant.members.stop?.(this.view));
      if (error) errors.push(error);
      else if (!participant.record.isOut) participant.record.status = 'stopped';
    }
    await this.container.dispose().catch((error: unknown) => errors.push(error));
    return errors;
  }

  /** Stops because of `failure`, which what goes wrong on the way must not hide. */
  async abandon(failure: unknown): Promise<void> {
    const module = failure instanceof ModuleError ? failure.module : '(application)';
    for (const error of await this.stop()) {
      await this.#settings
        .warn(error instanceof ModuleError ? error : new ModuleError(module, 'stop', error))
        .catch(console.warn);
    }
  }

  #enlist(record: ModuleRecord): Participant {
    const participant: Participant = new Participant(record, this.#scope, (key, action, definedBy) =>
      this.#onChange(participant, key, action, definedBy),
    );
    return participant;
  }

  /** Skips a module if one that it requires is out. */
  #skips(record: ModuleRecord): boolean {
    const absent = record.requires.map((id) => this.#settings.roster.findListed(id)).find((other) => other?.isOut);
    if (absent)
      record.skip(`It requires ${quote(absent.id)}, which ${absent.status === 'failed' ? 'failed' : 'was skipped'}.`);
    return absent !== undefined;
  }

  async #define(participant: Participant): Promise<void> {
    const { record } = participant;
    const journal = this.#openJournal();
    const error = await this.#journaled(journal, async () => {
      const early = await this.#turn(participant, 'define', () => this.#build(participant));
      if (early || this.#skips(record)) return early;
      return (
        (await this.#turn(participant, 'define', () => participant.define())) ??
        (await this.#turn(participant, 'extend', () => participant.declareExtensions()))
      );
    });
    if (!record.isOut) {
      const { preBoot, preRegistration, postRegistration, run } = participant.members;
      participant.isStarted = !(preBoot ?? preRegistration ?? postRegistration ?? run) && !participant.hasMiddleware;
      record.status = 'registered';
      this.#participants.push(participant);
      this.#isInDoubt ||= record.optional && participant.extends;
      return;
    }
    if (error && !record.optional && !this.#isInDoubt) throw error;
    const errors: ModuleError[] = [];
    await journal?.rollBack().catch((cause: unknown) => errors.push(new ModuleError(record.id, 'stop', cause)));
    record.account = new Account();
    const { failures, warn } = this.#settings;
    if (error && (this.#isInDoubt || !failures.isEmpty))
      failures.hold({ record, error, mayBeDueTo: (other) => other.position < record.position });
    else if (error) await warn(error);
    for (const each of errors) await warn(each);
  }

  async #build(participant: Participant): Promise<void> {
    const { record } = participant;
    const { roster } = this.#settings;
    assertRequiresKnown(record, roster);
    await participant.build();
    if (participant.members === record.source) return;
    await adoptNames(record, participant.members, roster);
    assertRequiresKnown(record, roster);
  }

  /** Gives the first optional module that fails, and the key that it was extending. */
  async #extend(): Promise<{ record: ModuleRecord; key: Key } | undefined> {
    for (const participant of this.#participants) {
      const { record } = participant;
      const error = await this.#turn(participant, 'extend', () => participant.extend());
      if (error === undefined) continue;
      if (record.optional) return { record, key: participant.lastExtended! };
      if (!this.#isInDoubt) throw error;
      this.#settings.failures.hold({ record, error, mayBeDueTo: () => true });
    }
    const fault = await this.#trial?.run();
    fault?.record.fail(new ModuleError(fault.record.id, 'extend', fault.cause));
    return fault;
  }

  #openJournal(): Journal | undefined {
    return this.#trial && new Journal(this.#scope, this.#undoLog);
  }

  #journaled<T>(journal: Journal | undefined, work: () => Promise<T>): Promise<T> {
    this.#journal = journal;
    return journal
      ? journal.watch(work).finally(() => {
          this.#journal = undefined;
        })
      : work();
  }

  #callEach(hook: 'preBoot' | 'preRegistration' | 'postRegistration'): Promise<void> {
    return this.#each(
      hook,
      ({ members }) => members[hook] !== undefined,
      async (participant) => {
        await participant.members[hook]!(participant.container);
        participant.isStarted = true;
      },
    );
  }

  async #each(
    phase: ModulePhase,
    takesPart: (participant: Participant) => boolean,
    work: (participant: Participant) => Promise<void>,
  ): Promise<void> {
    for (const participant of this.#participants) {
      if (participant.record.isOut || !takesPart(participant)) continue;
      const error = await this.#turn(participant, phase, () => work(participant));
      if (error && !participant.record.optional) throw error;
      if (error) await this.#settings.warn(error);
    }
  }

  /** Runs `work` while changes and time count as the module's. Gives the error if it fails. */
  async #turn(participant: Participant, phase: ModulePhase, work: () => unknown): Promise<ModuleError | undefined> {
    const { record } = participant;
    const typeCount = TypeExtender.find(this.#scope)?.own.length ?? 0;
    const start = performance.now();
    participant.author.undoLog = this.#journal?.undoLog;
    try {
      await work();
      return undefined;
    } catch (cause) {
      const error = new ModuleError(record.id, phase, cause);
      record.fail(error);
      participant.revoke();
      return error;
    } finally {
      participant.author.undoLog = undefined;
      record.time += performance.now() - start;

      for (const { type } of TypeExtender.find(this.#scope)?.own.slice(typeCount) ?? [])
        record.account.note('extend a type', type);
    }
  }

  #onChange(participant: Participant, key: Key, change: Action, definedBy: Author | undefined): void {
    const { record, overrides, author } = participant;
    const owner = definedBy === author ? undefined : definedBy?.id;
    if (
      owner !== undefined &&
      (change === 'replace' || change === 'delete') &&
      this.#settings.refusesOverrides &&
      !overrides.has(key)
    ) {
      const message = `Module ${quote(record.id)} cannot ${change} ${quote(key)}: module ${quote(owner)} defined it.\n  If that is meant, list the key in the module's overrides.`;
      throw new ContainerError('UNLISTED_OVERRIDE', message, { id: key });
    }
    if (!this.#isBooting) return;
    if (author.undoLog) this.#journal!.willChange(key);
    if (change === 'extend') {
      participant.extends = true;
      if (record.optional) this.#trial?.add(key);
    }

    record.account.note(change, key, owner);
  }
}
