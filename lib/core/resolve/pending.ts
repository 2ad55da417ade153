/** Services that are on their way, and what a reader may want of one. */
import { handled } from '../support/promises.js';
import type { Key } from '../types/index.js';

/** What a reader wants when it meets an async service. */
export const Mode = {
  /** A plain read: the service's promise. */
  Read: 0,
  /** An argument that is needed now: the settled value, or an error. */
  Inject: 1,
  /** `getAsync`: the settled value, or a `Pending` to wait for. */
  Wait: 2,
} as const;

export type Mode = (typeof Mode)[keyof typeof Mode];

/**
 * A value that is on its way. It travels beside its promise and not inside it,
 * because a promise would unwrap a service that merely has a `then`.
 */
export class Pending {
  isSettled = false;
  value: unknown;
  /** Resolves once `value` is there. */
  readonly done: Promise<void>;
  /** What a plain read gives. Absent for a class that only waits for its dependencies. */
  promise: Promise<unknown> | undefined;
  reject!: (error: unknown) => void;
  #resolve!: () => void;

  /** @param cause The async service that is being waited for. */
  constructor(public cause: Key) {
    this.done = handled(
      new Promise((resolve, reject) => {
        this.#resolve = resolve;
        this.reject = reject;
      }),
    );
  }

  settle(value: unknown): void {
    this.isSettled = true;
    this.value = value;
    this.#resolve();
  }

  /** Makes plain reads give a promise: `own` if the user assigned one, else one of the settled value. */
  expose(own?: Promise<unknown>): void {
    this.promise ??= own ?? handled(this.done.then(() => this.value));
  }

  static of(promise: Promise<unknown>, cause: Key): Pending {
    const pending = new Pending(cause);
    pending.expose(promise);
    promise.then((value) => pending.settle(value), pending.reject);
    return pending;
  }

  /** Waits for the pending ones among `items`. Gives `undefined` if there are none. */
  static all(items: unknown[]): Pending | undefined {
    const waits = items.filter((item) => item instanceof Pending);
    if (waits.length === 0) return undefined;
    const all = Promise.all(waits.map(({ done }) => done));
    return Pending.of(
      all.then(() => items.map(settledValueOf)),
      waits[0].cause,
    );
  }
}

export function settledValueOf(item: unknown): unknown {
  return item instanceof Pending ? item.value : item;
}
