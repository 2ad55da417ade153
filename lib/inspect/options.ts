/** Checks the options that the functions of this folder share. */
import type { Key } from '../core/index.js';
import { assertKey, assertOptions, describeValue, invalidArgument } from '../core/internal.js';
import type { ValidateOptions } from './types.js';

/** Refuses options that `caller` does not have, and gives the `scopeKeys`, which all callers do. */
export function scopeKeysOf(options: ValidateOptions, caller: string, ...others: string[]): Set<Key> {
  assertOptions(options, [...others, 'scopeKeys'], caller);
  const { scopeKeys = [] } = options;
  if (typeof scopeKeys === 'string' || typeof scopeKeys?.[Symbol.iterator] !== 'function') {
    throw invalidArgument(`scopeKeys is a list of keys such as ['request'], not ${describeValue(scopeKeys)}.`);
  }
  const keys = new Set(scopeKeys);
  keys.forEach((key) => assertKey(key));
  return keys;
}
