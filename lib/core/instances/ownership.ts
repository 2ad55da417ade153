/** Decides which of the services in a scope's list are really the scope's to dispose, and with what. */
import type { Disposer } from '../model/rules.js';
import { assignedValuesOf } from '../registry/assigned-values.js';
import { keysOf } from '../registry/needs.js';
import type { Scope } from '../registry/scope.js';
import { viewpointOf } from '../registry/viewpoint.js';
import { isPlainObject } from '../support/functions.js';
import { isObject, quote } from '../support/names.js';
import { warnOnce } from '../support/warn.js';
import { ownDisposerOf, slotWithDisposer, type Method } from './disposers.js';
import { findInstance, instancesOf, type Instance } from './instance.js';
import { callOwnDisposer } from './node-objects.js';

/** Whether a parent of `scope` built `service`, or was given it as a value. */
export function belongsToParent(scope: Scope, service: object): boolean {
  for (let parent = scope.parent; parent; parent = parent.parent) {
    if (assignedValuesOf(parent).has(service) || instancesOf(parent).hasEverListed(service)) return true;
  }
  return false;
}

/** Whether a factory only passed on an assigned value, a parent's service or the container. */
function isPassedOn(scope: Scope, { service, builtAt }: Instance): boolean {
  if (!isObject(service)) return false;
  if ((assignedValuesOf(scope).get(service) ?? Infinity) <= builtAt) return true;
  const viewpoint = viewpointOf(service);
  if (viewpoint && (viewpoint.view === viewpoint || scope.lineage().includes(viewpoint.scope))) return true;
  return belongsToParent(scope, service);
}

/**
 * What disposes one service. There is nothing for one that has no disposer, or is someone else's.
 *
 * @param holders The instances that hold the service, oldest first. The first is the one that built it.
 */
export function disposerFor(scope: Scope, holders: readonly Instance[]): (() => unknown) | undefined {
  const [instance] = holders;
  const { service } = instance;
  const disposer = chooseDisposer(scope, holders);
  if (isPassedOn(scope, instance)) return undefined;
  if (disposer) return () => disposer(service);

  const method = ownDisposerOf(service);
  if (!method) return undefined;
  const others = othersServicesIn(scope, instance);
  if (others.some((other) => passesOn(service as object, method, other))) return undefined;
  if (others.some((other) => isSameClass(service as object, other) && belongsToParent(scope, other))) {
    warnOnce(
      scope.common,
      'SLOTBOX_MAYBE_BORROWED',
      `A scope disposes ${quote(instance.slot.key)}, which is of the same class as a parent's service that it was ` +
        'built from. If that closes what they share, return borrowed(service). If not, give the slot an onDispose.',
    );
  }
  return () => callOwnDisposer(service as object, method);
}

/** The `onDispose` of the first key that has one. Keys that got the service from a locked one have no say. */
function chooseDisposer(scope: Scope, holders: readonly Instance[]): Disposer | undefined {
  for (const instance of holders) {
    const slot = slotWithDisposer(scope, instance.slot);
    // A parent's `onDispose` would close the parent's service through what a scope has wrapped around it.
    if (slot && (slot.scope === scope || !wrapsParentService(instance))) return slot.rules.disposer;
    if (instance.slot.rules.lock) return undefined;
  }
  return undefined;
}

/** Whether it was built from the service that a parent shares under the same key. */
function wrapsParentService({ slot, needs }: Instance): boolean {
  const inherited = slot.scope.parent?.find(slot.key);
  return inherited?.recipe?.lifetime === 'shared' && needs.includes(slot.key);
}

/** What `instance` was built from, and must not close: parents' services, locked ones and assigned values. */
function othersServicesIn(scope: Scope, instance: Instance): object[] {
  const others = [instance.madeFrom];
  const keys = new Set(keysOf(instance.needs, scope).all);
  // The set grows while it is walked, by what aliases and fresh services need.
  for (const key of keys) {
    const slot = key === instance.slot.key ? instance.slot.scope.parent?.find(key) : scope.find(key);
    if (!slot) continue;
    const isShared = slot.recipe?.lifetime === 'shared';
    const isOthers = slot.scope !== scope || slot.rules.lock || slot.definition!.isValue;
    if (isShared && isOthers) others.push(findInstance(slot, scope)?.service);
    if (slot.recipe?.lifetime === 'fresh') for (const next of keysOf(slot.needs, scope).all) keys.add(next);
  }
  return others.filter(isObject);
}

function isSameClass(a: object, b: object): boolean {
  return !isPlainObject(a) && Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
}

/** Whether `method`, the disposer of `wrapper`, is just that of `inner`: copied, inherited or shown by a Proxy. */
function passesOn(wrapper: object, method: Method, inner: object): boolean {
  if (Object.prototype.isPrototypeOf.call(inner, wrapper)) return true;
  const innerMethod = ownDisposerOf(inner);
  if (!innerMethod) return false;
  const isOwnCopy = method === innerMethod && isPlainObject(wrapper);
  const looksAlike =
    method === innerMethod || method.name === `bound ${innerMethod.name}` || isSameClass(wrapper, inner);
  return isOwnCopy || (looksAlike && showsThrough(wrapper, inner));
}

/** A Proxy and a second object of the class look the same. Only the Proxy shows a property that `inner` gains. */
function showsThrough(wrapper: object, inner: object): boolean {
  const probe = Symbol();
  if (!Reflect.defineProperty(inner, probe, { value: true, configurable: true })) return false;
  try {
    return Reflect.get(wrapper, probe) === true;
  } finally {
    Reflect.deleteProperty(inner, probe);
  }
}
