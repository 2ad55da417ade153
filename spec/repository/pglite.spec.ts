import { PGlite } from '@electric-sql/pglite';
import { PostgresDialect } from 'kysely';
import { describeRepositories } from './suite/index.js';

/** PGlite as a pool of one connection, which is lent to one borrower at a time. */
function poolOf(pglite: PGlite): any {
  let returned = Promise.resolve();
  const query = async (sql: string, parameters: unknown[]) => {
    const { rows, affectedRows } = await pglite.query(sql, parameters);
    return { rows, rowCount: affectedRows, command: sql.split(' ', 1)[0].toUpperCase() };
  };
  return {
    connect: () =>
      new Promise((lend) => {
        returned = returned.then(() => new Promise((release) => lend({ query, release })));
      }),
    end: () => pglite.close(),
  };
}

describeRepositories('PGlite', 'postgres', async () => new PostgresDialect({ pool: poolOf(await PGlite.create()) }));
