/**
 * The failures of set-up that are not final yet. A module may have failed on the lock, the restriction or the
 * definition of an optional one that is rolled back later, and then it gets another turn.
 */
import type { ModuleError } from '../errors.js';
import type { ModuleRecord } from '../record.js';

interface Failure {
  readonly record: ModuleRecord;
  readonly error: ModuleError;
  /** Whether the failure may be the doing of `other`. */
  readonly mayBeDueTo: (other: ModuleRecord) => boolean;
}

export class Failures {
  /** Oldest first. */
  #held: Failure[] = [];
  /**
   * For a module that made set-up start over, those whose rollback has given it another turn.
   * Each does so once, or it might never end.
   */
  readonly #retried = new Map<ModuleRecord, Set<ModuleRecord>>();
  readonly #warn: (error: ModuleError) => Promise<void>;

  constructor(warn: (error: ModuleError) => Promise<void>) {
    this.#warn = warn;
  }

  get isEmpty(): boolean {
    return this.#held.length === 0;
  }

  hold(failure: Failure): void {
    this.#held.push(failure);
  }

  /** Holds the failure that set-up starts over for. Takes back the first that it may have caused, and all since. */
  startOver(failure: Failure): void {
    const culprit = failure.record;
    let isInDoubt = false;
    this.#held = this.#held.filter(({ record, mayBeDueTo }) => {
      const retried = this.#retried.get(record);
      if (retried?.has(culprit) || !(isInDoubt ||= !record.optional || mayBeDueTo(culprit))) return true;
      retried?.add(culprit);
      record.reinstate();
      return false;
    });
    if (!this.#retried.has(culprit)) this.#retried.set(culprit, new Set());
    this.hold(failure);
  }

  /** Makes them final: throws the first of a required module, and reports the rest. */
  async settle(): Promise<void> {
    const held = this.#held.splice(0);
    const fatal = held.find(({ record }) => !record.optional)?.error;
    for (const { error } of held) if (error !== fatal) await this.#warn(error);
    if (fatal) throw fatal;
  }
}
