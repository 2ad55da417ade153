/**
 * The tuned path for a build with nothing around it: no extension, restriction, decorator, view or observer.
 * It is `produce` with those steps left out and the rest in one function, because in a chain of services
 * the depth of the call stack costs more than the work. Anything unusual rejoins `produce`.
 */
import { Build } from './build.js';
import type { Cell } from './cell.js';
import type { Definition } from './definition.js';
import type { Entry } from './entry.js';
import { isPromise } from './functions.js';
import { make, type Constructor } from './make.js';
import type { Dependency } from './marker.js';
import type { Key } from './names.js';
import { Mode } from './pending.js';
import { link, linksOf } from './plan.js';
import { fail, resume } from './produce.js';
import { borrow, give, resolve } from './resolve.js';
import type { Store } from './store.js';

export function buildDirectly(
  entry: Entry,
  recipe: Definition,
  store: Store,
  cell: Cell | undefined,
  mode: Mode,
): unknown {
  const { family } = store;
  const { dependencies: needs, create } = recipe;
  const Type = recipe.source as Constructor;
  const build = new Build(entry, recipe, store, cell);
  const reader = build.parent;
  let service: unknown;
  family.current = build;
  try {
    if (needs === undefined) service = create!(store.context.container);
    else if (create !== undefined || needs.length > 2) service = make(recipe, argumentsFor(build, needs));
    else if (needs.length === 2) service = new Type(argument(build, needs, 0), argument(build, needs, 1));
    else service = needs.length === 1 ? new Type(argument(build, needs, 0)) : new Type();
  } catch (error) {
    family.current = reader;
    fail(build, error);
    throw error;
  }
  family.current = reader;

  if (
    build.waitsFor > 0 ||
    build.borrowed !== undefined ||
    entry.stamp !== build.stamp ||
    !entry.isPlain ||
    isPromise(service)
  ) {
    resume(build, service);
    if (cell === undefined) borrow(reader, build.pending ?? build.value);
    return give(build, reader, mode);
  }
  build.finished = true;
  entry.tentative = false;
  if (cell === undefined) {
    if (needs !== undefined && store === entry.store) link(entry, recipe);
    return borrow(reader, service);
  }
  cell.filled = true;
  cell.value = service;
  store.keep(entry, service);
  if (cell === entry) entry.rewarm();
  return service;
}

function argument({ entry: owner, recipe, store }: Build, needs: readonly Dependency[], position: number): unknown {
  const key = needs[position] as Key;
  const entry =
    store.parent === undefined || owner.recipe !== recipe
      ? store.find(key)
      : (store.findInScopes(key) ?? linksOf(owner, needs)[position]);
  if (entry === undefined) return store.context.read(key, Mode.Inject);
  return entry.warm ? entry.value : resolve(entry, store, Mode.Inject);
}

function argumentsFor(build: Build, needs: readonly Dependency[]): unknown[] {
  const args = new Array<unknown>(needs.length);
  for (let i = 0; i < args.length; i++) args[i] = argument(build, needs, i);
  return args;
}
