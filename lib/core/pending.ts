import { pathTo, type Build } from './build.js';
import { ContainerError } from './errors.js';
import { quote, type Key } from './names.js';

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
  settled = false;
  value: unknown;
  /** Resolves once `value` is there. */
  readonly done: Promise<void>;
  /** What a plain read gives. Absent for a class that only waits for its dependencies. */
  promise: Promise<unknown> | undefined;
  resolve!: () => void;
  reject!: (error: unknown) => void;

  /** @param cause The async service that is being waited for. */
  constructor(public cause: Key) {
    this.done = handled(
      new Promise((resolve, reject) => {
        this.resolve = resolve;
        this.reject = reject;
      }),
    );
  }

  settle(value: unknown): void {
    this.settled = true;
    this.value = value;
    this.resolve();
  }

  /** Makes plain reads give a promise: `own` if the user handed one in, else one of the settled value. */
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
      all.then(() => items.map((item) => (item instanceof Pending ? item.value : item))),
      waits[0].cause,
    );
  }

  /** What `reader` gets for `key` in `mode`. */
  give(mode: Mode, key: Key, reader: Build | undefined): unknown {
    if (mode === Mode.Read && this.promise) return this.promise;
    if (this.settled) return this.value;
    if (mode === Mode.Wait) return this;
    throw notSettled(this.cause, key, reader);
  }
}

/** Each reader hears of a rejection through its own `await`; our copy must not be reported as unhandled. */
function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** `reader` needs `key` now, which is, or waits for, the async service `id`. */
export function notSettled(id: Key, key: Key, reader: Build | undefined): ContainerError {
  // getAsync reaches through declared dependencies, but not through a factory's own reads.
  let wanted = key;
  let above = reader;
  for (; above?.recipe.dependencies; above = above.parent) wanted = above.entry.key;
  const place = above ? ` in the factory of ${quote(above.entry.key)}, and make that async` : '';
  const message = `${quote(wanted)} needs ${quote(id)}, which is async and has not settled. Use await c.getAsync(${quote(wanted)})${place}.`;
  return new ContainerError('ASYNC_DEPENDENCY', message, {
    id,
    path: key === id ? pathTo(reader, id) : pathTo(reader, key, id),
  });
}
