/** A model's table, and the statements that read it. */
import { describeValue, invalidArgument, nameOf, quote, warnOnce } from '../core/internal.js';
import { Catalog } from './catalog.js';
import type { ModelClass } from './contracts.js';
import { filter, type Select } from './criteria.js';
import { dialectOf, type Db, type Dialect, type Row } from './database.js';
import { listOf, sql, verbatim } from './expressions.js';
import { defineMagic } from './managed-model.js';
import { Mapping } from './mapping.js';
import { checkColumn, checkTable, isPlainObject } from './names.js';
import { placeOf, type Place } from './place.js';
import { pluginsOf, withPluginsOf } from './plugins.js';
import { arrange, explainingOptions, type Read } from './query.js';
import { referencesOf, type References } from './references.js';
import { spellingsOf } from './sqlite-comparisons.js';
import { transactionOf } from './transactions.js';

/** A repository and all its views share one. */
export class Table<M extends object> {
  readonly dialect: Dialect;
  readonly references: References;
  readonly magic: readonly string[];
  /** The column that marks soft-deleted rows, if there is one. */
  deleted: string | undefined;
  readonly catalog: Catalog;
  readonly mapping: Mapping<M>;
  readonly #joined = new WeakMap<Db, Db>();
  readonly #places = new WeakMap<Db, Place>();

  /** `home` is the database that the repository was made with; a view passes its transaction to each statement. */
  constructor(
    readonly home: Db,
    readonly name: string,
    readonly model: ModelClass<M>,
    readonly key: string,
  ) {
    checkTable(name);
    checkColumn(key);
    if (typeof model !== 'function' || model.prototype === undefined) {
      throw invalidArgument(`The repository of ${quote(name)} needs a model class, not ${describeValue(model)}.`);
    }
    this.dialect = dialectOf(home);
    this.references = referencesOf(model);
    this.magic = defineMagic(model, this.references);
    this.catalog = new Catalog(home, name, this.dialect);
    this.mapping = new Mapping(this);
  }

  /** `transaction` with the schema and plugins of this table. */
  join(transaction: Db): Db {
    const { home } = this;
    const db = this.#joined.get(transaction) ?? withPluginsOf(home, transaction);
    this.#joined.set(transaction, db);
    // The watch must begin while the transaction is open, since a view may be used after its end.
    transactionOf(db);
    const { path } = this.placeIn(home);
    if (pluginsOf(db).length > pluginsOf(home).length && this.placeIn(db).path !== path) {
      warnOnce(
        this.model,
        'SLOTBOX_TRANSACTION_SCHEMA',
        `The repository of ${path} uses another table in a transaction that has a schema or plugins of its own. ` +
          'Make the repository with db.withSchema(...) to say which table is meant.',
      );
    }
    return db;
  }

  /** Where the statements of `db` go. A transaction may bring a schema of its own. */
  placeIn(db: Db): Place {
    const known = this.#places.get(db);
    if (known) return known;
    const place = placeOf(db, this.name);
    this.#places.set(db, place);
    return place;
  }

  async count(db: Db, read: Read, soft: boolean): Promise<number> {
    const [{ count }] = await explainingOptions(
      read,
      this.#matching(db, read, soft)
        .select((eb) => eb.fn.countAll().as('count'))
        .execute(),
    );
    return Math.max(0, Math.min(Number(count) - (read.offset ?? 0), read.limit ?? Infinity));
  }

  select(db: Db, read: Read, soft: boolean): Promise<Row[]> {
    return explainingOptions(
      read,
      arrange(this.#matching(db, read, soft), read)
        .selectAll()
        .execute(),
    );
  }

  /** Makes models of the rows that `db` gave, and remembers what each held. */
  toModels(db: Db, rows: readonly Row[]): M[] {
    const { mapping, key } = this;
    const models = mapping.toModels(rows);
    if (models.length === 0) return models;
    const { snapshots } = this.placeIn(db);
    const transaction = transactionOf(db);
    const hasAccessors = mapping.hasAccessors(models[0]);
    models.forEach((model, index) => {
      const row = hasAccessors ? mapping.asGivenBy(model as Row, rows[index]) : rows[index];
      snapshots.noteRead(model, row, key, transaction);
    });
    return models;
  }

  /** Pairs the index of each value with what `column` holds in each row that the database finds by it. */
  async storedAs(db: Db, column: string, values: readonly unknown[]): Promise<[number, unknown][]> {
    const wanted = values.flatMap((value, index) => {
      const spellings = this.dialect === 'sqlite' ? spellingsOf(value) : [value];
      return spellings.map((spelling) => sql`${verbatim(String(index))}, ${spelling}`);
    });
    // The plugins apply to this subquery only, so that they rename nothing else.
    const stored = db.selectFrom(this.name).select(column);
    // PostgreSQL would take the values for text, unless one of them has the column's type.
    if (this.dialect === 'postgres') wanted.unshift(sql`null, ${stored.where(verbatim('false'))}`);
    const rows: Row[] = await db
      .withoutPlugins()
      .with('slotbox_stored(value)', () => stored as never)
      .with('slotbox_wanted(position, sought)', () => sql`(values ${listOf(wanted, '), (')})` as never)
      .selectFrom(['slotbox_stored', 'slotbox_wanted'])
      .select(['position', 'value'])
      .whereRef('value', '=', 'sought')
      .execute();
    return rows.map(({ position, value }) => [Number(position), value]);
  }

  /** An instance of another class is refused, since its key belongs to another table. */
  assertModel(model: unknown): asserts model is Row {
    if (model instanceof this.model || isPlainObject(model)) return;
    throw invalidArgument(
      `The repository of ${quote(this.name)} takes an instance of ${nameOf(this.model)}, not ${describeValue(model)}.`,
      this.model,
    );
  }

  #matching(db: Db, { criteria, values }: Read, soft: boolean): Select {
    transactionOf(db)?.assertNotEnded();
    const select = filter(db.selectFrom(this.name), criteria, values, this.dialect, this.mapping.numeric);
    return soft ? select.where(this.deleted!, 'is', null) : select;
  }
}
