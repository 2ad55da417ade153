/** Builds, and the stack of those that are running. The stack gives errors their path, and shows cycles. */
import type { Instance } from '../instances/instance.js';
import type { AuthoredExtension } from '../model/author.js';
import type { Definition } from '../model/definition.js';
import { Marker, type Dependency } from '../model/markers.js';
import { addNeed, LateNeed } from '../registry/needs.js';
import { RootState, type Scope, type Slot } from '../registry/scope.js';
import { isPlainAlias } from '../registry/slot.js';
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
  openReads: number;
  readonly readers: Build[];
  /** Tells the scope's disposal that it has closed. */
  onClose: (() => void) | undefined;
}

/** What only a build with steps needs; see steps.ts. */
export interface Progress {
  nextExtension: number;
  /** Whether `service` is no longer just what the definition gave. */
  isTouched: boolean;
  isBorrowed: boolean;
  /** What we made and extensions have since wrapped. */
  readonly wrapped: unknown[];
  /** What an extension wrapped that is not ours. */
  madeFrom: unknown;
}

/** One run of a definition. Every service that is built costs one, so what few need is in records of its own. */
export interface Build {
  readonly slot: Slot;
  readonly key: Key;
  readonly definition: Definition;
  /** The container or scope that it is built against. */
  readonly scope: Scope;
  /** Whether its service will be cached. */
  readonly isKept: boolean;
  /** The slot as it was at the start. It may be assigned again while this waits. */
  readonly assignedAt: number;
  readonly extensions: readonly AuthoredExtension[];
  /** The build that asked for this one. */
  asker: Build | undefined;
  /** The nearest build, this one included, whose service will be cached. */
  nearestKept: Build | undefined;
  readsSoFar: number;
  /** The service so far. */
  service: unknown;
  /** Whether `service` was made here, and not assigned or read from another slot. */
  isOwned: boolean;
  /** Whether it has its service, or has failed. */
  isFinished: boolean;
  /** Where it is cached, once it is. */
  instance: Instance | undefined;
  /** Fresh, borrowed and fallback services that it met. They are not ours, even if the factory returns one. */
  notOwned: unknown[] | undefined;
  progress: Progress | undefined;
  wait: Wait | undefined;
}

/** A build for whichever is running. It is a literal, which the engine makes faster than an instance. */
export function beginBuild(slot: Slot, definition: Definition, scope: Scope, isKept: boolean): Build {
  const asker = stackOf(scope).current;
  assertNoCycle(slot, scope, asker);
  const build: Build = {
    slot,
    key: slot.key,
    definition,
    scope,
    isKept,
    assignedAt: slot.assignedAt,
    extensions: slot.extensions,
    asker,
    nearestKept: asker?.nearestKept,
    readsSoFar: 0,
    service: undefined,
    isOwned: false,
    isFinished: false,
    instance: undefined,
    notOwned: undefined,
    progress: undefined,
    wait: undefined,
  };
  if (isKept) build.nearestKept = build;
  return build;
}

/** Whether the slot still holds what `build` is building. */
export function isCurrent(build: Build): boolean {
  return build.slot.assignedAt === build.assignedAt;
}

/** Each build of a definition tends to read the same keys in the same order, so one comparison is usually enough. */
export function noteRead(reader: Build | undefined, need: Dependency): void {
  if (reader !== undefined && reader.slot.needs[reader.readsSoFar++] !== need) noteNewRead(reader, need);
}

function noteNewRead(reader: Build, need: Dependency): void {
  if (!isCurrent(reader)) return;
  // What a late extension reads may be younger than the service.
  const isLate = reader.instance?.base !== undefined && !(need instanceof Marker);
  if (isLate) stackOf(reader.scope).hasLazyReads = true;
  addNeed(reader.slot, isLate ? new LateNeed(need) : need);
}

/** The guard: throws if building `slot` against `scope` for `asker` would never end. */
function assertNoCycle(slot: Slot, scope: Scope, asker: Build | undefined): void {
  let depth = 0;
  for (let above = asker; above !== undefined; above = above.asker) {
    if (above.slot === slot && above.scope === scope)
      throw new CircularDependencyError(slot.key, pathTo(asker, slot.key));
    depth++;
  }
  if (depth >= MAX_DEPTH) throw tooDeep(slot.key, pathTo(asker, slot.key));
}

export function progressOf(build: Build): Progress {
  return (build.progress ??= {
    nextExtension: 0,
    isTouched: false,
    isBorrowed: false,
    wrapped: [],
    madeFrom: undefined,
  });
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
  progressOf(build).isBorrowed = true;
  markNotOwned(build, isObject(service) ? service : new BorrowedPrimitive(service));
}

/** Whether `service`, which `build` has produced, is one that it was told is not ours. */
export function isNotOwned({ notOwned }: Build, service: unknown): boolean {
  if (!notOwned) return false;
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
  for (; build; build = build.asker) {
    // A plugin's export is an alias under the key of its target. Named twice, it would look like a loop.
    const isRepeat = build.key === path.at(-1) && isPlainAlias(build);
    if (!isRepeat) path.push(build.key);
  }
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
