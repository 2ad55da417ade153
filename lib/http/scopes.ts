// All that request scopes and controllers need from the inside of the core. No other file here reaches into it.
import type { Class } from '../core/index.js';
import {
  assign,
  dispose,
  factsOf,
  handleOf,
  lifetimeOf,
  Mode,
  ownSlotOf,
  Pending,
  withLifetime,
  type Handle,
} from '../core/internal.js';

/** The inside of a container, a read-only view or a request's scope. The other files only pass it around. */
export type Scope = Handle;

/** A controller in a box, so that a promise cannot mistake one with a `then` method for a promise. */
export interface Built {
  readonly controller: object;
}

/** Builds a controller in a request's scope. It gives a promise only if a dependency is still on its way. */
export type ControllerBuilder = (scope: Scope) => Built | Promise<Built>;

/** The inside of what a user gave `caller`. Throws if that is no container. */
export function scopeOf(container: unknown, caller: string): Scope {
  return handleOf(container, caller);
}

/** The handle that user code is given. */
export function containerOf(scope: Scope): unknown {
  return scope.container;
}

/** Whether a scope opened on `opened` shows the services of `wanted`, and none that `wanted` hides. */
export function serves(opened: Scope, wanted: Scope): boolean {
  return opened === wanted || (opened.limits === wanted.limits && opened.scope.lineage().includes(wanted.scope));
}

/** What `createScope({ request })` does, without the cost of a new Proxy's first call. */
export function openRequestScope(parent: Scope, request: object): Scope {
  const scope = parent.openScope();
  assign(scope, 'request', request);
  return scope;
}

export function disposeScope(scope: Scope): Promise<void> {
  return dispose(scope.scope);
}

/** Puts `value` in the scope under `key`, unless the scope itself already defines that key. */
export function provide(scope: Scope, key: Class, value: object): void {
  const slot = ownSlotOf(scope.scope, key);
  if (slot === undefined || factsOf(slot).definition === undefined) assign(scope, key, value);
}

/** The container's own definition of a controller is used, unless it would share one between requests. */
export function controllerBuilder(type: Class): ControllerBuilder {
  const definition = withLifetime('scoped', type);
  return (scope) => {
    const slot = scope.find(type);
    if (slot === undefined || lifetimeOf(slot) === 'shared') assign(scope, type, definition);
    const built = scope.read(type, Mode.Wait);
    if (built instanceof Pending) return built.done.then(() => ({ controller: built.value as object }));
    return { controller: built as object };
  };
}
