/** Checks of the arguments that users pass. */
import { ContainerError, invalidArgument } from './errors.js';
import { isMap } from './functions.js';
import { describeValue, didYouMean, quote, type Key } from './names.js';

/** Refuses anything but an object with some of the `known` names, since a misspelt option would be ignored. */
export function assertOptions(
  options: unknown,
  known: readonly string[],
  caller: string,
  code = 'INVALID_ARGUMENT',
): void {
  if (typeof options !== 'object' || options === null || Symbol.iterator in options) {
    throw new ContainerError(
      code,
      `${caller} takes an object such as { ${known.join(', ')} }, not ${describeValue(options)}.`,
    );
  }
  for (const name in options) {
    if (!known.includes(name))
      throw new ContainerError(
        code,
        `${quote(name)} is not an option of ${caller}. ${didYouMean(name, known) || `Use ${known.join(', ')}.`}`,
      );
  }
}

export function assertFunction(fn: unknown, member: string, id: Key): void {
  if (typeof fn === 'function') return;
  throw invalidArgument(`${member} on ${quote(id)} takes a function, not ${describeValue(fn)}.`, id);
}

export function assertTag(tag: unknown): void {
  if (typeof tag === 'string' || typeof tag === 'symbol') return;
  throw invalidArgument(`A tag is a string or a symbol, not ${describeValue(tag)}.`);
}

export function assertKeyList(keys: unknown, caller: string, example: string): asserts keys is Iterable<unknown> {
  if (typeof keys !== 'string' && typeof (keys as Iterable<unknown> | null)?.[Symbol.iterator] === 'function') return;
  throw invalidArgument(`${caller} takes a list of keys, not ${describeValue(keys)}: ${example}.`);
}

export function assertTimeout(timeout: unknown): asserts timeout is number | undefined {
  if (timeout === undefined || (typeof timeout === 'number' && timeout > 0)) return;
  const found = typeof timeout === 'number' ? timeout : describeValue(timeout);
  throw invalidArgument(`timeout is a number of milliseconds above 0, not ${found}.`);
}

/** The pairs of an object, symbols included, or of a Map, which can have classes and contracts as keys. */
export function pairsOf(values: unknown, what: string): [Key, unknown][] {
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    throw invalidArgument(`${what} must be an object or a Map, not ${describeValue(values)}.`);
  }
  if (isMap(values)) return [...values] as [Key, unknown][];
  const own = values as Record<string | symbol, unknown>;
  // Much faster than `Reflect.ownKeys`, and each request's scope has its values listed here.
  const pairs = Object.keys(own).map((key): [Key, unknown] => [key, own[key]]);
  for (const key of Object.getOwnPropertySymbols(own)) {
    if (Object.prototype.propertyIsEnumerable.call(own, key)) pairs.push([key, own[key]]);
  }
  return pairs;
}
