/** Starting a container early, and keeping a scope open late. */
import { dispose, holdParents } from '../instances/disposal.js';
import { instancesOf } from '../instances/instance.js';
import { observe, type Build } from '../resolve/build.js';
import type { Handle } from '../resolve/handle.js';
import { assertReadable } from '../resolve/lookup.js';
import { Mode, Pending } from '../resolve/pending.js';
import { lifetimeOf } from '../resolve/recipes.js';
import { assertKeyList, assertOptions, assertTimeout } from '../support/arguments.js';
import { ContainerError, invalidArgument } from '../support/errors.js';
import { describeValue, isObject, listSome, quote } from '../support/names.js';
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

  const builds = new Set<Build>();
  const stopObserving = observe(handle.scope, { leave: (build) => build.isFinished || builds.add(build) });
  try {
    const wanted = keys ?? handle.keys().filter((key) => lifetimeOf(handle.find(key)!) === 'shared');
    const all = Promise.all([...wanted].map((key) => buildNow(handle, key)));
    if (!(await isDoneWithin(all, timeout))) throw timedOut(builds, timeout!);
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
    const cause = error.id!;
    if (awaited.includes(cause) || !handle.has(cause)) throw error;
    await buildNow(handle, cause, [...awaited, cause]);
    await buildNow(handle, key, [...awaited, cause]);
  }
}

function timedOut(builds: Set<Build>, timeout: number): ContainerError {
  const waiting = [...builds].filter((build) => !build.isFinished);
  const lines = waiting.map((build) => {
    const awaited = waiting.filter((other) => other.wait!.readers.includes(build));
    const what = listSome(awaited, 5, ({ key }) => quote(key)) || 'a promise of its own';
    return `\n  ${quote(build.key)} waits for ${what}`;
  });
  const message =
    `The container has not started after ${timeout} ms.${lines.join('')}\n` +
    '  Look at what those await. A cycle hangs if its reads come after a then(), or through an outer container.';
  return new ContainerError('START_TIMEOUT', message, { id: waiting[0]?.key });
}

/** A view cannot dispose, so that is left to the container's owner. A failure here must not hide the first one. */
async function giveUp(handle: Handle, timeout: number | undefined): Promise<void> {
  if (handle.isReadOnly || handle.author?.isGuest) return;
  await dispose(handle.scope, timeout).catch((error: AggregateError) => {
    const isNews = error.errors.some((cause) => !(cause instanceof ContainerError) || cause.id !== undefined);
    if (isNews) warnOnce(handle.scope, 'SLOTBOX_LATE_DISPOSAL', error.message);
  });
}

/**
 * Makes the disposal of a scope, and of its parents, wait for background work. It gives the work's result.
 *
 * @example keepOpen(req.scope, sendReceipt(req.scope));
 */
export function keepOpen<T>(scope: Readable<object>, promise: PromiseLike<T>): Promise<T> {
  const handle = handleOf(scope, 'keepOpen');
  if (!isObject(promise) || typeof promise.then !== 'function') {
    throw invalidArgument(`keepOpen takes a promise, not ${describeValue(promise)}: keepOpen(scope, work()).`);
  }
  assertReadable(handle.scope);
  const done = Promise.resolve(promise);
  const name = 'the work that was passed to keepOpen';
  instancesOf(handle.scope).waitFor({ name, done, mustEnd: true });
  holdParents(handle.scope, name, done);
  // Our waiting must not keep a failure from being reported as unhandled.
  return done.then();
}
