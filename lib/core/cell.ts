import type { Build } from './build.js';
import type { Entry } from './entry.js';

/** Where a built service is cached: its entry if it is shared, or an object in the scope if it is scoped. */
export interface Cell {
  filled: boolean;
  value: unknown;
  /** The build, while it is open, and for good if the service is async. */
  build: Build | undefined;
  /** The service that an extension came late to, until that has succeeded. A retry starts here, and builds no second one. */
  base: { value: unknown; step: number } | undefined;
  /** Tells which assignment of the entry this is the service of. */
  stamp: number;
}

/**
 * A scope's cells form a list. A class, because V8 starts to allocate a literal in the old generation when many
 * survive, as they do on a server's requests, and each then keeps its whole request alive until a full collection.
 */
export class ScopedCell implements Cell {
  filled = false;
  value: unknown = undefined;
  build: Build | undefined = undefined;
  base: Cell['base'] = undefined;
  stamp: number;

  constructor(
    readonly entry: Entry,
    readonly next: ScopedCell | undefined,
  ) {
    this.stamp = entry.stamp;
  }
}
