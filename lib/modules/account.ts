import type { Key } from '../core/index.js';
import type { Action } from '../core/internal.js';
import type { ModuleReport } from './types.js';

type Lists = Pick<
  ModuleReport,
  'defined' | 'replaced' | 'deleted' | 'extended' | 'extendedTypes' | 'unused' | 'locked'
>;

interface Line {
  readonly act: Action | 'extend a type' | 'find nothing to extend';
  readonly key: Key;
  /** The other module whose definition the slot held. */
  readonly owner: string | undefined;
}

/** What one module has changed. It is only a log until someone asks for the report. */
export class Account {
  #lines: Line[] = [];

  note(act: Line['act'], key: Key, owner?: string): void {
    this.#lines.push({ act, key, owner });
  }

  /** What the module has done to `key`. */
  actsOn(key: Key): Line['act'][] {
    return this.#lines.filter((line) => line.key === key).map(({ act }) => act);
  }

  lists(): Lists {
    const keysOf = (wanted: Line['act']): Key[] => [
      ...new Set(this.#lines.filter(({ act }) => act === wanted).map(({ key }) => key)),
    ];
    // What counts for a key is the module's last change to it, and whose it was before the first.
    const outcomes = new Map<Key, Line>();
    for (const { act, key, owner } of this.#lines) {
      if (act === 'replace' || act === 'delete')
        outcomes.set(key, { act, key, owner: outcomes.get(key)?.owner ?? owner });
    }
    const taken = (wanted: Action): Lists['replaced'] =>
      [...outcomes.values()].flatMap(({ act, key, owner }) =>
        act === wanted && owner !== undefined ? { key, module: owner } : [],
      );
    return {
      defined: [...outcomes.values()]
        .filter(({ act, owner }) => act === 'replace' && owner === undefined)
        .map(({ key }) => key),
      replaced: taken('replace'),
      deleted: taken('delete'),
      extended: keysOf('extend'),
      extendedTypes: keysOf('extend a type'),
      unused: keysOf('find nothing to extend'),
      locked: keysOf('lock'),
    };
  }
}
