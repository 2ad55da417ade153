// Only Kysely's types are imported. Its code comes with the user's instance, so there is never a
// second copy, whether they load it as an ES module or as CommonJS.
import type { Expression, Kysely, OperationNode, RawNode, SqlBool, ValueNode } from 'kysely';
import { ContainerError } from '../core/index.js';
import { describeValue, isObject, isPromise } from '../core/internal.js';

/** A Kysely instance or transaction. It is described by shape because Kysely's ESM and CommonJS types do not match each other. */
export interface Database {
  readonly isTransaction: boolean;
  selectFrom(from: never): unknown;
}

export type Db = Kysely<any>; // eslint-disable-line @typescript-eslint/no-explicit-any
export type Row = Record<string, unknown>;
export type Condition = Expression<SqlBool>;
export type Dialect = 'sqlite' | 'postgres';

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

/** Kysely does not name its dialect, but the placeholders it writes give it away. Nothing is sent to the database. */
export function dialectOf(db: Db): Dialect {
  return db
    .selectNoFrom((eb) => eb.val(0).as('probe'))
    .compile()
    .sql.includes('?')
    ? 'sqlite'
    : 'postgres';
}

/** A value in a form that the driver can bind. libsql aborts the process on a boolean, and reads blobs as ArrayBuffers. */
export function bindable(value: unknown, dialect: Dialect): unknown {
  if (dialect !== 'sqlite') return value;
  if (typeof value === 'boolean') return Number(value);
  if (typeof value !== 'object') return value;
  if (value instanceof Date) return value.toISOString();
  return value instanceof ArrayBuffer ? Buffer.from(value) : value;
}

export function isExpression(value: unknown): value is Condition {
  return isObject(value) && typeof (value as Condition).toOperationNode === 'function';
}

/** What Kysely's `sql` tag makes: pieces of SQL, with an expression or a bound value between each two. */
export function raw(sqlFragments: readonly string[], values: readonly unknown[]): Condition {
  const parameters = values.map((value): OperationNode | ValueNode =>
    isExpression(value) ? value.toOperationNode() : { kind: 'ValueNode', value },
  );
  const node: RawNode = { kind: 'RawNode', sqlFragments, parameters };
  return { expressionType: undefined, toOperationNode: () => node };
}

/** Whether Kysely refused a query because its transaction is over. It has no error class or flag for that. */
export function isEndedTransaction(error: unknown): boolean {
  return /^Transaction is already (committ|roll)/.test((error as Error | undefined)?.message ?? '');
}
