import fs from 'node:fs';
import path from 'node:path';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import Database from 'libsql';
import pg from 'pg';

/** PostgreSQL if there is a `url`. Otherwise SQLite in `file`, which is relative to the sample's folder. */
export function openDatabase(url: string, file: string): Kysely<unknown> {
  if (url) {
    // Without a listener, an idle connection that breaks would end the process.
    const pool = new pg.Pool({ connectionString: url }).on('error', (error) => console.error(error.message));
    return new Kysely({ dialect: new PostgresDialect({ pool }) });
  }
  if (file !== ':memory:') {
    file = path.resolve(__dirname, '..', file);
    fs.mkdirSync(path.dirname(file), { recursive: true });
  }
  return new Kysely({ dialect: new SqliteDialect({ database: new Database(file) }) });
}
