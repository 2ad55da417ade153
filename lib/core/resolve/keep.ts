/** The last step of a shared or scoped service: into the cache, and into its owner's list. */
import { noteLateArrival } from '../instances/disposal.js';
import { hasDisposer } from '../instances/disposers.js';
import { Instance, instancesOf } from '../instances/instance.js';
import type { Lifetime } from '../model/definition.js';
import { disown } from '../registry/assigned-values.js';
import { changeSlot } from '../registry/change.js';
import type { Scope, Slot } from '../registry/scope.js';
import { isObject } from '../support/names.js';
import { isCurrent, isNotOwned, type Build } from './build.js';

export function cacheInstance(instance: Instance, lifetime: Lifetime, scope: Scope): void {
  const { slot } = instance;
  if (lifetime === 'scoped') return instancesOf(scope).cacheScoped(instance);
  if (!instance.isCurrent) return;
  slot.instance = instance;
  slot.isReady = false;
}

/** Lets later readers find `build`, and wait for it if they must. */
export function cacheBuild(build: Build): Instance {
  if (!build.instance) {
    build.instance = new Instance(build.slot, build.assignedAt);
    cacheInstance(build.instance, build.definition.lifetime, build.scope);
  }
  build.instance.build = build;
  return build.instance;
}

export function cacheService(build: Build): void {
  const instance = cacheBuild(build);
  instance.isBuilt = true;
  instance.builtAt = build.scope.common.clock;
  instance.service = build.service;
  if (build.progress) instance.base = undefined;
  confirm(build.slot);
}

/** What autowiring has supplied counts as defined once it has been built. */
export function confirm(slot: Slot): void {
  if (slot.isTentative) changeSlot(slot.scope, slot.key, { action: 'confirm' });
}

/** A failed build leaves nothing in the cache, so that the next read tries again. */
export function uncacheBuild(build: Build): void {
  if (build.instance) build.instance.build = undefined;
  build.instance = undefined;
}

/** Lists what a closed build has made as its scope's to dispose, innermost first. */
export function listServices(build: Build): void {
  const { instance, progress } = build;
  if (progress) for (const service of progress.wrapped) listApart(build, service);
  if (!instance) return build.isOwned ? listApart(build, build.service) : undefined;
  if (build.isOwned) list(build, instance);
  // Reads of an async service give its promise, which the build holds.
  if (build.wait?.pending?.promise) return;
  instance.build = undefined;
  markReady(instance);
}

/** Lists a service that is not the cached one: an extension wrapped it, or the build then failed. */
function listApart(build: Build, service: unknown): void {
  const cached = build.instance;
  const hasFailed = !cached;
  // What an extension failed on, or a restriction refused, matters only if it may hold a connection.
  if (hasFailed && !(isObject(service) && hasDisposer(build.scope, build.slot, service))) return;
  // A number of no assignment keeps the disposal of a failed product from blocking reads of the key.
  const instance = new Instance(build.slot, hasFailed ? -build.assignedAt : build.assignedAt);
  instance.service = service;
  instance.builtAt = cached?.builtAt ?? build.scope.common.clock;
  if (cached) [instance.inner, cached.inner] = [cached.inner, instance];
  list(build, instance);
}

function list(build: Build, instance: Instance): void {
  // Nor does it become ours when another key returns it.
  if (isNotOwned(build, instance.service)) return disown(build.scope, instance.service);
  const { scope, slot, progress } = build;
  // It was replaced on its way, so no read will give it again.
  if (!isCurrent(build) && !hasDisposer(scope, slot, instance.service)) return;
  if (progress) instance.madeFrom = progress.madeFrom;
  instancesOf(scope).list(instance);
  if (scope.state !== 'open') noteLateArrival(scope);
}

/** Lets reads of one of the container's shared services skip everything but the slot. */
export function markReady(instance: Instance): void {
  const { slot } = instance;
  if (slot.instance !== instance || slot.scope.parent || slot.scope.state !== 'open') return;
  slot.service = instance.service;
  slot.isReady = true;
}
