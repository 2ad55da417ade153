import type { Key } from '../core/index.js';
import { assertKey, describeValue, didYouMean, invalidArgument, quote } from '../core/internal.js';
import type { ValidateOptions } from './types.js';

/** Refuses options that `caller` does not have, and gives the `scopeKeys`, which all callers do. */
export function scopeKeysOf(options: ValidateOptions, caller: string, ...others: string[]): Set<Key> {
  const known = [...others, 'scopeKeys'];
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalidArgument(`${caller} takes an object such as { ${known.join(', ')} }, not ${describeValue(options)}.`);
  }
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) throw invalidArgument(`${quote(name)} is not an option of ${caller}. ${didYouMean(name, known) || `Use ${known.join(', ')}.`}`);
  }
  const { scopeKeys = [] } = options;
  if (typeof scopeKeys === 'string' || typeof scopeKeys?.[Symbol.iterator] !== 'function') {
    throw invalidArgument(`scopeKeys is a list of keys such as ['request'], not ${describeValue(scopeKeys)}.`);
  }
  const keys = new Set(scopeKeys);
  keys.forEach((key) => assertKey(key));
  return keys;
}
