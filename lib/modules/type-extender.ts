import { ContainerError } from '../core/index.js';
import { isObject, isPromise, nameOf, pathTo, type Build, type Decorator, type Entry, type Extension, type Store } from '../core/internal.js';
import { Chains, prototypeOf, type Type, type TypeExtension } from './type-chain.js';

/** An object that extensions have replaced, so that another key that holds it gets the same replacement. */
interface Replaced {
  readonly result: unknown;
  readonly by: readonly TypeExtension[];
}

type Replace = Parameters<Decorator>[1];

const extenders = new WeakMap<Store, TypeExtender>();

const keep: Extension = () => undefined;

/** The extensions by type of one container or scope. */
export class TypeExtender {
  readonly own: TypeExtension[] = [];
  readonly #store: Store;
  #chains: Chains | undefined;
  /** For each object, the serial up to which it has been extended. */
  readonly #seen = new WeakMap<object, number | Replaced>();
  /** The entries that may hold a built service, so that adding an extension does not visit every slot. */
  readonly #built = new Set<Entry>();
  /** The keys whose test double is left as it is. */
  readonly #overrides: ReadonlyMap<unknown, unknown> | undefined;

  private constructor(store: Store) {
    const overrides = store.installer?.overrides;
    this.#store = store;
    this.#overrides = overrides?.size ? overrides : undefined;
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
      store.ownDecorator = this.#decorate;
      store.dropShortcuts();
    }
    const count = this.own.push({ type, run, since, serial: ++store.family.clock, isRemoved: false });
    this.#chains = undefined;
    const undo: (() => void)[] = [];
    try {
      const built = [...this.#built].filter(({ filled, value }) => filled && isObject(value) && value instanceof type);
      const isSpared = (entry: Entry): boolean => lockedAt(entry, store) < since;
      for (const entry of built) if (isSpared(entry)) this.#seen.set(entry.value as object, Infinity);
      for (const entry of built) {
        if (isSpared(entry)) continue;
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
    if (count === 0) this.#store.ownDecorator = undefined;
  }

  readonly #decorate: Decorator = (build, replace) => {
    const { entry, value } = build;
    // A module's class is built like a service but is none.
    if (!isObject(value) || entry.definition === undefined || this.#overrides?.has(entry.key)) return;
    if (build.cell === entry) this.#built.add(entry);
    // An alias only passes on what its target made.
    if (build.recipe.kind === 'alias' && !build.made) return;

    let service: unknown = value;
    let seen = this.#recall(value);
    while (typeof seen === 'object') {
      service = replace(seen.result);
      if (!isObject(service)) return;
      seen = this.#recall(service);
    }
    this.#apply(build, service as object, seen, replace);
  };

  #recall(service: object): number | Replaced {
    const seen = this.#seen.get(service);
    if (seen !== undefined) return typeof seen === 'object' && seen.by.some(({ isRemoved }) => isRemoved) ? 0 : seen;
    const outer = this.#outer();
    return outer ? outer.#recall(service) : 0;
  }

  /** Runs the extensions after the serial `from`, and all of a new type's. Each runs at most once. */
  #apply(build: Build, original: object, from: number, replace: Replace): void {
    const chains = this.#currentChains();
    const locked = lockedAt(build.entry, build.store);
    const { container } = build.store.contextFor(build.entry);
    const visited: object[] = [];
    const ran: TypeExtension[] = [];
    let service: unknown = original;
    for (let prototype = prototypeOf(original); !visited.includes(prototype); from = 0) {
      const current = prototype;
      const mayHaveRun = visited.push(current) > 1;
      for (const { extension, test } of chains.of(current)) {
        if (extension.serial <= from || extension.since > locked || (mayHaveRun && ran.includes(extension))) continue;
        if (test !== undefined && !(service instanceof test)) continue;
        ran.push(extension);
        const result = extension.run(service, container);
        if (result === undefined || result === service) continue;
        if (isPromise(result)) throw notSynchronous(extension.type, build, result);
        service = replace(result);
        if (isObject(service)) prototype = prototypeOf(service);
        if (service === null || prototype !== current) break;
      }
    }
    // Has the restrictions judge a value that was only changed in place.
    if (ran.length > 0) replace(undefined);
    if (isObject(service)) this.#seen.set(service, locked === Infinity ? chains.newest : Infinity);
    if (service !== original) this.#seen.set(original, { result: service, by: ran });
  }

  /** The nearest extender of a parent. */
  #outer(): TypeExtender | undefined {
    for (let store = this.#store.parent; store !== undefined; store = store.parent) if (extenders.has(store)) return extenders.get(store);
    return undefined;
  }

  #currentChains(): Chains {
    if (this.#store.parent === undefined) return (this.#chains ??= new Chains(this.own));
    // A parent does not know its scopes, so it cannot tell them that it has gained an extension.
    const all = this.#store.lineage().flatMap((store) => extenders.get(store)?.own ?? []);
    if (this.#chains?.newest !== Math.max(...all.map(({ serial }) => serial))) this.#chains = new Chains(all);
    return this.#chains;
  }
}

function lockedAt({ key, rules }: Entry, store: Store): number {
  const time = rules.lockedAt ?? Infinity;
  return store.parent === undefined ? time : Math.min(time, store.entries?.get(key)?.rules.lockedAt ?? Infinity);
}

function notSynchronous(type: Type, build: Build, promise: Promise<unknown>): ContainerError {
  promise.catch(() => {});
  const message = `An extension of the type ${nameOf(type)} returned a promise. Put its body in braces, or extend the service by its id.`;
  return new ContainerError('INVALID_EXTENSION', message, { id: build.entry.key, path: pathTo(build) });
}
