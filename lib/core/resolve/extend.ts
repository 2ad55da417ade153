/** Adds an extension to a slot. If the service is built already, the build goes on from there at once. */
import { findInstance, Instance, instancesOf } from '../instances/instance.js';
import type { Extension } from '../model/author.js';
import { alias } from '../model/definition.js';
import { assertUnlocked, changeSlot } from '../registry/change.js';
import type { Scope, Slot } from '../registry/scope.js';
import { isPlainAlias } from '../registry/slot.js';
import { allOrNothing } from '../support/undo.js';
import type { Key } from '../types/index.js';
import type { Build } from './build.js';
import type { Handle } from './handle.js';
import { cacheInstance } from './keep.js';
import { Mode, type Pending } from './pending.js';
import { Inherited, isCached } from './recipes.js';
import { supply } from './supply.js';

/**
 * A failure leaves the slot as it was. Gives what to wait for, if the extension has begun to run and is async.
 *
 * @param passesLock For the module that locked the slot, and those before it.
 */
export function extendSlot(handle: Handle, key: Key, extension: Extension, passesLock = false): Pending | undefined {
  const { scope, author } = handle;
  if (scope.overrides?.has(key)) {
    // An override is not extended.
    if (!passesLock) assertUnlocked(scope, key, 'extend', author);
    return undefined;
  }
  const known = scope.find(key);
  const passesOnCached =
    known !== undefined && (known.scope !== scope || isPlainAlias(known)) && isCached(known, scope);
  const inherited = alias(new Inherited(key, scope));
  const earlier = known && findInstance(known, scope);
  allOrNothing(author?.undoLog, (undoLog) => {
    const slot = changeSlot(scope, key, { action: 'extend', extension, inherited, passesLock }, author, undoLog);
    if (passesOnCached) supply(slot, scope, Mode.Read);
    else resumeBuilt(slot, scope, slot.extensions.length - 1);
  });
  const instance = findInstance(scope.find(key)!, scope);
  return instance === earlier ? undefined : (instance?.build as Build | undefined)?.wait?.pending;
}

/** Takes a service that is built through the steps of its slot again, from the extension `nextExtension`. */
export function resumeBuilt(slot: Slot, scope: Scope, nextExtension: number): void {
  const built = findInstance(slot, scope);
  if (!built?.isBuilt) return;
  const { lifetime } = slot.recipe!;
  const instance = new Instance(slot, slot.assignedAt);
  instance.base = { service: built.service, nextExtension, build: built.build };
  instance.inner = built;
  cacheInstance(instance, lifetime, scope);
  try {
    supply(slot, scope, Mode.Read);
  } catch (error) {
    if (lifetime === 'scoped') instancesOf(scope).uncacheScoped(instance);
    else slot.instance = built;
    throw error;
  }
}
