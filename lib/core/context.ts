import { pathTo, type Build } from './build.js';
import type { Entry, Rules } from './entry.js';
import { invalidArgument, ServiceNotFoundError } from './errors.js';
import { hasMethods, isPromise } from './functions.js';
import { assertKey, isKey } from './keys.js';
import { Marker, type Dependency } from './marker.js';
import { describeValue, didYouMean, isObject, quote, type Key } from './names.js';
import { Mode, Pending } from './pending.js';
import { createProxy } from './proxy.js';
import { borrow, resolve } from './resolve.js';
import type { Store } from './store.js';

/** What `readOnly(c, keys)` hides: every other key of the stores down to `depth`. */
export interface Limits {
  readonly keys: ReadonlySet<Key>;
  readonly depth: number;
  readonly outer: Limits | undefined;
}

/** One way of looking at a store: the container itself, a read-only view, or what an async factory is given. */
export class Context {
  /** The entries that may be read without a check when they are warm. */
  readonly shortcuts: Map<Key, Entry> | undefined;
  /** The Proxy that users hold. */
  readonly container: object;
  /** The async build that reads are made for, until it has succeeded. */
  build: Build | undefined = undefined;
  /** Tells this container from others in print. */
  serial = 0;

  /**
   * @param view The read-only view that this is, or that this scope was opened through.
   * @param mayShortcut False for a subclass whose `read` must see every read.
   */
  constructor(
    readonly store: Store,
    readonly limits: Limits | undefined,
    public view: Context | undefined,
    mayShortcut = true,
  ) {
    this.shortcuts = mayShortcut && store.parent === undefined && limits === undefined ? store.entries : undefined;
    this.container = createProxy(this);
  }

  static forBuild({ store, limits, view }: Context, build: Build): Context {
    const context = new Context(store, limits, view);
    context.build = build;
    return context;
  }

  get readOnly(): boolean {
    return this.view === this;
  }

  /** Whether `key`, as defined at `depth`, can be seen from here. */
  sees(key: Key, depth: number): boolean {
    for (let limits = this.limits; limits !== undefined; limits = limits.outer) {
      if (depth <= limits.depth && !limits.keys.has(key)) return false;
    }
    return true;
  }

  find(key: Key): Entry | undefined {
    const entry = this.store.find(key);
    return entry === undefined || this.limits === undefined || this.sees(key, entry.store.depth) ? entry : undefined;
  }

  has(key: Key): boolean {
    const entry = this.find(key);
    return entry ? !entry.tentative : this.fallbackHas(key);
  }

  fallbackHas(key: Key): boolean {
    const { fallback } = this.store.family;
    return fallback !== undefined && this.sees(key, 0) && Boolean(fallback.has(key as never));
  }

  /** The keys that are defined here and in the parents, in definition order. */
  keys(): Key[] {
    const keys = new Set<Key>();
    for (const { entries, depth } of this.store.lineage()) {
      const defined = [...(entries?.values() ?? [])].filter(
        (entry) => entry.definition && !entry.tentative && this.sees(entry.key, depth),
      );
      for (const { key } of defined.sort((a, b) => a.order - b.order)) keys.add(key);
    }
    return [...keys];
  }

  /** The rules on `key` here and in the parents, outermost first. */
  rules(key: Key): Rules[] {
    return this.store
      .lineage()
      .flatMap(({ entries, depth }) => (this.sees(key, depth) && entries?.get(key)?.rules) || []);
  }

  isBuilt(entry: Entry): boolean {
    return (entry.definition!.isValue && entry.extensions.length === 0) || entry.isBuiltFor(this.store);
  }

  /** Asks autowiring for a key that nothing defines. */
  supply(key: Key): Entry | undefined {
    let store: Store | undefined = this.store;
    while (store !== undefined && store.ownWiring === undefined) store = store.parent;
    if (store === undefined || !this.sees(key, store.depth) || this.fallbackHas(key)) return undefined;
    const definition = store.ownWiring!.supply(key, this);
    if (definition === undefined) return undefined;
    const entry = store.entry(key);
    entry.propose(definition);
    return entry;
  }

  /** Throws unless `key` is defined. Gives its entry, which a fallback's key does not have. */
  require(key: Key): Entry | undefined {
    assertKey(key);
    const entry = this.find(key) ?? this.supply(key);
    if (entry) entry.tentative = false;
    else if (!this.fallbackHas(key)) throw this.notFound(key);
    return entry;
  }

  /** A plain read, as users make it. */
  get(dependency: Dependency): unknown {
    const entry = this.shortcuts?.get(dependency as Key);
    return entry === undefined ? this.enter(dependency, Mode.Read) : this.getEntry(entry);
  }

  /** The same for one of the `shortcuts`. */
  getEntry(entry: Entry): unknown {
    if (entry.warm) return entry.value;
    const { store } = this;
    if (this.build !== undefined || this.view !== undefined || entry.definition === undefined || store.state !== 'open')
      return this.enter(entry.key, Mode.Read);
    return entry.plan !== undefined && store.family.current === undefined
      ? entry.plan()
      : resolve(entry, store, Mode.Read);
  }

  /** A read from user code, which may come after an `await`. */
  enter(dependency: Dependency, mode: Mode): unknown {
    return this.build === undefined ? this.read(dependency, mode) : this.asReader(() => this.read(dependency, mode));
  }

  /** Runs `work` on behalf of the async build that was given this container. */
  asReader<T>(work: () => T): T {
    const { family } = this.store;
    const outer = family.current;
    // A build that failed stays the reader. Else reads that it left running could start a cycle afresh, for ever.
    if (this.build?.pending?.settled) this.build = undefined;
    family.current ??= this.build;
    try {
      return work();
    } finally {
      family.current = outer;
    }
  }

  read(dependency: Dependency, mode: Mode): unknown {
    const key = dependency as Key;
    let entry = this.find(key);
    if (entry === undefined) {
      if (dependency instanceof Marker) {
        this.store.assertOpen();
        return dependency.read(this, mode);
      }
      if (!isKey(key)) assertKey(key, pathTo(this.store.family.current));
    }
    this.store.assertOpen(key);
    entry ??= this.supply(key);
    return this.conceal(entry ? resolve(entry, this.store, mode) : this.readFallback(key, mode));
  }

  /** Behind a view, gives the view in place of a writable container that it looks into. */
  conceal(service: unknown): unknown {
    const { view } = this;
    if (view === undefined) return service;
    const context = findContext(service);
    if (context === undefined || context.readOnly) return service;
    if (view.store.lineage().includes(context.store)) return view.container;
    // The host's services see a view's scope without the view's limits.
    return context.limits !== this.limits && this.store.lineage().includes(context.store)
      ? context.store.context.container
      : service;
  }

  readFallback(key: Key, mode: Mode): unknown {
    const { family } = this.store;
    family.observer?.miss?.(key, family.current);
    if (!this.fallbackHas(key)) throw this.notFound(key);
    const context = findContext(family.fallback);
    const service = context ? context.read(key, mode) : family.fallback!.get(key as never);
    if (!isPromise(service) || (context && mode !== Mode.Read)) return borrow(family.current, service);
    const adopted = (family.adopted ??= new WeakMap());
    if (!adopted.has(service)) adopted.set(service, Pending.of(service, key));
    return borrow(family.current, adopted.get(service)!).give(mode, key, family.current);
  }

  notFound(key: Key): ServiceNotFoundError {
    return new ServiceNotFoundError(
      key,
      didYouMean(key, this.keys()) || this.#advice(),
      pathTo(this.store.family.current, key),
    );
  }

  #advice(): string {
    if (this.limits) return 'This view shows only the keys that it was given.';
    const { current, hasScopes } = this.store.family;
    const keeper = current?.keeper;
    if (!hasScopes || keeper?.recipe.lifetime !== 'shared') return 'Assign it first.';
    return `Assign it first. If a scope has it, define ${quote(keeper.entry.key)} with c.scoped(): a shared service never sees a scope's values.`;
  }
}

/** A container answers this key with a `Seal`. Anyone's Proxy can learn the key, so the seal is what keeps the context private. */
export const CONTEXT = Symbol('slotbox.context');

let unseal: (seal: unknown) => Context | undefined;

export class Seal {
  readonly #context: Context;

  static {
    unseal = (seal) => (isObject(seal) && #context in seal ? seal.#context : undefined);
  }

  constructor(context: Context) {
    this.#context = context;
  }
}

export function findContext(value: unknown): Context | undefined {
  return isObject(value) && CONTEXT in value ? unseal(value[CONTEXT]) : undefined;
}

/** The context behind a container. `caller` names the function for the error. */
export function contextOf(container: unknown, caller: string): Context {
  const context = findContext(container);
  if (context) return context;
  const what = isPromise(container)
    ? 'a promise. Await it first'
    : hasMethods(container, 'createScope')
      ? 'one from another library or copy: slotbox may be installed twice'
      : hasMethods(container, 'build')
        ? 'a builder. Pass builder.build()'
        : hasMethods(container, 'boot', 'report')
          ? 'an Application. Pass the container that boot() gives'
          : describeValue(container);
  throw invalidArgument(`${caller} takes a slotbox container, not ${what}.`);
}
