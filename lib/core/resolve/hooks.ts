/** Where the optional entry points take part in resolution. */
import type { Definition } from '../model/definition.js';
import { Marker, type Dependency } from '../model/markers.js';
import type { Scope, Slot } from '../registry/scope.js';
import type { Undo } from '../support/undo.js';
import type { Key } from '../types/index.js';
import type { Build } from './build.js';
import type { Handle } from './handle.js';
import type { Mode } from './pending.js';

/** Gives a service with no look-up and no guard; see links.ts. */
export type Unguarded = () => unknown;

export type Prove = (dependency: Dependency) => Unguarded | undefined;

/** A marker that reads itself. One that is like `ref` or `optional` has their `kind`. */
export abstract class CustomMarker extends Marker {
  abstract read(handle: Handle, mode: Mode): unknown;

  /** For a marker whose target is in no scope of `handle`: what `newInstance` gives in place of `read`. */
  readAnew?(handle: Handle, args: readonly unknown[]): unknown;

  /** For a marker that chooses among keys: its choice. With none, `read` builds nothing. */
  match?(handle: Handle): Dependency | undefined;

  /** What can stand in for `read` until the container changes, if anything can. */
  prove?(handle: Handle, prove: Prove): Unguarded | undefined;
}

/** What autowiring adds to a scope. */
export interface Wiring {
  /** A definition for a key that has none. */
  supply(key: Key, reader: Handle): Definition | undefined;
  /** The definition of a class, with all that autowiring knows of it. */
  complete(definition: Definition, slot: Slot): Definition;
  /** The same, with `args` after its dependencies. */
  completeWith(definition: Definition, slot: Slot, args: readonly unknown[]): Definition;
  /** What puts its rules back as they are now. */
  snapshot(): Undo;
  /** Gives `scope`, of another container, the same rules. */
  copyTo(scope: Scope): void;
}

/** A step for every service of a scope and the scopes below. It comes after the service's own extensions. */
export interface AddedStep {
  /** `replace` takes a result as if an extension had returned it, and gives the service. */
  run(build: Build, replace: (result: unknown) => unknown): void;
  /** The same around a fresh service that is built with no guard, and so has no Build. */
  wrap(slot: Slot, create: Unguarded): Unguarded;
  /** Gives `scope`, of another container, the same step. It goes by the clock, so the copy keeps the times of locks. */
  copyTo(scope: Scope): void;
}

export interface Hooks {
  readonly wiring?: Wiring;
  readonly addedStep?: AddedStep;
}

/** The hooks that were set on `scope` itself. */
export function hooksOf(scope: Scope): Hooks | undefined {
  return scope.hooks;
}

/** The nearest scope, this one included, that has the hook. */
export function scopeWith(hook: keyof Hooks, start: Scope): Scope | undefined {
  let scope: Scope | undefined = start;
  while (scope && !hooksOf(scope)?.[hook]) scope = scope.parent;
  return scope;
}

export function wiringOf(start: Scope): Wiring | undefined {
  const scope = scopeWith('wiring', start);
  return scope && hooksOf(scope)!.wiring;
}

export function addedStepOf(start: Scope): AddedStep | undefined {
  const scope = scopeWith('addedStep', start);
  return scope && hooksOf(scope)!.addedStep;
}
