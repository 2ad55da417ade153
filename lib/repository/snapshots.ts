/** Remembers what each model's row held when it was last read or written, so that a save writes only the changes. */
import { Marks } from '../marks/marks.js';
import type { Row } from './database.js';
import { Fingerprint, fingerprintOf, isSameFingerprint } from './fingerprint.js';
import type { Stage, Transaction } from './transactions.js';
import { identityOf } from './values.js';

interface Snapshot {
  /** The fingerprint of each column that is known. */
  readonly columns: Row;
  /** The part of a transaction that this depends on. */
  readonly stage?: Stage;
  /** What holds if that is undone: an earlier snapshot, no row at all, or nothing known. */
  readonly before?: Snapshot | 'no row';
  /** `columns` is no driver's row and depends on no transaction, so a write may change it in place, which is faster. */
  readonly isReusable?: boolean;
}

/** The snapshots of one table. The models get no property for them. */
export class Snapshots {
  readonly #byModel = new Marks<Snapshot>();

  constructor(readonly table: string) {}

  noteRead(model: object, row: Row, key: string, transaction: Transaction | undefined): void {
    const columns = fingerprintsOf(row);
    // This may be a second model of a row that the transaction inserted.
    const stage = transaction?.inserted.size ? transaction.inserted.get(this.#labelOf(row[key])) : undefined;
    this.#byModel.set(model, stage && !stage.isUndone ? { columns, stage, before: 'no row' } : { columns });
  }

  noteInsert(model: Row, written: Row, key: string, transaction: Transaction | undefined): void {
    written[key] = fingerprintOf(model[key]);
    transaction?.inserted.set(this.#labelOf(model[key]), transaction.stage);
    this.#byModel.set(model, { columns: written, stage: transaction?.stage, before: 'no row' });
  }

  noteUpdate(model: Row, written: Row, key: string, transaction: Transaction | undefined): void {
    const last = this.#lastOf(model, key);
    if (!transaction && typeof last === 'object' && last.isReusable) {
      Object.assign(last.columns, written);
      return;
    }
    const columns = Object.assign({}, columnsOf(last, transaction), written);
    columns[key] ??= fingerprintOf(model[key]);
    const stage = transaction?.stage;
    this.#byModel.set(
      model,
      stage ? { columns, stage, before: fallbackFor(stage, last) } : { columns, isReusable: true },
    );
  }

  /** The fingerprints of the columns that the model's row is known to hold. `undefined` if its insert was undone. */
  columnsOf(model: Row, key: string, transaction: Transaction | undefined): Row | undefined {
    return columnsOf(this.#lastOf(model, key), transaction);
  }

  /** Whether the model's last write belongs to another transaction, which may yet go either way. */
  isUndecided(model: Row, transaction: Transaction | undefined): boolean {
    return isOpenElsewhere(this.#byModel.get(model)?.stage, transaction);
  }

  /** The last snapshot that has not been undone. A model that was given another key stands for an unknown row. */
  #lastOf(model: Row, key: string): Snapshot['before'] {
    const snapshot = this.#byModel.get(model);
    return snapshot && isSameKey(snapshot.columns[key], model[key]) ? withoutUndone(snapshot) : undefined;
  }

  #labelOf(key: unknown): string {
    return `${this.table} ${identityOf(key)}`;
  }
}

/** Most rows hold only primitives, and serve as they are. */
function fingerprintsOf(row: Row): Row {
  let fingerprints = row;
  for (const column in row) {
    const value = row[column];
    if (typeof value !== 'object' || value === null) continue;
    if (fingerprints === row) fingerprints = { ...row };
    fingerprints[column] = new Fingerprint(value);
  }
  return fingerprints;
}

function isSameKey(fingerprint: unknown, key: unknown): boolean {
  if (fingerprint === key) return true;
  if (fingerprint instanceof Fingerprint) return isSameFingerprint(fingerprint, fingerprintOf(key));
  return identityOf(fingerprint) === identityOf(key);
}

function isOpenElsewhere(stage: Stage | undefined, transaction: Transaction | undefined): boolean {
  return stage !== undefined && stage.transaction !== transaction && stage.transaction.checkState() === 'open';
}

function withoutUndone(snapshot: Snapshot['before']): Snapshot['before'] {
  while (typeof snapshot === 'object' && snapshot.stage) {
    snapshot.stage.transaction.checkState();
    if (!snapshot.stage.isUndone) break;
    snapshot = snapshot.before;
  }
  return snapshot;
}

function columnsOf(snapshot: Snapshot['before'], transaction: Transaction | undefined): Row | undefined {
  if (snapshot === undefined) return {};
  if (snapshot === 'no row') return undefined;
  if (!isOpenElsewhere(snapshot.stage, transaction)) return snapshot.columns;
  // Only what holds after both a commit and a rollback is known.
  const earlier = columnsOf(withoutUndone(snapshot.before), transaction);
  if (earlier === undefined) return undefined;
  return Object.fromEntries(Object.entries(earlier).filter(([column, held]) => held === snapshot.columns[column]));
}

/** What holds if `stage` is undone. Snapshots that can never be needed again are let go. */
function fallbackFor(stage: Stage, last: Snapshot['before']): Snapshot['before'] {
  if (typeof last !== 'object') return last;
  if (last.stage === stage) return last.before;
  return last.stage?.transaction.checkState() === 'committed' ? { columns: last.columns } : last;
}
