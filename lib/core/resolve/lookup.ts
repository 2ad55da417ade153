/** Finds the slot for a read, and says what is wrong if there is none. */
import { changeSlot } from '../registry/change.js';
import type { Scope, Slot } from '../registry/scope.js';
import { ContainerError, ServiceNotFoundError } from '../support/errors.js';
import { didYouMean, quote } from '../support/names.js';
import type { Key } from '../types/index.js';
import { currentPath, stackOf } from './build.js';
import type { Handle } from './handle.js';
import { scopeWith, wiringOf } from './hooks.js';

/** Asks autowiring for a key that nothing defines. */
export function proposeSlot(handle: Handle, key: Key): Slot | undefined {
  const scope = scopeWith('wiring', handle.scope);
  if (!scope || !handle.sees(key, scope.depth) || handle.fallbackHas(key)) return undefined;
  const definition = wiringOf(scope)!.supply(key, handle);
  return definition && changeSlot(scope, key, { action: 'propose', definition });
}

export function findOrPropose(handle: Handle, key: Key): Slot | undefined {
  return handle.find(key) ?? proposeSlot(handle, key);
}

export function notFound(handle: Handle, key: Key): ServiceNotFoundError {
  return new ServiceNotFoundError(key, adviceOn(handle, key), currentPath(handle.scope, key));
}

function adviceOn(handle: Handle, key: Key): string {
  const match = didYouMean(key, handle.keys());
  for (let limits = handle.limits; limits; limits = limits.outer) {
    if (limits.explain && !limits.keys.has(key)) return `${limits.explain(key)} ${match}`.trimEnd();
  }
  if (match) return match;
  if (handle.limits) return 'This view shows only the keys that it was given.';
  const { current, hasScopes } = stackOf(handle.scope);
  const holder = current?.nearestKept;
  if (!hasScopes || holder?.definition.lifetime !== 'shared' || holder.scope.parent) return 'Assign it first.';
  return (
    `Assign it first. If a scope has it, define ${quote(holder.key)} with c.scoped(): ` +
    "a shared service never sees a scope's values."
  );
}

/** Throws once the disposal of `scope`, or of a parent, has ended. */
export function assertReadable(scope: Scope, id?: Key): void {
  const closed = scope.findClosed();
  if (closed !== undefined) throw disposedError(closed, id);
}

/** The same, but a scope takes no changes from the moment that its disposal begins, except from a running build. */
export function assertChangeable(scope: Scope, id?: Key): void {
  assertReadable(scope, id);
  if (scope.state !== 'open' && !stackOf(scope).current) throw disposedError(scope, id);
}

export function disposedError(
  scope: Scope,
  id?: Key,
  what = scope.parent ? 'the scope' : 'the container',
): ContainerError {
  const advice = scope.parent
    ? 'For work that outlasts it, call keepOpen(scope, promise) first.'
    : 'Read it before dispose(). What a service depends on is disposed after that service.';
  const message = `Cannot ${id === undefined ? 'go on' : `use ${quote(id)}`}: ${what} is disposed. ${advice}`;
  return new ContainerError('DISPOSED', message, { id, path: id === undefined ? [] : currentPath(scope, id) });
}
