/**
 * Declared dependencies link slot to slot. After its first build, a fresh or scoped service of the container gets its
 * arguments with no look-up by name. If all below a fresh one is built already or just as fresh, there can be no cycle
 * and nothing to wait for, so it needs no guard either, until the container next changes.
 */
import type { Dependency } from '../model/markers.js';
import type { Scope, Slot } from '../registry/scope.js';
import type { Key } from '../types/index.js';
import { stackOf } from './build.js';
import { injectDependencies } from './create.js';
import { handleFor, type Handle } from './handle.js';
import { addedStepOf, CustomMarker, type Unguarded } from './hooks.js';
import { make, maker } from './make.js';
import { Mode } from './pending.js';
import type { Supplier } from './supplier.js';

type Supply = (slot: Slot, scope: Scope, mode: Mode) => unknown;

/** Gives `supplier` a create step that follows links. */
export function link(slot: Slot, supplier: Supplier, supply: Supply): void {
  const { definition } = supplier;
  if (definition.kind === 'alias') return;
  const stack = stackOf(slot.scope);
  const create = maker(
    definition,
    definition.dependencies!.map((dependency) => linkTo(dependency, slot, supply)),
  );
  supplier.create = (build, mode) => {
    const mayFollowLinks = mode !== Mode.Wait && build.scope.limits === undefined && stack.observers === undefined;
    return mayFollowLinks ? create(build.scope) : injectDependencies(build, mode);
  };
}

function linkTo(dependency: Dependency, from: Slot, supply: Supply): (scope: Scope) => unknown {
  const byName = (scope: Scope): unknown => handleFor(from, scope, from.author).read(dependency, Mode.Inject);
  const slot = from.scope.find(dependency as Key);
  // A view must get to hide a service that is the container.
  if (slot === undefined || slot.service instanceof from.scope.common.target.constructor) return byName;
  return (scope) => {
    if (slot.mayBeShadowed && scope.find(slot.key) !== slot) return byName(scope);
    if (slot.isReady) return slot.service;
    return slot.definition === undefined ? byName(scope) : supply(slot, scope, Mode.Inject);
  };
}

/** Finds out whether a fresh service of the container, which has just been built, needs no guard from now on. */
export function prove(slot: Slot, supplier: Supplier): void {
  const { scope } = slot;
  const stack = stackOf(scope);
  if (stack.observers || scope.state !== 'open') return;
  slot.unguarded = unguardedOf(slot, supplier) ?? null;
  (stack.provedSlots ??= []).push(slot);
}

function unguardedOf(slot: Slot, { definition }: Supplier): Unguarded | undefined {
  if (slot.extensions.length > 0 || slot.rules.restrictions.length > 0) return undefined;
  const handle = handleFor(slot, slot.scope, slot.author);
  const dependencies = definition.dependencies!;
  const sources = dependencies.map((dependency) => proveOne(dependency, handle));
  if (!sources.every((source) => source !== undefined)) return undefined;

  let create = definition.kind === 'alias' ? sources[0] : (maker<void>(definition, sources) as Unguarded);
  if (sources.length > 4 && dependencies.every((dependency) => handle.find(dependency as Key)?.isReady)) {
    const args = sources.map((source) => source());
    create = () => make(definition, args);
  }
  return addedStepOf(slot.scope)?.wrap(slot, create) ?? create;
}

function proveOne(dependency: Dependency, handle: Handle): Unguarded | undefined {
  if (dependency instanceof CustomMarker) return dependency.prove?.(handle, (inner) => proveOne(inner, handle));
  const slot = handle.find(dependency as Key);
  if (!slot?.isReady) return slot?.unguarded ?? undefined;
  const { service } = slot;
  return () => service;
}
