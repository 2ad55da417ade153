/** A slot's supplier: the steps that its builds go through. It is made on first use, and a change drops it. */
import type { Definition } from '../model/definition.js';
import type { Scope, Slot } from '../registry/scope.js';
import { isCurrent, type Build } from './build.js';
import { createFor, type Create } from './create.js';
import { recipeOf } from './recipes.js';
import { extensionsOf, stepsFor, type Step } from './steps.js';

export interface Supplier {
  readonly definition: Definition;
  /** links.ts may put a faster one in its place. */
  create: Create;
  readonly steps: readonly Step[];
  /** Whether links.ts may yet do something for it. */
  mayGetFaster: boolean;
}

export function supplierOf(slot: Slot): Supplier {
  return (slot.supplier as Supplier | undefined) ?? makeSupplier(slot);
}

function makeSupplier(slot: Slot): Supplier {
  const { key, extensions, scope } = slot;
  const definition = recipeOf(slot);
  const isLinkable = !scope.parent && definition.dependencies !== undefined;
  const supplier = {
    definition,
    create: createFor(definition),
    steps: stepsFor(key, extensions, scope),
    mayGetFaster: isLinkable && definition.lifetime !== 'shared',
  };
  // An alias whose target is missing has no lasting recipe yet.
  if (slot.recipe) slot.supplier = supplier;
  return supplier;
}

/** The steps as they are now, since a slot can change while its build runs or waits. */
export function stepsOf(build: Build): readonly Step[] {
  const { slot, scope } = build;
  const supplier = slot.supplier as Supplier | undefined;
  const isUsable = supplier !== undefined && isCurrent(build) && slot.scope.parent === undefined && addsNoSteps(scope);
  return isUsable ? supplier.steps : stepsFor(slot.key, extensionsOf(build), scope);
}

function addsNoSteps(start: Scope): boolean {
  for (let scope = start; scope.parent !== undefined; scope = scope.parent) {
    if (scope.hasRestrictions || scope.hooks !== undefined) return false;
  }
  return true;
}
