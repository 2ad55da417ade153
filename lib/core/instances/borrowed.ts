/** `borrowed(x)`. It must give `x` itself and knows no container, so it leaves a mark for the build that gets `x`. */
import { isObject } from '../support/names.js';

const marksOnObjects = /* @__PURE__ */ new WeakMap<object, number>();
let markedPrimitive: { value: unknown } | undefined;
/** Lets builds skip the look-up in programs that borrow nothing. */
let markCount = 0;

/**
 * Says that what a factory or an extension returns is not the container's to dispose.
 *
 * @example c['db'] = c.scoped(({ rootDb, tenant }) => borrowed(rootDb.withSchema(tenant)));
 */
export function borrowed<T>(service: T): T {
  if (isObject(service)) marksOnObjects.set(service, (marksOnObjects.get(service) ?? 0) + 1);
  else markedPrimitive = { value: service };
  markCount++;
  return service;
}

/** Whether `service` was passed to `borrowed`. Each mark counts once, so that it misleads no other build. */
export function takeBorrowedMark(service: unknown): boolean {
  if (markCount === 0) return false;
  if (isObject(service)) {
    const marks = marksOnObjects.get(service);
    if (!marks) return false;
    marksOnObjects.set(service, marks - 1);
  } else {
    if (!markedPrimitive || markedPrimitive.value !== service) return false;
    markedPrimitive = undefined;
  }
  markCount--;
  return true;
}
