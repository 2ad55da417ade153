import type { Cell } from './cell.js';
import type { Definition } from './definition.js';
import type { Entry, Extension } from './entry.js';
import { CircularDependencyError, ContainerError } from './errors.js';
import { quote, type Key } from './names.js';
import type { Pending } from './pending.js';
import type { Store } from './store.js';

const MAX_DEPTH = 500;

/**
 * One run of a definition. Builds link to the build that asked for them, which gives errors their path.
 *
 * A build is open until it has finished and every async build that it read has closed. Services are
 * kept for disposal as their builds close, so each comes after what it depends on, even when it was
 * only handed a promise.
 */
export class Build {
  parent: Build | undefined;
  /** The nearest build, this one included, whose service will be kept. */
  keeper: Build | undefined;
  readonly stamp: number;
  readonly extensions: readonly Extension[];
  /** The service so far. */
  value: unknown = undefined;
  /** What extensions have wrapped on the way to `value`, and we made. */
  wrapped: unknown[] | undefined = undefined;
  /** Whether `value` was made here, and not handed in or read from another slot. */
  made = false;
  /** Fresh and fallback services read on the way. They are not ours, even if the factory returns one. */
  borrowed: unknown[] | undefined = undefined;
  /** Set once the build has to wait. */
  pending: Pending | undefined = undefined;
  finished = false;
  /** How many open builds this one has read, and who has read this one while it was open. */
  waitsFor = 0;
  readers: Build[] | undefined = undefined;

  constructor(
    readonly entry: Entry,
    readonly recipe: Definition,
    readonly store: Store,
    readonly cell: Cell | undefined,
  ) {
    const parent = store.family.current;
    let depth = 0;
    for (let above = parent; above !== undefined; above = above.parent) {
      if (above.entry === entry && above.store === store)
        throw new CircularDependencyError(entry.key, pathTo(parent, entry.key));
      depth++;
    }
    if (depth >= MAX_DEPTH) throw tooDeep(entry.key, pathTo(parent, entry.key));
    this.parent = parent;
    this.keeper = cell ? this : parent?.keeper;
    this.stamp = entry.stamp;
    this.extensions = entry.extensions;
  }

  get isOpen(): boolean {
    return !this.finished || this.waitsFor > 0;
  }

  /** Records that `reader` read this build while it was open. Throws if that would wait for ever. */
  readBy(reader: Build): void {
    const loop = routeFrom(this, reader);
    if (loop === undefined) {
      (this.readers ??= []).push(reader);
      reader.waitsFor++;
    } else if (!this.finished) {
      throw new CircularDependencyError(this.entry.key, [...pathTo(this.parent), ...loop, this.entry.key]);
    }
  }
}

/** The keys of the builds that led to `build`, outermost first, then `more`. */
export function pathTo(build: Build | undefined, ...more: Key[]): Key[] {
  const path: Key[] = [];
  for (; build !== undefined; build = build.parent) path.push(build.entry.key);
  return [...path.reverse(), ...more];
}

/** The keys along which `start` waits for `end`, if it does. */
function routeFrom(start: Build, end: Build): Key[] | undefined {
  const next = new Map<Build, Build | undefined>([[end, undefined]]);
  for (const build of next.keys()) {
    if (build === start) {
      const route: Key[] = [];
      for (let step: Build | undefined = start; step; step = next.get(step)) route.push(step.entry.key);
      return route;
    }
    for (const reader of [build.parent, ...(build.readers ?? [])]) {
      if (reader && !next.has(reader)) next.set(reader, build);
    }
  }
  return undefined;
}

function tooDeep(id: Key, path: Key[]): ContainerError {
  const message = `${quote(id)} is more than ${MAX_DEPTH} dependencies deep. Look for a factory that never stops asking, or read the deeper services first.`;
  return new ContainerError('TOO_DEEP', message, { id, path });
}
