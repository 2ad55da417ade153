import type { Build } from './build.js';
import type { Cell } from './cell.js';
import type { Context } from './context.js';
import { alias, type Definition } from './definition.js';
import { SlotIsLockedError } from './errors.js';
import { isPromise } from './functions.js';
import { Marker, type Supplier } from './marker.js';
import type { Key } from './names.js';
import { Mode } from './pending.js';
import { extendNow } from './produce.js';
import { recipeOf, resolve, targetOf } from './resolve.js';
import type { Restriction } from './restrictions.js';
import type { Slot } from './slot.js';
import type { Store } from './store.js';

export type Extension = (value: unknown, container: object) => unknown;
export type Change = 'replace' | 'delete' | 'extend' | 'lock' | 'restrict' | 'tag' | 'set the disposer of';

/** Replaced whole and never changed, so slots without rules share one object. */
export interface Rules {
  readonly locked: boolean;
  readonly lockedBy?: string;
  /** The family's clock when it was locked. */
  readonly lockedAt?: number;
  readonly restrictions: readonly Restriction[];
  readonly tags: readonly (string | symbol)[];
  readonly dispose?: (service: unknown) => unknown;
}

const NO_RULES: Rules = { locked: false, restrictions: [], tags: [] };
const NO_EXTENSIONS: readonly Extension[] = [];

/** The state behind a Slot, and the only place where it changes. Users get the Slot, never this. */
export class Entry implements Cell {
  /** True when a read may take `value` with no further check. */
  warm = false;
  value: unknown = undefined;
  /** Known not to share its name with a member, so a read by index may skip that test. */
  indexable = false;
  plan: Supplier | undefined = undefined;
  links: (Entry | undefined)[] | undefined = undefined;
  filled = false;
  build: Build | undefined = undefined;
  base: Cell['base'] = undefined;
  stamp = 0;
  /** When the key was first defined; 0 while it is not. */
  order = 0;
  definition: Definition | undefined = undefined;
  recipe: Definition | undefined = undefined;
  extensions = NO_EXTENSIONS;
  rules = NO_RULES;
  /** The module that assigned the definition. */
  module: string | undefined = undefined;
  /** Supplied by autowiring and not yet built, so it does not count as defined. */
  tentative = false;
  slot: Slot | undefined = undefined;

  constructor(
    readonly key: Key,
    readonly store: Store,
  ) {}

  /** Whether a product of the definition is the service, with nothing to add or check. */
  get isPlain(): boolean {
    return this.extensions.length === 0 && this.rules.restrictions.length === 0;
  }

  /** Whether the slot only extends what a parent or the fallback defines. */
  get isInherited(): boolean {
    return this.definition?.source instanceof Inherited;
  }

  /** Replaces what the slot holds. A refusal leaves it as it was. */
  assign(definition: Definition): void {
    const { installer, parent } = this.store;
    const override = installer?.overrides.get(this.key);
    definition = override ?? definition;
    if (this.rules !== NO_RULES || parent !== undefined) {
      this.assertUnlocked('replace');
      this.judge(definition);
    }
    this.#announce('replace');
    if (override === undefined || override !== this.definition) this.#hold(definition);
    this.module = installer?.module;
    if (definition.isValue) this.store.disown(definition.source);
  }

  /** Holds what autowiring supplies, until it has been built or has failed. */
  propose(definition: Definition): void {
    if (this.store.installer?.overrides.has(this.key)) return this.assign(definition);
    this.judge(definition);
    this.#announce('replace');
    this.#hold(definition);
    this.tentative = true;
  }

  delete(): boolean {
    if (this.definition === undefined) {
      if (this.store.find(this.key)) this.assertUnlocked('delete');
      return false;
    }
    this.assertUnlocked('delete');
    this.#announce('delete');
    this.clear();
    return true;
  }

  clear(): void {
    this.#hold(undefined);
    this.order = 0;
    this.module = undefined;
    this.forgetIfBare();
  }

  forgetIfBare(): void {
    if (!this.definition && !this.slot && this.rules === NO_RULES) this.store.entries!.delete(this.key);
  }

  extend(extension: Extension): void {
    this.assertUnlocked('extend');
    this.addExtension(extension);
  }

  /** `extend` without the lock, for the module that locked the slot and those before it. */
  addExtension(extension: Extension): void {
    const { store } = this;
    if (store.installer?.overrides.has(this.key)) return;
    this.#announce('extend');
    const undo = this.snapshot();
    try {
      if (this.definition === undefined) this.#hold(alias(new Inherited(this)));
      const isNewService = this.definition!.kind === 'alias' && this.extensions.length === 0;
      const wasRead = isNewService && this.isBuiltFor(store);
      if (isNewService) this.recipe = undefined;
      this.tentative = false;
      this.extensions = [...this.extensions, extension];
      const cell = this.#cellFor(store);
      if (wasRead) resolve(this, store, Mode.Read);
      else if (cell?.filled) extendNow(this, recipeOf(this), store, cell);
    } catch (error) {
      undo();
      throw error;
    }
  }

  lock(): void {
    if (!this.rules.locked)
      this.amend('lock', { locked: true, lockedBy: this.store.installer?.module, lockedAt: this.store.family.clock });
  }

  amend(change: Change, rules: Partial<Rules>): void {
    // A restriction that nothing meets, or a disposer that does nothing, would break a service that another module locked.
    const module = this.store.installer?.module;
    if (module !== undefined && module !== this.rules.lockedBy && (rules.restrictions || rules.dispose))
      this.assertUnlocked(change);
    this.#announce(change);
    this.rules = { ...this.rules, ...rules };
    if (rules.restrictions) this.store.hasRestrictions = true;
    if (rules.tags) (this.store.tagged ??= new Set()).add(this);
  }

  /** Throws if this slot, or the same key's slot in a parent, is locked. */
  assertUnlocked(change: Change): void {
    for (let store: Store | undefined = this.store; store !== undefined; store = store.parent) {
      const rules = store === this.store ? this.rules : store.entries?.get(this.key)?.rules;
      if (rules?.locked) throw new SlotIsLockedError(this.key, change, this.store.installer?.module, rules.lockedBy);
    }
  }

  /** Applies the restrictions to what can be known without building. */
  judge({ kind, source, isValue }: Definition): void {
    for (const restriction of this.store.restrictions(this)) {
      const origin = (): { path: Key[]; module?: string } => ({
        path: [this.key],
        module: this.store.installer?.module,
      });
      if (kind === 'class') restriction.checkClass?.(source as never, origin);
      else if (isValue && !(kind === 'value' && isPromise(source))) restriction.check(source, origin);
    }
  }

  /** Returns a function that puts the slot back as it is now. */
  snapshot(): () => void {
    const { value, filled, build, base, stamp, order, definition, recipe, extensions, rules, module, tentative } = this;
    return () => {
      Object.assign(this, {
        value,
        filled,
        build,
        base,
        stamp,
        order,
        definition,
        recipe,
        extensions,
        rules,
        module,
        tentative,
        warm: false,
      });
      // A build that was in flight may have ended while another definition held the slot.
      if (!filled && build?.finished) {
        if (build.pending!.settled) this.fill(this, build);
        else this.build = undefined;
      }
      this.store.entries!.set(this.key, this);
      this.store.dropPlans();
    };
  }

  /** Whether a read from `store` would find the service ready. */
  isBuiltFor(store: Store): boolean {
    const chain = new Set<Entry>([this]);
    for (const entry of chain) {
      const target = entry.definition!.kind === 'alias' && entry.extensions.length === 0 ? targetOf(entry) : undefined;
      if (target) chain.add(target);
      else return entry.#cellFor(store)?.filled === true;
    }
    return false;
  }

  #cellFor(store: Store): Cell | undefined {
    const cell = this.recipe?.lifetime === 'scoped' ? store.findCell(this) : this;
    return cell?.stamp === this.stamp ? cell : undefined;
  }

  /** Lets readers of `cell` wait for `build`. */
  await(cell: Cell, build: Build): void {
    this.warm = cell.filled = false;
    cell.build = build;
  }

  /** Caches what `build` produced. */
  fill(cell: Cell, build: Build): void {
    this.warm = this.tentative = false;
    cell.filled = true;
    cell.value = build.value;
    cell.build = build;
    cell.base = undefined;
    if (this.store.family.lockOnUse && cell === this && build.made) this.lock();
  }

  /** Lets go of a closed build, unless it holds the promise that reads give. */
  release(cell: Cell, build: Build): void {
    if (build.pending?.promise === undefined) cell.build = undefined;
    this.rewarm();
  }

  rewarm(): void {
    // A read-only view must get to see a service that is a container of this family, to hide it.
    this.warm =
      this.filled && this.build === undefined && this.store.allowsShortcuts() && !this.store.family.isOwn(this.value);
  }

  #announce(change: Change): void {
    this.store.assertOpen(this.key);
    this.store.installer?.onChange?.(this, change);
    this.store.dropPlans();
  }

  #hold(definition: Definition | undefined): void {
    this.store.dropPlans();
    this.stamp = ++this.store.family.clock;
    this.order ||= this.stamp;
    this.definition = definition;
    this.extensions = NO_EXTENSIONS;
    this.recipe = this.value = this.build = this.base = undefined;
    this.warm = this.filled = this.tentative = false;
  }
}

/** What a container holds once it extends a key of its parent or its fallback: their service, left in place. */
class Inherited extends Marker {
  readonly kind = 'inherited';
  readonly #entry: Entry;

  constructor(entry: Entry) {
    super();
    this.#entry = entry;
  }

  read(context: Context, mode: Mode): unknown {
    const inherited = targetOf(this.#entry);
    return inherited ? resolve(inherited, context.store, mode) : context.readFallback(this.#entry.key, mode);
  }
}
