/** Checks that references lead somewhere, and not in a circle. */
import { formatPath, quote } from '../../core/internal.js';
import { findCycles } from '../../graph/cycles.js';
import { referencesOf, type Component } from './component.js';
import { graphOf, idsOf } from './graph.js';
import type { Place, Problems } from './place.js';

interface Declarations {
  readonly components: ReadonlyMap<string, Component>;
  readonly slots: readonly Place[];
  readonly locks: ReadonlyMap<string, Place>;
  readonly problems: Problems;
}

/**
 * For each reference and lock that has no component, a function that reports it.
 * An entry of `slots` declares an id that comes from outside.
 */
export function missingReferences({ components, slots, locks, problems }: Declarations): (() => void)[] {
  const declared = new Set([...components.keys(), ...slots.map((slot) => slot.at('id').text!)]);
  const references = [...components.values()]
    .flatMap(referencesOf)
    .filter(({ kind, name }) => kind === 'id' && !declared.has(name));
  const strayLocks = [...locks].filter(([id]) => !components.has(id));
  return [
    ...references.map(({ name, place }) => () => {
      const advice =
        problems.suggest(name, declared) || 'Add one, or list the id under "slots" if your code supplies it.';
      place.report(`${quote(`@id: ${name}`)} names no component. ${advice}`);
    }),
    ...strayLocks.map(([id, slot]) => () => {
      const advice = problems.suggest(id, components.keys()) || 'Add one, or remove the lock.';
      slot.at('id').report(`Cannot lock ${quote(id)}: it names no component. ${advice}`);
    }),
  ];
}

/** Reports each reference that closes a cycle. */
export function checkCycles(components: ReadonlyMap<string, Component>): void {
  for (const steps of findCycles(graphOf(components)).cycles) {
    const { place } = steps.findLast(({ edge }) => edge.reference)!.edge.reference!;
    const ids = idsOf(steps.map(({ node }) => node));
    place.report(`${quote(place.text!)} closes a cycle: ${formatPath([...ids, ids[0]])}. Remove one link.`);
  }
}
