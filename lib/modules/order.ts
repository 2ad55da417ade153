/** The boot order of the added modules, and what can be wrong with their `requires`. */
import { ContainerError } from '../core/index.js';
import { describeValue, didYouMean, formatPath, invalidArgument, quote, warnOnce } from '../core/internal.js';
import { findCycles } from '../graph/cycles.js';
import type { ModuleRecord } from './record.js';
import type { Roster } from './roster.js';
import { mayBeNamedLate } from './shape.js';

export interface Ordering {
  ordered: ModuleRecord[];
  /** The modules whose `requires` cannot be met. */
  faults: Map<ModuleRecord, ContainerError>;
}

/** Keeps the order of adding, but moves what a module requires to just before it. */
export function order(roster: Roster): Ordering {
  const faults = new Map<ModuleRecord, ContainerError>();
  for (const record of roster.listed) {
    const requires = requiresIn(record, (record.source as { requires?: unknown }).requires);
    if (requires instanceof ContainerError) faults.set(record, requires);
    else record.requires = requires;
    for (const id of record.requires) warnIfAmbiguous(record, id, roster);
  }
  const { cycles, order: ordered } = findCycles<ModuleRecord, string>({
    nodes: roster.listed,
    edgesOf: (record) => record.requires,
    targetOf: (id) => roster.findListed(id),
  });
  for (const [position, record] of ordered.entries()) {
    const id = record.requires.find((other) => !roster.findListed(other));
    // An earlier class may turn out to have the id. The module's own turn will tell.
    if (id !== undefined && !ordered.slice(0, position).some(({ source }) => mayBeNamedLate(source)))
      faults.set(record, missing(record, id, roster));
  }
  for (const steps of cycles) {
    const error = loop(steps.map(({ node }) => node.id));
    for (const { node } of steps) faults.set(node, error);
  }
  return { ordered, faults };
}

function warnIfAmbiguous(record: ModuleRecord, id: string, roster: Roster): void {
  const [namesake] = roster.namesakesOf(id);
  if (namesake === undefined) return;
  warnOnce(
    record.source,
    'SLOTBOX_AMBIGUOUS_MODULE',
    `Module ${quote(record.id)} requires ${quote(id)}, which could also mean ${quote(namesake.id)}. ` +
      'It gets the first. Give the one that it means an id.',
  );
}

export function requiresIn({ id }: ModuleRecord, requires: unknown = []): readonly string[] | ContainerError {
  if (Array.isArray(requires) && requires.every((other) => typeof other === 'string')) return requires;
  const found = Array.isArray(requires)
    ? `one that holds ${describeValue(requires.find((item) => typeof item !== 'string'))}`
    : describeValue(requires);
  return invalidArgument(
    `The requires of module ${quote(id)} must be an array of module ids such as ['core'], not ${found}.`,
  );
}

export function missing(record: ModuleRecord, id: string, roster: Roster): ContainerError {
  const isUnbuilt = roster.listed.some(
    ({ source, status }) => source !== record.source && status !== 'registered' && mayBeNamedLate(source),
  );
  const hint = isUnbuilt ? ' If it is a class with the id on its instances, add it first or write static id.' : '';
  const ids = roster.listed.map((other) => other.id);
  const why = roster.find(id)
    ? 'a filter removed. Keep it, or remove both.'
    : `was not added. ${didYouMean(id, ids) || 'Add it.'}`;
  return new ContainerError('MISSING_MODULE', `Module ${quote(record.id)} requires ${quote(id)}, which ${why}${hint}`);
}

export function loop(
  ids: readonly string[],
  advice = ': services can use each other in any order of modules',
): ContainerError {
  const path = formatPath([...ids, ids[0]]);
  return new ContainerError('CIRCULAR_MODULES', `Modules require each other: ${path}. Remove one link${advice}.`);
}
