import { Context } from './context.js';
import type { Entry } from './entry.js';
import { isClass } from './functions.js';
import { assertKey } from './keys.js';
import { keyBehind, Marker, type Dependency, type Supplier } from './marker.js';
import { Mode, Pending } from './pending.js';
import { assertTag } from './slot.js';
import type { Key, Lazy, Marker as PublicMarker, Optional, Ref, Tagged } from './types/index.js';

type Link = (dependency: Dependency) => Supplier | undefined;

abstract class Wrapper extends Marker {
  readonly #target: Dependency;

  constructor(target: Dependency) {
    super();
    if (!(target instanceof Marker)) assertKey(target);
    this.#target = target;
  }

  override get target(): Dependency {
    return this.#target;
  }
}

class OptionalMarker extends Wrapper {
  readonly kind = 'optional';

  #isMissing(context: Context): boolean {
    const { target } = this;
    const key = keyBehind(target instanceof LazyMarker ? target.target : target);
    return key !== undefined && !context.has(key);
  }

  read(context: Context, mode: Mode): unknown {
    return this.#isMissing(context) ? undefined : context.read(this.target, mode);
  }

  override link(context: Context, link: Link): Supplier | undefined {
    // A fallback can gain the key without this container hearing of it.
    return this.#isMissing(context) && !context.store.family.fallback ? () => undefined : link(this.target);
  }
}

class LazyMarker extends Wrapper {
  readonly kind = 'lazy';

  read(context: Context): Supplier {
    const build = context.store.family.current;
    const reader = build?.recipe.isAsync ? Context.forBuild(context, build) : context;
    return () => reader.get(this.target);
  }

  override link(context: Context): Supplier {
    return () => this.read(context);
  }
}

class RefMarker extends Marker {
  readonly kind = 'ref';

  constructor(private readonly name: () => Key) {
    super();
  }

  override get target(): Key {
    return this.name();
  }

  read(context: Context, mode: Mode): unknown {
    return context.read(this.target, mode);
  }

  override link(_context: Context, link: Link): Supplier | undefined {
    return link(this.target);
  }
}

export class TaggedMarker extends Marker {
  readonly kind = 'tagged';

  constructor(readonly tag: string | symbol) {
    super();
    assertTag(tag);
  }

  /** The entries that carry the tag, in definition order. A scope's own definition takes the place of its parent's. */
  entries(context: Context): Entry[] {
    const places = new Map<Entry, number>();
    for (const store of context.store.lineage()) {
      for (const { key, rules, order } of store.tagged ?? []) {
        const entry = rules.tags.includes(this.tag) ? context.find(key) : undefined;
        if (entry && !entry.tentative && !places.has(entry)) places.set(entry, order || entry.order);
      }
    }
    return [...places].sort((a, b) => a[1] - b[1]).map(([entry]) => entry);
  }

  read(context: Context, mode: Mode): unknown {
    const services = this.entries(context).map(({ key }) => context.read(key, mode));
    return (mode === Mode.Wait && Pending.all(services)) || services;
  }

  override link(context: Context, link: Link): Supplier | undefined {
    const suppliers = this.entries(context).map(({ key }) => link(key));
    return suppliers.every((supplier) => supplier !== undefined)
      ? () => suppliers.map((supplier) => supplier())
      : undefined;
  }
}

/** Gives the service if it is defined, else `undefined`. A service that fails to build still throws. */
export function optional<const D extends Key | PublicMarker>(key: D): Optional<D> {
  return new OptionalMarker(key as Dependency) as never;
}

/** Gives a function that reads the service when it is called. This puts off a costly build, or breaks a cycle. */
export function lazy<const D extends Key | PublicMarker>(key: D): Lazy<D> {
  return new LazyMarker(key as Dependency) as never;
}

/** Gives an array of the services whose slots carry `tag`, in definition order. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export function tagged<T = any>(tag: string | symbol): Tagged<T> {
  return new TaggedMarker(tag) as never;
}

/**
 * Points to another service. Assigned to an id, it is an alias that follows its target.
 * `ref(() => Later)` names a class that is declared later.
 */
export function ref<const K extends Key>(key: K | (() => K)): Ref<K> {
  if (typeof key === 'function' && !isClass(key)) return new RefMarker(key as () => Key) as never;
  assertKey(key);
  return new RefMarker(() => key) as never;
}
