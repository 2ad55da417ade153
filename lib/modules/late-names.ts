/** The `id` and `requires` that a class has only on its instances, and so shows after filters and ordering. */
import { ContainerError, type Class } from '../core/index.js';
import { invalidArgument, nameOf, quote } from '../core/internal.js';
import { missing, requiresIn } from './order.js';
import type { ModuleRecord } from './record.js';
import type { Roster } from './roster.js';
import { assertId, type Members } from './shape.js';

/** Takes them from a module that has just been built, unless boot would have gone otherwise had they been known. */
export async function adoptNames(record: ModuleRecord, { id, requires }: Members, roster: Roster): Promise<void> {
  const type = record.source as Class & Members;
  if (id !== undefined && id !== record.id) {
    assertId(id);
    if (type.id !== undefined)
      throw invalidArgument(
        `${nameOf(type)} has the static id ${quote(type.id)}, but its instances have ${quote(id)}. ` +
          'Keep the static one.',
      );
    if (await roster.wouldFilterOtherwise(record, id)) {
      throw invalidArgument(
        `A filter looks for ${quote(id)}, but ${nameOf(type)} has that id only once it is built. ` +
          `Write static id = ${quote(id)}.`,
      );
    }
    roster.rename(record, id);
  }
  const ids = requiresIn(record, requires);
  if (ids instanceof ContainerError) throw ids;
  const early = ids.find((other) => (roster.findListed(other)?.position ?? -1) >= record.position);
  if (early !== undefined) {
    throw invalidArgument(
      `${nameOf(type)} requires ${quote(early)}, but says so only once it is built, too late for ordering. ` +
        `Add it after that module, or write static requires = ${JSON.stringify(ids)}.`,
    );
  }
  record.requires = [...new Set([...record.requires, ...ids])];
}

/** Throws unless every module that `record` requires has had its turn. */
export function assertRequiresKnown(record: ModuleRecord, roster: Roster): void {
  for (const id of record.requires) if (!roster.findListed(id)) throw missing(record, id, roster);
}
