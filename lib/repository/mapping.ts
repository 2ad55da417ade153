/** Turns a table's rows into models, and finds what a model has to write. */
import { ContainerError } from '../core/index.js';
import { didYouMean, invalidArgument, nameOf, quote } from '../core/internal.js';
import type { Catalog, Layout } from './catalog.js';
import type { ModelClass } from './contracts.js';
import type { Dialect, Row } from './database.js';
import { fingerprintOf, isSameFingerprint } from './fingerprint.js';
import { checkColumn, isColumnName } from './names.js';
import { invalidReference, type References } from './references.js';
import { describeUnstorable, isStorable } from './values.js';

/** What a repository was told of its table, and the catalog that knows the rest. */
export interface Settings<M extends object = object> {
  readonly name: string;
  readonly model: ModelClass<M>;
  readonly key: string;
  readonly deleted: string | undefined;
  readonly dialect: Dialect;
  readonly references: References;
  readonly catalog: Catalog;
}

/** The properties of a model that differ from what its row is known to hold. */
export interface Changes {
  /** The fingerprints of the row's columns. A column that is missing counts as changed. */
  readonly known: Row;
  /** The properties that are not to be written. */
  readonly skipped: readonly (string | undefined)[];
  readonly values: Row;
  /** Taken with the values, so that a change made while the statement runs is left for the next save. */
  readonly fingerprints: Row;
}

/** No table has more, so further names come from stray input and are not remembered. */
const MAX_COLUMNS = 2000;

export class Mapping<M extends object> {
  /** The columns in which the first row had a number. On SQLite, that rules out a text column. */
  readonly numeric = new Set<string>();
  readonly #table: Settings<M>;
  /** The properties that have passed `#admit`, so that a write checks no name twice. */
  readonly #admitted = new Set<string>();
  readonly #accessors = new WeakMap<object, readonly string[]>();
  #isFitting = false;

  constructor(table: Settings<M>) {
    this.#table = table;
  }

  toModels(rows: readonly Row[]): M[] {
    const { model } = this.#table;
    const models = rows.map((row) => Object.assign(new model(), row));
    if (!this.#isFitting && rows.length > 0) {
      this.#assertFit(rows[0], models[0]);
      this.#isFitting = true;
      for (const [column, value] of Object.entries(rows[0]))
        if (typeof value === 'number' || typeof value === 'bigint') this.numeric.add(column);
    }
    return models;
  }

  /** A row as its model gives it back. Accessors may convert a value, and that is no change to save. */
  asGivenBy(model: Row, row: Row): Row {
    const given = { ...row };
    for (const column of Object.keys(row)) {
      try {
        given[column] = model[column];
      } catch {
        // A getter that fails should fail a save, and not a read.
      }
    }
    return given;
  }

  hasAccessors(model: object): boolean {
    return this.#accessorsOf(model).length > 0;
  }

  /** The changes in the model's own properties. */
  changesOf(model: Row, known: Row, skipped: Changes['skipped']): Changes {
    const changes = { known, skipped, values: {}, fingerprints: {} };
    for (const property of Object.keys(model)) this.#addIfChanged(model, property, changes);
    return changes;
  }

  /** Only the table can tell which accessors are columns. */
  addAccessors(model: Row, layout: Layout, changes: Changes): void {
    for (const name of this.#accessorsOf(model)) if (layout.columnOf(name)) this.#addIfChanged(model, name, changes);
  }

  assertStorable(value: unknown, property: string): void {
    const { model, dialect } = this.#table;
    if (isStorable(value, dialect)) return;
    throw invalidArgument(
      `${nameOf(model)}.${property} is ${describeUnstorable(value)}, which no column can hold.`,
      model,
    );
  }

  /** Refuses a property that is the column of `name` under another spelling. */
  assertSpelling(name: string, properties: readonly string[], outcome = ''): void {
    const { model, name: table, catalog } = this.#table;
    const column = catalog.nameOf(name);
    const twin = properties.find(
      (property) => property !== name && isColumnName(property) && catalog.nameOf(property) === column,
    );
    if (twin === undefined) return;
    const advice = `Write ${quote(twin)} in ${nameOf(model)} and its repository, if that is how Kysely gives the rows.`;
    throw new ContainerError(
      'INVALID_COLUMN',
      `${outcome}${quote(name)} and ${quote(twin)} are the same column of ${quote(table)}. ${advice}`,
      { id: model },
    );
  }

  #addIfChanged(model: Row, property: string, { known, skipped, values, fingerprints }: Changes): void {
    if (skipped.includes(property)) return;
    const value = model[property];
    // Most properties are primitives that have not changed.
    if (value !== undefined && Object.is(value, known[property])) return;
    if (typeof value === 'function' || !(this.#admitted.has(property) || this.#admit(property, value))) return;
    if (value === undefined) return;
    const fingerprint = fingerprintOf(value);
    if (isSameFingerprint(fingerprint, known[property])) return;
    this.assertStorable(value, property);
    values[property] = value;
    fingerprints[property] = fingerprint;
  }

  /**
   * Whether a property is a column.
   * Under another spelling, the key or the mark of deletion would be written like any other.
   */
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

  /**
   * Each of these slips would go unnoticed: a change would not be saved, a row would be doubled or undeleted,
   * or a reference always null.
   */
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
}
