/** Markers: dependencies that are more than a key. This is what they describe; resolve/markers.ts has how they read. */
import type { Key } from '../types/index.js';

/** What `static inject` and `get` take. */
export type Dependency = Key | Marker;

export abstract class Marker {
  /** Never set: it keeps other objects from passing as markers. */
  declare readonly '~isMarker': true;

  abstract readonly kind: string;

  /** The dependency that this one wraps, if it wraps one. */
  abstract readonly target?: Dependency;
}

/** The key that a dependency stands for, looking through `ref` and `optional`. */
export function keyBehind(dependency: Dependency | undefined): Key | undefined {
  while (dependency instanceof Marker) {
    if (dependency.kind !== 'ref' && dependency.kind !== 'optional') return undefined;
    dependency = dependency.target;
  }
  return dependency;
}
