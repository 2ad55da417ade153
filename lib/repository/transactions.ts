/**
 * Follows what becomes of the user's transactions, so that a model can tell whether its last write still stands.
 *
 * Kysely has no hook for this. It says nothing of savepoints, and before 0.28.11 it does not even know that a
 * transaction is over. So the statements are watched on the connection, as Kysely's own log does.
 */
import type { DatabaseConnection } from 'kysely';
import { ContainerError } from '../core/index.js';
import { isObject } from '../core/internal.js';
import type { Db } from './database.js';

/** A stretch of a transaction that stands or falls as one: from its start or a savepoint, to the next savepoint. */
export interface Stage {
  readonly transaction: Transaction;
  savepoint: string | undefined;
  isUndone: boolean;
}

type State = 'open' | 'committed' | 'rolled back';

const END = /^\s*(commit|end|rollback|abort)\b/i;
const SAVEPOINT = /^\s*(savepoint|release|rollback(?=\s+(?:\w+\s+)?to\s))\s+(?:.*?\s)??("[^]*"|\w+)[\s;]*$/i;

const ignore = (): void => {};

/** Whether Kysely refused a query because its transaction or its reserved connection is over. */
export function isOverError(error: unknown): boolean {
  const message = (error as Error | undefined)?.message ?? '';
  return /^(Transaction (is already|was aborted|is in an unknown)|Connection is already released)/.test(message);
}

export class Transaction {
  /** The stage in which repositories inserted each row, by its table and key. */
  readonly inserted = new Map<string, Stage>();
  readonly #db: Db;
  readonly #stages: Stage[] = [];
  #state: State = 'open';
  /** After an error, PostgreSQL answers COMMIT by rolling back. */
  #hasFailed = false;

  constructor(db: Db) {
    this.#db = db;
    this.#beginStage(undefined);
  }

  /** The stage that a statement belongs to now. */
  get stage(): Stage {
    return this.#stages.at(-1)!;
  }

  /** Kysely is asked too, since some ends take no statement: SQLite's own rollback, or a driver's call of its API. */
  checkState(): State {
    if (this.#state !== 'open') return this.#state;
    try {
      this.#db
        .getExecutor()
        .provideConnection(async () => {})
        .catch(ignore);
    } catch (refusal) {
      this.#end(/already committed/.test((refusal as Error).message));
    }
    return this.#state;
  }

  /** An older Kysely would run the statement on a connection that is someone else's by now. */
  assertNotEnded(): void {
    if (this.#state === 'open') return;
    const advice = 'Use the repository itself, or a view of an open transaction.';
    throw new ContainerError('TRANSACTION_ENDED', `Transaction is already ${this.#state}. ${advice}`);
  }

  noteSuccess(statement: string): void {
    if (this.#state !== 'open') return;
    const savepoint = SAVEPOINT.exec(statement);
    if (savepoint) {
      const name = savepoint[2].startsWith('"') ? savepoint[2].slice(1, -1) : savepoint[2].toLowerCase();
      this.#noteSavepoint(savepoint[1].toLowerCase(), name);
    } else if (END.test(statement)) {
      this.#end(/^\s*(commit|end)/i.test(statement));
    }
  }

  noteFailure(statement: string, error: unknown): void {
    if (this.#state !== 'open') return;
    if (/^\s*rollback\s*$/i.test(statement)) this.#end(false);
    // Only an error from a PostgreSQL server has a severity.
    else if (isObject(error) && 'severity' in error) this.#hasFailed = true;
  }

  #noteSavepoint(command: string, name: string): void {
    if (command === 'savepoint') return this.#beginStage(name);
    // An unknown savepoint was set before the watch began, and so before every stage.
    const index = this.#stages.findLastIndex(({ savepoint }) => savepoint === name);
    const start = Math.max(index, 0);
    if (command === 'release') {
      for (const stage of this.#stages.slice(start)) stage.savepoint = undefined;
      return;
    }
    for (const stage of this.#stages.splice(start)) stage.isUndone = true;
    this.#hasFailed = false;
    this.#beginStage(name);
  }

  #beginStage(savepoint: string | undefined): void {
    this.#stages.push({ transaction: this, savepoint, isUndone: false });
  }

  #end(isCommit: boolean): void {
    const isKept = isCommit && !this.#hasFailed;
    this.#state = isKept ? 'committed' : 'rolled back';
    if (!isKept) for (const stage of this.#stages) stage.isUndone = true;
    this.inserted.clear();
  }
}

/** The last transaction that a repository joined on each connection. */
const latest = new WeakMap<DatabaseConnection, Transaction>();
/** Kysely makes several objects for one transaction. Each is `undefined` here while it waits for the connection. */
const joined = new WeakMap<Db, Transaction | undefined>();

/**
 * The transaction that `db` stands for, if any. The first call begins the watch. That takes a turn on the connection,
 * so the answer is certain once a statement sent after that call has run.
 */
export function transactionOf(db: Db): Transaction | undefined {
  if (!db.isTransaction) return undefined;
  if (!joined.has(db)) {
    joined.set(db, undefined);
    // If the transaction is over, the statement that follows says so.
    join(db).catch(ignore);
  }
  return joined.get(db);
}

async function join(db: Db): Promise<void> {
  await db.getExecutor().provideConnection(async (connection) => {
    const last = latest.get(connection);
    if (!last) watch(connection);
    const transaction = last?.checkState() === 'open' ? last : new Transaction(db);
    latest.set(connection, transaction);
    joined.set(db, transaction);
  });
}

function watch(connection: DatabaseConnection): void {
  const execute = connection.executeQuery.bind(connection);
  connection.executeQuery = async <R>(...args: Parameters<typeof execute>) => {
    const transaction = latest.get(connection)!;
    try {
      const result = await execute<R>(...args);
      transaction.noteSuccess(args[0].sql);
      return result;
    } catch (error) {
      transaction.noteFailure(args[0].sql, error);
      throw error;
    }
  };
}
