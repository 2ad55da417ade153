/** Builds that leave the slot's own service alone. They still run its extensions and meet its restrictions. */
import { ContainerError, type Key } from '../core/index.js';
import {
  assertKey, type Context, Definition, Mode, pathTo, produce, quote, targetOf,
  type Entry, type Marker, type Store,
} from '../core/internal.js';
import type { Autowirer } from './autowirer.js';
import { Redirected } from './markers.js';
import type { CheckedRule } from './rules.js';

function run(entry: Entry, recipe: Definition, store: Store, mode: Mode): unknown {
  const { pending, value } = produce(entry, recipe, store, undefined, mode);
  return pending ? pending.give(mode, entry.key, store.family.current) : value;
}

/** A recipe that only calls `create`. */
function delegating({ kind, source }: Definition, create: () => unknown): Definition {
  return new Definition(kind, source, 'fresh', [], create);
}

function notBuildable(id: Key, reason: string, { family }: Store): ContainerError {
  return new ContainerError('NOT_BUILDABLE', `Cannot make ${quote(id)}: ${reason}`, { id, path: pathTo(family.current, id) });
}

function entryOf(key: Key, context: Context): Entry {
  const entry = context.find(key) ?? context.supply(key);
  if (entry) return entry;
  throw context.has(key) ? notBuildable(key, 'it comes from the fallback. Make it in the container that defines it.', context.store) : context.notFound(key);
}

/** What the caller gave is read as the caller would read it, even if the class is defined where more can be seen. */
function pinned(given: CheckedRule, context: Context): CheckedRule {
  const pin = <K>(markers: ReadonlyMap<K, Marker>): Map<K, Marker> => new Map([...markers].map(([key, marker]) => [key, new Redirected(marker, () => context)]));
  return context.limits ? { ...given, args: pin(given.args), properties: pin(given.properties) } : given;
}

export function make(autowirer: Autowirer, key: Key, given: CheckedRule | undefined): unknown {
  const { store } = autowirer;
  const { context } = store;
  assertKey(key);
  store.assertOpen(key);

  const build = (entry: Entry): unknown => {
    const definition = entry.definition!;
    const { kind } = definition;
    if (kind === 'alias') {
      const target = targetOf(entry);
      if (target) return run(entry, delegating(definition, () => build(target)), store, Mode.Read);
    }
    if (kind !== 'class' && kind !== 'factory') throw notBuildable(entry.key, `it is ${definition.isValue ? 'a value' : 'an alias of nothing that can be built'}. Assign a class to it.`, store);
    if (kind === 'factory' && given) throw notBuildable(entry.key, 'it has a factory, which takes no args or properties. Assign a class to it.', store);
    const recipe = kind === 'class' ? autowirer.complete(definition, entry, given && pinned(given, context)) : definition;
    return run(entry, recipe, store, Mode.Read);
  };

  return context.conceal(build(entryOf(key, context)));
}
