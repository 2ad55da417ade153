/** What a repository offers, as types and as contracts. */
/* eslint-disable @typescript-eslint/no-explicit-any -- a repository knows its table only at run time */
import type { Expression, ExpressionBuilder } from 'kysely';
import { contract } from '../core/index.js';

/** A class whose properties are a table's columns. It is made with `new` and no arguments. */
export type ModelClass<M extends object = object> = new () => M;

/** An interface fits only an index signature of `any`. The symbols keep out arrays, promises and functions. */
type ColumnValues = Readonly<Record<string, any>> & {
  [Symbol.iterator]?: never;
  [Symbol.toStringTag]?: never;
  [Symbol.hasInstance]?: never;
};

/** Which rows to read: a condition with `?` placeholders, column values, or a Kysely expression. By default, all. */
export type Criteria =
  string | ColumnValues | Expression<unknown> | ((eb: ExpressionBuilder<any, any>) => Expression<unknown>) | null;

export interface QueryOptions {
  /** Columns with an optional direction, such as `published DESC, title`. */
  order?: string;
  limit?: number;
  offset?: number;
}

/** The arguments of a read. The values may be left out when the criteria have no placeholders. */
export type Query =
  | [criteria?: Criteria, values?: readonly unknown[], options?: QueryOptions]
  | [criteria: Criteria | undefined, options: QueryOptions];

/** Reads and writes the models of one table. */
export interface Repository<M extends object = any> {
  /** How many models `getAll` would give. */
  count(...query: Query): Promise<number>;
  getAll(...query: Query): Promise<M[]>;
  getFirst(...query: Query): Promise<M | undefined>;
  /** The first model with this value in this column. A `null` column means the key. */
  find(column: string | null, value: unknown): Promise<M | undefined>;
  /** Inserts a model that has no key, and sets the key; otherwise writes its changes to its row, which must exist. */
  save(model: M): Promise<M>;
  /** Inserts a model whose key the caller chose. */
  insert(model: M): Promise<M>;
  /** Removes the row and sets the model's key to `null`. */
  delete(model: M): Promise<void>;
}

/** A repository that can mark rows as deleted. Its `Soft` reads leave those out. */
export interface SoftRepository<M extends object = any> extends Repository<M> {
  countSoft(...query: Query): Promise<number>;
  getAllSoft(...query: Query): Promise<M[]>;
  getFirstSoft(...query: Query): Promise<M | undefined>;
  findSoft(column: string | null, value: unknown): Promise<M | undefined>;
  /** Marks the row with the time of deletion. The model keeps its key. */
  deleteSoft(model: M): Promise<void>;
  restoreSoft(model: M): Promise<void>;
}

const MEMBERS = ['count', 'getAll', 'getFirst', 'find', 'save', 'insert', 'delete'] as const;

/** @example c.slot('books').mustBeInstanceOf(Repository); */
export const Repository = contract<Repository>('Repository', MEMBERS);

/** @example c.slot('books').mustBeInstanceOf(SoftRepository); */
export const SoftRepository = contract<SoftRepository>('SoftRepository', [
  ...MEMBERS,
  'countSoft',
  'getAllSoft',
  'getFirstSoft',
  'findSoft',
  'deleteSoft',
  'restoreSoft',
]);
