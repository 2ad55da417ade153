import { Context, contextOf, findContext } from './context.js';
import { invalidArgument } from './errors.js';
import { Family } from './family.js';
import { isSource } from './functions.js';
import { assertKey } from './keys.js';
import { assignAll } from './members.js';
import { describeValue } from './names.js';
import { assertOptions } from './options.js';
import { INSPECT, print } from './probes.js';
import { Store } from './store.js';
import type * as types from './types/index.js';

function assertFallback(fallback: types.Source | undefined): void {
  if (fallback !== undefined && !isSource(fallback)) {
    throw invalidArgument(`The fallback must have get and has, but it is ${describeValue(fallback)} without them.`);
  }
}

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
    assertFallback(options.fallback);
    const store = new Store(new Family(this, options.fallback, options.lockOnUse === true));
    return assignAll(store.context, values) as this;
  }

  // Node looks for this on the Proxy's target, without going through the traps.
  [INSPECT](): string {
    return print(findContext(this));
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
  const { store, limits, build } = contextOf(container, 'readOnly');
  if (keys !== undefined && (typeof keys === 'string' || typeof keys?.[Symbol.iterator] !== 'function')) {
    throw invalidArgument(`readOnly takes a list of keys, not ${describeValue(keys)}: readOnly(c, ['logger']).`);
  }
  const visible = keys && new Set<types.Key>(keys);
  visible?.forEach((key) => assertKey(key));
  const view = new Context(store, visible ? { keys: visible, depth: store.depth, outer: limits } : limits, undefined);
  view.view = view;
  view.build = build;
  return view.container as never;
}
