/**
 * The first half of boot: every module defines, then every module extends, and optional ones that fail are rolled back.
 * All that can be taken back goes into one undo log. A module's turn is the tail of the log, and starting over undoes
 * the whole of it.
 */
import type { Class, Key } from '../core/index.js';
import { assign, quote, undoAll, type Handle, type Undo } from '../core/internal.js';
import { Account } from './account.js';
import { ModuleError, type ModulePhase } from './errors.js';
import { adoptNames, assertRequiresKnown } from './late-names.js';
import type { Participant } from './participant.js';
import type { ModuleRecord } from './record.js';
import type { Failures } from './rollback/failures.js';
import { Journal } from './rollback/journal.js';
import { tryExtensions } from './rollback/trial.js';
import type { Roster } from './roster.js';

export interface SetUpSettings {
  /** In boot order. */
  readonly roster: Roster;
  readonly failures: Failures;
  readonly classes: readonly Class[];
  readonly timeout: number | undefined;
  /** Reports a failure that nothing rejects with. */
  warn(error: ModuleError): Promise<void>;
}

/** An optional module that failed after others may have built on it, and the key that it was extending. */
export interface LateFailure {
  readonly record: ModuleRecord;
  readonly key: Key;
}

export class SetUp {
  /** Of the turn that is under way. There is none unless some module is optional. */
  journal: Journal | undefined;
  readonly #host: Handle;
  readonly #settings: SetUpSettings;
  readonly #mayRollBack: boolean;
  readonly #undoLog: Undo[] = [];
  readonly #participants: Participant[] = [];
  /** Whether an optional module that has defined its services may yet be rolled back. */
  #isInDoubt = false;

  constructor(host: Handle, settings: SetUpSettings) {
    this.#host = host;
    this.#settings = settings;
    this.#mayRollBack = settings.roster.listed.some((record) => record.optional && !record.isOut);
  }

  /** Gives a module its turn to define. Tells whether it is still in. */
  async define(participant: Participant): Promise<boolean> {
    const { record, author } = participant;
    if (this.#skips(record)) return false;
    const journal = this.#openJournal(record.optional ? author : undefined);
    const error = await this.#journaled(journal, async () => {
      const early = await this.#attempt(participant, 'define', () => this.#build(participant));
      if (early || this.#skips(record)) return early;
      return (
        (await this.#attempt(participant, 'define', () => participant.define())) ??
        (await this.#attempt(participant, 'extend', () => participant.declareExtensions()))
      );
    });
    if (record.isOut) {
      await this.#rollBack(record, journal, error);
      return false;
    }
    this.#participants.push(participant);
    this.#isInDoubt ||= record.optional && participant.extends;
    return true;
  }

  /** Once every module has defined. It ends at the first optional module that fails. */
  extend(): Promise<LateFailure | undefined> {
    for (const type of this.#settings.classes) if (!this.#host.has(type)) assign(this.#host, type, type);
    return this.#journaled(this.#openJournal(undefined), () => this.#extendAll());
  }

  /** Once the container is disposed: readies the modules for a set-up on a new one, without the one that failed. */
  startOver({ record: culprit, key }: LateFailure): void {
    const { failures, roster } = this.#settings;
    // The container is gone, but the modules' plain data will be used again.
    undoAll(this.#undoLog);
    // A later module's extensions come after the one that failed, and so cannot be its cause.
    const mayBeDueTo = (other: ModuleRecord): boolean =>
      other.account.actsOn(key).some((act) => act !== 'extend' || other.position < culprit.position);
    failures.startOver({ record: culprit, error: culprit.error!, mayBeDueTo });
    for (const record of roster.listed) {
      record.account = new Account();
      if (record.status !== 'failed') record.reinstate();
    }
    const unstoppable = roster.listed.find((record) => !record.optional && record.error !== undefined);
    if (unstoppable) throw unstoppable.error;
  }

  /** Skips a module if one that it requires is out. */
  #skips(record: ModuleRecord): boolean {
    const absent = record.requires.map((id) => this.#settings.roster.findListed(id)).find((other) => other?.isOut);
    if (absent)
      record.skip(`It requires ${quote(absent.id)}, which ${absent.status === 'failed' ? 'failed' : 'was skipped'}.`);
    return absent !== undefined;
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

  /** @param error Absent for a class that was built, and then turned out to require a module that is out. */
  async #rollBack(record: ModuleRecord, journal: Journal | undefined, error: ModuleError | undefined): Promise<void> {
    const { failures, timeout, warn } = this.#settings;
    if (error && !record.optional && !this.#isInDoubt) throw error;
    const undisposed = await journal?.rollBack(timeout).catch((cause) => new ModuleError(record.id, 'stop', cause));
    record.account = new Account();
    if (error && (this.#isInDoubt || !failures.isEmpty))
      failures.hold({ record, error, mayBeDueTo: (other) => other.position < record.position });
    else if (error) await warn(error);
    if (undisposed) await warn(undisposed);
  }

  async #extendAll(): Promise<LateFailure | undefined> {
    const { failures, timeout } = this.#settings;
    for (const participant of this.#participants) {
      const { record } = participant;
      const error = await this.#attempt(participant, 'extend', () => participant.extend());
      if (error === undefined) continue;
      if (record.optional) return { record, key: participant.lastExtended! };
      if (!this.#isInDoubt) throw error;
      failures.hold({ record, error, mayBeDueTo: () => true });
    }
    const optional = this.#participants.map(({ record }) => record).filter((record) => record.optional);
    const keys = new Set(optional.flatMap(({ account }) => account.keysOf('extend')));
    const fault = await tryExtensions(this.#host, keys, this.#undoLog, timeout);
    fault?.record.fail(new ModuleError(fault.record.id, 'extend', fault.cause));
    return fault;
  }

  #openJournal(guest: Participant['author'] | undefined): Journal | undefined {
    return this.#mayRollBack ? new Journal(this.#host.scope, this.#undoLog, guest) : undefined;
  }

  async #journaled<T>(journal: Journal | undefined, work: () => Promise<T>): Promise<T> {
    this.journal = journal;
    try {
      return await (journal ? journal.watch(work) : work());
    } finally {
      this.journal = undefined;
    }
  }

  /** The module's changes go into the undo log meanwhile. */
  async #attempt(participant: Participant, phase: ModulePhase, work: () => unknown): Promise<ModuleError | undefined> {
    participant.author.undoLog = this.journal?.undoLog;
    const error = await participant.attempt(phase, work);
    participant.author.undoLog = undefined;
    return error;
  }
}
