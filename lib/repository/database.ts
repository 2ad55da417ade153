/** Recognises the user's Kysely instance and the database behind it. */

// Only Kysely's types are imported. Its code comes with the user's instance, so there is never a
// second copy, whether they load it as an ES module or as CommonJS.
import type { Kysely } from 'kysely';
import { ContainerError } from '../core/index.js';
import { describeValue, isObject, isPromise } from '../core/internal.js';

/**
 * A Kysely instance or transaction.
 * It is described by shape because Kysely's ESM and CommonJS types do not match each other.
 */
export interface Database {
  readonly isTransaction: boolean;
  selectFrom(from: never): unknown;
}

export type Db = Kysely<any>; // eslint-disable-line @typescript-eslint/no-explicit-any
export type Row = Record<string, unknown>;
/** Any other database, such as MySQL or SQL Server, is only read. */
export type Dialect = 'sqlite' | 'postgres' | 'other';

/** The most values that one list binds. SQLite takes 32,766 in a statement, and PostgreSQL 65,535. */
export const MAX_VALUES = 30_000;

const INSTALL = 'Install Kysely with `npm install kysely@0.28`, and pass new Kysely({ dialect }).';
export const BEGIN = 'Get one from db.transaction().execute((trx) => ...) or await db.startTransaction().execute().';

export function asKysely(db: unknown, taker: string, otherwise = INSTALL): Db {
  if (isObject(db) && typeof (db as Database).selectFrom === 'function') return db as Db;
  throw new ContainerError(
    'KYSELY_REQUIRED',
    `${taker} takes a Kysely instance, not ${describeValue(db)}. ${adviceFor(db, otherwise)}`,
  );
}

function adviceFor(db: unknown, otherwise: string): string {
  if (isPromise(db)) return 'Await it first.';
  const isBuilder =
    isObject(db) && typeof (db as { execute?: unknown }).execute === 'function' && 'setIsolationLevel' in db;
  return isBuilder ? `The transaction has not begun. ${BEGIN}` : otherwise;
}

/** Kysely does not name its dialect, but its placeholders and quotes give it away. Nothing is sent to the database. */
export function dialectOf(db: Db): Dialect {
  if (!db.getExecutor().adapter.supportsReturning) return 'other';
  const { sql } = db
    .withoutPlugins()
    .selectNoFrom((eb) => eb.val(0).as('probe'))
    .compile();
  if (/\?\d* as "probe"/.test(sql)) return 'sqlite';
  return sql.includes('$1 as "probe"') ? 'postgres' : 'other';
}

/** The same object for a Kysely instance, its transactions, and the copies that `withSchema` and `withPlugin` make. */
export function rootOf(db: Db): object {
  return db.getExecutor().adapter;
}
