/** Reads the tables of definitions and extensions that a module's members return. */
import { ContainerError, type Key } from '../core/index.js';
import {
  Definition,
  describeValue,
  invalidArgument,
  isAsyncFunction,
  isObject,
  isTextOfKey,
  pairsOf,
  quote,
  withLifetime,
  type AnyFunction,
  type Extension,
} from '../core/internal.js';
import type { ServiceProvider } from './types.js';

/** The pairs of an object or a Map. `what` names the table in errors. */
export function rowsOf(table: unknown, what: string): [Key, unknown][] {
  const rows = pairsOf(table, what);
  if (!rows.some(([key]) => isTextOfKey(key))) return rows;
  throw new ContainerError(
    'INVALID_KEY',
    `${what} has a class or a contract as a computed key, which turns it into text. ` +
      'Use a Map: new Map([[Mailer, …]]).',
  );
}

/** The definition for a row of `factories()`. */
export function fresh(assigned: unknown, key: Key): Definition {
  if (assigned instanceof Definition && !assigned.isValue) return assigned.with('fresh', assigned.stated);
  if (typeof assigned === 'function') return withLifetime('fresh', assigned);
  throw invalidArgument(
    `factories() gives ${quote(key)} a value, which cannot be built on every read. Move it to services().`,
    key,
  );
}

export function asProvider(result: unknown): Partial<ServiceProvider> {
  if (isObject(result) && ('getFactories' in result || 'getExtensions' in result))
    return result as Partial<ServiceProvider>;
  throw invalidArgument(
    `setup() must return a service provider, with getFactories() and getExtensions(), not ${describeValue(result)}.`,
  );
}

/** A provider's extension takes the container first. The core finds cycles across `await` only in async functions. */
export function flipped(extension: AnyFunction): Extension {
  return isAsyncFunction(extension)
    ? async (previous, c) => extension(c, previous)
    : (previous, c) => extension(c, previous);
}
