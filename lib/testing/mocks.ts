/** The `mocks` that `isolate` gives: the stand-ins by id, also those that the service has yet to read. */
import type { Key } from '../core/index.js';
import { invalidArgument, quote } from '../core/internal.js';
import type { Cast } from './cast.js';
import { assertKnown } from './copy.js';

/** It lists, and so prints, only the stand-ins that have been handed out. */
export function mocksOf(cast: Cast): object {
  const get = (key: Key): object => {
    if (!cast.values.has(key)) assertKnown(cast.original, key, 'read from mocks');
    const replaced = cast.keyOfStandIn(key);
    if (replaced !== undefined) return cast.standInFor(replaced);
    const why = 'it is a plain value, the isolated service or listed in real';
    throw invalidArgument(`${quote(key)} has no stand-in: ${why}. To replace a value, pass it in values.`, key);
  };
  const mocks = Object.defineProperty({}, 'get', { value: get });

  const offer = (key: Key, enumerable: boolean): void => {
    if ((typeof key !== 'string' && typeof key !== 'symbol') || key === 'get' || key === 'then') return;
    Object.defineProperty(mocks, key, {
      ...(enumerable ? { value: get(key) } : { get: () => get(key) }),
      enumerable,
      configurable: true,
    });
  };
  for (const key of cast.original.keys()) offer(key, false);
  cast.onRead = (key) => offer(key, true);
  return mocks;
}
