/** What the optional folders may know of slots and scopes, and do to them. They touch no field of either. */
import { disposeEarly } from '../instances/disposal.js';
import { findInstance, instancesOf } from '../instances/instance.js';
import type { Author, AuthoredExtension } from '../model/author.js';
import type { Definition } from '../model/definition.js';
import { violation } from '../model/restrictions.js';
import type { Rules } from '../model/rules.js';
import { changeSlot, dropSupplier } from '../registry/change.js';
import { keysOf } from '../registry/needs.js';
import type { Scope, Slot } from '../registry/scope.js';
import { SlotOf } from '../registry/slot.js';
import { stackOf, type Build } from '../resolve/build.js';
import type { Handle } from '../resolve/handle.js';
import { hooksOf, type Hooks } from '../resolve/hooks.js';
import type { Key, Source } from '../types/index.js';

// Looking

export interface SlotFacts {
  readonly key: Key;
  /** Where it is defined. */
  readonly scope: Scope;
  readonly definition: Definition | undefined;
  /** Who assigned the definition. */
  readonly author: Author | undefined;
  readonly extensions: readonly AuthoredExtension[];
  readonly rules: Rules;
  /** Supplied by autowiring and not yet built. */
  readonly isTentative: boolean;
  /** Orders the keys. */
  readonly definedAt: number;
}

export function factsOf(slot: Slot): SlotFacts {
  const { key, scope, definition, author, extensions, rules, isTentative, definedAt } = slot;
  return { key, scope, definition, author, extensions, rules, isTentative, definedAt };
}

/** The clock when the slot was locked. */
export function lockTimeOf(slot: Slot): number | undefined {
  return slot.rules.lock?.time;
}

export interface ServiceFacts {
  readonly isBuilt: boolean;
  /** Also there while a late extension is at work on it. */
  readonly service: unknown;
  /** Its build, while that is open, and for good if the service is async. */
  readonly build: Build | undefined;
}

/** What a read of `slot` from `scope` would find in the cache. */
export function serviceFactsOf(slot: Slot, scope = slot.scope): ServiceFacts {
  const instance = findInstance(slot, scope);
  return {
    isBuilt: instance?.isBuilt === true,
    service: instance?.base ? instance.base.service : instance?.service,
    build: instance?.build as Build | undefined,
  };
}

/** The keys that the slot's definition declares or has been seen to read, and those of them that it reads lazily. */
export function needsOf(slot: Slot): { all: Key[]; lazy: Key[] } {
  return keysOf(slot.needs, slot.scope);
}

export interface ScopeFacts {
  readonly parent: Scope | undefined;
  readonly root: Scope;
  readonly depth: number;
  readonly state: Scope['state'];
  readonly overrides: ReadonlyMap<Key, Definition> | undefined;
  readonly fallback: Source | undefined;
  readonly lockOnUse: boolean;
}

export function scopeFactsOf({ parent, root, depth, state, overrides, common }: Scope): ScopeFacts {
  return { parent, root, depth, state, overrides, fallback: common.fallback, lockOnUse: common.lockOnUse };
}

/** The scope's own slots, also those that have rules but no definition. */
export function slotsOf(scope: Scope): Slot[] {
  return [...(scope.slots?.values() ?? [])];
}

export function ownSlotOf(scope: Scope, key: Key): Slot | undefined {
  return scope.slots?.get(key);
}

/** A slot that no scope holds, to look at or to build from. */
export function looseSlot(scope: Scope, key: Key, facts: Pick<Partial<SlotFacts>, 'definition' | 'author'>): Slot {
  return Object.assign(new SlotOf(key, scope), facts);
}

export function runningBuildOf(scope: Scope): Build | undefined {
  return stackOf(scope).current;
}

/** A time that is later than every assignment and lock so far, and earlier than those to come. */
export function tick(scope: Scope): number {
  return ++scope.common.clock;
}

/** The error for the first restriction on the last key of `path` that refuses `service`, if one does. */
export function violationOf(scope: Scope, service: unknown, path: Key[], culprit?: string): Error | undefined {
  for (const restriction of scope.restrictionsOn(path.at(-1)!)) {
    const misfit = restriction.check(service);
    if (misfit) return violation(restriction, misfit, path, culprit);
  }
  return undefined;
}

// Changing

/** Defines a key for autowiring, on nobody's behalf. */
export function defineSupplied(scope: Scope, key: Key, definition: Definition): void {
  changeSlot(scope, key, { action: 'propose', definition });
  changeSlot(scope, key, { action: 'confirm' });
}

/** Until this is called again, each of `overrides` takes the place of whatever is assigned to its key. */
export function setOverrides(scope: Scope, overrides: ReadonlyMap<Key, Definition> | undefined): void {
  scope.overrides = overrides;
}

/** A handle on the same scope that acts for `author`. The author's factories and extensions are given it. */
export function handleForAuthor(handle: Handle, author: Author): Handle {
  return (author.handle = handle.derive({ author }));
}

/** Turns the handle of an author, and all that came from it, into a read-only view. */
export function revoke(handle: Handle): void {
  handle.author!.isRevoked = true;
  handle.view = handle;
}

export function setHooks(scope: Scope, hooks: Hooks): void {
  scope.hooks = { ...hooksOf(scope), ...hooks };
  if ('addedStep' in hooks) for (const slot of slotsOf(scope)) dropSupplier(slot);
}

/** Has fresh services ask the added step again how to wrap them. */
export function dropProofs(scope: Scope): void {
  scope.common.dropProofs();
}

/** Has autowiring look again at the classes that are not built, after its rules have changed. */
export function dropRecipes(scope: Scope): void {
  for (const slot of slotsOf(scope)) {
    if (slot.instance && (serviceFactsOf(slot).isBuilt || serviceFactsOf(slot).build)) continue;
    if (slot.definition?.kind !== 'class' && slot.definition?.kind !== 'alias') continue;
    slot.recipe = undefined;
    dropSupplier(slot);
  }
}

/** Disposes ahead of time what `scope` has built for `keys` since `tick` gave `time`. */
export function disposeSince(scope: Scope, time: number, keys: ReadonlySet<Key>, timeout?: number): Promise<void> {
  const chosen = instancesOf(scope)
    .listed()
    .filter(({ slot, builtAt }) => builtAt >= time && keys.has(slot.key));
  return disposeEarly(scope, chosen, timeout);
}
