/** What `fork` and `isolate` have in common: which containers they take, and the copy that they start from. */
import { ContainerError, ServiceNotFoundError, type Key } from '../core/index.js';
import {
  assertKey,
  copyOf,
  Definition,
  didYouMean,
  findHandle,
  handleOf,
  hasMethods,
  invalidArgument,
  isInherited,
  isKey,
  Marker,
  ownHandleOf,
  targetOf,
  wiringOf,
  type CopyPlan,
  type CustomMarker,
  type Handle,
} from '../core/internal.js';
import { Guard } from './closures.js';
import { adaptExport, assignedTo } from './exports.js';
import { adaptValue } from './values.js';

/** A copy has every definition and can be changed, which is just what a view is there to prevent. */
export function originalOf(container: unknown, caller: string): Handle {
  if (!findHandle(container) && hasMethods(container, 'boot', 'report')) {
    throw invalidArgument(`${caller} cannot copy an Application. Make one for each test, and use its override().`);
  }
  const handle = handleOf(container, caller);
  if (handle.view === undefined && !handle.isReadOnly) return ownHandleOf(handle.scope);
  const what = handle.isReadOnly ? 'a read-only view' : 'a scope of a read-only view';
  throw new ContainerError('READ_ONLY', `${caller} cannot copy ${what}. Pass the container that it looks into.`);
}

export function guardedCopyOf(original: Handle, plan: CopyPlan): { copy: Handle; guard: Guard } {
  const copy = copyOf(original.scope, {
    ...plan,
    adapt: (slot, copies) => plan.adapt(slot, copies) ?? adaptExport(slot) ?? adaptValue(slot, copies),
  });
  return { copy, guard: new Guard(original.scope, copy.scope) };
}

/** Whether a read of `key` could succeed: it is defined, or autowiring may supply it. */
export function isKnown(original: Handle, key: Key): boolean {
  assertKey(key);
  return original.has(key) || (typeof key === 'function' && wiringOf(original.scope) !== undefined);
}

/** @param place Where the user has named the key. */
export function assertKnown(original: Handle, key: Key, place: string): void {
  if (isKnown(original, key)) return;
  throw new ServiceNotFoundError(key, `It is ${place}. ${didYouMean(key, original.keys()) || 'Define it first.'}`);
}

/** What was assigned to `key`, looking past the scopes that only extend it. */
export function ownDefinitionOf(original: Handle, key: Key): Definition | undefined {
  let slot = original.find(key);
  while (slot && isInherited(slot)) slot = targetOf(slot);
  return slot && assignedTo(slot);
}

/** `keys`, and then the keys that they are aliases of. */
export function withTargets(original: Handle, keys: Iterable<Key>): Set<Key> {
  const all = new Set(keys);
  // The set grows while it is walked.
  for (const key of all) {
    const definition = ownDefinitionOf(original, key);
    let target = definition?.kind === 'alias' ? definition.source : undefined;
    while (target instanceof Marker && target.kind !== 'lazy') target = target.target;
    if (isKey(target)) all.add(target);
  }
  return all;
}

/** A definition that gives what `marker` reads. As an alias, it owns nothing, and nothing extends it by type. */
export function passingOn(marker: CustomMarker): Definition {
  return new Definition('alias', marker, 'fresh', [marker], (service) => service);
}
