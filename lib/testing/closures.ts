/**
 * A factory such as `() => new Users(c.db)` reads the container of its closure, which in a copy is the original.
 * While a copy builds, such a read is sent to the copy. One that cannot be sent there fails.
 */
import { ContainerError, type Key } from '../core/index.js';
import {
  factsOf,
  interceptReads,
  observe,
  ownHandleOf,
  pathTo,
  quote,
  scopeFactsOf,
  slotsOf,
  type Build,
  type Handle,
  type Observer,
  type Scope,
} from '../core/internal.js';
import { Context } from './context.js';

/** The build of a copy that the running code belongs to. */
const building = /* @__PURE__ */ new Context<{ readonly guard: Guard; readonly build: Build }>();

/** By the root of the copy. */
const guards = /* @__PURE__ */ new WeakMap<Scope, Guard>();

/** The guards that watch each handle, since several copies of one container may be building. */
const watchers = /* @__PURE__ */ new WeakMap<Handle, Set<Guard>>();

/** Watches the originals of one copy, for as long as the copy has builds open. */
export class Guard {
  /** The copy's scope for each handle that a closure may hold: a container's, a scope's or a module's. */
  readonly #counterparts = new Map<Handle, Scope>();
  /** What needs the watch: builds, and `takeOver`. */
  readonly #reasons = new Set<object>();
  #stopObserving: (() => void)[] = [];

  constructor(original: Scope, copy: Scope) {
    const copies = copy.lineage();
    const sources = original.lineage();
    for (const [depth, scope] of sources.entries()) {
      for (const handle of handlesOn(scope)) this.#counterparts.set(handle, copies[depth]);
    }
    // The closures in a copy of a copy hold the first container.
    const earlier = guards.get(sources[0]);
    for (const [handle, scope] of earlier ? earlier.#counterparts : []) {
      if (sources.includes(scope)) this.#counterparts.set(handle, copies[sources.indexOf(scope)]);
    }
    guards.set(copies[0], this);
    observe(copy, this.#followBuilds());
  }

  /** For an original that nobody else holds: sends its reads to the copy at all times, until the result is called. */
  takeOver(): () => void {
    this.#watchFor(this);
    return () => this.#release(this);
  }

  #followBuilds(): Observer {
    const outer: (typeof building.current)[] = [];
    return {
      enter: (build) => {
        outer.push(building.current);
        building.current = { guard: this, build };
        this.#watchFor(build);
      },
      leave: (build) => {
        building.current = outer.pop();
        if (build.isFinished) this.#release(build);
      },
      settle: (build) => this.#release(build),
    };
  }

  #watchFor(reason: object): void {
    const isFirst = this.#reasons.size === 0;
    this.#reasons.add(reason);
    if (!isFirst) return;
    const roots = new Set<Scope>();
    for (const handle of this.#counterparts.keys()) {
      watchers.set(handle, (watchers.get(handle) ?? new Set<Guard>()).add(this));
      Guard.#redirect(handle);
      roots.add(scopeFactsOf(handle.scope).root);
    }
    const refuser: Observer = {
      read: (slot) => this.#refuse(factsOf(slot).key),
      miss: (key) => this.#refuse(key),
      enter: (build) => this.#refuse(build.key),
    };
    this.#stopObserving = [...roots].map((root) => observe(root, refuser));
  }

  #release(reason: object): void {
    if (!this.#reasons.delete(reason) || this.#reasons.size > 0) return;
    for (const stop of this.#stopObserving) stop();
    for (const handle of this.#counterparts.keys()) {
      const others = watchers.get(handle)!;
      others.delete(this);
      if (others.size === 0) interceptReads(handle, undefined);
    }
  }

  /** The build of this copy that the running code belongs to. A timer that a factory has set outlives its build. */
  get #build(): Build | undefined {
    const { guard, build } = building.current ?? {};
    return guard === this && !build!.isFinished ? build : undefined;
  }

  static #redirect(handle: Handle): void {
    interceptReads(handle, (dependency, mode, read) => {
      const guard = [...watchers.get(handle)!].find((each) => each.#build ?? each.#reasons.has(each));
      if (guard === undefined) return read();
      return ownHandleOf(guard.#counterparts.get(handle)!).derive({ build: guard.#build }).read(dependency, mode);
    });
  }

  /** Hears of what reaches the original all the same: through a view, another scope or `newInstance`. */
  #refuse(id: Key): void {
    const build = this.#build;
    if (build === undefined) return;
    const message =
      `While a copy built ${quote(build.key)}, that asked the original container for ${quote(id)}, ` +
      'and would have got the real service. Use the container that the factory is given, not one from its closure.';
    throw new ContainerError('ORIGINAL_READ', message, { id, path: pathTo(build, id) });
  }
}

/** The scope's own handle, and those of the modules that have defined or extended something in it. */
function handlesOn(scope: Scope): Handle[] {
  const authors = slotsOf(scope)
    .map(factsOf)
    .flatMap(({ author, extensions }) => [author, ...extensions.map((extension) => extension.author)]);
  const theirs = authors.flatMap((author) => (author?.handle as Handle | undefined) ?? []);
  return [ownHandleOf(scope), ...theirs.filter((handle) => handle.scope === scope)];
}

/** Runs a read of an original that is meant to get the real service. */
export function unguarded<T>(read: () => T): T {
  const outer = building.current;
  building.current = undefined;
  try {
    return read();
  } finally {
    building.current = outer;
  }
}
