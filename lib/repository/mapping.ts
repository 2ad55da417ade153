import { ContainerError } from '../core/index.js';
import { didYouMean, invalidArgument, nameOf, quote } from '../core/internal.js';
import { Catalog } from './catalog.js';
import type { ModelClass } from './contracts.js';
import { bindable, type Db, type Dialect, type Row } from './database.js';
import { checkColumn, isColumnName } from './names.js';
import { invalidReference, type References } from './references.js';
import { describeUnstorable, findRounded, isStorable, mayBeRounded, READ_EXACTLY } from './values.js';

interface Settings<M extends object> {
  readonly home: Db;
  readonly name: string;
  readonly model: ModelClass<M>;
  readonly key: string;
  readonly deleted: string | undefined;
  readonly dialect: Dialect;
  readonly references: References;
}

/** No table has more, so further names come from stray input and are not remembered. */
const MAX_COLUMNS = 2000;

/** Turns a table's rows into models and back, and refuses whatever would lose data on the way. */
export class Mapping<M extends object> {
  readonly #table: Settings<M>;
  readonly #catalog: Catalog;
  /** The properties that have passed `#admit`, so that a write checks no name twice. */
  readonly #admitted = new Set<string>();
  readonly #accessors = new WeakMap<object, readonly string[]>();
  #isFitting = false;

  constructor(table: Settings<M>) {
    this.#table = table;
    this.#catalog = new Catalog(table.home, table.name, table.dialect);
  }

  toModels(rows: readonly Row[]): M[] {
    const { model } = this.#table;
    const models = rows.map((row) => Object.assign(new model(), row));
    if (!this.#isFitting && rows.length > 0) {
      this.#assertFit(rows[0], models[0]);
      this.#isFitting = true;
    }
    return models;
  }

  /** The columns to write. It is a promise only when their types matter, which spares most writes a tick. */
  toRow(db: Db, model: Row, skipped?: string, alsoSkipped?: string): Row | Promise<Row> {
    const row: Row = {};
    const accessors = this.#accessorsOf(model);
    let needsTypes = accessors.length > 0;
    for (const property of Object.keys(model)) {
      if (property === skipped || property === alsoSkipped) continue;
      const value = this.#copy(model, property, row);
      needsTypes ||=
        typeof value === 'object' ? value !== null && this.#table.dialect === 'postgres' : mayBeRounded(value);
    }
    return needsTypes
      ? this.#complete(
          db,
          model,
          row,
          accessors.filter((name) => name !== skipped && name !== alsoSkipped),
        )
      : row;
  }

  /** A model's key, ready to bind. A rounded one would pick another row. */
  bindKey(value: unknown): unknown {
    if (mayBeRounded(value)) throw this.#rounded(this.#table.key, value, `${READ_EXACTLY}.`);
    return this.#bind(value, this.#table.key);
  }

  /** Refuses a property that is the column of `name` under another spelling. */
  assertSpelling(name: string, properties: readonly string[], outcome = ''): void {
    const column = this.#catalog.columnOf(name);
    const twin = properties.find(
      (property) => property !== name && isColumnName(property) && this.#catalog.columnOf(property) === column,
    );
    if (twin === undefined) return;
    const { model, name: table } = this.#table;
    const advice = `Write ${quote(twin)} in ${nameOf(model)} and its repository, if that is how Kysely gives the rows.`;
    throw new ContainerError(
      'INVALID_COLUMN',
      `${outcome}${quote(name)} and ${quote(twin)} are the same column of ${quote(table)}. ${advice}`,
      { id: model },
    );
  }

  #copy(model: Row, property: string, row: Row): unknown {
    const value = model[property];
    if (typeof value === 'function' || !(this.#admitted.has(property) || this.#admit(property, value)))
      return undefined;
    return value === undefined ? undefined : (row[property] = this.#bind(value, property));
  }

  /** Whether a property is a column. Under another spelling, the key or the mark of deletion would be written like any other. */
  #admit(property: string, value: unknown): boolean {
    const { key, deleted, references } = this.#table;
    if (property === '__proto__' || references.has(property) || (value === undefined && !isColumnName(property)))
      return false;
    checkColumn(property);
    for (const name of [key, deleted ?? key, ...[...references.values()].map(({ attribute }) => attribute)])
      this.assertSpelling(name, [property]);
    if (this.#admitted.size < MAX_COLUMNS) this.#admitted.add(property);
    return true;
  }

  async #complete(db: Db, model: Row, row: Row, accessors: readonly string[]): Promise<Row> {
    const catalog = this.#catalog;
    for (const name of accessors) if ((await catalog.typeOf(db, name)) !== undefined) this.#copy(model, name, row);
    for (const [property, value] of Object.entries(row)) {
      const rounded = findRounded(value);
      if (rounded !== undefined && !/^(real|floa|doub)/i.test((await catalog.typeOf(db, property)) ?? '')) {
        const advice = rounded === value ? `${READ_EXACTLY}, or assign a BigInt` : 'Assign the value as text';
        throw this.#rounded(
          property,
          rounded,
          `${advice}. To leave the column as it is, set the property to undefined.`,
        );
      }
      // pg reads a JSON array as an array, but writes every array in SQL's syntax, so that `[]` would come back as `{}`.
      if (
        Array.isArray(value) &&
        this.#table.dialect === 'postgres' &&
        /^jsonb?$/.test((await catalog.typeOf(db, property)) ?? '')
      )
        row[property] = JSON.stringify(value);
    }
    return row;
  }

  /** The names that a model's classes give both a getter and a setter. */
  #accessorsOf(model: object): readonly string[] {
    const prototype: object | null = Object.getPrototypeOf(model);
    if (prototype === null) return [];
    let names = this.#accessors.get(prototype);
    if (names === undefined) {
      const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
        .filter(([, { get, set }]) => get && set)
        .map(([name]) => name);
      names = [...new Set([...own, ...this.#accessorsOf(prototype)])].filter(
        (name) => name !== '__proto__' && isColumnName(name) && !this.#table.references.has(name),
      );
      this.#accessors.set(prototype, names);
    }
    return names;
  }

  /** Each of these slips would go unnoticed: a change would not be saved, a row would be doubled or undeleted, or a reference always null. */
  #assertFit(row: Row, first: object): void {
    const { name: table, model, key, deleted, references } = this.#table;
    const columns = Object.keys(row);
    const lacks = (name: string): string =>
      `${quote(name)}, which is no column of ${quote(table)}. ${didYouMean(name, columns)}`.trimEnd();
    for (const reference of references.values()) {
      const { name, attribute } = reference;
      if (Object.hasOwn(row, name))
        throw invalidReference(reference, `has the name of a column of ${quote(table)}. Give it another.`);
      if (!(attribute in row || attribute in model.prototype))
        throw invalidReference(reference, `reads ${lacks(attribute)}`);
    }
    for (const name of [key, deleted ?? key, ...Object.keys(first), ...this.#accessorsOf(first)]) {
      if (!Object.hasOwn(row, name) && isColumnName(name) && !references.has(name)) this.assertSpelling(name, columns);
    }
    // A view or a join table may have no key at all, and can still be read.
    for (const [role, name] of [
      ['key', key === 'id' ? undefined : key],
      ['mark of deletion', deleted],
    ]) {
      if (name !== undefined && !Object.hasOwn(row, name))
        throw new ContainerError('INVALID_COLUMN', `The ${role} of ${nameOf(model)} is ${lacks(name)}`, { id: model });
    }
  }

  #bind(value: unknown, property: string): unknown {
    const { model, dialect } = this.#table;
    if (isStorable(value, dialect)) return bindable(value, dialect);
    throw invalidArgument(
      `${nameOf(model)}.${property} is ${describeUnstorable(value)}, which no column can hold.`,
      model,
    );
  }

  #rounded(property: string, value: number, advice: string): ContainerError {
    const { model } = this.#table;
    return new ContainerError(
      'UNSAFE_INTEGER',
      `${nameOf(model)}.${property} holds ${value}, which may have been rounded, so nothing was written. ${advice}`,
      { id: model },
    );
  }
}
