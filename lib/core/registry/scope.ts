/** Scopes and their chain. The container itself is the scope at the root of the chain. */
import type { Definition } from '../model/definition.js';
import type { Restriction } from '../model/restrictions.js';
import type { Key, Source } from '../types/index.js';
import type { SlotOf } from './slot.js';

export type Slot = SlotOf<Scope>;

/** What a container and all its scopes have in common. */
export class RootState {
  /** Ticks at each assignment, and so tells what came first. */
  clock = 0;
  /** The slots whose `unguarded` has been worked out. That holds until one of the container's slots changes. */
  provedSlots: Slot[] | undefined = undefined;
  hasLazyReads = false;
  hasScopes = false;
  hasSlotsInScopes = false;

  /** @param target The object behind the Proxy of every handle. */
  constructor(
    readonly target: object,
    readonly fallback: Source | undefined,
    readonly lockOnUse: boolean,
  ) {}

  dropProofs(): void {
    if (!this.provedSlots) return;
    for (const slot of this.provedSlots) slot.unguarded = undefined;
    this.provedSlots = undefined;
  }
}

/** What `readOnly(c, keys)` hides: every other key of the scopes down to `depth`. */
export interface Limits {
  readonly keys: ReadonlySet<Key>;
  readonly depth: number;
  readonly outer: Limits | undefined;
  /** Says why a key is hidden, if there is more to say than that a view hides it. */
  readonly explain?: (key: Key) => string;
}

/** The slots of one container or scope. Servers open one for each request, so it allocates little up front. */
export class Scope {
  slots: Map<Key, Slot> | undefined;
  readonly root: Scope;
  readonly depth: number;
  /** While it is disposing, it can be read but not changed. */
  state: 'open' | 'disposing' | 'closed' = 'open';
  hasRestrictions = false;
  taggedSlots: Set<Slot> | undefined = undefined;
  /** While modules are installed: each of these takes the place of whatever is assigned to its key. */
  overrides: ReadonlyMap<Key, Definition> | undefined = undefined;
  /** See assigned-values.ts. */
  assignedValues: WeakMap<object, number> | undefined = undefined;

  // The floors above keep these here.
  /** See instances/instance.ts. */
  instances: object | undefined = undefined;
  /** See resolve/handle.ts. */
  handle: object | undefined = undefined;
  /** See resolve/hooks.ts. */
  hooks: object | undefined = undefined;

  /** @param limits Those of the view that the scope was opened through. */
  constructor(
    readonly common: RootState,
    readonly parent?: Scope,
    readonly limits?: Limits,
  ) {
    this.slots = parent ? undefined : new Map();
    this.root = parent ? parent.root : this;
    this.depth = parent ? parent.depth + 1 : 0;
    if (parent) common.hasScopes = true;
  }

  /** This scope and its parents, outermost first. */
  lineage(): Scope[] {
    return this.parent ? [...this.parent.lineage(), this] : [this];
  }

  /** The slot that defines `key`, here or in a parent. Such walks are loops, since engines do not inline recursion. */
  find(key: Key): Slot | undefined {
    for (let scope = this as Scope | undefined; scope !== undefined; scope = scope.parent) {
      if (scope.slots === undefined) continue;
      const slot = scope.slots.get(key);
      if (slot !== undefined && slot.definition !== undefined) return slot;
    }
    return undefined;
  }

  /** The restrictions on `key` here and in the parents, outermost first. */
  restrictionsOn(key: Key): readonly Restriction[] {
    const inherited = this.parent ? this.parent.restrictionsOn(key) : NO_RESTRICTIONS;
    const own = this.hasRestrictions ? this.slots!.get(key)?.rules.restrictions : undefined;
    return own?.length ? [...inherited, ...own] : inherited;
  }

  /** The nearest scope, this one included, whose disposal has ended. */
  findClosed(): Scope | undefined {
    let scope = this as Scope | undefined;
    while (scope !== undefined && scope.state !== 'closed') scope = scope.parent;
    return scope;
  }
}

const NO_RESTRICTIONS: readonly Restriction[] = [];
