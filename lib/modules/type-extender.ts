import type { Class } from '../core/index.js';
import {
  isObject,
  nameOf,
  type Build,
  type Entry,
  type Extension,
  type Store,
  type Supplier,
} from '../core/internal.js';
import { noteOrigin } from './errors.js';
import { Marks } from './marks.js';
import { Chains, type Progress, type Type, type TypeExtension } from './type-chain.js';
import { follow, runExtensions, type Replacement, type Site } from './type-pass.js';

/** What has become of an object, so that no other key that holds it has it extended again. */
type History = Progress & Partial<Replacement> & { readonly before?: History };

const UNSEEN: History = { upTo: 0, holder: undefined };

const extenders = /* @__PURE__ */ new WeakMap<Store, TypeExtender>();

const keep: Extension = () => undefined;

/** The extensions by type of one container or scope. */
export class TypeExtender {
  readonly own: TypeExtension[] = [];
  readonly #store: Store;
  readonly #overrides: ReadonlyMap<unknown, unknown> | undefined;
  readonly #histories = new Marks<History>();
  /** The entries that may hold a built service, so that adding an extension does not visit every slot. */
  readonly #built = new Set<Entry>();
  #chains: Chains | undefined;

  private constructor(store: Store) {
    this.#store = store;
    this.#overrides = store.root.installer?.overrides;
  }

  static find(store: Store): TypeExtender | undefined {
    return extenders.get(store);
  }

  static of(store: Store): TypeExtender {
    if (!extenders.has(store)) extenders.set(store, new TypeExtender(store));
    return extenders.get(store)!;
  }

  /**
   * Adds an extension, and runs it on what is built already. If that fails, every slot is as it was.
   *
   * @param since The family's clock when it was asked for. Slots that were locked before are left alone.
   */
  add(type: Type, run: Extension, since: number): void {
    const store = this.#store;
    if (this.own.length === 0) {
      for (const entry of store.entries?.values() ?? []) if (entry.filled) this.#built.add(entry);
      store.ownDecorator = Object.assign(this.#decorate.bind(this), { link: this.#link.bind(this) });
    }
    const module = store.installer?.module;
    const count = this.own.push({
      type,
      run: module === undefined ? run : traced(run, type, module),
      module,
      since,
      serial: ++store.family.clock,
      isRemoved: false,
    });
    this.#chains = undefined;
    store.dropPlans();
    const undo: (() => void)[] = [];
    try {
      const built = [...this.#built]
        .filter(({ filled, value }) => filled && isObject(value) && value instanceof type)
        .sort((a, b) => a.order - b.order);
      for (const entry of built) if (entry.rules.locked) this.#noteLock(entry.value as object, entry);
      for (const entry of built) {
        if (lockTime(entry) < since) continue;
        const { extensions } = entry;
        undo.push(entry.snapshot());
        // An extension that does nothing takes the service through its slot again, to us and then to the restrictions.
        entry.addExtension(keep);
        entry.extensions = extensions;
      }
    } catch (error) {
      for (const restore of undo.reverse()) restore();
      this.truncate(count - 1);
      throw error;
    }
  }

  /** Takes back all but the first `count` extensions. */
  truncate(count: number): void {
    for (const extension of this.own.splice(count)) extension.isRemoved = true;
    this.#chains = undefined;
    this.#store.dropPlans();
    if (count === 0) this.#store.ownDecorator = undefined;
  }

  /** Returns a function that forgets what happens to `service` from now on, for when its content is put back. */
  snapshot(service: object): () => void {
    const history = this.#recall(service);
    return () => this.#histories.set(service, history);
  }

  #decorate(build: Build, replace: Site['replace']): void {
    const { entry, store, value } = build;
    // A module's class is built like a service but is none.
    if (!isObject(value) || entry.definition === undefined || this.#isOverride(entry)) return;
    if (build.cell === entry && store === this.#store) this.#built.add(entry);
    // An alias only passes on what its target made, and a scope must not change a parent's service.
    if ((build.recipe.kind === 'alias' && !build.made) || this.#store.isOfParent(value)) return;
    this.#extend(value, { entry, container: store.contextFor(entry).container, replace });
  }

  /** The tuned path for fresh services, which skips the Build. Any change to the container drops it. */
  #link(entry: Entry, plan: Supplier): Supplier {
    if (entry.definition!.kind === 'alias' || this.#isOverride(entry)) return plan;
    const site: Site = { entry, container: entry.store.context.container, replace: undefined };
    const { kind, source } = entry.definition!;
    const chains = this.#currentChains();
    const prototype = kind === 'class' && !entry.rules.locked ? (source as Class).prototype : undefined;
    const chain = prototype ? chains.of(prototype) : [];
    const isKnown = chain.length > 0 && chain.every(({ test }) => test === undefined);
    const callbacks = chain.map(({ extension }) => extension.run);
    const histories = this.#histories;
    const { container } = site;
    return () => {
      const service = plan();
      if (!isObject(service)) return service;
      // A new instance of the class needs every callback of the chain, with nothing to decide: about a quarter faster.
      if (!isKnown || Object.getPrototypeOf(service) !== prototype || histories.get(service) !== undefined)
        return this.#extend(service, site);
      for (let i = 0; i < callbacks.length; i++) {
        const callback = callbacks[i];
        const result = callback(service, container);
        if (result !== undefined && result !== service)
          return this.#record(service, UNSEEN, follow(service, i, result, chains, 0, Infinity, site), chains.done);
      }
      histories.set(service, chains.done);
      return service;
    };
  }

  #extend(service: object, site: Site): unknown {
    const history = this.#recall(service);
    const holder = lockTime(site.entry) < lockTime(history.holder) ? site.entry : history.holder;
    const until = lockTime(holder);
    if (history.by !== undefined) {
      if (history.by.some(({ since }) => since > until)) return service;
      site.replace?.(history.result);
      return history.result && this.#extend(history.result, site);
    }

    const chains = this.#currentChains();
    const outcome = runExtensions(service, chains, history.upTo, until, site);
    if (outcome === false && holder === undefined) return service;
    return this.#record(
      service,
      history,
      typeof outcome === 'boolean' ? undefined : outcome,
      holder ? { upTo: chains.done.upTo, holder } : chains.done,
    );
  }

  #record(service: object, before: History, replacement: Replacement | undefined, progress: Progress): object | null {
    const result = replacement ? replacement.result : service;
    if (result !== service) this.#histories.set(service, { ...UNSEEN, ...replacement, before });
    if (result !== null) this.#histories.set(result, progress);
    return result;
  }

  #recall(service: object): History {
    const history = this.#histories.get(service);
    if (history !== undefined) return history.by?.some(({ isRemoved }) => isRemoved) ? history.before! : history;
    for (let store = this.#store.parent; store !== undefined; store = store.parent) {
      const outer = extenders.get(store);
      if (outer) return outer.#recall(service);
    }
    return UNSEEN;
  }

  #noteLock(service: object, entry: Entry): void {
    const history = this.#recall(service);
    if (lockTime(entry) < lockTime(history.holder)) this.#histories.set(service, { ...history, holder: entry });
  }

  /** A test double is left as it is. */
  #isOverride(entry: Entry): boolean {
    return this.#overrides?.get(entry.key) === entry.definition;
  }

  #currentChains(): Chains {
    if (this.#store.parent === undefined) return (this.#chains ??= new Chains(this.own));
    // A parent does not know its scopes, so it cannot tell them that it has gained an extension.
    const all = this.#store.lineage().flatMap((store) => extenders.get(store)?.own ?? []);
    if (this.#chains?.done.upTo !== Math.max(...all.map(({ serial }) => serial))) this.#chains = new Chains(all);
    return this.#chains;
  }
}

function traced(run: Extension, type: Type, module: string): Extension {
  return (service, c) => {
    try {
      return run(service, c);
    } catch (error) {
      throw noteOrigin(error, module, `the type ${nameOf(type)}`);
    }
  };
}

function lockTime(entry: Entry | undefined): number {
  return entry?.rules.lockedAt ?? Infinity;
}
