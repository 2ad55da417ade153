import { disposeSince, type Build, type Entry, type Observer, type Store } from '../core/internal.js';
import { backUp } from './backup.js';
import { TypeExtender } from './type-extender.js';

/** Remembers how a container was before one module's turn, so that the turn can be undone. */
export class Journal {
  readonly #store: Store;
  readonly #keptFrom: number;
  readonly #snapshots = new Map<Entry, () => void>();
  readonly #changed = new Set<Entry>();
  /** The entries whose shared service was first built in this turn. */
  readonly #built = new Set<Entry>();
  readonly #backups = new Map<unknown, () => void>();
  readonly #restoreStore: () => void;

  constructor(store: Store) {
    const { ownWiring } = store;
    const typeCount = TypeExtender.find(store)?.own.length ?? 0;
    this.#store = store;
    this.#keptFrom = store.kept?.length ?? 0;
    this.#restoreStore = () => {
      store.ownWiring = ownWiring;
      TypeExtender.find(store)?.truncate(typeCount);
    };
  }

  /** Runs `work`, noting what it causes to be built. */
  async watch<T>(work: () => Promise<T>): Promise<T> {
    const { family } = this.#store;
    const outer = family.observer;
    const observer: Observer = {
      read: (entry, reader) => outer?.read(entry, reader),
      enter: (build) => {
        this.#willBuild(build);
        outer?.enter(build);
      },
      leave: (build) => outer?.leave(build),
      settle: (build) => outer?.settle(build),
    };
    // `store.observe` would visit every slot to make warm reads heard, and only builds matter here.
    family.observer = observer;
    try {
      return await work();
    } finally {
      if (family.observer === observer) family.observer = outer;
    }
  }

  willChange(entry: Entry): void {
    this.#changed.add(entry);
    this.#save(entry);
  }

  #save(entry: Entry): void {
    if (!this.#snapshots.has(entry)) this.#snapshots.set(entry, entry.snapshot());
  }

  #willBuild({ entry, cell, recipe, pending, value }: Build): void {
    if (cell !== entry || entry.store !== this.#store || pending !== undefined) return;
    this.#save(entry);
    if (!entry.filled) this.#built.add(entry);
    if (entry.extensions.length === 0 && this.#store.decorator() === undefined) return;
    const subject = recipe.isValue && !entry.filled ? recipe.source : value;
    const restore = this.#backups.has(subject) ? undefined : backUp(subject);
    if (restore) this.#backups.set(subject, restore);
  }

  /** Puts back the content of the plain data that extensions were given. */
  restoreData(): void {
    for (const restore of this.#backups.values()) restore();
  }

  /** Undoes the turn, and disposes what it built. If a disposer throws, the turn is undone all the same. */
  async rollBack(): Promise<void> {
    const store = this.#store;
    try {
      // First, while the slots still have the disposers that the module gave them.
      await disposeSince(store, this.#keptFrom, new Set(this.#snapshots.keys()));
    } finally {
      this.restoreData();
      for (const [entry, restore] of [...this.#snapshots].reverse()) {
        if (this.#wouldBeExtendedTwice(entry)) continue;
        restore();
        // A build that is still in flight must not fill the slot later.
        if (this.#built.has(entry) && !entry.filled && entry.build === undefined) entry.stamp = ++store.family.clock;
        entry.forgetIfBare();
      }
      this.#restoreStore();
      store.dropRecipes();
    }
  }

  /** An object that was handed in, and that other modules' extensions have changed in place for good. */
  #wouldBeExtendedTwice(entry: Entry): boolean {
    const { definition, filled, value } = entry;
    return !this.#changed.has(entry) && filled && definition!.isValue && value === definition!.source && value instanceof Object && !this.#backups.has(value);
  }
}
