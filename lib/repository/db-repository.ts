/** The repository of one table, and its views. */
import { ContainerError } from '../core/index.js';
import { describeValue, invalidArgument } from '../core/internal.js';
import type { ModelClass, Query, Repository } from './contracts.js';
import { columnEquals, lacksValue } from './criteria.js';
import { asKysely, BEGIN, rootOf, type Database, type Db, type Row } from './database.js';
import { dropStale, lookUp, type Target } from './lookup.js';
import { adopt, FETCH } from './managed-model.js';
import { pluginsOf, withPluginsOf } from './plugins.js';
import { parseQuery } from './query.js';
import { labelOf, referenceNamed, setLoaded, type NamedReference } from './references.js';
import { Table } from './table.js';
import { isOverError, transactionOf } from './transactions.js';
import { Writer } from './writer.js';

// A view inherits from its repository, so that it has a subclass's methods and fields too.
// #private members are not inherited that way, so these symbols take their place.
export const TABLE = Symbol('slotbox.table');
export const WRITER = Symbol('slotbox.writer');
export const MANAGER = Symbol('slotbox.manager');
export const READ = Symbol('slotbox.read');
export const WRITE = Symbol('slotbox.write');
const EAGER = Symbol('slotbox.eager');
const WRITES = Symbol('slotbox.writes');

interface Eager {
  references: readonly NamedReference[];
  soft: boolean;
}

/**
 * Reads and writes the rows of one table as instances of a model class.
 *
 * @example c['books'] = (c) => new DbRepository(c['db'], 'book', Book);
 */
export class DbRepository<M extends object = Row> implements Repository<M> {
  /**
   * What the repository queries: its Kysely instance, or the transaction given to `using`.
   * A subclass gives it a type with `declare readonly db: Kysely<Tables>`.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Kysely's ESM and CommonJS types do not match
  readonly db: any;
  readonly table: string;
  readonly model: ModelClass<M>;
  readonly key: string;
  /** @internal */
  readonly [TABLE]: Table<M>;
  /** @internal */
  readonly [WRITER]: Writer<M>;
  /** @internal */
  [MANAGER]?: { getRepository(model: ModelClass): Repository };
  /** @internal */
  readonly [EAGER]?: Eager;
  /** @internal The last write of each model that has one under way. */
  readonly [WRITES] = new Map<object, Promise<void>>();

  constructor(db: Database, table: string, model: ModelClass<M>, key = 'id') {
    this.db = asKysely(db, 'A repository');
    this[TABLE] = new Table(this.db, table, model, key);
    this[WRITER] = new Writer(this[TABLE]);
    this.table = table;
    this.model = model;
    this.key = key;
  }

  async count(...query: Query): Promise<number> {
    return this[TABLE].count(this.db, parseQuery(query), false);
  }

  getAll(...query: Query): Promise<M[]> {
    return this[READ](query, false, false);
  }

  async getFirst(...query: Query): Promise<M | undefined> {
    return (await this[READ](query, false, true))[0];
  }

  async find(column: string | null, value: unknown): Promise<M | undefined> {
    if (arguments.length < 2) throw lacksValue('find', column);
    return (await this[READ]([columnEquals(column === null ? this.key : column, value)], false, true))[0];
  }

  save(model: M): Promise<M> {
    return this[WRITE](model, (row) =>
      row[this.key] == null ? this[WRITER].insert(this.db, row) : this[WRITER].update(this.db, row),
    );
  }

  insert(model: M): Promise<M> {
    return this[WRITE](model, (row) => this[WRITER].insert(this.db, row));
  }

  async delete(model: M): Promise<void> {
    await this[WRITE](model, (row) => this[WRITER].delete(this.db, row));
  }

  /** The same repository, with its schema and plugins, inside a Kysely transaction. This one stays outside it. */
  using(transaction: Database): this {
    return viewOf(this, this[TABLE].join(asKysely(transaction, 'using()', BEGIN)), this[EAGER]);
  }

  /**
   * A view whose reads also load these references (by default, all) into plain properties, with one query for each.
   * With `soft`, a soft-deleted model counts as none.
   */
  fetchReferences(names?: string | readonly string[] | null, soft = false): this {
    const declared = this[TABLE].references;
    const chosen = typeof names === 'string' ? [names] : (names ?? [...declared.keys()]);
    if (!Array.isArray(chosen))
      throw invalidArgument(`fetchReferences takes an array of names, not ${describeValue(names)}.`, this.model);
    const references = [...new Set(chosen)].map((name) => referenceNamed(name, declared, this.model));
    return viewOf(this, this.db, { references, soft });
  }

  /** @internal */
  async [READ](query: Query, soft: boolean, isFirstOnly: boolean): Promise<M[]> {
    const table = this[TABLE];
    const read = parseQuery(query);
    if (isFirstOnly) read.limit = Math.min(read.limit ?? 1, 1);
    const models = table.toModels(this.db, await table.select(this.db, read, soft));
    for (const model of models) adopt(model, this, table.magic);

    const eager = this[EAGER];
    for (const reference of eager?.references ?? []) {
      const others = await lookUp(models, reference, targetOf(this, reference, this.db), eager!.soft, true);
      models.forEach((model, index) => setLoaded(model, reference.name, others[index]));
    }
    return models;
  }

  /** @internal The writes of one model run in turn, so that two saves at once insert one row and the later wins. */
  async [WRITE](model: M, write: (row: Row) => Promise<void>): Promise<M> {
    const table: Table<M> = this[TABLE];
    table.assertModel(model);
    const writes = this[WRITES];
    const run = (): Promise<void> => write(model);
    const turn = writes.get(model)?.then(run, run) ?? run();
    writes.set(model, turn);
    try {
      await turn;
    } finally {
      if (writes.get(model) === turn) writes.delete(model);
    }
    adopt(model, this, table.magic);
    if (table.references.size > 0) dropStale(model, table.references);
    return model;
  }

  /** @internal A model outlives the transaction that read it, and then fetches from the database itself. */
  async [FETCH](model: object, name: string, soft: boolean): Promise<object | null> {
    const { references, home } = this[TABLE];
    const reference = referenceNamed(name, references, this.model);
    const fetchFrom = async (db: Db): Promise<object | null> =>
      (await lookUp([model], reference, targetOf(this, reference, db), soft))[0];
    if (this.db === home) return fetchFrom(home);
    const isOver = (): boolean => (transactionOf(this.db)?.checkState() ?? 'open') !== 'open';
    try {
      const other = isOver() ? null : await fetchFrom(this.db);
      // If it ended meanwhile, an older Kysely has run the query on a connection that may be someone else's.
      if (!isOver()) return other;
    } catch (error) {
      if (!isOver() && !isOverError(error)) throw error;
    }
    return fetchFrom(home);
  }
}

function viewOf<R extends DbRepository<object>>(repository: R, db: Db, eager: Eager | undefined): R {
  // A transaction queues its own writes. Waiting for one outside it, which may need its connection, could hang.
  const writes = db === repository.db ? repository[WRITES] : new Map();
  return Object.assign(Object.create(repository), { db, [EAGER]: eager, [WRITES]: writes });
}

/** The repository that a reference leads to. It loads no references itself. */
function targetOf(source: DbRepository<object>, reference: NamedReference, db: Db): Target {
  const manager = source[MANAGER];
  if (!manager) {
    throw new ContainerError(
      'NOT_MANAGED',
      `${labelOf(reference)} needs a RepositoryManager. Add the repositories of both models to one.`,
      { id: source.model },
    );
  }
  const target = manager.getRepository(reference.model());
  if (!(target instanceof DbRepository)) return { repository: target };
  const targetDb = dbFor(target, source[TABLE].home, db);
  const repository = targetDb === target.db && !target[EAGER] ? target : viewOf(target, targetDb, undefined);
  if (target[TABLE].dialect === 'other') return { repository };
  return { repository, storedAs: (column, values) => target[TABLE].storedAs(targetDb, column, values) };
}

/** A reference's target joins the source's transaction `db` if both are on one database, but keeps its own plugins. */
function dbFor(target: DbRepository<object>, sourceHome: Db, db: Db): Db {
  const { home } = target[TABLE];
  if (home === sourceHome) return db;
  if (db === sourceHome || !db.isTransaction || rootOf(home) !== rootOf(db)) return target.db;
  const ofTransaction = pluginsOf(db).filter((plugin) => !pluginsOf(sourceHome).includes(plugin));
  return withPluginsOf(home, db, ofTransaction);
}
