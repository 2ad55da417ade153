/** Identifies the table that a name stands for, whichever repository, transaction or plugin leads to it. */
import type { SelectQueryNode, TableNode } from 'kysely';
import { rootOf, type Db } from './database.js';
import { Snapshots } from './snapshots.js';

export interface Place {
  readonly schema: string | undefined;
  readonly table: string;
  /** The schema and the table, quoted as in SQL. */
  readonly path: string;
  readonly snapshots: Snapshots;
}

const placesByRoot = new WeakMap<object, Map<string, Place>>();

/** Gives the same object for the same table of one database. Nothing is sent to the database. */
export function placeOf(db: Db, name: string): Place {
  const query = db.selectFrom(name).toOperationNode() as SelectQueryNode;
  const from = query.from!.froms[0];
  // A plugin may have put something else in the table's stead, such as a subquery.
  const named = from.kind === 'TableNode' ? (from as TableNode).table : undefined;
  const schema = named?.schema?.name;
  const table = named?.identifier.name ?? name;
  const path = (schema === undefined ? [table] : [schema, table])
    .map((part) => `"${part.replaceAll('"', '""')}"`)
    .join('.');

  const root = rootOf(db);
  const places = placesByRoot.get(root) ?? new Map<string, Place>();
  placesByRoot.set(root, places);
  if (!places.has(path)) places.set(path, { schema, table, path, snapshots: new Snapshots(path) });
  return places.get(path)!;
}
