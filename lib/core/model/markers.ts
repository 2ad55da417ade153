/** Markers: dependencies that are more than a key. They only describe; resolve/markers.ts reads them. */
import { assertTag } from '../support/arguments.js';
import { isClass } from '../support/functions.js';
import type * as types from '../types/index.js';
import type { Key } from '../types/index.js';
import { assertKey } from './keys.js';

/** What `static inject` and `get` take. */
export type Dependency = Key | Marker;

export abstract class Marker {
  /** Never set: it keeps other objects from passing as markers. */
  declare readonly '~isMarker': true;

  abstract readonly kind: string;

  /** The dependency that this one wraps, if it wraps one. */
  abstract readonly target?: Dependency;
}

/** An `optional` or a `lazy`. */
class Wrapper extends Marker {
  constructor(
    readonly kind: 'optional' | 'lazy',
    readonly target: Dependency,
  ) {
    super();
    if (!(target instanceof Marker)) assertKey(target);
    Object.freeze(this);
  }
}

class RefMarker extends Marker {
  readonly kind = 'ref';

  constructor(private readonly name: () => Key) {
    super();
  }

  get target(): Key {
    return this.name();
  }
}

export class TaggedMarker extends Marker {
  readonly kind = 'tagged';
  readonly target = undefined;

  constructor(readonly tag: string | symbol) {
    super();
    assertTag(tag);
  }
}

/** The key that a dependency stands for, looking through `ref` and `optional`. */
export function keyBehind(dependency: Dependency | undefined): Key | undefined {
  while (dependency instanceof Marker) {
    if (dependency.kind !== 'ref' && dependency.kind !== 'optional') return undefined;
    dependency = dependency.target;
  }
  return dependency;
}

/** Gives the service if it is defined, else `undefined`. A service that fails to build still throws. */
export function optional<const D extends Key | types.Marker>(key: D): types.Optional<D> {
  return new Wrapper('optional', key as Dependency) as never;
}

/** Gives a function that reads the service when it is called. This puts off a costly build, or breaks a cycle. */
export function lazy<const D extends Key | types.Marker>(key: D): types.Lazy<D> {
  return new Wrapper('lazy', key as Dependency) as never;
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
