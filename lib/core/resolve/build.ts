/** Builds, and the stack of those that are running. The stack gives errors their path, and shows cycles. */
import type { Instance } from '../instances/instance.js';
import type { AuthoredExtension } from '../model/author.js';
import type { Definition } from '../model/definition.js';
import type { Dependency } from '../model/markers.js';
import { addNeed } from '../registry/needs.js';
import { RootState, type Scope, type Slot } from '../registry/scope.js';
import { CircularDependencyError, ContainerError } from '../support/errors.js';
import { isObject, quote } from '../support/names.js';
import type { Key } from '../types/index.js';
import { settledValueOf, type Pending } from './pending.js';

const MAX_DEPTH = 500;

/** What only a build that has to wait needs; see waiting.ts. */
export interface Wait {
  /** Set if its own service is not ready. A factory may also hold a promise and return at once. */
  pending: Pending | undefined;
  /** How many open builds it has read, and who has read it while it was open. */
  openDependencies: number;
  readonly readers: Build[];
  /** Tells the scope's disposal that it has closed. */
  onClose: (() => void) | undefined;
}

/** What only a build with steps needs; see steps.ts. */
export interface Progress {
  nextExtension: number;
  /** Whether `service` is no longer just what the definition gave. */
  isTouched: boolean;
  /** What we made and extensions have since wrapped. */
  readonly wrapped: unknown[];
  /** What an extension wrapped that is not ours. */
  madeFrom: unknown;
}

/** One run of a definition. Every service that is built costs one, so what few need is in records of its own. */
export class Build {
  /** The nearest build, this one included, whose service will be cached. */
  nearestKept: Build | undefined;
  /** The slot as it was at the start. It may be assigned again while this waits. */
  readonly assignedAt: number;
  readonly extensions: readonly AuthoredExtension[];
  readsSoFar = 0;
  /** The service so far. */
  service: unknown = undefined;
  /** Whether `service` was made here, and not assigned or read from another slot. */
  isOwned = false;
  isFinished = false;
  /** Where it is cached, once it is. */
  instance: Instance | undefined = undefined;
  /** Fresh, borrowed and fallback services that it met. They are not ours, even if the factory returns one. */
  notOwned: unknown[] | undefined = undefined;
  progress: Progress | undefined = undefined;
  wait: Wait | undefined = undefined;

  /**
   * @param scope The container or scope that it is built against.
   * @param asker The build that asked for this one.
   */
  constructor(
    readonly slot: Slot,
    readonly definition: Definition,
    readonly scope: Scope,
    public asker: Build | undefined,
    isKept: boolean,
  ) {
    this.nearestKept = isKept ? this : asker?.nearestKept;
    this.assignedAt = slot.assignedAt;
    this.extensions = slot.extensions;
  }

  /** Whether its service will be cached. */
  get isKept(): boolean {
    return this.nearestKept === this;
  }

  get key(): Key {
    return this.slot.key;
  }

  /** Whether its slot still holds what it is building. */
  get isCurrent(): boolean {
    return this.slot.assignedAt === this.assignedAt;
  }

  /** Each build of a definition tends to read the same keys in the same order, so one comparison is usually enough. */
  noteRead(need: Dependency): void {
    if (this.slot.needs[this.readsSoFar++] !== need && this.isCurrent) addNeed(this.slot, need);
  }
}

/** The guard: throws if building `slot` against `scope` for `asker` would never end. */
export function assertNoCycle(slot: Slot, scope: Scope, asker: Build | undefined): void {
  let depth = 0;
  for (let above = asker; above !== undefined; above = above.asker) {
    if (above.slot === slot && above.scope === scope)
      throw new CircularDependencyError(slot.key, pathTo(asker, slot.key));
    depth++;
  }
  if (depth >= MAX_DEPTH) throw tooDeep(slot.key, pathTo(asker, slot.key));
}

export function progressOf(build: Build): Progress {
  return (build.progress ??= { nextExtension: 0, isTouched: false, wrapped: [], madeFrom: undefined });
}

/** Hears of reads and builds in a container and all its scopes. It may throw to stop one. */
export interface Observer {
  read?(slot: Slot, reader: Build | undefined, scope: Scope): void;
  /** A read of a key that has no slot: it is the fallback's, or missing. */
  miss?(key: Key, reader: Build | undefined): void;
  /** Around each synchronous stretch of a build. An async build has several, and then settles. */
  enter?(build: Build): void;
  leave?(build: Build): void;
  settle?(build: Build): void;
}

/** What this floor adds to the state of a container. */
export class BuildStack extends RootState {
  /** The build that is running at this moment. */
  current: Build | undefined = undefined;
  /** Absent while there is none. */
  observers: readonly Observer[] | undefined = undefined;
  /** The promises that the fallback gave. */
  fallbackPromises: WeakMap<Promise<unknown>, Pending> | undefined = undefined;

  /** Whether nobody needs to hear of a read. */
  get isIdle(): boolean {
    return this.current === undefined && this.observers === undefined;
  }
}

export function tellObservers(event: 'enter' | 'leave' | 'settle', build: Build): void {
  for (const observer of stackOf(build.scope).observers ?? []) observer[event]?.(build);
}

export function stackOf(scope: Scope): BuildStack {
  return scope.common as BuildStack;
}

/** Tells `observer` what happens in the container of `scope`, until the returned function is called. */
export function observe(scope: Scope, observer: Observer): () => void {
  const stack = stackOf(scope);
  stack.observers = [...(stack.observers ?? []), observer];
  stack.dropProofs();
  return () => {
    const others = stack.observers?.filter((other) => other !== observer);
    stack.observers = others?.length ? others : undefined;
  };
}

/** Notes that what `reader` is about to be given is not ours to dispose. */
export function markNotOwned<T>(reader: Build | undefined, service: T): T {
  const kept = reader?.nearestKept;
  if (kept !== undefined) (kept.notOwned ??= []).push(service);
  return service;
}

/** The same for the result of `borrowed`. */
export function markBorrowed(build: Build, service: unknown): void {
  markNotOwned(build, isObject(service) ? service : new BorrowedPrimitive(service));
}

/** Whether `service`, which `build` has produced, is one that it was told is not ours. */
export function isNotOwned({ notOwned }: Build, service: unknown): boolean {
  if (notOwned === undefined) return false;
  // A fresh 3 and the factory's own 3 are different things.
  if (!isObject(service))
    return notOwned.some((other) => other instanceof BorrowedPrimitive && other.value === service);
  return notOwned.some((other) => settledValueOf(other) === service);
}

class BorrowedPrimitive {
  constructor(readonly value: unknown) {}
}

/** The keys of the builds that led to `build`, outermost first, then `more`. */
export function pathTo(build: Build | undefined, ...more: Key[]): Key[] {
  const path: Key[] = [];
  for (; build !== undefined; build = build.asker) path.push(build.key);
  return [...path.reverse(), ...more];
}

/** The same for the build that is running. */
export function currentPath(scope: Scope, ...more: Key[]): Key[] {
  return pathTo(stackOf(scope).current, ...more);
}

function tooDeep(id: Key, path: Key[]): ContainerError {
  const message =
    `${quote(id)} is more than ${MAX_DEPTH} dependencies deep. ` +
    'Look for a factory that never stops asking, or read the deeper services first.';
  return new ContainerError('TOO_DEEP', message, { id, path });
}
