/** Whether a plugin's id is free, and whether the modules that it requires are there. */
import { hasOwnId, moduleId } from '../../builders/module.js';
import { ContainerError } from '../../core/index.js';
import { didYouMean, invalidArgument, quote } from '../../core/internal.js';
import { findCycles } from '../../graph/cycles.js';
import { loop, requiresIn } from '../order.js';
import type { Roster } from '../roster.js';
import { assertId, type Members } from '../shape.js';
import type { Plugin } from './plugin.js';

/** The modules that a plugin joins. */
export interface Company {
  readonly added: Roster;
  /** By id. During a reload it has the new versions so far. */
  readonly loaded: ReadonlyMap<string, Plugin>;
}

function isTaken(id: string, { added, loaded }: Company): boolean {
  return loaded.has(id) || added.find(id) !== undefined;
}

/** The module's own id, or a guess that no other module has. */
export function idFor(source: object, company: Company): string {
  const guess = moduleId(source, 0);
  if (hasOwnId(source)) return guess;
  // The same module again is a mistake, which `admit` reports.
  for (const { record } of company.loaded.values()) if (record.source === source) return record.id;
  let id = guess;
  for (let number = 2; isTaken(id, company); number++) id = `${guess.replace(/^#1$/, '')}#${number}`;
  return id;
}

/**
 * Goes by the `id` and `requires` of `members`: first those of what was loaded, then those of a class's instance.
 *
 * @param isReload Whether it takes the place of the plugin with its id.
 */
export function admit(plugin: Plugin, members: Members, company: Company, isReload: boolean): void {
  const { record } = plugin;
  assertId(members.id);
  if (hasOwnId(members) && members.id !== record.id) {
    if (isReload) {
      const advice = 'Unload the one, and load the other.';
      throw invalidArgument(`The new version of ${quote(record.id)} has the id ${quote(members.id!)}. ${advice}`);
    }
    record.id = members.id!;
  }
  if (!isReload && isTaken(record.id, company)) {
    const advice = company.loaded.has(record.id) ? 'To replace that plugin, call reload().' : 'Give this one another.';
    throw new ContainerError('DUPLICATE_MODULE', `A module has the id ${quote(record.id)} already. ${advice}`);
  }
  const requires = requiresIn(record, members.requires);
  if (requires instanceof ContainerError) throw requires;
  record.requires = [...new Set([...record.requires, ...requires])];
  if (isReload) assertNoLoop(plugin, company);
  for (const id of requires) {
    if (company.loaded.has(id)) plugin.import(company.loaded.get(id)!);
    else assertAdded(id, plugin, company);
  }
}

function assertNoLoop(plugin: Plugin, { loaded }: Company): void {
  const { cycles } = findCycles<Plugin, string>({
    nodes: [plugin],
    edgesOf: ({ record }) => record.requires,
    targetOf: (id) => (id === plugin.id ? plugin : loaded.get(id)),
  });
  if (cycles.length > 0)
    throw loop(
      cycles[0].map(({ node }) => node.id),
      '',
    );
}

function assertAdded(id: string, plugin: Plugin, { added, loaded }: Company): void {
  const record = added.find(id);
  if (record && !record.isOut) return;
  const ids = [...added.listed.map((other) => other.id), ...loaded.keys()];
  const why = record
    ? `${record.status === 'failed' ? 'failed' : 'was skipped'}. report() says why.`
    : `is not loaded. ${didYouMean(id, ids) || 'Load it first.'}`;
  throw new ContainerError('MISSING_MODULE', `Plugin ${quote(plugin.id)} requires ${quote(id)}, which ${why}`);
}
