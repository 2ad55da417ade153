import { pathTo, type Build } from './build.js';
import { ScopedCell, type Cell } from './cell.js';
import { Context, type Limits } from './context.js';
import { Entry } from './entry.js';
import { ContainerError } from './errors.js';
import type { Family } from './family.js';
import type { Decorator, Installer, Observer, Wiring } from './hooks.js';
import { isObject, quote, type Key } from './names.js';
import type { Restriction } from './restrictions.js';

const LONG_LIST = 16;
/** Copied in place of writing `[]`, for the reason given at ScopedCell. */
const NOTHING: readonly unknown[] = [undefined].slice(1);

/** The slots of one container or scope, and what it has built. Nearly all of it is allocated on first use. */
export class Store {
  entries: Map<Key, Entry> | undefined;
  readonly root: Store;
  readonly depth: number;
  readonly context: Context;
  /** Open, then draining while disposal waits for builds in flight, then closed. */
  state: 'open' | 'draining' | 'closed' = 'open';
  disposal: Promise<void> | undefined = undefined;
  /** This scope's scoped services, newest first. Most scopes have a few, and a Map would double the cost of one. */
  #cells: ScopedCell | undefined = undefined;
  /** The same by entry, once the list is too long to walk. */
  #cellIndex: Map<Entry, Cell> | undefined = undefined;
  hasRestrictions = false;
  /** What we built and must dispose, oldest first: an entry, then its service, and so on. */
  kept: unknown[] | undefined = undefined;
  #index: { services: Set<unknown>; length: number } | undefined = undefined;
  /** Objects that were handed in, each with the length that `kept` had then. */
  given: WeakMap<object, number> | undefined = undefined;
  /** Builds in flight, and what to call when the last one closes. */
  open: Set<Build> | undefined = undefined;
  onIdle: (() => void) | undefined = undefined;
  tagged: Set<Entry> | undefined = undefined;
  planned: Entry[] | undefined = undefined;
  installer: Installer | undefined = undefined;
  ownWiring: Wiring | undefined = undefined;
  ownDecorator: Decorator | undefined = undefined;

  /** @param opener The container or view that this is a scope of. */
  constructor(
    readonly family: Family,
    readonly parent?: Store,
    opener?: Context,
  ) {
    this.entries = parent ? undefined : new Map();
    if (parent) family.hasScopes = true;
    this.root = parent ? parent.root : this;
    this.depth = parent ? parent.depth + 1 : 0;
    this.context = new Context(this, opener?.limits, opener?.view);
    this.context.build = opener?.build;
  }

  /** This store and its parents, outermost first. */
  lineage(): Store[] {
    return this.parent ? [...this.parent.lineage(), this] : [this];
  }

  /** The entry that defines `key`, here or in a parent. */
  find(key: Key): Entry | undefined {
    const entry = this.findInScopes(key) ?? this.root.entries!.get(key);
    return entry?.definition === undefined ? undefined : entry;
  }

  /** The same, leaving out the root container. Walks such as this are loops, because the engine does not inline recursion. */
  findInScopes(key: Key): Entry | undefined {
    for (let store = this as Store; store.parent !== undefined; store = store.parent) {
      const entry = store.entries?.get(key);
      if (entry?.definition !== undefined) return entry;
    }
    return undefined;
  }

  /** This store's own entry for `key`, defined or not. */
  entry(key: Key): Entry {
    let entry = (this.entries ??= new Map()).get(key);
    if (entry === undefined) this.entries.set(key, (entry = new Entry(key, this)));
    return entry;
  }

  cellOf(entry: Entry): Cell {
    const found = this.findCell(entry);
    if (found?.stamp === entry.stamp) return found;
    const cell = (this.#cells = new ScopedCell(entry, this.#cells));
    this.#cellIndex?.set(entry, cell);
    return cell;
  }

  findCell(entry: Entry): Cell | undefined {
    if (this.#cellIndex) return this.#cellIndex.get(entry);
    let cell = this.#cells;
    let steps = 0;
    for (; cell !== undefined && cell.entry !== entry; cell = cell.next) steps++;
    if (steps > LONG_LIST) {
      const index = (this.#cellIndex = new Map());
      for (let each = this.#cells; each; each = each.next) if (!index.has(each.entry)) index.set(each.entry, each);
    }
    return cell;
  }

  /** Whether a definition of the root container, built here, meets no hook, view or restriction of a scope. */
  isPlain(): boolean {
    for (let store = this as Store; store.parent !== undefined; store = store.parent) {
      if (store.ownDecorator !== undefined || store.hasRestrictions || store.context.limits !== undefined) return false;
    }
    return this.root.ownDecorator === undefined && this.family.observer === undefined && !this.family.lockOnUse;
  }

  /** The container that a definition sees when it is built here. A view's limits bind only what was defined through it. */
  contextFor(entry: Entry): Context {
    const limits: Limits | undefined = entry.store.context.limits;
    return limits === this.context.limits ? this.context : new Context(this, limits, this.context.view);
  }

  /** The restrictions on `entry`'s key, here and in the parents. */
  restrictions(entry: Entry): readonly Restriction[] {
    const own = (entry.store === this ? entry : this.entries?.get(entry.key))?.rules.restrictions;
    if (this.parent === undefined) return own ?? [];
    const inherited = this.parent.restrictions(entry);
    return own?.length ? [...inherited, ...own] : inherited;
  }

  wiring(): Wiring | undefined {
    return this.ownWiring ?? this.parent?.wiring();
  }

  decorator(): Decorator | undefined {
    return this.ownDecorator ?? this.parent?.decorator();
  }

  /** Warm reads and plans skip every check, so only an open, unobserved root container has them. */
  allowsShortcuts(): boolean {
    return this.parent === undefined && this.state === 'open' && this.family.observer === undefined;
  }

  dropPlans(): void {
    if (this.planned === undefined) return;
    for (const entry of this.planned) entry.plan = entry.links = undefined;
    this.planned = undefined;
  }

  dropShortcuts(): void {
    this.dropPlans();
    if (this.parent === undefined) for (const entry of this.entries!.values()) entry.warm = false;
  }

  /** Has autowiring look again at the classes that are not built, after its rules have changed. */
  dropRecipes(): void {
    this.dropPlans();
    for (const entry of this.entries?.values() ?? []) if (!entry.filled && !entry.build) entry.recipe = undefined;
  }

  observe(observer: Observer | undefined): void {
    this.family.observer = observer;
    this.root.dropShortcuts();
  }

  /** Notes that `value` was handed in, so that it is not disposed even if a factory returns it. */
  disown(value: unknown): void {
    if (isObject(value) && !(this.given ??= new WeakMap()).has(value)) this.given.set(value, this.kept?.length ?? 0);
  }

  keep(entry: Entry, service: unknown): void {
    (this.kept ??= NOTHING.slice()).push(entry, service);
  }

  /** Whether a parent built `service` or was handed it. */
  isOfParent(service: object): boolean {
    for (let store = this.parent; store !== undefined; store = store.parent) {
      if (store.given?.has(service) || store.hasKept(service)) return true;
    }
    return false;
  }

  private hasKept(service: object): boolean {
    const kept = this.kept ?? [];
    const index = (this.#index ??= { services: new Set(), length: 0 });
    for (; index.length < kept.length; index.length += 2) index.services.add(kept[index.length + 1]);
    return index.services.has(service);
  }

  dropKept(from: number, entries: ReadonlySet<Entry>): void {
    this.kept = this.kept?.filter((_, i, kept) => i < from || !entries.has(kept[i - (i % 2)] as Entry));
    this.#index = undefined;
  }

  track(build: Build): void {
    (this.open ??= new Set()).add(build);
  }

  untrack(build: Build): void {
    if (this.open!.delete(build) && this.open!.size === 0) this.onIdle?.();
  }

  /** Throws once this store or a parent is disposed. Builds in flight may still read what they need to finish. */
  assertOpen(id?: Key): void {
    for (let store = this as Store | undefined; store !== undefined; store = store.parent) {
      if (store.state !== 'open' && !(store.state === 'draining' && this.family.current)) throw store.disposedError(id);
    }
  }

  private disposedError(id?: Key): ContainerError {
    const what = this.parent ? 'scope' : 'container';
    const message = `Cannot ${id === undefined ? 'go on' : `use ${quote(id)}`}: the ${what} is disposed. Read it before dispose(); a disposer, too, must have what it needs beforehand.`;
    return new ContainerError('DISPOSED', message, {
      id,
      path: id === undefined ? [] : pathTo(this.family.current, id),
    });
  }
}
