/** Changes that are asked for through a handle, which knows whether it may write and on whose behalf. */
import { release } from '../instances/disposal.js';
import { findInstance } from '../instances/instance.js';
import type { Extension } from '../model/author.js';
import { toDefinition } from '../model/definition.js';
import { assertKey, TEXT_OF_KEY_HINT, isTextOfKey } from '../model/keys.js';
import { assertUnlocked, changeSlot, type Change } from '../registry/change.js';
import { lockDeeply } from '../registry/needs.js';
import type { Slot } from '../registry/scope.js';
import { extendSlot } from '../resolve/extend.js';
import type { Handle } from '../resolve/handle.js';
import { assertChangeable, findOrPropose, notFound } from '../resolve/lookup.js';
import { Mode, Pending } from '../resolve/pending.js';
import { assertFunction, pairsOf } from '../support/arguments.js';
import { ContainerError } from '../support/errors.js';
import { quote } from '../support/names.js';
import { handled } from '../support/promises.js';
import { warnOnce } from '../support/warn.js';
import type { Key } from '../types/index.js';

export function assertWritable(handle: Handle, action: string, id?: Key): void {
  if (!handle.isReadOnly) return;
  const { author } = handle;
  const why = author?.isRevoked
    ? `module ${quote(author.id)} has failed or stopped, so its container is read-only.`
    : 'this view is read-only. Open a scope of your own with createScope().';
  throw new ContainerError('READ_ONLY', `Cannot ${action}${id === undefined ? '' : ` ${quote(id)}`}: ${why}`, { id });
}

function assertMayChange(handle: Handle, action: string, key: Key): void {
  assertKey(key);
  assertWritable(handle, action, key);
  assertChangeable(handle.scope, key);
}

/** Makes a change to the handle's own slot for `key`. */
export function write(handle: Handle, key: Key, change: Change, undoLog = handle.author?.undoLog): Slot {
  const { scope, author } = handle;
  assertMayChange(handle, change.action === 'replace' ? 'assign' : change.action, key);
  // Until something has been built there is nothing to release, and assigning saves a look-up.
  const known = !scope.instances ? undefined : scope.slots?.get(key);
  const instance = known && findInstance(known, scope);
  const slot = changeSlot(scope, key, change, author, undoLog);
  // If the change may yet be taken back, so may the service.
  if (instance && instance.assignedAt !== slot.assignedAt && !undoLog) release(scope, instance);
  return slot;
}

export function assign(handle: Handle, key: Key, assigned: unknown): Slot {
  return write(handle, key, { action: 'replace', definition: toDefinition(assigned) });
}

export function assignAll(handle: Handle, values: unknown): object {
  if (values === undefined) return handle.container;
  for (const [key, value] of pairsOf(values, 'The values')) {
    if (isTextOfKey(key)) warnOnce(handle.scope.common, 'SLOTBOX_COMPUTED_KEY', TEXT_OF_KEY_HINT);
    assign(handle, key, value);
  }
  return handle.container;
}

/** Tells whether there was a definition to remove. */
export function remove(handle: Handle, key: Key): boolean {
  assertKey(key);
  assertWritable(handle, 'delete', key);
  const slot = handle.scope.find(key);
  const isOwn = slot?.scope === handle.scope;
  if (isOwn) write(handle, key, { action: 'delete' });
  else if (slot) assertUnlocked(handle.scope, key, 'delete', handle.author);
  return isOwn;
}

export function extend(handle: Handle, key: Key, extension: Extension, passesLock?: boolean): Pending | undefined {
  assertMayChange(handle, 'extend', key);
  assertFunction(extension, 'extend', key);
  assertDefined(handle, key);
  return extendSlot(handle, key, extension, passesLock);
}

export function lock(handle: Handle, key: Key): void {
  assertMayChange(handle, 'lock', key);
  assertDefined(handle, key);
  if (!handle.scope.slots?.get(key)?.rules.lock) write(handle, key, { action: 'lock', isDeep: false });
}

/** Builds the service, so that what it needs is known, and locks all of that. A failed build locks nothing. */
export function lockWithNeeds(handle: Handle, key: Key): void {
  assertMayChange(handle, 'lock', key);
  const service = handle.read(key, Mode.Wait);
  const lockAll = (): void => lockDeeply(handle.scope, [key], handle.author);
  lockAll();
  // A scope's lock does not hear of what its parent's factories read later.
  if (service instanceof Pending && handle.scope.parent) handled(service.done.then(lockAll));
}

/** A class that autowiring supplies counts as defined once it has been extended or locked. */
function assertDefined(handle: Handle, key: Key): void {
  const slot = findOrPropose(handle, key);
  if (!slot && !handle.fallbackHas(key)) throw notFound(handle, key);
  if (slot?.isTentative && slot.scope !== handle.scope) changeSlot(slot.scope, key, { action: 'confirm' });
}
