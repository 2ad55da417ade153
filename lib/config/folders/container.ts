// What the folder loaders need of a container beyond its public members.
import type { Class, Container, Key } from '../../core/index.js';
import {
  allOrNothing,
  factsOf,
  findHandle,
  handleOf,
  isBuilt,
  isClass,
  toDefinition,
  wiringOf,
  write,
  type Source,
} from '../../core/internal.js';

export function isContainer(value: unknown): boolean {
  return findHandle(value) !== undefined;
}

/** `caller` is the public function that the error names. */
export function assertContainer(value: Source, caller: string): void {
  handleOf(value, caller);
}

/** Whether `c` is a container that holds `value`, as assigned or as a service already built. Builds nothing. */
export function isServiceOf(c: unknown, value: unknown): boolean {
  const handle = findHandle(c);
  if (handle === undefined) return false;
  return handle.keys().some((key) => {
    const slot = handle.find(key)!;
    return (
      factsOf(slot).definition?.source === value || (isBuilt(slot, handle.scope) && handle.readSlot(slot) === value)
    );
  });
}

/** Assigns each definition to its key. If a slot refuses, the container is left as it was. */
export function defineAllOrNone(c: Container, definitions: ReadonlyMap<Key, unknown>): void {
  const handle = findHandle(c)!;
  allOrNothing(handle.author?.undoLog, (undoLog) => {
    for (const [key, assigned] of definitions)
      write(handle, key, { action: 'replace', definition: toDefinition(assigned) }, undoLog);
  });
}

/** Whether `value` is a class that `c` does not define, and that its autowiring would build when asked. */
export function wouldBeSupplied(c: Container, value: unknown): value is Class {
  return isClass(value) && wiringOf(findHandle(c)!.scope) !== undefined && !c.has(value);
}
