import type { ColumnNode, ReferenceNode, SelectQueryNode, TableNode } from 'kysely';
import type { Db, Dialect } from './database.js';

/** What the database knows about a table's columns. It is asked once, and only by a write that needs to know. */
export class Catalog {
  #types: ReadonlyMap<string, string> | undefined;
  readonly #typeByProperty = new Map<string, string | undefined>();

  constructor(
    readonly home: Db,
    readonly table: string,
    readonly dialect: Dialect,
  ) {}

  /** The column that a property stands for once Kysely's plugins have renamed it. Nothing is sent to the database. */
  columnOf(property: string): string {
    const reference = this.#compile(property).selections![0].selection as ReferenceNode;
    return this.#fold((reference.column as ColumnNode).column.name);
  }

  /** The declared type of a property's column, or `undefined` if there is none or the database generates it. */
  async typeOf(db: Db, property: string): Promise<string | undefined> {
    if (this.#typeByProperty.has(property)) return this.#typeByProperty.get(property);
    const types =
      this.#types ?? new Map((await this.#ask(db.withoutPlugins())).map(({ name, type }) => [this.#fold(name), type]));
    // The table may not have been made yet.
    if (types.size === 0) return undefined;
    this.#types = types;
    const type = types.get(this.columnOf(property));
    this.#typeByProperty.set(property, type);
    return type;
  }

  /** Kysely's own introspection reads every table, and does not tell which columns are generated. */
  #ask(db: Db): Promise<Record<string, string>[]> {
    const { schema, identifier } = (this.#compile('probe').from!.froms[0] as TableNode).table;
    const names = schema ? [schema.name, identifier.name] : [identifier.name];
    if (this.dialect === 'sqlite') {
      return db
        .selectFrom((eb) =>
          eb
            .fn<object>(
              'pragma_table_info',
              names.reverse().map((name) => eb.val(name)),
            )
            .as('info'),
        )
        .selectAll()
        .execute() as Promise<never>;
    }
    const path = names.map((name) => `"${name.replaceAll('"', '""')}"`).join('.');
    return db
      .selectFrom('pg_catalog.pg_attribute')
      .select((eb) => ['attname as name', eb.fn<string>('format_type', ['atttypid', eb.lit(null)]).as('type')])
      .where((eb) => eb('attrelid', '=', eb.fn('to_regclass', [eb.val(path)])))
      .where('attnum', '>', 0)
      .where('attgenerated', '=', '')
      .where('attidentity', '<>', 'a')
      .execute();
  }

  #compile(property: string): SelectQueryNode {
    return this.home.selectFrom(this.table).select(property).compile().query as SelectQueryNode;
  }

  /** SQLite ignores the case of ASCII letters, even in a quoted name. */
  #fold(name: string): string {
    return this.dialect === 'sqlite' ? name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : name;
  }
}
