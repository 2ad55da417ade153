/**
 * Builds that have to wait. A build is open until it has finished and every open build that it read has closed.
 * Services are listed for disposal as their builds close, so each comes after what it depends on, even if it was only
 * handed a promise.
 */
import { instancesOf } from '../instances/instance.js';
import { CircularDependencyError, ContainerError } from '../support/errors.js';
import { quote } from '../support/names.js';
import type { Key } from '../types/index.js';
import { pathTo, type Build, type Wait } from './build.js';
import { listServices } from './keep.js';
import { Mode, Pending } from './pending.js';

function waitOf(build: Build): Wait {
  return (build.wait ??= { pending: undefined, openReads: 0, readers: [], onClose: undefined });
}

export function pendingOf(build: Build): Pending {
  return (waitOf(build).pending ??= new Pending(build.key));
}

/** A promise that was assigned as a value may never settle, so nothing but its readers waits for it. */
function isAssignedPromise(build: Build): boolean {
  return build.definition.isValue && build.slot.extensions.length === 0;
}

/** Makes the disposal of the build's scope wait until it has closed. */
export function holdScope(build: Build): void {
  const wait = waitOf(build);
  if (wait.onClose || isAssignedPromise(build)) return;
  const done = new Promise<void>((resolve) => (wait.onClose = resolve));
  instancesOf(build.scope).waitFor({
    name: `the build of ${quote(build.key)}`,
    done,
    mustEnd: build.isKept,
    hasFinished: () => build.isFinished,
    giveUp: () => (build.isFinished ? stopWaitingForReads(build) : releaseReaders(wait)),
  });
}

/** Lists what a finished build has made, now that nothing that it read is open. Its readers may then close too. */
export function close(build: Build): void {
  const { wait } = build;
  if (build.isKept) listServices(build);
  if (!wait) return;
  wait.onClose?.();
  // An async service holds on to its build, which must not hold on to the scope that first asked for it.
  if (wait.pending?.isSettled) build.asker = build.nearestKept = build.notOwned = build.progress = undefined;
  releaseReaders(wait);
}

function releaseReaders(wait: Wait): void {
  for (const reader of wait.readers.splice(0)) {
    if (--reader.wait!.openReads === 0 && reader.isFinished) close(reader);
  }
}

/** Lets `build` close as soon as it has finished, even if builds that it has read are still open. */
export function stopWaitingForReads(build: Build): void {
  const { wait } = build;
  if (!wait || wait.openReads <= 0) return;
  // Those builds will count this down when they close, but never again to zero.
  wait.openReads = 0;
  if (build.isFinished) close(build);
}

/** What `reader` gets of `build`: its service, or what stands for that in `mode`. */
export function serviceOrPromise(build: Build, reader: Build | undefined, mode: Mode): unknown {
  const { wait } = build;
  if (wait === undefined) return build.service;
  if (reader !== undefined) closeAfter(build, reader);
  return wait.pending ? deliver(wait.pending, mode, build.key, reader) : build.service;
}

export function deliver(pending: Pending, mode: Mode, key: Key, reader: Build | undefined): unknown {
  if (mode === Mode.Read && pending.promise) return pending.promise;
  if (pending.isSettled) return pending.value;
  if (mode === Mode.Wait) return pending;
  throw notSettled(pending.cause, key, reader);
}

/** If `build` is open, keeps `reader` from closing before it. Throws if that would wait for ever. */
export function closeAfter(build: Build, reader: Build): void {
  const isOpen = build.wait !== undefined && (!build.isFinished || build.wait.openReads > 0);
  if (!isOpen || reader.isFinished || isAssignedPromise(build)) return;
  const loop = routeFrom(build, reader);
  if (!loop) {
    build.wait!.readers.push(reader);
    waitOf(reader).openReads++;
  } else if (!build.isFinished) {
    throw new CircularDependencyError(build.key, [...pathTo(build.asker), ...loop, build.key]);
  }
}

/** The keys along which `start` waits for `end`, if it does. */
function routeFrom(start: Build, end: Build): Key[] | undefined {
  const next = new Map<Build, Build | undefined>([[end, undefined]]);
  // The map grows while it is walked.
  for (const build of next.keys()) {
    if (build === start) {
      const route: Key[] = [];
      for (let step: Build | undefined = start; step; step = next.get(step)) route.push(step.key);
      return route;
    }
    for (const reader of [build.asker, ...(build.wait?.readers ?? [])]) {
      if (reader && !next.has(reader)) next.set(reader, build);
    }
  }
  return undefined;
}

/** `reader` needs `key` now, which is, or waits for, the async service `id`. */
export function notSettled(id: Key, key: Key, reader: Build | undefined): ContainerError {
  // getAsync reaches through declared dependencies, but not through a factory's own reads.
  let wanted = key;
  let above = reader;
  for (; above?.definition.dependencies; above = above.asker) wanted = above.key;
  const place = above ? ` in the factory of ${quote(above.key)}, and make that async` : '';
  const message =
    `${quote(wanted)} needs ${quote(id)}, which is async and has not settled. ` +
    `Use await c.getAsync(${quote(wanted)})${place}.`;
  const path = key === id ? pathTo(reader, id) : pathTo(reader, key, id);
  return new ContainerError('ASYNC_DEPENDENCY', message, { id, path });
}
