/** Remembers the objects that were assigned as values. They are not ours to dispose, even if a factory returns one. */
import { isObject } from '../support/names.js';
import type { Scope } from './scope.js';

/**
 * Each such object, with the clock when it was first assigned. Few scopes are ever asked, and a WeakMap costs as much
 * as the rest of a request, so it is made from the slots when it is first needed.
 */
export function assignedValuesOf(scope: Scope): WeakMap<object, number> {
  if (!scope.assignedValues) {
    scope.assignedValues = new WeakMap();
    for (const { definition, assignedAt } of scope.slots?.values() ?? []) {
      if (definition?.isValue) noteAssignedValue(scope, definition.source, assignedAt);
    }
  }
  return scope.assignedValues;
}

export function noteAssignedValue(scope: Scope, value: unknown, time: number): void {
  const values = assignedValuesOf(scope);
  if (isObject(value) && time < (values.get(value) ?? Infinity)) values.set(value, time);
}

/** Treats a service that is not ours like an assigned value. Whoever built it before still owns it. */
export function disown(scope: Scope, service: unknown): void {
  noteAssignedValue(scope, service, ++scope.common.clock);
}
