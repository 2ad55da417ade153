import type { Context } from './context.js';
import type { Mode } from './pending.js';
import type { Key } from './types/index.js';

/** What `static inject` and `get` take. */
export type Dependency = Key | Marker;

/** Gives one dependency of a linked class; see plan.ts. */
export type Supplier = () => unknown;

/** A dependency that is more than a key. `optional`, `lazy`, `tagged` and `ref` make them. */
export abstract class Marker<T = unknown> {
  /** Never set: it only carries the type of what the marker gives. */
  declare readonly markedType?: T;

  /** Never set: it keeps other objects from passing as markers. */
  declare readonly '~isMarker': true;

  /** @internal */
  abstract readonly kind: string;

  /* c8 ignore next 4 -- callers look at `kind` first, so they only ask the markers that override this. */
  /** @internal The dependency that this one wraps, if it wraps one. */
  get target(): Dependency | undefined {
    return undefined;
  }

  /** @internal */
  abstract read(context: Context, mode: Mode): unknown;

  /** @internal For a marker that chooses among keys: its choice. With none, `read` builds nothing, and throws unless the kind is `optional`. */
  match?(context: Context): Dependency | undefined;

  /** @internal A shortcut for `read` that holds until the container changes, if there is one. */
  link?(context: Context, link: (dependency: Dependency) => Supplier | undefined): Supplier | undefined;
}

/** The key that a dependency stands for, looking through `ref` and `optional`. */
export function keyBehind(dependency: Dependency | undefined): Key | undefined {
  while (dependency instanceof Marker) {
    if (dependency.kind !== 'ref' && dependency.kind !== 'optional') return undefined;
    dependency = dependency.target;
  }
  return dependency;
}
