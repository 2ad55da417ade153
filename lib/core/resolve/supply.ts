/** From a slot to its service: out of the cache, or through a new build. */
import { findInstance, instancesOf, type Instance } from '../instances/instance.js';
import type { Definition } from '../model/definition.js';
import type { Scope, Slot } from '../registry/scope.js';
import { captiveError, ContainerError } from '../support/errors.js';
import { quote } from '../support/names.js';
import type { Key } from '../types/index.js';
import { beginBuild, markNotOwned, pathTo, stackOf, noteRead, type Build } from './build.js';
import { injectDependencies } from './create.js';
import { confirm, markReady } from './keep.js';
import { link, prove } from './links.js';
import { disposedError } from './lookup.js';
import type { Mode } from './pending.js';
import { runBuild, runFromBase } from './run.js';
import { supplierOf, type Supplier } from './supplier.js';
import { serviceOrPromise } from './waiting.js';

/** The service of `slot` for a reader in `scope`. Whoever needs to know of the read hears of it. */
export function serviceOf(slot: Slot, scope: Scope, mode: Mode): unknown {
  const { current, observers } = stackOf(scope);
  noteRead(current, slot.key);
  if (observers !== undefined) tellOfRead(slot, current, scope);
  return slot.isReady ? slot.service : supply(slot, scope, mode);
}

function tellOfRead(slot: Slot, reader: Build | undefined, scope: Scope): void {
  for (const observer of stackOf(scope).observers!) observer.read?.(slot, reader, scope);
}

export function supply(slot: Slot, asking: Scope, mode: Mode): unknown {
  const reader = stackOf(asking).current;
  if (slot.unguarded && asking.parent === undefined) return markNotOwned(reader, slot.unguarded());

  const supplier = supplierOf(slot);
  const { definition } = supplier;
  const scope = homeOf(slot, definition, asking);
  const cached = definition.lifetime === 'fresh' ? undefined : findInstance(slot, scope);
  if (cached !== undefined && (cached.isBuilt || cached.build !== undefined)) {
    return cachedService(cached, scope, reader, mode);
  }
  return buildService(slot, supplier, scope, cached, mode);
}

/** @param empty What a failed build, or a late extension, has left in the cache. */
function buildService(slot: Slot, supplier: Supplier, scope: Scope, empty: Instance | undefined, mode: Mode): unknown {
  const { definition } = supplier;
  const reader = stackOf(scope).current;
  const isKept = definition.lifetime !== 'fresh';
  const build = beginBuild(slot, definition, scope, isKept);
  if (empty) build.instance = empty;
  if (empty?.base) runFromBase(build);
  else runBuild(build, supplier.create, mode);

  if (supplier.mayGetFaster) prepareNextBuild(build, supplier);
  if (!isKept) {
    confirm(slot);
    markNotOwned(reader, build.wait?.pending ?? build.service);
  }
  return serviceOrPromise(build, reader, mode);
}

function cachedService(instance: Instance, scope: Scope, reader: Build | undefined, mode: Mode): unknown {
  if (scope.state !== 'open' && instancesOf(scope).disposal?.hasDisposed(instance)) {
    throw disposedError(scope, instance.slot.key, 'it');
  }
  if (instance.build) return serviceOrPromise(instance.build as Build, reader, mode);
  markReady(instance);
  return instance.service;
}

/** A definition of the container that lists its dependencies, and will run again, is worth linking. */
function prepareNextBuild({ slot, scope, isKept, wait, progress }: Build, supplier: Supplier): void {
  if (slot.supplier !== supplier) return;
  if (supplier.create === injectDependencies) link(slot, supplier, supply);
  // A scoped service has gained all that it can.
  supplier.mayGetFaster = !isKept;
  // Only a build can wait, or take the mark that `borrowed` leaves.
  const needsBuild = isKept || wait !== undefined || progress?.isBorrowed;
  if (!needsBuild && scope === slot.scope && slot.unguarded === undefined) prove(slot, supplier);
}

/** The scope that a service is built against. A shared one never sees the scope that asks for it. */
export function homeOf(slot: Slot, { lifetime }: Definition, asking: Scope): Scope {
  if (lifetime === 'shared') return slot.scope;
  if (lifetime === 'scoped' && !asking.parent) throw scopeRequired(slot.key, stackOf(asking).current);
  return asking;
}

function scopeRequired(id: Key, reader: Build | undefined): ContainerError {
  const holder = reader?.nearestKept?.key;
  const path = pathTo(reader, id);
  if (holder !== undefined) return captiveError(holder, path);
  const message = `${quote(id)} is scoped. Read it from a scope: c.createScope().`;
  return new ContainerError('SCOPE_REQUIRED', message, { id, path });
}
