/** Warns of a shared service that was built during boot, before a module changed what it was built from. */
import type { Key } from '../core/index.js';
import {
  factsOf,
  isCurrent,
  observe,
  quote,
  warnOnce,
  type Action,
  type Build,
  type Scope,
  type Undo,
} from '../core/internal.js';

interface LateChange {
  readonly build: Build;
  readonly key: Key;
  readonly action: Action;
  readonly module: string;
}

const DONE: Partial<Record<Action, string>> = { replace: 'replaced', extend: 'extended', delete: 'deleted' };

export class EarlyBuilds {
  /** The builds of shared services that have read each key. */
  readonly #readers = new Map<Key, Set<Build>>();
  readonly #lateChanges = new Set<LateChange>();
  /** Ends the watch on reads, which slows them. */
  readonly stopWatching: () => void;

  /** @param undoLog The log of the turn that is under way, if that may be rolled back. */
  constructor(
    readonly scope: Scope,
    readonly undoLog: () => Undo[] | undefined,
  ) {
    this.stopWatching = observe(scope, {
      read: (slot, reader) => this.#noteRead(factsOf(slot).key, reader),
      miss: (key, reader) => this.#noteRead(key, reader),
    });
  }

  noteChange(key: Key, action: Action, module: string): void {
    if (DONE[action] === undefined) return;
    for (const build of this.#readers.get(key) ?? []) this.#add(this.#lateChanges, { build, key, action, module });
  }

  /** Passes over the builds that failed, and the services that have been replaced since. */
  warn(): void {
    for (const { build, key, action, module } of this.#lateChanges) {
      if (!isCurrent(build) || build.instance === undefined) continue;
      warnOnce(
        this.scope,
        'SLOTBOX_BUILT_EARLY',
        `${quote(build.key)} was built from ${quote(key)} before module ${quote(module)} ${DONE[action]} that. ` +
          `Read ${quote(build.key)} later, through lazy() or in run().`,
      );
    }
    this.#lateChanges.clear();
  }

  #noteRead(key: Key, reader: Build | undefined): void {
    const build = reader?.nearestKept;
    if (build?.scope !== this.scope || build.key === key) return;
    if (!this.#readers.has(key)) this.#readers.set(key, new Set());
    this.#add(this.#readers.get(key)!, build);
  }

  #add<T>(set: Set<T>, item: T): void {
    set.add(item);
    this.undoLog()?.push(() => set.delete(item));
  }
}
