/** A slot's definition as it will run, and what an alias leads to. Nothing here builds. */
import { findInstance } from '../instances/instance.js';
import type { Definition, Lifetime } from '../model/definition.js';
import { keyBehind, Marker } from '../model/markers.js';
import type { Scope, Slot } from '../registry/scope.js';
import { isPlainAlias } from '../registry/slot.js';
import type { Key } from '../types/index.js';
import { findHandle, handleFor, ownHandleOf } from './handle.js';
import { wiringOf } from './hooks.js';
import { findOrPropose } from './lookup.js';

/** What a scope holds once it extends a key of its parent or of the fallback: their service, left in place. */
export class Inherited extends Marker {
  readonly kind = 'inherited';
  readonly target = undefined;

  constructor(
    readonly key: Key,
    readonly scope: Scope,
  ) {
    super();
  }

  /** The parent's slot. There is none for a key of the fallback. */
  get slot(): Slot | undefined {
    return this.scope.parent?.find(this.key);
  }
}

export function isInherited(slot: Slot): boolean {
  return slot.definition?.source instanceof Inherited;
}

/** Autowiring completes the definition of a class, and an extended alias lives as long as its target. */
export function recipeOf(slot: Slot): Definition {
  if (slot.recipe) return slot.recipe;
  const definition = slot.definition!;
  if (definition.kind === 'alias' && slot.extensions.length > 0) {
    const lifetime = lifetimeOf(slot);
    // While the target is missing, the answer must not be kept.
    return lifetime ? (slot.recipe = definition.with(lifetime)) : definition;
  }
  const wiring = definition.kind === 'class' ? wiringOf(slot.scope) : undefined;
  return (slot.recipe = wiring ? wiring.complete(definition, slot) : definition);
}

/** The slot that an alias points to for a reader in `scope`, if that is one slot of this container. */
export function targetOf(alias: Slot, scope = alias.scope): Slot | undefined {
  const marker = alias.definition!.source as Marker;
  if (marker instanceof Inherited) return marker.slot;
  const key = keyBehind(marker);
  if (key === undefined) return undefined;
  const handle = handleFor(alias, scope, undefined);
  return marker.kind === 'ref' ? findOrPropose(handle, key) : handle.find(key);
}

/** The lifetime at the end of a chain of aliases; `undefined` while that is missing or the chain is a loop. */
export function lifetimeOf(slot: Slot): Lifetime | undefined {
  const chain = new Set([slot]);
  for (const step of chain) {
    if (step.definition!.kind !== 'alias') return recipeOf(step).lifetime;
    const target = targetOf(step);
    const key = isInherited(step) ? step.key : keyBehind(step.definition!.source as Marker);
    if (target) chain.add(target);
    else if (key !== undefined && ownHandleOf(step.scope).has(key)) return fallbackLifetime(step.scope, key);
  }
  return undefined;
}

/** Only another slotbox container can tell us that a service is fresh. The rest count as shared. */
function fallbackLifetime(scope: Scope, key: Key): Lifetime {
  const fallback = findHandle(scope.common.fallback);
  if (fallback === undefined) return 'shared';
  const slot = fallback.find(key);
  return (slot ? lifetimeOf(slot) : fallbackLifetime(fallback.scope, key)) === 'fresh' ? 'fresh' : 'shared';
}

/** Whether a read from `scope` has been made already, and left the service in the cache. */
export function isCached(slot: Slot, scope: Scope): boolean {
  const chain = new Set([slot]);
  for (const step of chain) {
    const target = isPlainAlias(step) ? targetOf(step) : undefined;
    if (target) chain.add(target);
    else return findInstance(step, scope)?.isBuilt === true;
  }
  return false;
}

/** Whether a read from `scope` would find the service ready, as it always does a plain value. */
export function isBuilt(slot: Slot, scope: Scope): boolean {
  return (slot.definition!.isValue && slot.extensions.length === 0) || isCached(slot, scope);
}
