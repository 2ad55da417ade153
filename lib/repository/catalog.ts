/** Asks the database about a table's columns. Kysely's introspection reads every table, and tells too little. */
import type { ColumnNode, ReferenceNode } from 'kysely';
import type { Db, Dialect, Row } from './database.js';
import { sql, verbatim } from './expressions.js';
import type { Place } from './place.js';

/** How a column treats what is written to it. `verbatim` is SQLite's: it keeps 5.0 as "5.0" or as a real number. */
export type ColumnKind = 'float' | 'json' | 'json[]' | 'verbatim' | 'other';

export interface Column {
  readonly kind: ColumnKind;
  /** Known on SQLite only: it is the primary key by itself. */
  readonly isWholeKey?: boolean;
  /** Known on SQLite only: an insert that leaves it out gives NULL. */
  readonly staysNull?: boolean;
}

/** What the database said of a table. */
export interface Layout {
  /** Known on SQLite only. */
  readonly isView: boolean;
  /** A property's column, or `undefined` if there is none or the database computes it. */
  columnOf(property: string): Column | undefined;
}

/** Asks once for each table, and only for a write that needs to know. */
export class Catalog {
  readonly #layouts = new Map<Place, Layout>();
  /** By Kysely instance, since a transaction that waited for a query outside it could hang. */
  readonly #pending = new Map<Db, Promise<Layout>>();

  constructor(
    readonly home: Db,
    readonly table: string,
    readonly dialect: Dialect,
  ) {}

  /** The column that a property stands for once Kysely's plugins have renamed it. Nothing is sent to the database. */
  nameOf(property: string): string {
    const { selections } = this.home.selectFrom(this.table).select(property).toOperationNode();
    const reference = selections![0].selection as ReferenceNode;
    return this.#fold((reference.column as ColumnNode).column.name);
  }

  known(place: Place): Layout | undefined {
    return this.#layouts.get(place);
  }

  load(db: Db, place: Place): Promise<Layout> {
    const pending = this.#pending.get(db) ?? this.#ask(db, place).finally(() => this.#pending.delete(db));
    this.#pending.set(db, pending);
    return pending;
  }

  async #ask(db: Db, place: Place): Promise<Layout> {
    const isSqlite = this.dialect === 'sqlite';
    const rows = await (isSqlite ? askSqlite : askPostgres)(db.withoutPlugins(), place);
    const columns = new Map<string, Column>();
    for (const row of rows)
      columns.set(this.#fold(row.name as string), isSqlite ? sqliteColumn(row, rows) : postgresColumn(row));

    const byProperty = new Map<string, Column>();
    const columnOf = (property: string): Column | undefined => {
      const column = byProperty.get(property) ?? columns.get(this.nameOf(property));
      if (column) byProperty.set(property, column);
      return column;
    };
    const layout = { isView: rows[0]?.relation === 'view', columnOf };
    // The table may not have been made yet.
    if (rows.length > 0) this.#layouts.set(place, layout);
    return layout;
  }

  /** SQLite ignores the case of ASCII letters, even in a quoted name. */
  #fold(name: string): string {
    return this.dialect === 'sqlite' ? name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : name;
  }
}

function askSqlite(db: Db, { schema, table }: Place): Promise<Row[]> {
  const relation = sql`(select type from pragma_table_list(${table})
    where schema = coalesce(${schema ?? null}, schema) collate nocase order by schema <> 'temp')`;
  return db
    .selectFrom((eb) => eb.fn<Row>('pragma_table_info', [eb.val(table), eb.val(schema ?? null)]).as('info'))
    .selectAll()
    .select((eb) => eb.parens(relation).as('relation'))
    .execute();
}

function sqliteColumn(row: Row, all: readonly Row[]): Column {
  const type = row.type as string;
  const isWholeKey = Number(row.pk) > 0 && all.every(({ pk }) => Number(pk) <= 1);
  const isRowId = isWholeKey && /^integer$/i.test(type);
  const staysNull = !isRowId && row.dflt_value === null && Number(row.notnull) === 0;
  return { kind: sqliteKind(type), isWholeKey, staysNull };
}

/** SQLite goes by parts of the declared type, in this order. */
function sqliteKind(type: string): ColumnKind {
  if (/int/i.test(type)) return 'other';
  if (/char|clob|text|blob|^any$|^$/i.test(type)) return 'verbatim';
  return /real|floa|doub/i.test(type) ? 'float' : 'other';
}

/** A type is told by the function that prints it, which a domain shares with its base type. */
function askPostgres(db: Db, { path }: Place): Promise<Row[]> {
  return db
    .selectFrom('pg_catalog.pg_attribute')
    .innerJoin('pg_catalog.pg_type as own', 'own.oid', 'atttypid')
    .leftJoin('pg_catalog.pg_type as item', 'item.oid', 'own.typelem')
    .select((eb) => [
      'attname as name',
      eb.cast('own.typoutput', verbatim('text')).as('output'),
      eb.cast('item.typoutput', verbatim('text')).as('item'),
    ])
    .where(sql`attrelid = to_regclass(${path}) and attnum > 0 and attgenerated = '' and attidentity <> 'a'`)
    .execute();
}

function postgresColumn({ output, item }: Row): Column {
  if (/^jsonb?_out$/.test(`${output}`)) return { kind: 'json' };
  if (/^jsonb?_out$/.test(`${item}`)) return { kind: 'json[]' };
  return { kind: /^float[48]out$/.test(`${item ?? output}`) ? 'float' : 'other' };
}
