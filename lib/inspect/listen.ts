import type { Key } from '../core/index.js';
import type { Build, Context, Observer, Store } from '../core/internal.js';

/** Hears only of what its viewer may know. */
export interface Listener {
  /** `reader` asked for `key`. `open` is the build in flight that it will wait for, if there is one. */
  read(reader: Build, key: Key, open: Build | undefined): void;
  /** Follows a `read` of a key that nothing defines. */
  lack?(reader: Build, key: Key): void;
  begin(build: Build): void;
  /** The service is ready, or has failed. */
  end(build: Build): void;
}

/** A container has one observer. This one passes everything on to any number of others. */
class Relay implements Observer {
  readonly observers = new Set<Observer>();

  /** @param outer The observer that was there before, such as that of a booting application. */
  constructor(readonly outer: Observer | undefined) {}

  #each(tell: (observer: Observer) => void): void {
    if (this.outer) tell(this.outer);
    this.observers.forEach(tell);
  }

  read: Observer['read'] = (entry, reader) => this.#each((observer) => observer.read(entry, reader));
  miss: Observer['miss'] = (key, reader) => this.#each((observer) => observer.miss?.(key, reader));
  enter: Observer['enter'] = (build) => this.#each((observer) => observer.enter(build));
  leave: Observer['leave'] = (build) => this.#each((observer) => observer.leave(build));
  settle: Observer['settle'] = (build) => this.#each((observer) => observer.settle(build));
}

/** Tells `listener` of the builds in `viewer`'s container, its parents and its scopes, until the returned function is called. */
export function listen(viewer: Context, listener: Listener): () => void {
  const { store } = viewer;
  const relay = store.family.observer instanceof Relay ? store.family.observer : new Relay(store.family.observer);
  const observer = observerFor(viewer, listener);
  relay.observers.add(observer);
  store.observe(relay);
  return () => {
    if (relay.observers.delete(observer) && relay.observers.size === 0 && store.family.observer === relay)
      store.observe(relay.outer);
  };
}

function observerFor(viewer: Context, listener: Listener): Observer {
  const lineage = viewer.store.lineage();
  // A read-only view knows only of the scopes that were opened through it.
  const isRelated = (store: Store): boolean =>
    lineage.includes(store) ||
    (store.lineage().includes(viewer.store) && (viewer.view === undefined || store.context.view === viewer.view));
  const sees = (key: Key, store: Store): boolean => isRelated(store) && viewer.sees(key, store.depth);

  const open = new WeakSet<Build>();
  const end = (build: Build): void => {
    if (build.finished && open.delete(build)) listener.end(build);
  };
  return {
    read(entry, reader) {
      if (reader === undefined || !open.has(reader) || !sees(entry.key, entry.store)) return;
      const build = (reader.store.findCell(entry) ?? entry).build;
      listener.read(reader, entry.key, build && open.has(build) ? build : undefined);
    },
    miss(key, reader) {
      if (reader === undefined || !open.has(reader) || !viewer.sees(key, 0)) return;
      listener.read(reader, key, undefined);
      if (!reader.store.family.fallback?.has(key as never)) listener.lack?.(reader, key);
    },
    enter(build) {
      if (open.has(build) || !isRelated(build.store) || !sees(build.entry.key, build.entry.store)) return;
      open.add(build);
      listener.begin(build);
    },
    leave: end,
    settle: end,
  };
}
