/** Tells apart the kinds of value that columns hold. */
import { describeValue, isPromise } from '../core/internal.js';
import type { Dialect } from './database.js';
import { isExpression } from './expressions.js';
import { isPlainObject } from './names.js';

export const READ_EXACTLY = 'Have the driver read integers as BigInts (in libsql, database.defaultSafeIntegers(true))';

/** Unlike `instanceof`, this also knows the objects of another realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && tagOf(value) === 'Date';
}

/** The bytes of a binary value, without a copy. libsql reads a blob as an ArrayBuffer, and binds only a Buffer. */
export function bytesOf(value: object): Buffer | undefined {
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  return tagOf(value) === 'ArrayBuffer' ? Buffer.from(value as ArrayBuffer) : undefined;
}

/** A value in a form that the driver can bind. libsql aborts the process on a boolean. */
export function bindable(value: unknown, dialect: Dialect): unknown {
  if (dialect !== 'sqlite') return value;
  if (typeof value === 'boolean') return Number(value);
  if (typeof value !== 'object' || value === null) return value;
  return isDate(value) ? value.toISOString() : (bytesOf(value) ?? value);
}

/** What keys are matched by. Drivers give the same number as 7, 7n or '7', by the column's type. */
export function identityOf(value: unknown): string | number {
  if (typeof value === 'number') return value;
  if (typeof value !== 'object' || value === null) {
    const text = String(value);
    return String(Number(text)) === text ? Number(text) : text;
  }
  return isDate(value) ? value.toISOString() : (bytesOf(value)?.toString('hex') ?? String(value));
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
  if (typeof value !== 'object') return mayBeRounded(value) ? value : undefined;
  // A Set visits what is added during the loop, and each thing once, so a cycle ends.
  const parts = new Set<unknown>([value]);
  for (const part of parts) {
    if (mayBeRounded(part)) return part;
    if (!Array.isArray(part) && !isPlainObject(part)) continue;
    for (const inner of Object.values(part)) if (typeof inner === 'object' || mayBeRounded(inner)) parts.add(inner);
  }
  return undefined;
}
