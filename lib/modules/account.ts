/** What one module has changed. It is only a log until someone asks for the report. */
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

export class Account {
  #lines: Line[] = [];

  note(act: Line['act'], key: Key, owner?: string): void {
    this.#lines.push({ act, key, owner });
  }

  /** What the module has done to `key`. */
  actsOn(key: Key): Line['act'][] {
    return this.#lines.filter((line) => line.key === key).map(({ act }) => act);
  }

  /** The keys that the module has done `wanted` to. */
  keysOf(wanted: Line['act']): Key[] {
    return [...new Set(this.#lines.filter(({ act }) => act === wanted).map(({ key }) => key))];
  }

  lists(): Lists {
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
      extended: this.keysOf('extend'),
      extendedTypes: this.keysOf('extend a type'),
      unused: this.keysOf('find nothing to extend'),
      locked: this.keysOf('lock'),
    };
  }
}
