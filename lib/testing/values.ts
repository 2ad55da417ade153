/** Plain values in a copy. It shares them with the original, except where using one would change the original. */
import {
  factsOf,
  findHandle,
  isMap,
  isObject,
  isPlainObject,
  needsOf,
  ownHandleOf,
  protect,
  quote,
  serviceFactsOf,
  toDefinition,
  warnOnce,
  type AuthoredExtension,
  type Scope,
  type Slot,
  type SlotContents,
} from '../core/internal.js';

export function adaptValue(slot: Slot, copies: ReadonlyMap<Scope, Scope>): Partial<SlotContents> | undefined {
  const { key, scope, definition, extensions } = factsOf(slot);
  const value = definition?.isValue ? definition.source : undefined;
  if (!isObject(value)) return undefined;

  // `c['container'] = c`
  const held = findHandle(value);
  const counterpart = held && held.view === undefined ? copies.get(held.scope) : undefined;
  if (counterpart) return { definition: toDefinition(ownHandleOf(counterpart).container) };
  if (extensions.length === 0) return undefined;

  const warnIfUnwrapped = (message: string): AuthoredExtension => ({
    author: undefined,
    run(service) {
      if (service !== value) return;
      warnOnce(scope, 'SLOTBOX_SHARED_VALUE', `${message} Define it with a factory, so that each gets its own.`);
    },
  });

  // The extensions have changed the value in place, and would do so a second time.
  if (serviceFactsOf(slot).service === value) {
    const [need] = needsOf(slot).all;
    if (need === undefined) return { extensions: [] };
    const message = `A copy shares the value ${quote(key)}, whose extensions have read the original's ${quote(need)}.`;
    return { extensions: [warnIfUnwrapped(message)] };
  }

  if (isData(value)) {
    return { definition: (definition!.kind === 'protected' ? protect : toDefinition)(copyData(value, new Map())) };
  }
  const message = `A copy has extended the value ${quote(key)} in place, and the original holds the same object.`;
  return { extensions: [...extensions, warnIfUnwrapped(message)] };
}

/** An array, a Map, a Set or an object literal, of any realm, but no instance of a subclass. */
function isData(value: object): boolean {
  if (typeof value === 'function' || findHandle(value)) return false;
  if (isPlainObject(value)) return true;
  return (Array.isArray(value) || isMap(value) || isSet(value)) && isPlainObject(Object.getPrototypeOf(value));
}

function isSet(value: object): value is Set<unknown> {
  return Object.prototype.toString.call(value) === '[object Set]';
}

/** Copies at every depth. An inner object that has methods is somebody's service, and stays itself. */
function copyData(data: object, copies: Map<object, object>): object {
  const copyItem = (item: unknown): unknown =>
    isObject(item) && isData(item) && !hasOwnMethods(item) ? (copies.get(item) ?? copyData(item, copies)) : item;

  const copy = emptyLike(data);
  copies.set(data, copy);
  if (isMap(data)) for (const [key, item] of data) (copy as Map<unknown, unknown>).set(key, copyItem(item));
  if (isSet(data)) for (const item of data) (copy as Set<unknown>).add(item);
  for (const name of Reflect.ownKeys(data)) {
    const property = Object.getOwnPropertyDescriptor(data, name)!;
    Object.defineProperty(
      copy,
      name,
      'value' in property ? { ...property, value: copyItem(property.value) } : property,
    );
  }
  return Object.isExtensible(data) ? copy : Object.preventExtensions(copy);
}

function emptyLike(data: object): object {
  if (Array.isArray(data)) return [];
  if (isMap(data)) return new Map();
  return isSet(data) ? new Set() : Object.create(Object.getPrototypeOf(data));
}

function hasOwnMethods(data: object): boolean {
  const properties = Object.values(Object.getOwnPropertyDescriptors(data));
  return isPlainObject(data) && properties.some(({ value }) => typeof value === 'function');
}
