import { describeValue, isPromise } from '../core/internal.js';
import { isExpression, type Dialect } from './database.js';
import { isPlainObject } from './names.js';

export const READ_EXACTLY = 'Have the driver read integers as BigInts (in libsql, database.defaultSafeIntegers(true))';

/** Unlike `instanceof`, this also knows the objects of another realm. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** False for the usual slips, which drivers would turn into NULL, `{}` or a crash. */
export function isStorable(value: unknown, dialect: Dialect): boolean {
  if (typeof value === 'number') return dialect !== 'sqlite' || !Number.isNaN(value);
  if (typeof value !== 'object' || value === null) return typeof value !== 'symbol';
  const tag = tagOf(value);
  return tag === 'Date' ? !Number.isNaN(Number(value)) : tag !== 'Set' && tag !== 'Map' && !isPromise(value);
}

export function describeUnstorable(value: unknown): string {
  if (isPromise(value)) return 'a promise (is an await missing?)';
  if (typeof value === 'number') return String(value);
  return tagOf(value) === 'Date' ? 'an invalid Date' : describeValue(value);
}

/** Whether a value is one thing to compare a column with, and not a list or a record. */
export function isSingle(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || isExpression(value)) return true;
  return (
    ['Date', 'ArrayBuffer'].includes(tagOf(value)) ||
    typeof (value as { toPostgres?: unknown }).toPostgres === 'function'
  );
}

/** Whether a number may be what a driver made of a 64-bit integer that a number cannot hold. */
export function mayBeRounded(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) <= 2 ** 63;
}

/** The first such number in a value, which may be an array or a JSON document. */
export function findRounded(value: unknown): number | undefined {
  // A Set visits what is added during the loop, and each thing once, so a cycle ends.
  const parts = new Set([value]);
  for (const part of parts) {
    if (mayBeRounded(part)) return part;
    if (!Array.isArray(part) && !isPlainObject(part)) continue;
    for (const inner of Object.values(part)) if (typeof inner === 'object' || mayBeRounded(inner)) parts.add(inner);
  }
  return undefined;
}
