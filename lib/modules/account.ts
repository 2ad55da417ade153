import type { Key } from '../core/index.js';
import type { Change, Entry } from '../core/internal.js';
import type { ModuleReport } from './types.js';

type Lists = Pick<ModuleReport, 'defined' | 'replaced' | 'deleted' | 'extended' | 'extendedTypes' | 'unused' | 'locked'>;

/** What one module has changed. */
export class Account {
  readonly extendedTypes = new Set<Key>();
  readonly unused = new Set<Key>();
  readonly #defined = new Set<Key>();
  readonly #replaced = new Map<Key, string>();
  readonly #deleted = new Map<Key, string>();
  readonly #extended = new Set<Key>();
  readonly #locked = new Set<Key>();
  #assigned: Entry[] = [];

  /** Notes a change that is about to happen. `owner` is the other module whose definition the slot holds. */
  note(entry: Entry, change: Change, owner: string | undefined): void {
    const { key } = entry;
    if (change === 'extend') this.#extended.add(key);
    if (change === 'lock') this.#locked.add(key);
    if (change !== 'replace' && change !== 'delete') return;

    owner ??= this.#replaced.get(key) ?? this.#deleted.get(key);
    const [list, opposite] = change === 'replace' ? [this.#replaced, this.#deleted] : [this.#deleted, this.#replaced];
    opposite.delete(key);
    if (owner !== undefined) list.set(key, owner);
    else if (change === 'replace') this.#assigned.push(entry);
    else this.#defined.delete(key);
  }

  /** Ends a turn of module `id`. Only now can its assignments be told from the classes that autowiring supplied to it. */
  settle(id: string): void {
    for (const entry of this.#assigned) if (entry.module === id) this.#defined.add(entry.key);
    this.#assigned = [];
  }

  lists(): Lists {
    const withOwners = (owners: Map<Key, string>): Lists['replaced'] => [...owners].map(([key, module]) => ({ key, module }));
    return {
      defined: [...this.#defined],
      replaced: withOwners(this.#replaced),
      deleted: withOwners(this.#deleted),
      extended: [...this.#extended],
      extendedTypes: [...this.extendedTypes],
      unused: [...this.unused],
      locked: [...this.#locked],
    };
  }
}
