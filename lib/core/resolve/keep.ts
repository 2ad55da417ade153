/** The last step of a shared or scoped service: into the cache, and into its owner's list. */
import { hasDisposer } from '../instances/disposers.js';
import { Instance, instancesOf } from '../instances/instance.js';
import type { Lifetime } from '../model/definition.js';
import { disown } from '../registry/assigned-values.js';
import type { Scope } from '../registry/scope.js';
import { isObject } from '../support/names.js';
import { isNotOwned, type Build } from './build.js';

export function cacheInstance(instance: Instance, lifetime: Lifetime, scope: Scope): void {
  const { slot } = instance;
  if (lifetime === 'scoped') return instancesOf(scope).cacheScoped(instance);
  if (slot.assignedAt !== instance.assignedAt) return;
  slot.instance = instance;
  slot.isReady = false;
}

/** Lets later readers find `build`, and wait for it if they must. */
export function cacheBuild(build: Build): Instance {
  if (build.instance === undefined) {
    build.instance = new Instance(build.slot, build.assignedAt);
    cacheInstance(build.instance, build.definition.lifetime, build.scope);
  }
  build.instance.build = build;
  return build.instance;
}

export function cacheService(build: Build): void {
  const instance = cacheBuild(build);
  instance.isBuilt = true;
  instance.service = build.service;
  instance.base = undefined;
}

/** A failed build leaves nothing in the cache, so that the next read tries again. */
export function uncacheBuild(build: Build): void {
  if (build.instance !== undefined) build.instance.build = undefined;
  build.instance = undefined;
}

/** Lists what a closed build has made as its scope's to dispose, innermost first. */
export function listServices(build: Build): void {
  const { instance, wrapped } = build;
  let inner = instance?.inner;
  if (wrapped !== undefined) for (const service of wrapped) inner = listApart(build, service, inner);
  if (instance === undefined) {
    if (build.isOwned) listApart(build, build.service, inner);
    return;
  }
  instance.inner = inner;
  if (build.isOwned) list(build, instance);
  // Reads of an async service give its promise, which the build holds.
  if (build.wait?.pending?.promise !== undefined) return;
  instance.build = undefined;
  markReady(instance);
}

/** Lists a service that is not the cached one: an extension wrapped it, or the build then failed. */
function listApart(build: Build, service: unknown, inner: Instance | undefined): Instance | undefined {
  const hasFailed = build.instance === undefined;
  // What an extension failed on, or a restriction refused, matters only if it may hold a connection.
  if (hasFailed && !(isObject(service) && hasDisposer(build.scope, build.slot, service))) return inner;
  const instance = new Instance(build.slot, hasFailed ? -build.assignedAt : build.assignedAt);
  instance.service = service;
  instance.inner = inner;
  list(build, instance);
  return instance;
}

function list(build: Build, instance: Instance): void {
  // Nor does it become ours when another key returns it.
  if (isNotOwned(build, instance.service)) return disown(build.scope, instance.service);
  instance.madeFrom = build.madeFrom;
  instancesOf(build.scope).list(instance);
}

/** Lets reads of one of the container's shared services skip everything but the slot. */
export function markReady(instance: Instance): void {
  const { slot } = instance;
  if (slot.instance !== instance || slot.scope.parent !== undefined || slot.scope.state !== 'open') return;
  slot.service = instance.service;
  slot.isReady = true;
}
