import { SqliteDialect } from 'kysely';
import Database from 'libsql';
import { describeRepositories } from './suite/index.js';

describeRepositories('SQLite', 'sqlite', () => new SqliteDialect({ database: new Database(':memory:') }));
