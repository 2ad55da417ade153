import { pathTo, type Build } from './build.js';
import { findContext } from './context.js';
import { Definition, type Lifetime } from './definition.js';
import { buildDirectly } from './direct.js';
import type { Entry } from './entry.js';
import { captiveError, ContainerError } from './errors.js';
import { keyBehind, type Marker } from './marker.js';
import { quote, type Key } from './names.js';
import { Mode } from './pending.js';
import { link } from './plan.js';
import { isOurs, produce } from './produce.js';
import type { Store } from './store.js';

/** Gives the service of `entry` to a reader in `store`, building it if its lifetime calls for that. */
export function resolve(entry: Entry, store: Store, mode: Mode): unknown {
  const { current, observer } = store.family;
  observer?.read(entry, current);
  if (entry.warm) return entry.value;
  if (entry.plan !== undefined && store.parent === undefined) return borrow(current, entry.plan());

  const recipe = entry.recipe ?? recipeOf(entry);
  const home = homeOf(entry, recipe, store);
  const cell = recipe.lifetime === 'fresh' ? undefined : recipe.lifetime === 'shared' ? entry : home.cellOf(entry);
  if (cell?.build !== undefined) return give(cell.build, current, mode);
  if (cell?.filled) {
    entry.rewarm();
    return cell.value;
  }
  const isDirect =
    mode !== Mode.Wait && recipe.isSimple && entry.isPlain && entry.store.parent === undefined && home.isPlain();
  if (isDirect) return buildDirectly(entry, recipe, home, cell, mode);

  const build = produce(entry, recipe, home, cell, mode);
  if (cell === undefined) {
    entry.tentative = false;
    if (recipe.dependencies !== undefined && build.pending === undefined && store === entry.store) link(entry, recipe);
    borrow(current, build.pending ?? build.value);
  }
  return give(build, current, mode);
}

/** Runs the definition and its extensions again, and caches nothing. */
export function resolveAnew(entry: Entry, store: Store): unknown {
  const { current } = store.family;
  let recipe = recipeOf(entry);
  if (recipe.isValue) {
    const message = `${quote(entry.key)} is a value, so there is nothing to build again. Assign a factory or a class to it.`;
    throw new ContainerError('NOT_BUILDABLE', message, { id: entry.key, path: pathTo(current, entry.key) });
  }
  const home = homeOf(entry, recipe, store);
  if (recipe.kind === 'alias') recipe = anewAlias(entry, recipe, home);
  const build = produce(entry, recipe, home, undefined, Mode.Read);
  borrow(current, build.pending ?? build.value);
  return give(build, current, Mode.Read);
}

/** A new instance of an alias is a new instance of its target. */
function anewAlias(entry: Entry, recipe: Definition, store: Store): Definition {
  const target = targetOf(entry, store);
  return target ? new Definition('alias', recipe.source, 'fresh', [], () => resolveAnew(target, store)) : recipe;
}

export function give(build: Build, reader: Build | undefined, mode: Mode): unknown {
  if (build.isOpen && reader?.finished === false && isOurs(build)) build.readBy(reader);
  return build.pending ? build.pending.give(mode, build.entry.key, reader) : build.value;
}

export function borrow<T>(reader: Build | undefined, value: T): T {
  const keeper = reader?.keeper;
  if (keeper !== undefined) (keeper.borrowed ??= []).push(value);
  return value;
}

/** The container that a service is built against. A shared one never sees the scope that asks for it. */
function homeOf(entry: Entry, { lifetime }: Definition, store: Store): Store {
  if (lifetime === 'shared') return entry.store;
  if (lifetime === 'scoped' && store.parent === undefined) throw scopeRequired(entry.key, store.family.current);
  return store;
}

function scopeRequired(id: Key, reader: Build | undefined): ContainerError {
  const holder = reader?.keeper?.entry.key;
  const path = pathTo(reader, id);
  if (holder !== undefined) return captiveError(holder, path);
  return new ContainerError('SCOPE_REQUIRED', `${quote(id)} is scoped. Read it from a scope: c.createScope().`, {
    id,
    path,
  });
}

/** The definition as it will run. Autowiring completes a class's, and an extended alias lives as long as its target. */
export function recipeOf(entry: Entry): Definition {
  if (entry.recipe !== undefined) return entry.recipe;
  const definition = entry.definition!;
  if (definition.kind === 'alias' && entry.extensions.length > 0) {
    const lifetime = lifetimeOf(entry);
    const recipe = definition.with(lifetime ?? 'fresh');
    return lifetime ? (entry.recipe = recipe) : recipe;
  }
  const wiring = definition.kind === 'class' ? entry.store.wiring() : undefined;
  return (entry.recipe = wiring ? wiring.complete(definition, entry) : definition);
}

/** The entry that an alias points to for a reader in `store`, if that is one entry of this container. */
export function targetOf(entry: Entry, store = entry.store): Entry | undefined {
  const marker = entry.definition!.source as Marker;
  if (marker.kind === 'inherited') return entry.store.parent?.find(entry.key);
  const target = keyBehind(marker);
  const context = store.contextFor(entry);
  return target === undefined
    ? undefined
    : (context.find(target) ?? (marker.kind === 'ref' ? context.supply(target) : undefined));
}

/** The lifetime at the end of a chain of aliases; `undefined` while that is missing or the chain is a loop. */
export function lifetimeOf(entry: Entry): Lifetime | undefined {
  const chain = new Set([entry]);
  for (const step of chain) {
    if (step.definition!.kind !== 'alias') return recipeOf(step).lifetime;
    const target = targetOf(step);
    const key = step.isInherited ? step.key : keyBehind(step.definition!.source as Marker);
    if (target) chain.add(target);
    else if (key !== undefined && step.store.context.has(key)) return fallbackLifetime(step.store, key);
  }
  return undefined;
}

/** Only another slotbox container can tell us that a service is fresh. The rest count as shared. */
function fallbackLifetime(store: Store, key: Key): Lifetime {
  const context = findContext(store.family.fallback);
  if (context === undefined) return 'shared';
  const entry = context.find(key);
  return (entry ? lifetimeOf(entry) : fallbackLifetime(context.store, key)) === 'fresh' ? 'fresh' : 'shared';
}
