/** Builds a container's shared services ahead of their first use. */
import { dispose } from '../instances/disposal.js';
import { findInstance } from '../instances/instance.js';
import type { Scope, Slot } from '../registry/scope.js';
import { observe, type Build, type Observer } from '../resolve/build.js';
import type { Handle } from '../resolve/handle.js';
import { Mode, Pending } from '../resolve/pending.js';
import { lifetimeOf } from '../resolve/recipes.js';
import { assertKeyList, assertOptions, assertTimeout } from '../support/arguments.js';
import { ContainerError } from '../support/errors.js';
import { listSome, quote } from '../support/names.js';
import { isDoneWithin } from '../support/promises.js';
import { warnOnce } from '../support/warn.js';
import type { Key, KeyOf, Readable, Untyped } from '../types/index.js';
import { handleOf } from './handle.js';

export interface StartOptions<S extends object = Untyped> {
  /** What to build. The default is every shared service. */
  keys?: Iterable<KeyOf<S>> | undefined;
  /** Milliseconds for them all. */
  timeout?: number | undefined;
}

/**
 * Builds every shared service now, independent ones together, so that a program fails when it starts and not on its
 * first request. On a failure it disposes the container, and rejects with the cause.
 *
 * @example await start(c, { timeout: 10_000 });
 */
export async function start<S extends object = Untyped>(
  container: Readable<S>,
  options: StartOptions<S> = {},
): Promise<void> {
  const handle = handleOf(container, 'start');
  assertOptions(options, ['keys', 'timeout'], 'start');
  const { keys, timeout } = options;
  if (keys !== undefined) assertKeyList(keys, 'start', "start(c, { keys: ['db'] })");
  assertTimeout(timeout);

  const watch = new Watch();
  const stopObserving = observe(handle.scope, watch);
  try {
    const wanted = keys ?? handle.keys().filter((key) => isShared(handle, key));
    const all = Promise.all([...wanted].map((key) => buildNow(handle, key)));
    watch.hasAskedForAll = true;
    if (!(await isDoneWithin(all, timeout))) throw watch.timedOut(timeout!);
  } catch (error) {
    await giveUp(handle, timeout);
    throw error;
  } finally {
    stopObserving();
  }
}

async function buildNow(handle: Handle, key: Key, awaited: Key[] = []): Promise<void> {
  try {
    const service = handle.read(key, Mode.Wait);
    if (service instanceof Pending) await service.done;
  } catch (error) {
    // A plain factory can read a class with async dependencies once those have settled, so give it that order.
    if (!(error instanceof ContainerError) || error.code !== 'ASYNC_DEPENDENCY') throw error;
    const tried = [...awaited, key];
    const blocker = error.path.findLast((other) => !tried.includes(other) && isShared(handle, other));
    if (blocker === undefined) throw error;
    await buildNow(handle, blocker, tried);
    await buildNow(handle, key, [...awaited, blocker]);
  }
}

/** A key of the fallback counts as shared. */
function isShared(handle: Handle, key: Key): boolean {
  const slot = handle.find(key);
  return slot ? lifetimeOf(slot) === 'shared' : handle.has(key);
}

/** Follows the builds that wait, to say what they are waiting for if time runs out. */
class Watch implements Observer {
  hasAskedForAll = false;
  readonly #waiting = new Set<Build>();
  /** Those that were read while they waited, by code that no build is known to run. */
  readonly #readUntraced = new Set<Build>();

  leave(build: Build): void {
    if (!build.isFinished) this.#waiting.add(build);
  }

  read(slot: Slot, reader: Build | undefined, scope: Scope): void {
    const build = findInstance(slot, scope)?.build as Build | undefined;
    if (build === undefined) return;
    this.#waiting.add(build);
    if (reader === undefined && this.hasAskedForAll) this.#readUntraced.add(build);
  }

  timedOut(timeout: number): ContainerError {
    const unfinished = (builds: Set<Build>): Build[] => [...builds].filter((build) => !build.isFinished);
    const names = (builds: Build[]): string => listSome(builds, 10, ({ key }) => quote(key));
    const waiting = unfinished(this.#waiting);
    const lines = waiting.map((build) => {
      const awaited = waiting.filter((other) => other.wait!.readers.includes(build));
      return `${quote(build.key)} waits for ${names(awaited) || 'a promise of its own'}`;
    });
    const untraced = names(unfinished(this.#readUntraced));
    const advice = untraced
      ? `${untraced} were asked for after a then() or through an outer container. Look for a cycle among them.`
      : 'Look at what those promises await, or allow more time.';
    const message = [`The container has not started after ${timeout} ms.`, ...lines, advice].join('\n  ');
    return new ContainerError('START_TIMEOUT', message);
  }
}

/** A view cannot dispose, so that is left to the container's owner. A failure here must not hide the first one. */
async function giveUp(handle: Handle, timeout: number | undefined): Promise<void> {
  if (handle.isReadOnly || handle.author?.isGuest) return;
  await dispose(handle.scope, timeout).catch((error: AggregateError) => {
    // That a build is stuck has been said.
    const isNews = error.errors.some((cause) => cause?.code !== 'DISPOSE_TIMEOUT' || cause.id !== undefined);
    if (isNews) warnOnce(handle.scope, 'SLOTBOX_DISPOSAL_FAILED', error.message);
  });
}
