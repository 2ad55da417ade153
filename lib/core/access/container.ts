/** Where containers and read-only views come from. */
import { assertKey } from '../model/keys.js';
import { Scope, type Limits } from '../registry/scope.js';
import { BuildStack } from '../resolve/build.js';
import { findHandle, type Handle } from '../resolve/handle.js';
import { assertKeyList, assertOptions } from '../support/arguments.js';
import { invalidArgument } from '../support/errors.js';
import { isSource } from '../support/functions.js';
import { describeValue } from '../support/names.js';
import type * as types from '../types/index.js';
import { handleOf, handleOfNew } from './handle.js';
import { INSPECT, print } from './probes.js';
import { assignAll } from './writes.js';

/** A container whose ids and service types are the members of `Services`. Without them it takes anything. */
export type Container<Services extends object = types.Untyped> = types.Container<Services>;

/**
 * A dependency-injection container with index access.
 *
 * @example
 * const c = new Container();
 * c['name'] = 'David';                                   // a value
 * c['david'] = (c: Container) => new Person(c['name']);  // built on first read, then shared
 */
export const Container = class Container {
  constructor(values?: unknown, options: types.ContainerOptions = {}) {
    assertOptions(options, ['fallback', 'lockOnUse'], 'Container');
    const { fallback, lockOnUse } = options;
    if (fallback !== undefined && !isSource(fallback)) {
      throw invalidArgument(`The fallback must have get and has, but it is ${describeValue(fallback)} without them.`);
    }
    const root = new Scope(new BuildStack(this, fallback, lockOnUse === true));
    return assignAll(handleOfNew(root), values) as this;
  }

  // Node looks for this on the Proxy's target, without going through the traps.
  [INSPECT](): string {
    return print(findHandle(this));
  }
} as unknown as types.ContainerConstructor;

Object.freeze((Container as unknown as { prototype: object }).prototype);

/**
 * A view of `container` that only reads, and with `keys` only those. Hand it to code that must not change the wiring.
 * It can open scopes of its own, which see what the view sees.
 */
export function readOnly<S extends object = types.Untyped, K extends types.KeyOf<S> = types.KeyOf<S>>(
  container: types.Readable<S>,
  keys?: Iterable<K>,
): types.ReadOnlyContainer<types.Visible<S, K>> {
  const handle = handleOf(container, 'readOnly');
  if (keys !== undefined) assertKeyList(keys, 'readOnly', "readOnly(c, ['logger'])");
  return viewOf(handle, keys).container as never;
}

/** @param explain Says why a key that is not among `keys` cannot be read. */
export function viewOf(handle: Handle, keys?: Iterable<types.Key>, explain?: Limits['explain']): Handle {
  const visible = keys && new Set(keys);
  visible?.forEach((key) => assertKey(key));
  const limits = visible ? { keys: visible, depth: handle.scope.depth, outer: handle.limits, explain } : handle.limits;
  return handle.derive({ limits, isView: true, build: handle.build });
}
