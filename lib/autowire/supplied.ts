/** The definitions that autowiring gives to classes that nobody assigned. */
import type { Class, Key } from '../core/index.js';
import { Definition, factsOf, type Handle, type Slot } from '../core/internal.js';

/** What each class is supplied as; the autowirer's `complete` fills in the rest. */
const supplied = /* @__PURE__ */ new WeakMap<Class, Definition>();

/** The definitions of classes that were first asked for through a read-only view. */
export const guests = /* @__PURE__ */ new WeakSet<Definition>();

/** @param isFit Is asked only the first time. */
export function suppliedDefinition(type: Class, isFit: () => boolean): Definition | undefined {
  if (!supplied.has(type) && isFit()) supplied.set(type, new Definition('class', type, 'shared', []));
  return supplied.get(type);
}

/** Whether a slot is there only because its class was asked for. */
export function isOnlySupplied(slot: Slot): boolean {
  const { key, definition, extensions } = factsOf(slot);
  return (
    definition !== undefined &&
    extensions.length === 0 &&
    (definition === supplied.get(key as Class) || guests.has(definition))
  );
}

/** Like `has`, but the answer does not depend on whether anyone has asked for the class yet. */
export function isAssigned(key: Key, handle: Handle): boolean {
  const slot = handle.find(key);
  return slot ? !isOnlySupplied(slot) : handle.fallbackHas(key);
}
