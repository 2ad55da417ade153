/** Checks the names of tables and columns before they reach SQL. */
import { ContainerError } from '../core/index.js';
import { describeValue, invalidArgument, isObject, quote } from '../core/internal.js';

// Kysely quotes names, but first reads dots and " as " in them as syntax, so only plain words get that far.
const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_$]*`;
const COLUMN = new RegExp(`^${WORD}$`, 'u');
const TABLE = new RegExp(`^${WORD}(\\.${WORD})?$`, 'u');
const ORDER_TERM = new RegExp(String.raw`^(${WORD})(?:\s+(asc|desc))?(?:\s+nulls\s+(first|last))?$`, 'iu');

export interface OrderTerm {
  column: string;
  isDescending: boolean;
  nulls: string | undefined;
}

/** A name for a message. It may come from a request, so it is cut short. */
export function show(name: unknown): string {
  return typeof name === 'string' ? quote(name.length > 60 ? `${name.slice(0, 60)}...` : name) : describeValue(name);
}

export function isColumnName(name: unknown): name is string {
  return typeof name === 'string' && COLUMN.test(name);
}

export function checkColumn(name: unknown): string {
  if (isColumnName(name)) return name;
  throw new ContainerError(
    'INVALID_COLUMN',
    `Got ${show(name)} as a column name. Use letters, digits and underscores, and no digit first.`,
  );
}

export function checkTable(name: unknown): string {
  if (typeof name === 'string' && TABLE.test(name)) return name;
  throw invalidArgument(`Got ${show(name)} as a table name. Write it like "book" or "shop.book".`);
}

export function parseOrder(order: unknown): OrderTerm[] {
  return (typeof order === 'string' ? order.split(',') : ['']).map((term) => {
    const match = ORDER_TERM.exec(term.trim());
    if (!match)
      throw new ContainerError(
        'INVALID_QUERY_OPTION',
        `Cannot order by ${show(order)}. List columns, like "published DESC, title".`,
      );
    return { column: match[1], isDescending: match[2]?.toLowerCase() === 'desc', nulls: match[3]?.toLowerCase() };
  });
}

/** An object literal, also of another realm (Jest runs tests in one) or with no prototype (a parsed query string). */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}
