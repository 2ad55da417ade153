import { ContainerError } from '../core/index.js';
import { describeValue, invalidArgument, nameOf, quote } from '../core/internal.js';
import type { ModelClass } from './contracts.js';
import { filter, type Select } from './criteria.js';
import { dialectOf, type Db, type Dialect, type Row } from './database.js';
import { defineMagic } from './managed-model.js';
import { Mapping } from './mapping.js';
import { checkColumn, checkTable, isPlainObject } from './names.js';
import { arrange, explainingOptions, type Read } from './query.js';
import { referencesOf, type References } from './references.js';

/** The statements on a model's table. A repository and all its views share one. */
export class Table<M extends object> {
  readonly dialect: Dialect;
  readonly references: References;
  readonly magic: readonly string[];
  /** The column that marks soft-deleted rows, if there is one. */
  deleted: string | undefined;
  readonly mapping: Mapping<M>;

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
    this.mapping = new Mapping(this);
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

  /** Inserts the model and sets its key. */
  async insert(db: Db, model: Row): Promise<void> {
    let row = this.mapping.toRow(db, model, model[this.key] == null ? this.key : undefined);
    if (row instanceof Promise) row = await row;
    const insert = db.insertInto(this.name);
    const inserted = await (Object.keys(row).length > 0 ? insert.values(row) : insert.defaultValues())
      .returning(this.key)
      .executeTakeFirst();
    const key: unknown = inserted?.[this.key];
    if (key == null) {
      this.mapping.assertSpelling(this.key, Object.keys(inserted ?? {}), 'The insert ran, but ');
      const advice = 'Make the column NOT NULL, and either generate it or set it and call insert().';
      throw new ContainerError(
        'MISSING_KEY',
        `The insert into ${quote(this.name)} ran, but gave no ${quote(this.key)}. ${advice}`,
        { id: this.model },
      );
    }
    model[this.key] ??= key;
  }

  /** Leaves the mark of soft deletion alone, or a model that was read before its deletion would undo it. */
  async update(db: Db, model: Row): Promise<void> {
    const key = this.#keyOf(model, 'update');
    let row = this.mapping.toRow(db, model, this.key, this.deleted);
    if (row instanceof Promise) row = await row;
    const isFound =
      Object.keys(row).length > 0
        ? (await db.updateTable(this.name).set(row).where(this.key, '=', key).execute())[0].numUpdatedRows > 0
        : await db.selectFrom(this.name).select(this.key).where(this.key, '=', key).executeTakeFirst();
    if (!isFound)
      throw this.#gone('update', 'It was deleted, or never inserted: to add it with this key, call insert().');
  }

  async delete(db: Db, model: Row): Promise<void> {
    await db.deleteFrom(this.name).where(this.key, '=', this.#keyOf(model, 'delete')).execute();
    model[this.key] = null;
  }

  /** Sets or clears the mark of soft deletion. A row that is marked already keeps its first time. */
  async mark(db: Db, model: Row, action: 'delete' | 'restore'): Promise<void> {
    const column = this.deleted!;
    const marked = await db
      .updateTable(this.name)
      .set((eb) => ({
        [column]: action === 'delete' ? eb.fn.coalesce(column, eb.val(new Date().toISOString())) : null,
      }))
      .where(this.key, '=', this.#keyOf(model, action))
      .returning(column)
      .executeTakeFirst();
    if (!marked) throw this.#gone(action, 'It was deleted for good, or never inserted.');
    Object.assign(model, marked);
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
    const select = filter(db.selectFrom(this.name), criteria, values, this.dialect);
    return soft ? select.where(this.deleted!, 'is', null) : select;
  }

  #keyOf(model: Row, action: string): unknown {
    const key = model[this.key];
    if (key != null) return this.mapping.bindKey(key);
    this.mapping.assertSpelling(this.key, Object.keys(model));
    throw new ContainerError(
      'MISSING_KEY',
      `Cannot ${action} this ${nameOf(this.model)}: its ${quote(this.key)} is not set, so it has no row.`,
      { id: this.model },
    );
  }

  #gone(action: string, advice: string): ContainerError {
    const message = `Cannot ${action} this ${nameOf(this.model)}: ${quote(this.name)} has no row with its ${quote(this.key)}. ${advice}`;
    return new ContainerError('ROW_NOT_FOUND', message, { id: this.model });
  }
}
