// What the folder loaders need of a container beyond its public members.
import type { Container, Key } from '../../core/index.js';
import { contextOf, findContext, type Source } from '../../core/internal.js';

export function isContainer(value: unknown): boolean {
  return findContext(value) !== undefined;
}

/** `caller` is the public function that the error names. */
export function assertContainer(value: Source, caller: string): void {
  contextOf(value, caller);
}

/** Whether `c` is a container that holds `value`, as assigned or as a service already built. Builds nothing. */
export function isServiceOf(c: unknown, value: unknown): boolean {
  const context = findContext(c);
  if (context === undefined) return false;
  return context.keys().some((key) => {
    const entry = context.find(key)!;
    return entry.definition?.source === value || (context.isBuilt(entry) && context.get(key) === value);
  });
}

/** Assigns each definition to its key. If a slot refuses, the container is left as it was. */
export function defineAllOrNone(c: Container, definitions: ReadonlyMap<Key, unknown>): void {
  const { store } = findContext(c)!;
  const undos: (() => void)[] = [];
  try {
    for (const [key, definition] of definitions) {
      undos.push(store.entry(key).snapshot());
      c.set(key, definition);
    }
  } catch (error) {
    for (const undo of undos.reverse()) undo();
    throw error;
  }
}
