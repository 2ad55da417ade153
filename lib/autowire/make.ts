/** Builds that leave the slot's own service alone. They still run its extensions and meet its restrictions. */
import { ContainerError, type Key } from '../core/index.js';
import {
  assertKey,
  Context,
  Definition,
  Mode,
  pathTo,
  produce,
  quote,
  recipeOf,
  targetOf,
  type Dependency,
  type Entry,
  type Marker,
  type Store,
} from '../core/internal.js';
import { contextFor, type Autowirer } from './autowirer.js';
import { explainAsync } from './errors.js';
import { Redirected } from './markers.js';
import { redirect } from './recipe.js';
import type { CheckedRule } from './rules.js';

function run(entry: Entry, recipe: Definition, store: Store, mode: Mode): unknown {
  const { pending, value } = produce(entry, recipe, store, undefined, mode);
  return pending ? pending.give(mode, entry.key, store.family.current) : value;
}

/** A recipe that only calls `create`. */
function delegating({ kind, source }: Definition, create: () => unknown): Definition {
  return new Definition(kind, source, 'fresh', [], create);
}

/** One `make` with `deep`. A shared service is renewed once, so the new graph has the shape of the old one. */
class Renewal {
  /** Services may keep the container that they were given, and it must read as usual afterwards. */
  isOver = false;
  readonly #renewed = new Map<Entry, unknown>();

  /** `recipe`, changed to renew what it reads. */
  deepen(entry: Entry, recipe: Definition, store: Store): Definition {
    const context = new RenewingContext(contextFor(entry, store.contextFor(entry)), this);
    const inherited = entry.isInherited ? targetOf(entry) : undefined;
    if (inherited && !this.staysShared(inherited, context))
      return delegating(recipe, () => this.renew(inherited, store, Mode.Read));
    return recipe.dependencies
      ? redirect(recipe, () => context)
      : delegating(recipe, () => recipe.create!(context.container));
  }

  staysShared(entry: Entry, context: Context): boolean {
    const recipe = recipeOf(entry);
    return (
      recipe.isValue ||
      context.rules(entry.key).some(({ locked }) => locked) ||
      // `make` cannot wait for a new one.
      recipe.isAsync ||
      entry.build?.pending?.promise !== undefined ||
      // The ordinary read has the error for this.
      (recipe.lifetime === 'scoped' && context.store.parent === undefined)
    );
  }

  renew(entry: Entry, asker: Store, mode: Mode): unknown {
    if (this.#renewed.has(entry)) return this.#renewed.get(entry);
    const recipe = recipeOf(entry);
    const store = recipe.lifetime === 'shared' ? entry.store : asker;
    const service = run(entry, this.deepen(entry, recipe, store), store, mode);
    if (recipe.lifetime !== 'fresh') this.#renewed.set(entry, service);
    return service;
  }
}

class RenewingContext extends Context {
  constructor(
    { store, limits, view }: Context,
    readonly renewal: Renewal,
  ) {
    super(store, limits, view, false);
  }

  override read(dependency: Dependency, mode: Mode): unknown {
    const key = dependency as Key;
    const entry = this.renewal.isOver
      ? undefined
      : (this.find(key) ?? (typeof key === 'function' ? this.supply(key) : undefined));
    if (entry === undefined || this.renewal.staysShared(entry, this)) return super.read(dependency, mode);
    return this.conceal(this.renewal.renew(entry, this.store, mode));
  }
}

function notBuildable(id: Key, reason: string, { family }: Store): ContainerError {
  return new ContainerError('NOT_BUILDABLE', `Cannot make ${quote(id)}: ${reason}`, {
    id,
    path: pathTo(family.current, id),
  });
}

function entryOf(key: Key, context: Context): Entry {
  const entry = context.find(key) ?? context.supply(key);
  if (entry) return entry;
  throw context.has(key)
    ? notBuildable(key, 'it comes from the fallback. Make it in the container that defines it.', context.store)
    : context.notFound(key);
}

/** What the caller gave is read as the caller would read it, even if the class is defined where more can be seen. */
function pinned(given: CheckedRule, context: Context): CheckedRule {
  const pin = <K>(markers: ReadonlyMap<K, Marker>): Map<K, Marker> =>
    new Map([...markers].map(([key, marker]) => [key, new Redirected(marker, () => context)]));
  return context.limits ? { ...given, args: pin(given.args), properties: pin(given.properties) } : given;
}

export function make(autowirer: Autowirer, key: Key, given: CheckedRule | undefined, isDeep: boolean): unknown {
  const { store } = autowirer;
  const { context } = store;
  assertKey(key);
  store.assertOpen(key);
  const renewal = isDeep ? new Renewal() : undefined;

  const build = (entry: Entry): unknown => {
    const definition = entry.definition!;
    const { kind } = definition;
    if (kind === 'alias') {
      const target = targetOf(entry);
      if (target)
        return run(
          entry,
          delegating(definition, () => build(target)),
          store,
          Mode.Read,
        );
    }
    if (kind !== 'class' && kind !== 'factory')
      throw notBuildable(
        entry.key,
        `it is ${definition.isValue ? 'a value' : 'an alias of nothing that can be built'}. Assign a class to it.`,
        store,
      );
    if (kind === 'factory' && given)
      throw notBuildable(
        entry.key,
        'it has a factory, which takes no args or properties. Assign a class to it.',
        store,
      );
    const recipe =
      kind === 'class' ? autowirer.complete(definition, entry, given && pinned(given, context)) : definition;
    return run(entry, renewal ? renewal.deepen(entry, recipe, store) : recipe, store, Mode.Read);
  };

  try {
    return context.conceal(build(entryOf(key, context)));
  } catch (error) {
    throw explainAsync(error, `make ${quote(key)}`, context, 'await it yourself and pass it in args');
  } finally {
    if (renewal) renewal.isOver = true;
  }
}
