import {
  disposeSince,
  isObject,
  targetOf,
  type Build,
  type Entry,
  type Observer,
  type Store,
} from '../core/internal.js';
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
  readonly #backedUp = new Set<unknown>();
  readonly #backups: (() => void)[];
  readonly #backupsFrom: number;
  readonly #restoreStore: () => void;

  /** @param backups Gains a function for each piece of plain data that an extension is about to be given. */
  constructor(store: Store, backups: (() => void)[]) {
    const { ownWiring } = store;
    const restoreRules = ownWiring?.snapshot();
    const typeCount = TypeExtender.find(store)?.own.length ?? 0;
    this.#store = store;
    this.#backups = backups;
    this.#backupsFrom = backups.length;
    this.#keptFrom = store.kept?.length ?? 0;
    this.#restoreStore = () => {
      store.ownWiring = ownWiring;
      restoreRules?.();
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

  #willBuild({ entry, cell, pending }: Build): void {
    if (cell !== entry || entry.store !== this.#store || pending !== undefined) return;
    this.#save(entry);
    if (!entry.filled) this.#built.add(entry);
    if (entry.extensions.length === 0 && this.#store.decorator() === undefined) return;
    const subject = existingService(entry);
    const restore = this.#backedUp.has(subject) ? undefined : backUp(subject);
    if (restore === undefined) return;
    this.#backedUp.add(subject);
    this.#backups.push(restore);
    const extender = TypeExtender.find(this.#store);
    if (extender) this.#backups.push(extender.snapshot(subject as object));
  }

  /** Undoes the turn, and disposes what it built. If a disposer throws, the turn is undone all the same. */
  async rollBack(): Promise<void> {
    const store = this.#store;
    try {
      // First, while the slots still have the disposers that the module gave them.
      await disposeSince(store, this.#keptFrom, new Set(this.#snapshots.keys()));
    } finally {
      for (const restore of this.#backups.splice(this.#backupsFrom)) restore();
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
    const { definition, extensions, value } = entry;
    if (this.#changed.has(entry) || extensions.length === 0 || !definition!.isValue) return false;
    return isObject(value) && value === definition!.source && !this.#backedUp.has(value);
  }
}

/** What a slot's extensions will be given, if that exists already: its service, its value, or that of an alias's target. */
function existingService(entry: Entry): unknown {
  const chain = new Set([entry]);
  for (const step of chain) {
    const { kind, isValue, source } = step.definition!;
    if (step.filled) return step.value;
    if (isValue) return source;
    const target = kind === 'alias' ? targetOf(step) : undefined;
    if (target) chain.add(target);
  }
  return undefined;
}
