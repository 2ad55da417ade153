import { ContainerError } from '../core/index.js';
import { describeValue, didYouMean, invalidArgument, nameOf, quote } from '../core/internal.js';
import type { ModelClass } from './contracts.js';
import { describeUnstorable, filter, isStorable, type Select } from './criteria.js';
import { bindable, dialectOf, type Db, type Dialect, type Row } from './database.js';
import { defineMagic } from './managed-model.js';
import { checkColumn, checkTable, isPlainObject } from './names.js';
import { arrange, type Read } from './query.js';
import { invalidReference, referencesOf, type References } from './references.js';

/** How a model maps to a table, and the statements on it. A repository and all its views share one. */
export class Table<M extends object> {
  readonly dialect: Dialect;
  readonly references: References;
  readonly magic: readonly string[];
  /** The column that marks soft-deleted rows, if there is one. */
  deleted: string | undefined;
  readonly #isJson = new Map<string, boolean>();

  /** `home` is the database that the repository was made with; a view passes its transaction to each statement. */
  constructor(readonly home: Db, readonly name: string, readonly model: ModelClass<M>, readonly key: string) {
    checkTable(name);
    checkColumn(key);
    if (typeof model !== 'function' || model.prototype === undefined) {
      throw invalidArgument(`The repository of ${quote(name)} needs a model class, not ${describeValue(model)}.`);
    }
    this.dialect = dialectOf(home);
    this.references = referencesOf(model);
    this.magic = defineMagic(model, this.references);
  }

  async count(db: Db, read: Read, soft: boolean): Promise<number> {
    const [{ count }] = await this.#matching(db, read, soft).select((eb) => eb.fn.countAll().as('count')).execute();
    return Math.max(0, Math.min(Number(count) - (read.offset ?? 0), read.limit ?? Infinity));
  }

  select(db: Db, read: Read, soft: boolean): Promise<Row[]> {
    return arrange(this.#matching(db, read, soft), read).selectAll().execute();
  }

  toModels(rows: readonly Row[]): M[] {
    if (rows.length > 0) this.#assertReferencesFit(rows[0]);
    return rows.map((row) => Object.assign(new this.model(), row));
  }

  /** Inserts the model and sets its key. */
  async insert(db: Db, model: Row): Promise<void> {
    const row = this.#toRow(model, model[this.key] == null ? this.key : undefined);
    if (this.dialect === 'postgres') await this.#encodeJsonArrays(db, row);
    const insert = db.insertInto(this.name);
    const inserted = await (Object.keys(row).length > 0 ? insert.values(row) : insert.defaultValues()).returning(this.key).executeTakeFirst();
    const key: unknown = inserted?.[this.key];
    if (key == null) {
      const advice = 'Make the column NOT NULL, and either generate it or set it and call insert().';
      throw new ContainerError('MISSING_KEY', `The insert into ${quote(this.name)} ran, but gave no ${quote(this.key)}. ${advice}`, { id: this.model });
    }
    model[this.key] ??= key;
  }

  /** Leaves the mark of soft deletion alone, or a model that was read before its deletion would undo it. */
  async update(db: Db, model: Row): Promise<void> {
    const key = this.#keyOf(model, 'update');
    const row = this.#toRow(model, this.key, this.deleted);
    if (this.dialect === 'postgres') await this.#encodeJsonArrays(db, row);
    const isFound = Object.keys(row).length > 0
      ? (await db.updateTable(this.name).set(row).where(this.key, '=', key).execute())[0].numUpdatedRows > 0
      : await db.selectFrom(this.name).select(this.key).where(this.key, '=', key).executeTakeFirst();
    if (!isFound) throw this.#gone('update', 'It was deleted, or never inserted: to add it with this key, call insert().');
  }

  async delete(db: Db, model: Row): Promise<void> {
    await db.deleteFrom(this.name).where(this.key, '=', this.#keyOf(model, 'delete')).execute();
    model[this.key] = null;
  }

  /** Sets or clears the mark of soft deletion. A row that is marked already keeps its first time. */
  async mark(db: Db, model: Row, action: 'delete' | 'restore'): Promise<void> {
    const column = this.deleted!;
    const marked = await db.updateTable(this.name)
      .set((eb) => ({ [column]: action === 'delete' ? eb.fn.coalesce(column, eb.val(new Date().toISOString())) : null }))
      .where(this.key, '=', this.#keyOf(model, action))
      .returning(column)
      .executeTakeFirst();
    if (!marked) throw this.#gone(action, 'It was deleted for good, or never inserted.');
    model[column] = marked[column];
  }

  /** An instance of another class is refused, since its key belongs to another table. */
  assertModel(model: unknown): asserts model is Row {
    if (model instanceof this.model || isPlainObject(model)) return;
    throw invalidArgument(`The repository of ${quote(this.name)} takes an instance of ${nameOf(this.model)}, not ${describeValue(model)}.`, this.model);
  }

  /** Either slip would go unnoticed: the column would never be saved, or the reference would always be null. */
  #assertReferencesFit(row: Row): void {
    for (const reference of this.references.values()) {
      const { name, attribute } = reference;
      if (Object.hasOwn(row, name)) throw invalidReference(reference, `has the name of a column of ${quote(this.name)}. Give it another.`);
      if (attribute in row || attribute in this.model.prototype) continue;
      throw invalidReference(reference, `reads ${quote(attribute)}, which is no column of ${quote(this.name)}. ${didYouMean(attribute, Object.keys(row))}`.trimEnd());
    }
  }

  #matching(db: Db, { criteria, values }: Read, soft: boolean): Select {
    const select = filter(db.selectFrom(this.name), criteria, values, this.dialect);
    return soft ? select.where(this.deleted!, 'is', null) : select;
  }

  #toRow(model: Row, skipped?: string, alsoSkipped?: string): Row {
    const row: Row = {};
    for (const column of Object.keys(model)) {
      if (column === skipped || column === alsoSkipped || column === '__proto__' || this.references.has(column)) continue;
      const value = model[column];
      if (value !== undefined && typeof value !== 'function') row[checkColumn(column)] = this.#bind(value, column);
    }
    return row;
  }

  /**
   * pg reads a JSON array as an array, but writes every array in SQL's syntax, so that `[]` would come back as `{}`.
   * The first array that is saved to a column therefore asks for the column's type.
   */
  async #encodeJsonArrays(db: Db, row: Row): Promise<void> {
    for (const column in row) {
      if (!Array.isArray(row[column])) continue;
      if (!this.#isJson.has(column)) {
        const nothing = db.selectFrom(this.name).select(column).limit(0);
        const [{ type }] = await db.selectNoFrom((eb) => eb.cast(eb.fn('pg_typeof', [nothing]), 'text').as('type')).execute();
        this.#isJson.set(column, type === 'json' || type === 'jsonb');
      }
      if (this.#isJson.get(column)) row[column] = JSON.stringify(row[column]);
    }
  }

  #keyOf(model: Row, action: string): unknown {
    const key = model[this.key];
    if (key != null) return this.#bind(key, this.key);
    throw new ContainerError('MISSING_KEY', `Cannot ${action} this ${nameOf(this.model)}: its ${quote(this.key)} is not set, so it has no row.`, { id: this.model });
  }

  #bind(value: unknown, column: string): unknown {
    if (isStorable(value)) return bindable(value, this.dialect);
    throw invalidArgument(`${nameOf(this.model)}.${column} is ${describeUnstorable(value)}, which no column can hold.`, this.model);
  }

  #gone(action: string, advice: string): ContainerError {
    const message = `Cannot ${action} this ${nameOf(this.model)}: ${quote(this.name)} has no row with its ${quote(this.key)}. ${advice}`;
    return new ContainerError('ROW_NOT_FOUND', message, { id: this.model });
  }
}
