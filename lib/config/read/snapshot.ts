/** Takes the data out of a JavaScript config. */
import { isObject } from '../../core/internal.js';
import type { Path } from '../types.js';
import { isMap, Live } from './data.js';
import { MAX_DEPTH, Repeats, TOO_DEEP } from './limits.js';

/** Copies the data of a JavaScript config, within the limits, and puts a `Live` wherever it holds something else. */
export function snapshot(config: unknown, refuse: (message: string, path: Path) => Error): unknown {
  const seen = new Set<object>();
  const open = new Set<object>();
  const repeats = new Repeats();
  const path: (string | number)[] = [];

  function child(key: string | number, value: unknown, isRepeat: boolean): unknown {
    path.push(key);
    const result = copy(value, isRepeat);
    path.pop();
    return result;
  }

  function copy(value: unknown, isRepeat: boolean): unknown {
    if (isRepeat && !repeats.allow(value))
      throw refuse(Repeats.refusal('The parts that are used more than once'), [...path]);
    if (!isObject(value) && typeof value !== 'symbol') return value;
    if (!Array.isArray(value) && !(isMap(value) && (path.length === 0 || hasOnlyData(value))))
      return new Live(value, [...path]);
    if (open.has(value)) throw refuse('This contains itself, so it would never end. Make it in a factory.', [...path]);
    if (path.length >= MAX_DEPTH) throw refuse(TOO_DEEP, [...path]);
    const again = seen.has(value);
    seen.add(value);
    open.add(value);
    const result = Array.isArray(value)
      ? Array.from(value, (item, index) => child(index, item, again))
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, child(key, item, again)]));
    open.delete(value);
    return result;
  }

  return copy(config, false);
}

/** A copy would lose symbol keys, such as `Symbol.dispose`. */
function hasOnlyData(map: object): boolean {
  return Object.getOwnPropertySymbols(map).length === 0;
}
