/** The builds that `validateByBuilding` makes. */
import { ContainerError, type Key } from '../core/index.js';
import { cached, factsOf, isDoneWithin, Mode, Pending, quote, type Build, type Handle } from '../core/internal.js';
import { listen } from './listen.js';

/** Builds the services of a scope one at a time, and notes what each reads and throws. */
export class Trial {
  /** Every key that was tried, with those that autowiring added on the way. */
  readonly keys: Set<Key>;
  readonly failures = new Map<Key, unknown>();
  readonly reads = new Map<Key, Set<Key>>();
  readonly #open = new Set<Build>();
  /** The builds that ran out of time. What needs one of them fails at once. */
  readonly #stuck = new Set<Build>();
  #giveUp: (() => void) | undefined;

  constructor(
    readonly scope: Handle,
    keys: readonly Key[],
    readonly timeout: number,
  ) {
    this.keys = new Set(keys);
  }

  async run(): Promise<void> {
    const stopListening = listen(this.scope, {
      begin: (build) => {
        this.#open.add(build);
        if (factsOf(build.slot).isTentative) this.keys.add(build.key);
      },
      end: (build) => {
        this.#open.delete(build);
        this.#stuck.delete(build);
      },
      read: (reader, key, open) => {
        cached(this.reads, reader.key, () => new Set()).add(key);
        if (open && this.#stuck.has(open)) this.#giveUp?.();
      },
    });
    try {
      for (const key of this.keys) await this.#build(key).catch((error: unknown) => this.failures.set(key, error));
    } finally {
      stopListening();
    }
  }

  async #build(key: Key): Promise<void> {
    const givenUp = new Promise<void>((resolve) => {
      this.#giveUp = resolve;
    });
    if ([...this.#stuck].some((build) => build.key === key)) this.#giveUp!();
    // Not getAsync, whose promise would call the `then` of a service that has one.
    const service = this.scope.read(key, Mode.Wait);
    if (!(service instanceof Pending)) return;
    await isDoneWithin(Promise.race([service.done, givenUp]), this.timeout);
    if (service.isSettled) return void (await service.done);
    for (const build of this.#open) this.#stuck.add(build);
    throw new ContainerError(
      'BUILD_TIMEOUT',
      `${quote(key)} has not settled after ${this.timeout} ms. Look at what it awaits, or allow more time.`,
      { id: key },
    );
  }
}
