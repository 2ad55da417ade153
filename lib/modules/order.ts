import { ContainerError } from '../core/index.js';
import { describeValue, didYouMean, formatPath, invalidArgument, quote } from '../core/internal.js';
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
  const listed = new Map(roster.listed.map((record) => [record.id, record]));
  const placed = new Set<ModuleRecord>();
  const faults = new Map<ModuleRecord, ContainerError>();
  // A stack of our own, since a chain of modules can be longer than the call stack is deep.
  const trail: ModuleRecord[] = [];
  const remaining = new Map<ModuleRecord, Iterator<string, undefined>>();

  const visit = (record: ModuleRecord): void => {
    const requires = requiresIn(record, (record.source as { requires?: unknown }).requires);
    if (requires instanceof ContainerError) faults.set(record, requires);
    else record.requires = requires;
    trail.push(record);
    remaining.set(record, record.requires.values());
  };

  for (const root of listed.values()) {
    if (!placed.has(root)) visit(root);
    while (trail.length > 0) {
      const record = trail.at(-1)!;
      const id = remaining.get(record)!.next().value;
      const needed = id === undefined ? undefined : listed.get(id);
      if (id === undefined) {
        placed.add(trail.pop()!);
      } else if (needed === undefined) {
        // An earlier class may turn out to have the id. The module's own turn will tell.
        if (![...placed].some(({ source }) => mayBeNamedLate(source))) faults.set(record, missing(record, id, roster));
      } else if (!remaining.has(needed)) {
        visit(needed);
      } else if (!placed.has(needed)) {
        const members = trail.slice(trail.indexOf(needed));
        const error = loop(members);
        for (const member of members) faults.set(member, error);
      }
    }
  }
  return { ordered: [...placed], faults };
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
  const why = roster.find(id)
    ? 'a filter removed. Keep it, or remove both.'
    : `was not added. ${
        didYouMean(
          id,
          roster.listed.map((other) => other.id),
        ) || 'Add it.'
      }`;
  return new ContainerError('MISSING_MODULE', `Module ${quote(record.id)} requires ${quote(id)}, which ${why}${hint}`);
}

function loop(members: ModuleRecord[]): ContainerError {
  const path = formatPath([...members, members[0]].map(({ id }) => id));
  return new ContainerError(
    'CIRCULAR_MODULES',
    `Modules require each other: ${path}. Remove one link: services can use each other in any order of modules.`,
  );
}
