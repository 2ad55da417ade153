/** The repository of a table whose rows can be marked as deleted. */
import { invalidArgument, quote } from '../core/internal.js';
import type { ModelClass, Query, SoftRepository } from './contracts.js';
import { columnEquals, lacksValue } from './criteria.js';
import type { Database, Row } from './database.js';
import { DbRepository, READ, TABLE, WRITE, WRITER } from './db-repository.js';
import { checkColumn } from './names.js';
import { parseQuery } from './query.js';

/**
 * A repository that can mark a row as deleted, with a timestamp in the `deleted` column.
 * The `Soft` reads leave such rows out.
 *
 * @example c['books'] = (c) => new SoftDbRepository(c['db'], 'book', Book);
 */
export class SoftDbRepository<M extends object = Row> extends DbRepository<M> implements SoftRepository<M> {
  constructor(db: Database, table: string, model: ModelClass<M>, deleted = 'deleted', key = 'id') {
    super(db, table, model, key);
    if (deleted === key)
      throw invalidArgument(
        `${quote(key)} cannot be both the key and the mark of deletion. ` +
          `The arguments are (db, table, Model, deleted, key).`,
      );
    this[TABLE].deleted = checkColumn(deleted);
  }

  async countSoft(...query: Query): Promise<number> {
    return this[TABLE].count(this.db, parseQuery(query), true);
  }

  getAllSoft(...query: Query): Promise<M[]> {
    return this[READ](query, true, false);
  }

  async getFirstSoft(...query: Query): Promise<M | undefined> {
    return (await this[READ](query, true, true))[0];
  }

  async findSoft(column: string | null, value: unknown): Promise<M | undefined> {
    if (arguments.length < 2) throw lacksValue('findSoft', column);
    return (await this[READ]([columnEquals(column === null ? this.key : column, value)], true, true))[0];
  }

  async deleteSoft(model: M): Promise<void> {
    await this[WRITE](model, (row) => this[WRITER].mark(this.db, row, 'delete'));
  }

  async restoreSoft(model: M): Promise<void> {
    await this[WRITE](model, (row) => this[WRITER].mark(this.db, row, 'restore'));
  }
}
