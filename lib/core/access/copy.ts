/** Copies of a container: the same definitions, extensions and rules, with nothing built. */
import { dispose } from '../instances/disposal.js';
import { Instance, instancesOf } from '../instances/instance.js';
import type { Author, AuthoredExtension } from '../model/author.js';
import { alias, type Definition } from '../model/definition.js';
import type { Rules } from '../model/rules.js';
import { noteAssignedValue } from '../registry/assigned-values.js';
import { changeSlot } from '../registry/change.js';
import { Scope, type Slot } from '../registry/scope.js';
import { BuildStack } from '../resolve/build.js';
import { ownHandleOf, type Handle, type Interceptor } from '../resolve/handle.js';
import { hooksOf } from '../resolve/hooks.js';
import { Inherited } from '../resolve/recipes.js';
import type { Key, Source } from '../types/index.js';
import { handleOfNew } from './handle.js';
import { looseSlot, setOverrides, slotsOf } from './operations.js';

export interface SlotContents {
  readonly definition: Definition | undefined;
  readonly extensions: readonly AuthoredExtension[];
  readonly rules: Rules;
}

/** How a copy differs from its original. */
export interface CopyPlan {
  readonly fallback: Source | undefined;
  /** The hooks learn these as they are copied. They stay in force until `setOverrides` is called on the copy's root. */
  readonly overrides: ReadonlyMap<Key, Definition>;
  /** What the copy of `slot` holds in place of what `slot` does. `copies` gives the copy of each scope. */
  adapt(slot: Slot, copies: ReadonlyMap<Scope, Scope>): Partial<SlotContents> | undefined;
}

/** A slot on its way into the copy. */
interface Transfer extends SlotContents {
  readonly key: Key;
  readonly scope: Scope;
  readonly author: Author | undefined;
}

/** Copies `original` and its parents, and gives the copy's handle. Disposing the copy disposes its parents too. */
export function copyOf(original: Scope, plan: CopyPlan): Handle {
  const { target, lockOnUse, clock } = original.common;
  const common = new BuildStack(target, plan.fallback, lockOnUse);
  const copies = new Map<Scope, Scope>();
  for (const scope of original.lineage()) {
    const copy = new Scope(common, scope.parent && copies.get(scope.parent));
    handleOfNew(copy);
    disposeParentLast(copy);
    copies.set(scope, copy);
  }

  const slots = original.lineage().flatMap(slotsOf);
  const transfers = slots.sort((a, b) => a.definedAt - b.definedAt).map((slot) => transferOf(slot, plan, copies));
  // In this order no rule can refuse a change: the original has accepted them all, in an order that is not recorded.
  transfers.forEach(define);
  transfers.forEach(addRules);
  const defined = common.clock;
  transfers.forEach(lock);
  common.clock = Math.max(clock, defined);

  setOverrides(copies.get(original.root)!, plan.overrides);
  for (const [scope, copy] of copies) {
    hooksOf(scope)?.wiring?.copyTo(copy);
    hooksOf(scope)?.addedStep?.copyTo(copy);
  }
  return ownHandleOf(copies.get(original)!);
}

function transferOf(slot: Slot, plan: CopyPlan, copies: ReadonlyMap<Scope, Scope>): Transfer {
  const { key, author, extensions, rules } = slot;
  const scope = copies.get(slot.scope)!;
  let definition = slot.isTentative ? undefined : slot.definition;
  if (definition?.source instanceof Inherited) definition = alias(new Inherited(key, scope));
  return { key, scope, author, definition, extensions, rules, ...plan.adapt(slot, copies) };
}

function define({ scope, key, definition, extensions, author }: Transfer): void {
  if (!definition) return;
  changeSlot(scope, key, { action: 'replace', definition }, named(author?.id));
  for (const { run, author } of extensions) {
    changeSlot(scope, key, { action: 'extend', extension: run, inherited: definition }, named(author?.id));
  }
}

function addRules({ scope, key, rules: { restrictions, tags, disposer } }: Transfer): void {
  for (const restriction of restrictions) {
    changeSlot(scope, key, { action: 'restrict', restriction }, named(restriction.module));
  }
  if (tags.length > 0) changeSlot(scope, key, { action: 'tag', tags });
  if (disposer) changeSlot(scope, key, { action: 'set the disposer of', disposer });
}

function lock({ scope, key, rules }: Transfer): void {
  if (!rules.lock) return;
  // A lock takes its time from the clock, and extensions by type compare theirs with it.
  scope.common.clock = rules.lock.time;
  changeSlot(scope, key, { action: 'lock', isDeep: rules.lock.isDeep }, named(rules.lock.author?.id));
}

/** Of an author, a copy keeps only the name. Its handle, its log and its listeners belong to the original. */
function named(id: string | undefined): Author | undefined {
  return id === undefined ? undefined : { id };
}

/** Nobody else holds the parent of a copied scope, so the scope owns it, as its oldest service. */
function disposeParentLast(scope: Scope): void {
  const { parent } = scope;
  if (!parent) return;
  const instance = new Instance(looseSlot(scope, 'its parent', {}), 0);
  instance.service = {
    dispose(): Promise<void> {
      // A parent waits for the disposal of its scopes, and this is the last step of that.
      const work = instancesOf(parent).work!;
      for (const each of work) if (!each.mustEnd) work.delete(each);
      return dispose(parent);
    },
  };
  instancesOf(scope).list(instance);
}

/** Keeps the container of `scope` from disposing `service`, whichever of its factories returns it. */
export function disownForGood(scope: Scope, service: unknown): void {
  noteAssignedValue(scope.root, service, 0);
}

/** Has `interceptor` take over the reads of a handle that users hold already. `undefined` ends that. */
export function interceptReads(handle: Handle, interceptor: Interceptor | undefined): void {
  (handle as Handle & { interceptor: Interceptor | undefined }).interceptor = interceptor;
}
