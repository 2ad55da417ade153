import { ContainerError, type Class, type Key } from '../core/index.js';
import { Contract, isObject, isPromise, nameOf, pathTo, type Build, type Decorator, type Entry, type Extension, type Store } from '../core/internal.js';

export type Type = Class | Contract;

export interface TypeExtension {
  readonly type: Type;
  readonly run: Extension;
  /** The family's clock when it was asked for, and when it was added. They differ for a module's `extensions()`. */
  readonly since: number;
  readonly serial: number;
  isRemoved: boolean;
}

/** An object that extensions have replaced, so that another key that holds it gets the same replacement. */
interface Replaced {
  readonly result: unknown;
  readonly by: ReadonlySet<TypeExtension>;
}

const keep: Extension = () => undefined;

/** The extensions by type of one container or scope. */
export class TypeExtender {
  readonly own: TypeExtension[] = [];
  readonly #store: Store;
  readonly #extenderOf: (store: Store) => TypeExtender | undefined;
  /** What may apply to the objects of each prototype, in order. It holds while `#newest` does. */
  #chains = new WeakMap<object, readonly TypeExtension[]>();
  #newest = 0;
  /** For each object, the serial up to which it has been extended. */
  readonly #seen = new WeakMap<object, number | Replaced>();
  /** The entries that may hold a built service, so that adding an extension does not visit every slot. */
  readonly #built = new Set<Entry>();
  /** The keys whose test double is left as it is. */
  readonly #overrides: ReadonlyMap<Key, unknown> | undefined;

  constructor(store: Store, extenderOf: (store: Store) => TypeExtender | undefined) {
    this.#store = store;
    this.#extenderOf = extenderOf;
    this.#overrides = store.installer?.overrides;
  }

  /** Adds an extension, and runs it on what is built already. If that fails, nothing has changed. */
  add(type: Type, run: Extension, since: number): void {
    const store = this.#store;
    if (this.own.length === 0) {
      for (const entry of store.entries?.values() ?? []) if (entry.filled) this.#built.add(entry);
      store.ownDecorator = this.#decorate;
      store.dropShortcuts();
    }
    const count = this.own.push({ type, run, since, serial: ++store.family.clock, isRemoved: false });
    const undo: (() => void)[] = [];
    try {
      const built = [...this.#built].filter(({ filled, value }) => filled && isObject(value) && value instanceof type);
      const isSpared = (entry: Entry): boolean => this.#lockedAt(entry) < since;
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

  truncate(count: number): void {
    for (const extension of this.own.splice(count)) extension.isRemoved = true;
    if (count === 0) this.#store.ownDecorator = undefined;
  }

  readonly #decorate: Decorator = (build, replace) => {
    const { entry, value } = build;
    // An alias only passes on what its target made, and a module's class is no service.
    if (!isObject(value) || (build.recipe.kind === 'alias' && !build.made) || entry.definition === undefined) return;
    if (build.cell === entry && entry.store === this.#store) this.#built.add(entry);
    const lineage = this.#lineage();
    const root = lineage[0];
    if (root.#overrides?.has(entry.key) && entry.store === root.#store) return;

    let service: unknown = value;
    let from = 0;
    for (const extender of lineage) {
      let seen = extender.#seen.get(value);
      if (typeof seen === 'object') {
        if ([...seen.by].some(({ isRemoved }) => isRemoved)) continue;
        service = replace(seen.result);
        seen = isObject(service) ? extender.#seen.get(service) : Infinity;
      }
      if (typeof seen === 'number') from = Math.max(from, seen);
    }
    if (isObject(service)) this.#apply(build, service, from, replace, lineage);
  };

  #lineage(): TypeExtender[] {
    return this.#store.lineage().flatMap((store) => this.#extenderOf(store) ?? []);
  }

  #apply(build: Build, original: object, from: number, replace: (result: unknown) => unknown, lineage: TypeExtender[]): void {
    const newest = Math.max(...lineage.map(({ own }) => own.at(-1)?.serial ?? 0));
    if (newest !== this.#newest) this.#chains = new WeakMap();
    this.#newest = newest;
    const lockedAt = this.#lockedAt(build.entry, build.store);
    const { container } = build.store.contextFor(build.entry);
    const visited = new Set<object>();
    const by = new Set<TypeExtension>();
    let service: unknown = original;
    while (isObject(service) && !visited.has(prototypeOf(service))) {
      const prototype = prototypeOf(service);
      visited.add(prototype);
      for (const extension of this.#chainOf(prototype, lineage)) {
        if ((visited.size === 1 && extension.serial <= from) || extension.since > lockedAt || by.has(extension)) continue;
        if (extension.type instanceof Contract && !(service instanceof extension.type)) continue;
        by.add(extension);
        const result = extension.run(service, container);
        if (result !== service && isPromise(result)) throw notSynchronous(extension.type, build, result);
        service = replace(result);
        if (!isObject(service) || prototypeOf(service) !== prototype) break;
      }
    }
    if (isObject(service)) this.#seen.set(service, lockedAt === Infinity ? newest : Infinity);
    if (service !== original) this.#seen.set(original, { result: service, by });
  }

  #chainOf(prototype: object, lineage: TypeExtender[]): readonly TypeExtension[] {
    let chain = this.#chains.get(prototype);
    if (chain !== undefined) return chain;
    const all = lineage.flatMap(({ own }) => own).sort((a, b) => a.serial - b.serial);
    const classes = all.filter(({ type }) => !(type instanceof Contract));
    chain = [
      ...classes.filter(({ type }) => (type as Class).prototype === prototype),
      ...classes.filter(({ type }) => Object.prototype.isPrototypeOf.call((type as Class).prototype, prototype)),
      ...all.filter(({ type }) => type instanceof Contract),
    ];
    this.#chains.set(prototype, chain);
    return chain;
  }

  #lockedAt({ key, rules }: Entry, store = this.#store): number {
    return store.parent ? Math.min(...store.context.rules(key).map(({ lockedAt }) => lockedAt ?? Infinity)) : rules.lockedAt ?? Infinity;
  }
}

const NO_PROTOTYPE: object = Object.create(null);

function prototypeOf(service: object): object {
  return Object.getPrototypeOf(service) ?? NO_PROTOTYPE;
}

function notSynchronous(type: Type, build: Build, promise: Promise<unknown>): ContainerError {
  promise.catch(() => {});
  const message = `An extension of the type ${nameOf(type)} returned a promise. Put its body in braces, or extend the service by its id.`;
  return new ContainerError('INVALID_EXTENSION', message, { id: build.entry.key, path: pathTo(build) });
}
