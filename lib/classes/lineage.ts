/** The classes that a class extends. */
import type { Class } from '../core/index.js';

/** The class that `type` extends. An ES5 subclass often links only the prototypes. */
function parentOf(type: Class): Class | undefined {
  const linked: unknown = Object.getPrototypeOf(type);
  if (typeof linked === 'function' && linked.prototype !== undefined) return linked as Class;
  const above: object | null = type.prototype ? Object.getPrototypeOf(type.prototype) : null;
  return above && Object.getPrototypeOf(above) && typeof above.constructor === 'function'
    ? (above.constructor as Class)
    : undefined;
}

/** A class and the classes it extends, nearest first. */
export function lineageOf(type: Class): Class[] {
  const lineage = new Set([type]);
  for (const step of lineage) lineage.add(parentOf(step) ?? step);
  return [...lineage];
}
