/** The one way in which a slot changes. */
import type { Action, Author, Extension } from '../model/author.js';
import { NO_DEPENDENCIES, type Definition } from '../model/definition.js';
import { violation, type Restriction } from '../model/restrictions.js';
import { NO_RULES, type Disposer, type Rules } from '../model/rules.js';
import { SlotIsLockedError } from '../support/errors.js';
import { isPromise } from '../support/functions.js';
import { nameOf } from '../support/names.js';
import type { Undo } from '../support/undo.js';
import type { Class, Key } from '../types/index.js';
import { assignedValuesOf, noteAssignedValue } from './assigned-values.js';
import type { Scope, Slot } from './scope.js';
import { NO_EXTENSIONS, SlotOf } from './slot.js';

export type Change =
  | { readonly action: 'replace'; readonly definition: Definition }
  | { readonly action: 'delete' }
  | {
      readonly action: 'extend';
      readonly extension: Extension;
      /** What the slot will hold if it has no definition of its own. */
      readonly inherited: Definition;
      /** For the module that locked the slot, and those before it. */
      readonly passesLock?: boolean;
    }
  | { readonly action: 'lock'; readonly isDeep: boolean }
  | { readonly action: 'restrict'; readonly restriction: Restriction }
  | { readonly action: 'tag'; readonly tags: readonly (string | symbol)[] }
  | { readonly action: 'set the disposer of'; readonly disposer: Disposer }
  // Autowiring proposes a definition. It is confirmed once it is built, and withdrawn if that fails.
  | { readonly action: 'propose'; readonly definition: Definition }
  | { readonly action: 'confirm' | 'withdraw' }
  // The host's own bookkeeping, which no rule stops; see access/plugin-operations.ts.
  | { readonly action: 'adjust'; readonly state: Partial<Pick<Slot, 'rules' | 'author' | 'definedAt'>> };

/**
 * Checks a change to the slot of `key` in `scope`, and makes it. A refusal changes nothing.
 *
 * @param undoLog Gains what takes the change back.
 */
export function changeSlot(scope: Scope, key: Key, change: Change, author?: Author, undoLog = author?.undoLog): Slot {
  const known = scope.slots?.get(key);
  const slot = known ?? new SlotOf(key, scope);
  if (scope.overrides?.has(key)) change = overridden(change, scope.overrides.get(key)!);

  assertAllowed(slot, change, author);
  author?.onChange?.(key, change.action as Action, slot.author);
  undoLog?.push(undoOf(slot));
  apply(slot, change, author);

  refile(slot, known !== undefined);
  return slot;
}

/** An override takes the place of whatever is assigned to its key. */
function overridden(change: Change, definition: Definition): Change {
  return change.action === 'replace' || change.action === 'propose' ? { action: 'replace', definition } : change;
}

function assertAllowed(slot: Slot, change: Change, author: Author | undefined): void {
  const { scope, key } = slot;
  // Most assignments are to a new key of the container, where no rule can apply.
  if (slot.rules === NO_RULES && !scope.parent) return;
  if (isStoppedByLock(slot, change, author)) assertUnlocked(scope, key, change.action as Action, author);
  if ('definition' in change) judge(scope, key, change.definition, author);
}

function isStoppedByLock({ scope, key, rules }: Slot, change: Change, author: Author | undefined): boolean {
  // A restriction that nothing meets, or a disposer that does nothing, would break what another module has locked.
  const isOtherModule = author !== undefined && author !== rules.lock?.author;
  switch (change.action) {
    case 'replace':
    case 'delete':
      return true;
    case 'extend':
      return !change.passesLock;
    case 'restrict':
      return isOtherModule;
    case 'set the disposer of':
      return isOtherModule || scope.lineage().some(({ slots }) => slots?.get(key)?.rules.disposer);
    default:
      return false;
  }
}

/** Throws if `key` is locked in `start` or in a parent. */
export function assertUnlocked(start: Scope, key: Key, action: Action, author: Author | undefined): void {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const lock = scope.slots?.get(key)?.rules.lock;
    if (lock) throw new SlotIsLockedError(key, action, author?.id, lock.author?.id);
  }
}

/** Applies the restrictions on `key` to what can be known of a definition without building it. */
export function judge(scope: Scope, key: Key, { kind, source, isValue }: Definition, author?: Author): void {
  for (const restriction of scope.restrictionsOn(key)) {
    if (kind === 'class' && restriction.refusesClass?.(source as Class)) {
      throw violation(restriction, { found: `got class ${nameOf(source as Class)}` }, [key], author?.id);
    }
    const misfit = isValue && !(kind === 'value' && isPromise(source)) && restriction.check(source);
    if (misfit) throw violation(restriction, misfit, [key], author?.id);
  }
}

function apply(slot: Slot, change: Change, author: Author | undefined): void {
  const { scope, key, rules } = slot;
  switch (change.action) {
    case 'replace':
    case 'propose':
      // Each module that assigns an overridden key gives it the same definition, whose service stays.
      if (change.definition !== slot.definition || !scope.overrides?.has(key)) hold(slot, change.definition);
      slot.author = author;
      slot.isTentative = change.action === 'propose';
      return;
    case 'delete':
    case 'withdraw':
      hold(slot, undefined);
      slot.author = undefined;
      slot.definedAt = 0;
      return;
    case 'adjust':
      Object.assign(slot, change.state);
      return;
    case 'confirm':
      slot.isTentative = false;
      return;
    case 'extend':
      if (!slot.definition) hold(slot, change.inherited);
      // Once it is extended, an alias has a service of its own, and so a lifetime.
      if (slot.definition!.kind === 'alias' && slot.extensions.length === 0) slot.recipe = undefined;
      slot.extensions = [
        ...slot.extensions,
        { run: author?.adopt?.(change.extension, key) ?? change.extension, author },
      ];
      slot.isTentative = false;
      return;
    case 'lock':
      slot.isTentative = false;
      return amend(slot, { lock: { author, time: scope.common.clock, ...rules.lock, isDeep: change.isDeep } });
    case 'restrict':
      scope.hasRestrictions = true;
      return amend(slot, { restrictions: [...rules.restrictions, { ...change.restriction, module: author?.id }] });
    case 'tag':
      return amend(slot, { tags: [...new Set([...rules.tags, ...change.tags])] });
    case 'set the disposer of':
      return amend(slot, { disposer: change.disposer });
  }
}

function amend(slot: Slot, rules: Partial<Rules>): void {
  slot.rules = { ...slot.rules, ...rules };
}

/** Puts another definition in the slot, and forgets all that came of the old one. */
function hold(slot: Slot, definition: Definition | undefined): void {
  const { scope } = slot;
  // The old value is about to leave the slots, where it could be looked up.
  if (slot.definition?.isValue) assignedValuesOf(scope);
  slot.assignedAt = ++scope.common.clock;
  slot.definedAt ||= slot.assignedAt;
  slot.definition = definition;
  slot.needs = definition?.dependencies ?? NO_DEPENDENCIES;
  slot.extensions = NO_EXTENSIONS;
  slot.recipe = slot.instance = slot.service = undefined;
  slot.isReady = slot.isTentative = false;
  if (scope.assignedValues && definition?.isValue) noteAssignedValue(scope, definition.source, slot.assignedAt);
}

/** Brings the scope's lists in step with a slot that has changed. One with no definition and no rules is dropped. */
function refile(slot: Slot, isInScope: boolean): void {
  const { scope, key, rules } = slot;
  if (rules.tags.length > 0) (scope.taggedSlots ??= new Set()).add(slot);
  else scope.taggedSlots?.delete(slot);
  if (!slot.definition && rules === NO_RULES) scope.slots?.delete(key);
  else if (!isInScope) addSlot(slot);
  dropSupplier(slot);
}

function addSlot(slot: Slot): void {
  const { scope, key } = slot;
  (scope.slots ??= new Map()).set(key, slot);
  if (!scope.parent) {
    slot.mayBeShadowed = scope.common.hasSlotsInScopes;
    return;
  }
  scope.common.hasSlotsInScopes = true;
  const shadowed = scope.root.slots!.get(key);
  if (shadowed) shadowed.mayBeShadowed = true;
}

/** Has the slot's next read make its supplier anew. What was proved of the container's slots no longer holds. */
export function dropSupplier(slot: Slot): void {
  slot.supplier = undefined;
  if (!slot.scope.parent) slot.scope.common.dropProofs();
}

/** What puts the slot back as it is now, with the service that it has now. */
export function undoOf(slot: Slot): Undo {
  const before = { ...slot };
  return () => {
    const { scope, key } = slot;
    // A slot that was deleted is dropped, so the key may have another one by now.
    const successor = scope.slots?.get(key);
    if (successor && successor !== slot) {
      hold(successor, undefined);
      scope.taggedSlots?.delete(successor);
    }
    Object.assign(slot, before, { isReady: false, service: undefined, unguarded: undefined });
    refile(slot, false);
  };
}
