/** `wiring.make`: builds that leave the slot's own service alone. They still run its extensions and restrictions. */
import { ContainerError, type Key } from '../core/index.js';
import {
  assertKey,
  assertReadable,
  buildOnce,
  conceal,
  currentPath,
  Definition,
  factsOf,
  findOrPropose,
  handleFor,
  isInherited,
  Mode,
  notFound,
  quote,
  recipeOf,
  scopeFactsOf,
  serviceFactsOf,
  targetOf,
  type Handle,
  type Marker,
  type Scope,
  type Slot,
} from '../core/internal.js';
import { dependencyHandleOf, type Autowirer } from './autowirer.js';
import { explainAsync } from './errors.js';
import { Redirected } from './markers.js';
import { redirect } from './recipe.js';
import type { CheckedRule } from './rules.js';

/** A recipe that only calls `create`. */
function delegating({ kind, source }: Definition, create: () => unknown): Definition {
  return new Definition(kind, source, 'fresh', [], create);
}

/** One `make` with `deep`. A shared service is renewed once, so the new graph has the shape of the old one. */
class Renewal {
  /** Services may keep the container that they were given, and it must read as usual afterwards. */
  isOver = false;
  readonly #renewed = new Map<Slot, unknown>();

  /** `recipe`, changed to renew what it reads. */
  deepen(slot: Slot, recipe: Definition, scope: Scope): Definition {
    const handle = this.#renewing(dependencyHandleOf(slot, handleFor(slot, scope, factsOf(slot).author)));
    const inherited = isInherited(slot) ? targetOf(slot) : undefined;
    if (inherited && !staysShared(inherited, handle))
      return delegating(recipe, () => this.#renew(inherited, scope, Mode.Read));
    return recipe.dependencies
      ? redirect(recipe, () => handle)
      : delegating(recipe, () => recipe.create!(handle.container));
  }

  #renewing(original: Handle): Handle {
    const handle: Handle = original.derive({
      interceptor: (dependency, mode, read) => {
        const key = dependency as Key;
        if (this.isOver) return read();
        const slot = typeof key === 'function' ? findOrPropose(handle, key) : handle.find(key);
        if (slot === undefined || staysShared(slot, handle)) return read();
        return conceal(handle, this.#renew(slot, handle.scope, mode));
      },
    });
    return handle;
  }

  #renew(slot: Slot, asker: Scope, mode: Mode): unknown {
    if (this.#renewed.has(slot)) return this.#renewed.get(slot);
    const recipe = recipeOf(slot);
    const scope = recipe.lifetime === 'shared' ? factsOf(slot).scope : asker;
    const service = buildOnce(slot, this.deepen(slot, recipe, scope), scope, mode);
    if (recipe.lifetime !== 'fresh') this.#renewed.set(slot, service);
    return service;
  }
}

function staysShared(slot: Slot, handle: Handle): boolean {
  const recipe = recipeOf(slot);
  if (recipe.isValue || handle.isLocked(factsOf(slot).key)) return true;
  // `make` cannot wait for a new one.
  if (recipe.isAsync || serviceFactsOf(slot).build?.wait?.pending?.promise !== undefined) return true;
  // The ordinary read has the error for this.
  return recipe.lifetime === 'scoped' && scopeFactsOf(handle.scope).parent === undefined;
}

function notBuildable(id: Key, reason: string, scope: Scope): ContainerError {
  return new ContainerError('NOT_BUILDABLE', `Cannot make ${quote(id)}: ${reason}`, {
    id,
    path: currentPath(scope, id),
  });
}

function slotOf(key: Key, handle: Handle): Slot {
  const slot = findOrPropose(handle, key);
  if (slot) return slot;
  if (!handle.has(key)) throw notFound(handle, key);
  throw notBuildable(key, 'it comes from the fallback. Make it in the container that defines it.', handle.scope);
}

/** What the caller gave is read as the caller would read it, even if the class is defined where more can be seen. */
function pinned(given: CheckedRule, handle: Handle): CheckedRule {
  const pin = <K>(markers: ReadonlyMap<K, Marker>): Map<K, Marker> =>
    new Map([...markers].map(([key, marker]) => [key, new Redirected(marker, () => handle)]));
  return handle.limits ? { ...given, args: pin(given.args), properties: pin(given.properties) } : given;
}

export function make(
  autowirer: Autowirer,
  handle: Handle,
  key: Key,
  given: CheckedRule | undefined,
  isDeep: boolean,
): unknown {
  const { scope } = handle;
  assertKey(key);
  assertReadable(scope, key);
  const renewal = isDeep ? new Renewal() : undefined;

  const build = (slot: Slot): unknown => {
    const { key: id, definition } = factsOf(slot);
    const { kind, isValue } = definition!;
    const target = kind === 'alias' ? targetOf(slot) : undefined;
    if (target)
      return buildOnce(
        slot,
        delegating(definition!, () => build(target)),
        scope,
        Mode.Read,
      );
    if (kind !== 'class' && kind !== 'factory') {
      const what = isValue ? 'a value' : 'an alias of nothing that can be built';
      throw notBuildable(id, `it is ${what}. Assign a class to it.`, scope);
    }
    if (kind === 'factory' && given) {
      throw notBuildable(id, 'it has a factory, which takes no args or properties. Assign a class to it.', scope);
    }
    const recipe =
      kind === 'class' ? autowirer.complete(definition!, slot, given && pinned(given, handle)) : definition!;
    return buildOnce(slot, renewal ? renewal.deepen(slot, recipe, scope) : recipe, scope, Mode.Read);
  };

  try {
    return conceal(handle, build(slotOf(key, handle)));
  } catch (error) {
    throw explainAsync(error, `make ${quote(key)}`, handle, 'await it yourself and pass it in args');
  } finally {
    if (renewal) renewal.isOver = true;
  }
}
