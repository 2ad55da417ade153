// The suite on a PostgreSQL server. .ci/run starts one and runs this file; `npm test` leaves it out.
import { PostgresDialect } from 'kysely';
import { Pool } from 'pg';
import { describeRepositories } from './suite/index.js';

const connectionString = process.env.SLOTBOX_TEST_POSTGRES_URL;
if (!connectionString) {
  throw new Error(
    'Set SLOTBOX_TEST_POSTGRES_URL to a throw-away PostgreSQL database, such as postgres://postgres@127.0.0.1:5432/postgres.',
  );
}

// The suite drops and creates tables, so it keeps to a schema of its own.
const schema = 'slotbox_spec';

describeRepositories('a PostgreSQL server', 'postgres', async () => {
  const pool = new Pool({ connectionString, options: `-c search_path=${schema}` });
  await pool.query(`create schema if not exists ${schema}`);
  return new PostgresDialect({ pool });
});
