/** A read through a handle: from a key or a marker to the slot, or else to the fallback. */
import { assertKey, isKey } from '../model/keys.js';
import { Marker, type Dependency } from '../model/markers.js';
import { cached } from '../support/cached.js';
import { isPromise } from '../support/functions.js';
import type { Key } from '../types/index.js';
import { currentPath, markNotOwned, noteRead, stackOf } from './build.js';
import { findHandle, ownHandleOf, type Handle } from './handle.js';
import type { CustomMarker } from './hooks.js';
import { assertReadable, notFound, proposeSlot } from './lookup.js';
import { Mode, Pending } from './pending.js';
import { Inherited } from './recipes.js';
import { serviceOf } from './supply.js';
import { deliver } from './waiting.js';

export function read(handle: Handle, dependency: Dependency, mode: Mode): unknown {
  const { scope } = handle;
  const key = dependency as Key;
  const slot = handle.find(key);
  if (slot === undefined) return readWithoutSlot(handle, dependency, mode);
  assertReadable(scope, key);
  return conceal(handle, serviceOf(slot, scope, mode));
}

function readWithoutSlot(handle: Handle, dependency: Dependency, mode: Mode): unknown {
  const { scope } = handle;
  if (dependency instanceof Marker) {
    assertReadable(scope);
    if (dependency instanceof Inherited) return readInherited(handle, dependency, mode);
    return (dependency as CustomMarker).read(handle, mode);
  }
  if (!isKey(dependency)) assertKey(dependency, currentPath(scope));
  assertReadable(scope, dependency);
  const slot = proposeSlot(handle, dependency);
  return conceal(handle, slot ? serviceOf(slot, scope, mode) : readFallback(handle, dependency, mode));
}

/** Runs `work` on behalf of the async build that was given `handle`, since a read may come after an `await`. */
export function asReader<T>(handle: Handle, work: () => T): T {
  const stack = stackOf(handle.scope);
  const outer = stack.current;
  // A build that failed stays the reader. Else reads that it left running could start a cycle afresh, for ever.
  if (handle.build?.wait?.pending?.isSettled) handle.build = undefined;
  stack.current ??= handle.build;
  try {
    return work();
  } finally {
    stack.current = outer;
  }
}

function readInherited(handle: Handle, { slot, key }: Inherited, mode: Mode): unknown {
  return slot ? serviceOf(slot, handle.scope, mode) : readFallback(handle, key, mode);
}

function readFallback(handle: Handle, key: Key, mode: Mode): unknown {
  const stack = stackOf(handle.scope);
  const { fallback, current } = stack;
  for (const observer of stack.observers ?? []) observer.miss?.(key, current);
  if (!handle.fallbackHas(key)) throw notFound(handle, key);
  noteRead(current, key);
  const theirs = findHandle(fallback);
  const service = theirs ? theirs.read(key, mode) : fallback!.get(key as never);
  if (!isPromise(service) || (theirs && mode !== Mode.Read)) return markNotOwned(current, service);
  const promises = (stack.fallbackPromises ??= new WeakMap());
  const pending = cached(promises, service, () => Pending.of(service, key));
  return deliver(markNotOwned(current, pending), mode, key, current);
}

/** Behind a view, gives the view in place of a writable container that it looks into. */
export function conceal(handle: Handle, service: unknown): unknown {
  const view = handle.view as Handle | undefined;
  if (view === undefined || !(service instanceof handle.scope.common.target.constructor)) return service;
  const other = findHandle(service);
  if (other === undefined || other.view === other) return service;
  if (view.scope.lineage().includes(other.scope)) return view.container;
  // The host's services see a view's scope without the view's limits.
  const isUnlimited = other.limits !== handle.limits && handle.scope.lineage().includes(other.scope);
  return isUnlimited ? ownHandleOf(other.scope).container : service;
}
