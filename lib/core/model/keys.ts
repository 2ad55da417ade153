/** What counts as a key, and contracts, which are keys for interfaces. */
import { ContainerError, invalidArgument } from '../support/errors.js';
import { describeValue, isObject, quote } from '../support/names.js';
import type { Contract as PublicContract, Key, NotInferred, Untyped } from '../types/index.js';

type Shape<T> = readonly (unknown extends T ? string | symbol : keyof T)[] | ((value: Untyped) => boolean);

/** A typed key that stands in for an interface at run time. Make one with `contract()`. */
export class Contract<T = unknown> {
  /** Never set: it only carries the service's type. */
  declare readonly serviceType?: T;

  constructor(
    /** What errors and graphs call it. */
    readonly name: string,
    /** The member names or the predicate that `instanceof` tests. */
    readonly shape?: readonly PropertyKey[] | ((value: unknown) => boolean),
  ) {
    Object.freeze(this);
  }

  /** Makes `value instanceof TheContract` test the shape. */
  [Symbol.hasInstance](value: unknown): value is T {
    const shape = shapeOf(this);
    return typeof shape === 'function' ? shape(value) : isObject(value) && shape.every((member) => member in value);
  }

  /** `[contract Name]`. */
  toString(): string {
    return `[contract ${this.name}]`;
  }
}

/**
 * Makes a key for an interface. With a `shape`, a list of member names or a predicate,
 * `value instanceof TheContract` and `slot.mustBeInstanceOf(TheContract)` test for it.
 *
 * @example const Mailer = contract<Mailer>('Mailer', ['send']);
 */
export function contract<T = unknown>(name: string, shape?: Shape<NotInferred<T>>): PublicContract<T> {
  if (typeof name !== 'string' || name === '')
    throw invalidArgument('A contract needs a name: contract("Mailer", ["send"]).');
  if (Array.isArray(shape)) return new Contract(name, Object.freeze([...shape]));
  if (!shape || typeof shape === 'function') return new Contract(name, shape);
  throw invalidArgument(
    `The shape of contract ${name} must be a list of member names or a predicate, not ${describeValue(shape)}.`,
  );
}

function shapeOf(key: Contract): NonNullable<Contract['shape']> {
  if (key.shape) return key.shape;
  throw invalidArgument(
    `Contract ${key.name} has no shape to test. Pass contract() a list of member names or a predicate.`,
    key,
  );
}

/** Refuses what `instanceof` could not test. */
export function assertType(type: unknown, caller: string, id?: Key): void {
  if (type instanceof Contract) shapeOf(type);
  else if (typeof type !== 'function' || !isKey(type))
    throw invalidArgument(`${caller} takes a class or a contract, not ${describeValue(type)}.`, id);
}

export function isKey(key: unknown): key is Key {
  return (
    typeof key === 'string' ||
    typeof key === 'symbol' ||
    (typeof key === 'function' && key.prototype !== undefined) ||
    key instanceof Contract
  );
}

export const CIRCULAR_IMPORT_HINT = 'A circular import can leave a class undefined: name it with ref(() => TheClass).';

export function assertKey(key: unknown, path?: readonly Key[]): asserts key is Key {
  if (isKey(key)) return;
  const advice = key === undefined ? CIRCULAR_IMPORT_HINT : 'Use a string, a symbol, a class or a contract.';
  const asker = path?.at(-1);
  throw new ContainerError(
    'INVALID_KEY',
    `Got ${describeValue(key)} as a key${asker === undefined ? '' : ` for ${quote(asker)}`}. ${advice}`,
    { id: asker, path },
  );
}

/** Whether `id` is what JavaScript makes of a class or a contract that is used as an index or a computed key. */
export function isTextOfKey(id: Key): boolean {
  return (
    typeof id === 'string' &&
    (id.endsWith('}') || id.endsWith(']')) &&
    /^(class\b[^]*\}|function\b[^]*\}|\[contract .*\])$/.test(id)
  );
}

export const TEXT_OF_KEY_HINT =
  'An index or a computed key turns a class or a contract into text. Use c.set(key, …) and c.get(key).';
