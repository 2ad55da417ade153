/** `optional`, `lazy`, `tagged` and `ref`. Each reads itself, so a bundle has only those that the program uses. */
import { assertKey } from '../model/keys.js';
import { keyBehind, Marker, type Dependency } from '../model/markers.js';
import type { Viewpoint } from '../registry/viewpoint.js';
import { assertTag } from '../support/arguments.js';
import { isClass } from '../support/functions.js';
import type * as types from '../types/index.js';
import type { Key } from '../types/index.js';
import { noteRead, stackOf } from './build.js';
import type { Handle } from './handle.js';
import { CustomMarker, type Prove, type Unguarded } from './hooks.js';
import { Mode, Pending } from './pending.js';

abstract class Wrapper extends CustomMarker {
  readonly #target: Dependency;

  constructor(target: Dependency) {
    super();
    if (!(target instanceof Marker)) assertKey(target);
    this.#target = target;
  }

  get target(): Dependency {
    return this.#target;
  }
}

class OptionalMarker extends Wrapper {
  readonly kind = 'optional';

  #isMissing(handle: Handle): boolean {
    const { target } = this;
    const key = keyBehind(target instanceof Marker && target.kind === 'lazy' ? target.target : target);
    return key !== undefined && !handle.has(key);
  }

  read(handle: Handle, mode: Mode): unknown {
    return this.#isMissing(handle) ? undefined : handle.read(this.target, mode);
  }

  override prove(handle: Handle, prove: Prove): Unguarded | undefined {
    if (!this.#isMissing(handle)) return prove(this.target);
    // A fallback can gain the key without this container hearing of it.
    return handle.scope.common.fallback ? undefined : () => undefined;
  }
}

class LazyMarker extends Wrapper {
  readonly kind = 'lazy';

  read(handle: Handle): () => unknown {
    const stack = stackOf(handle.scope);
    const build = stack.current;
    stack.hasLazyReads = true;
    noteRead(build, this);
    const reader = build?.definition.isAsync ? handle.derive({ build }) : handle;
    return () => reader.read(this.target, Mode.Read);
  }

  override prove(handle: Handle): Unguarded {
    return () => this.read(handle);
  }
}

class RefMarker extends CustomMarker {
  readonly kind = 'ref';

  constructor(private readonly name: () => Key) {
    super();
  }

  get target(): Key {
    return this.name();
  }

  read(handle: Handle, mode: Mode): unknown {
    return handle.read(this.target, mode);
  }

  override prove(_handle: Handle, prove: Prove): Unguarded | undefined {
    return prove(this.target);
  }
}

export class TaggedMarker extends CustomMarker {
  readonly kind = 'tagged';
  readonly target = undefined;

  constructor(readonly tag: string | symbol) {
    super();
    assertTag(tag);
  }

  /** The keys that carry the tag, in definition order. A scope's own definition takes the place of its parent's. */
  keysIn(viewpoint: Viewpoint): Key[] {
    const places = new Map<Key, number>();
    for (const scope of viewpoint.scope.lineage()) {
      for (const { key, rules, definedAt } of scope.taggedSlots ?? []) {
        const slot = rules.tags.includes(this.tag) ? viewpoint.find(key) : undefined;
        if (slot && !slot.isTentative && !places.has(key)) places.set(key, definedAt || slot.definedAt);
      }
    }
    return [...places].sort((a, b) => a[1] - b[1]).map(([key]) => key);
  }

  read(handle: Handle, mode: Mode): unknown {
    const services = this.keysIn(handle).map((key) => handle.read(key, mode));
    return (mode === Mode.Wait && Pending.all(services)) || services;
  }

  override prove(handle: Handle, prove: Prove): Unguarded | undefined {
    const sources = this.keysIn(handle).map(prove);
    return sources.every((source) => source !== undefined) ? () => sources.map((source) => source()) : undefined;
  }
}

/** Gives the service if it is defined, else `undefined`. A service that fails to build still throws. */
export function optional<const D extends Key | types.Marker>(key: D): types.Optional<D> {
  return new OptionalMarker(key as Dependency) as never;
}

/** Gives a function that reads the service when it is called. This puts off a costly build, or breaks a cycle. */
export function lazy<const D extends Key | types.Marker>(key: D): types.Lazy<D> {
  return new LazyMarker(key as Dependency) as never;
}

/** Gives an array of the services whose slots carry `tag`, in definition order. */
export function tagged<T = types.Untyped>(tag: string | symbol): types.Tagged<T> {
  return new TaggedMarker(tag) as never;
}

/**
 * Points to another service. Assigned to an id, it is an alias that follows its target.
 * `ref(() => Later)` names a class that is declared later.
 */
export function ref<const K extends Key>(key: K | (() => K)): types.Ref<K> {
  if (typeof key === 'function' && !isClass(key)) return new RefMarker(key as () => Key) as never;
  assertKey(key);
  return new RefMarker(() => key) as never;
}
