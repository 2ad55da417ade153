/** `extendByType` and `typeId`, as users call them. */
import type { Class, Container, Contract as ContractOf, Key, Registry } from '../core/index.js';
import {
  assertChangeable,
  assertType,
  assertWritable,
  describeValue,
  handleOf,
  invalidArgument,
  isAsyncFunction,
  nameOf,
  tick,
  type Extension,
  type Untyped,
} from '../core/internal.js';
import type { Type } from './type-chain.js';
import { TypeExtender } from './type-extender.js';

const idsByType = new WeakMap<Type, symbol>();
const typesById = new Map<Key, Type>();

/**
 * Extends every object service that is an instance of a class or has a contract's shape, after its extensions by id.
 * Services that are built already are extended now. Returning `undefined` keeps the service.
 *
 * @example extendByType(c, LoggerAware, (service, c) => { service.setLogger(c['logger']); });
 */
export function extendByType<T, S extends object = Untyped>(
  container: Container<S> | Registry<S>,
  type: Class<T> | ContractOf<T>,
  extension: (service: T, c: Container<S>) => unknown,
): void {
  const handle = handleOf(container, 'extendByType');
  assertType(type, 'extendByType');
  assertTypeExtension(type, extension);
  assertWritable(handle, 'extend by the type', type);
  assertChangeable(handle.scope);
  TypeExtender.of(handle.scope).add(type, extension as Extension, tick(handle.scope), handle.author);
}

/**
 * The key under which a module's `extensions()` extends by type.
 *
 * @example extensions() { return { [typeId(Widget)]: (widget) => { widget.theme = 'dark'; } }; }
 */
export function typeId(type: Class | ContractOf): symbol {
  assertType(type, 'typeId');
  let id = idsByType.get(type);
  if (id === undefined) {
    idsByType.set(type, (id = Symbol(`typeId(${nameOf(type)})`)));
    typesById.set(id, type);
  }
  return id;
}

export function typeBehind(key: Key): Type | undefined {
  return typesById.get(key);
}

export function assertTypeExtension(type: Type, extension: unknown): void {
  if (typeof extension !== 'function')
    throw invalidArgument(
      `An extension of the type ${nameOf(type)} must be a function, not ${describeValue(extension)}.`,
      type,
    );
  if (isAsyncFunction(extension))
    throw invalidArgument(
      `An extension of the type ${nameOf(type)} cannot be async. Extend the service by its id instead.`,
      type,
    );
}
