/** Follows the builds of a container, as far as a viewer may know of them. */
import type { Key } from '../core/index.js';
import {
  factsOf,
  observe,
  ownHandleOf,
  scopeFactsOf,
  serviceFactsOf,
  type Build,
  type Handle,
  type Scope,
  type SlotFacts,
} from '../core/internal.js';

export interface Listener {
  /** `reader` asked for `key`. `open` is the build in flight that it will wait for, if there is one. */
  read(reader: Build, key: Key, open: Build | undefined): void;
  /** Follows a `read` of a key that nothing defines. */
  lack?(reader: Build, key: Key): void;
  begin(build: Build): void;
  /** The service is ready, or has failed. */
  end(build: Build): void;
}

/** Tells `listener` of the builds in `viewer`'s scope, above it and below it, until the returned function is called. */
export function listen(viewer: Handle, listener: Listener): () => void {
  const lineage = viewer.scope.lineage();
  // A read-only view knows only of the scopes that were opened through it.
  const isBelow = (scope: Scope): boolean =>
    scope.lineage().includes(viewer.scope) && (viewer.view === undefined || ownHandleOf(scope).view === viewer.view);
  const isRelated = (scope: Scope): boolean => lineage.includes(scope) || isBelow(scope);
  const sees = ({ key, scope }: SlotFacts): boolean => isRelated(scope) && viewer.sees(key, scopeFactsOf(scope).depth);

  const open = new WeakSet<Build>();
  const end = (build: Build): void => {
    if (build.isFinished && open.delete(build)) listener.end(build);
  };
  return observe(viewer.scope, {
    read(slot, reader, scope) {
      const facts = factsOf(slot);
      if (reader === undefined || !open.has(reader) || !sees(facts)) return;
      const { build } = serviceFactsOf(slot, scope);
      listener.read(reader, facts.key, build && open.has(build) ? build : undefined);
    },
    miss(key, reader) {
      if (reader === undefined || !open.has(reader) || !viewer.sees(key, 0)) return;
      listener.read(reader, key, undefined);
      if (!scopeFactsOf(reader.scope).fallback?.has(key as never)) listener.lack?.(reader, key);
    },
    enter(build) {
      if (open.has(build) || !isRelated(build.scope) || !sees(factsOf(build.slot))) return;
      open.add(build);
      listener.begin(build);
    },
    leave: end,
    settle: end,
  });
}
