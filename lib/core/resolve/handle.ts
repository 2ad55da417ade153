/** What this floor needs of a handle. access/ makes the handles, and their Proxies. */
import type { Author } from '../model/author.js';
import type { Dependency } from '../model/markers.js';
import type { Limits, Scope, Slot } from '../registry/scope.js';
import { viewpointOf, type Viewpoint } from '../registry/viewpoint.js';
import type { Key } from '../types/index.js';
import type { Build } from './build.js';
import type { Mode } from './pending.js';

/** Takes over the reads of a handle. `read` does the usual one. */
export type Interceptor = (dependency: Dependency, mode: Mode, read: () => unknown) => unknown;

/** How a derived handle differs from the one that it comes from. */
export interface HandleTraits {
  readonly limits?: Limits;
  readonly isView?: boolean;
  readonly author?: Author;
  readonly build?: Build;
  readonly interceptor?: Interceptor;
}

/** What is behind a container, a scope, a view, a module's container or an async factory's. */
export interface Handle extends Viewpoint {
  /** The Proxy that users hold. */
  readonly container: object;
  /** On whose behalf it changes slots. */
  author: Author | undefined;
  /** The async build that it reads for, until that has succeeded. */
  build: Build | undefined;
  /** The key of the latest `extend`, until the next assignment by index. */
  lastExtended: Key | undefined;
  readonly isReadOnly: boolean;
  read(dependency: Dependency, mode: Mode): unknown;
  /** A plain read of a slot that `find` gave. */
  readSlot(slot: Slot): unknown;
  /** Another handle on the same scope. */
  derive(traits: HandleTraits): Handle;
  /** The handle of a new scope below this one. */
  openScope(): Handle;
}

/** The handle that a scope was made with. */
export function ownHandleOf(scope: Scope): Handle {
  return scope.handle as Handle;
}

/** What is behind `value`, if it is a container, a scope or a view. */
export function findHandle(value: unknown): Handle | undefined {
  return viewpointOf(value) as Handle | undefined;
}

/** The handle for a factory or an extension that `author` put in `slot`, when it runs against `scope`. */
export function handleFor(slot: Slot, scope: Scope, author: Author | undefined): Handle {
  const own = ownHandleOf(scope);
  if (scope === slot.scope) return (author?.handle as Handle | undefined) ?? own;
  // A view's limits bind only what was defined through it.
  return slot.scope.limits === scope.limits ? own : own.derive({ limits: slot.scope.limits });
}
