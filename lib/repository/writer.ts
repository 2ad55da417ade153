/** The statements that write a model. None of them touches more than one row. */
import type { Expression, ExpressionBuilder, InsertQueryNode } from 'kysely';
import { ContainerError } from '../core/index.js';
import { nameOf, quote } from '../core/internal.js';
import type { Layout } from './catalog.js';
import type { Db, Row } from './database.js';
import { dependsOnTypes, encode, roundedError, warnOfRenamedKeys } from './encoding.js';
import { equals, reference, sql, type Condition } from './expressions.js';
import { fingerprintOf } from './fingerprint.js';
import type { Changes } from './mapping.js';
import { isAnyOf, isWhole } from './sqlite-comparisons.js';
import type { Table } from './table.js';
import { transactionOf } from './transactions.js';
import { bindable, mayBeRounded, READ_EXACTLY } from './values.js';

type Builder = ExpressionBuilder<any, any>; // eslint-disable-line @typescript-eslint/no-explicit-any

/** Stands in on PostgreSQL, where most writes need to know nothing of the table. */
const NOT_ASKED: Layout = { isView: false, columnOf: () => undefined };

const WAS_DELETED = 'It was deleted, or never inserted: to add it with this key, call insert().';
const WAS_UNDONE = 'Its insert was rolled back, or is not committed yet. To insert it anew, set its key to null.';

export class Writer<M extends object> {
  readonly #table: Table<M>;

  constructor(table: Table<M>) {
    this.#table = table;
  }

  /** Inserts the model and sets its key. */
  async insert(db: Db, model: Row): Promise<void> {
    const table = this.#table;
    const { name, key, mapping } = table;
    this.#begin(db);
    const hasKey = model[key] != null;
    const changes = mapping.changesOf(model, {}, hasKey ? [] : [key]);
    const layout = this.#layoutAtHand(db, model, changes) ?? (await this.#loadLayout(db));
    mapping.addAccessors(model, layout, changes);
    const { values, fingerprints } = changes;
    encode(values, layout, table);

    const insert = db.insertInto(name);
    const statement = Object.keys(values).length > 0 ? insert.values(values) : insert.defaultValues();
    if (!hasKey && layout.columnOf(key)?.staysNull && !this.#setsKey(statement.toOperationNode())) {
      const fault = `the model gave no ${quote(key)}, and ${quote(name)} does not generate one`;
      throw this.#error('MISSING_KEY', `Nothing was inserted: ${fault}. Set it and call insert().`);
    }
    const [inserted = {}] = (await statement.returning(key).execute()) as Row[];
    if (inserted[key] == null) {
      mapping.assertSpelling(key, Object.keys(inserted), 'The insert ran, but ');
      const advice = 'Make the column NOT NULL, and either generate it or set it and call insert().';
      throw this.#error('MISSING_KEY', `The insert into ${quote(name)} ran, but gave no ${quote(key)}. ${advice}`);
    }
    model[key] ??= inserted[key];
    table.placeIn(db).snapshots.noteInsert(model, fingerprints, key, transactionOf(db));
  }

  /** Leaves the mark of soft deletion alone, or a model that was read before its deletion would undo it. */
  async update(db: Db, model: Row): Promise<void> {
    const table = this.#table;
    const { name, key, deleted, mapping } = table;
    this.#begin(db);
    const id = this.#keyOf(model, 'update');
    const { snapshots } = table.placeIn(db);
    if (snapshots.isUndecided(model, transactionOf(db))) await connectionOf(db);
    const known = snapshots.columnsOf(model, key, transactionOf(db));
    if (!known) throw this.#gone('update', WAS_UNDONE);
    const changes = mapping.changesOf(model, known, [key, deleted]);
    const layout = this.#layoutAtHand(db, model, changes) ?? (await this.#loadLayout(db));
    mapping.addAccessors(model, layout, changes);
    const { values, fingerprints } = changes;
    if (Object.keys(values).length === 0) {
      if (!(await this.#hasOneRow(db, id, layout, 'update'))) throw this.#gone('update', WAS_DELETED);
      return;
    }
    encode(values, layout, table);
    warnOfRenamedKeys(db, changes, table);

    const update = db.updateTable(name).set(values).where(this.#onlyRow(id, layout));
    // SQLite does not count the rows that a view's trigger writes.
    const isWritten = layout.isView
      ? (await update.returning(key).execute()).length > 0
      : (await update.execute())[0].numUpdatedRows > 0;
    if (!isWritten) throw await this.#notWritten(db, id, layout, 'update', WAS_DELETED);
    snapshots.noteUpdate(model, fingerprints, key, transactionOf(db));
  }

  async delete(db: Db, model: Row): Promise<void> {
    const { name, key } = this.#table;
    this.#begin(db);
    const id = this.#keyOf(model, 'delete');
    const { snapshots } = this.#table.placeIn(db);
    if (snapshots.isUndecided(model, transactionOf(db))) await connectionOf(db);
    if (snapshots.columnsOf(model, key, transactionOf(db))) {
      const layout = this.#layoutAtHand(db) ?? (await this.#loadLayout(db));
      const [{ numDeletedRows }] = await db.deleteFrom(name).where(this.#onlyRow(id, layout)).execute();
      // A row that is gone already is fine, but several are not.
      if (Number(numDeletedRows) === 0) await this.#hasOneRow(db, id, layout, 'delete');
    }
    model[key] = null;
  }

  /** Sets or clears the mark of soft deletion. A row that is marked already keeps its first time. */
  async mark(db: Db, model: Row, action: 'delete' | 'restore'): Promise<void> {
    const table = this.#table;
    const column = table.deleted!;
    this.#begin(db);
    const id = this.#keyOf(model, action);
    const { snapshots } = table.placeIn(db);
    if (snapshots.isUndecided(model, transactionOf(db))) await connectionOf(db);
    if (!snapshots.columnsOf(model, table.key, transactionOf(db))) throw this.#gone(action, WAS_UNDONE);
    const layout = this.#layoutAtHand(db) ?? (await this.#loadLayout(db));
    const timeOf = (eb: Builder): Expression<unknown> => eb.fn.coalesce(column, eb.val(new Date().toISOString()));
    const marked: Row | undefined = await db
      .updateTable(table.name)
      .set((eb) => ({ [column]: action === 'delete' ? timeOf(eb) : null }))
      .where(this.#onlyRow(id, layout))
      .returning(column)
      .executeTakeFirst();
    if (!marked) throw await this.#notWritten(db, id, layout, action, 'It was deleted for good, or never inserted.');
    Object.assign(model, marked);
    const written = { [column]: fingerprintOf(model[column]) };
    snapshots.noteUpdate(model, written, table.key, transactionOf(db));
  }

  #begin(db: Db): void {
    transactionOf(db)?.assertNotEnded();
    if (this.#table.dialect !== 'other') return;
    throw this.#error(
      'UNSUPPORTED_DATABASE',
      `Cannot write to ${quote(this.#table.name)}: repositories write only to SQLite and PostgreSQL. ` +
        'Write to this database with Kysely itself.',
    );
  }

  /** A plugin may add the key to an insert. */
  #setsKey({ columns = [] }: InsertQueryNode): boolean {
    const { key, catalog } = this.#table;
    const name = catalog.nameOf(key).toLowerCase();
    return columns.some(({ column }) => column.name.toLowerCase() === name);
  }

  /** A rounded key would pick another row. */
  #keyOf(model: Row, action: string): unknown {
    const { key, mapping, model: type } = this.#table;
    const id = model[key];
    if (id == null) {
      mapping.assertSpelling(key, Object.keys(model));
      const message = `Cannot ${action} this ${nameOf(type)}: its ${quote(key)} is not set, so it has no row.`;
      throw this.#error('MISSING_KEY', message);
    }
    if (mayBeRounded(id)) throw roundedError(type, key, id, `${READ_EXACTLY}.`);
    mapping.assertStorable(id, key);
    return id;
  }

  /** `undefined` if the database must be asked first. */
  #layoutAtHand(db: Db, model?: Row, changes?: Changes): Layout | undefined {
    const table = this.#table;
    const known = table.catalog.known(table.placeIn(db));
    if (known || table.dialect === 'sqlite') return known;
    const needsTypes = model && changes && (table.mapping.hasAccessors(model) || dependsOnTypes(changes.values));
    return needsTypes ? undefined : NOT_ASKED;
  }

  #loadLayout(db: Db): Promise<Layout> {
    return this.#table.catalog.load(db, this.#table.placeIn(db));
  }

  /** A text column on SQLite may hold the key 5 as "5" or as "5.0". */
  #hasSpellings(id: unknown, layout: Layout): boolean {
    const { key, dialect } = this.#table;
    return dialect === 'sqlite' && isWhole(id) && (layout.isView || layout.columnOf(key)?.kind === 'verbatim');
  }

  #rowsWith(id: unknown, layout: Layout): Condition {
    const { key, dialect } = this.#table;
    const column = reference(key);
    return this.#hasSpellings(id, layout) ? isAnyOf(column, [id]) : equals(column, bindable(id, dialect));
  }

  /** Matches nothing if several rows have the key. Counting in the same statement leaves no gap for another writer. */
  #onlyRow(id: unknown, layout: Layout): Condition | ((eb: Builder) => Condition) {
    const { name, key } = this.#table;
    const hasKey = this.#rowsWith(id, layout);
    // The count doubles the time of a write on SQLite.
    if (layout.columnOf(key)?.isWholeKey && !this.#hasSpellings(id, layout)) return hasKey;
    return (eb) => {
      const count = eb.selectFrom(name).select(eb.fn.countAll().as('count')).where(hasKey);
      return sql`${hasKey} and ${count} = 1`;
    };
  }

  /** False if no row has the key. Throws if several do. */
  async #hasOneRow(db: Db, id: unknown, layout: Layout, action: string): Promise<boolean> {
    const { name, key, model } = this.#table;
    const rows = await db.selectFrom(name).select(key).where(this.#rowsWith(id, layout)).limit(2).execute();
    if (rows.length < 2) return rows.length === 1;
    throw this.#error(
      'AMBIGUOUS_KEY',
      `Cannot ${action} this ${nameOf(model)}: several rows of ${quote(name)} have its ${quote(key)}, so nothing ` +
        'was changed. Give the repository a key that is unique by itself, or write with Kysely.',
    );
  }

  async #notWritten(db: Db, id: unknown, layout: Layout, action: string, ifGone: string): Promise<ContainerError> {
    if (!(await this.#hasOneRow(db, id, layout, action))) return this.#gone(action, ifGone);
    const { name, model } = this.#table;
    const fault = `the database skipped its row in ${quote(name)}. Check the table's triggers and policies.`;
    return this.#error('ROW_NOT_FOUND', `Cannot ${action} this ${nameOf(model)}: ${fault}`);
  }

  #gone(action: string, advice: string): ContainerError {
    const { name, key, model } = this.#table;
    const fault = `${quote(name)} has no row with its ${quote(key)}`;
    return this.#error('ROW_NOT_FOUND', `Cannot ${action} this ${nameOf(model)}: ${fault}. ${advice}`);
  }

  #error(code: string, message: string): ContainerError {
    return new ContainerError(code, message, { id: this.#table.model });
  }
}

/** Waits until a connection is free. SQLite has only one, so any other transaction is over by then. */
function connectionOf(db: Db): Promise<void> {
  return db.getExecutor().provideConnection(async () => {});
}
