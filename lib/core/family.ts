import type { Build } from './build.js';
import type { Observer } from './hooks.js';
import type { Pending } from './pending.js';
import type { Source } from './types/index.js';

/** What a container and all its scopes have in common. */
export class Family {
  /**
   * Holds `current`. Storing a new object in a long-lived one costs a write barrier, which is a tenth of
   * a nested build; this holder is as new as the builds are.
   */
  private cursor: { build: Build } | undefined = undefined;
  clock = 0;
  hasScopes = false;
  observer: Observer | undefined = undefined;
  /** The promises that the fallback gave. */
  adopted: WeakMap<Promise<unknown>, Pending> | undefined = undefined;

  /** @param target The object behind every Proxy of the family. */
  constructor(
    readonly target: object,
    readonly fallback: Source | undefined,
    readonly lockOnUse: boolean,
  ) {}

  /** Whether `value` may be one of the family's containers. */
  isOwn(value: unknown): boolean {
    return value instanceof this.target.constructor;
  }

  /** The build that is running at this moment. */
  get current(): Build | undefined {
    return this.cursor?.build;
  }

  set current(build: Build | undefined) {
    if (build === undefined) this.cursor = undefined;
    else if (this.cursor === undefined) this.cursor = { build };
    else this.cursor.build = build;
  }
}
