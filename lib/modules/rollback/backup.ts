/** The undo for plain data that extensions may change in place. */

/**
 * Copies an array, a Map, a Set or a plain object, and those within it, and returns what puts the content back.
 * Instances of other classes give `undefined`: their fields may stand for sockets or timers, which cannot be rewound.
 */
export function backUp(value: unknown): (() => void) | undefined {
  const found = new Set([value]);
  const restores: (() => void)[] = [];
  for (const item of found) {
    if (typeof item !== 'object' || item === null) continue;
    const prototype: unknown = Object.getPrototypeOf(item);
    if (prototype === Map.prototype) restores.push(backUpMap(item as Map<unknown, unknown>, found));
    else if (prototype === Set.prototype) restores.push(backUpSet(item as Set<unknown>, found));
    else if (prototype === null || prototype === Object.prototype || prototype === Array.prototype)
      restores.push(backUpProperties(item, found));
  }
  return restores.length === 0 ? undefined : () => restores.forEach((restore) => restore());
}

function backUpMap(map: Map<unknown, unknown>, found: Set<unknown>): () => void {
  const pairs = [...map];
  for (const item of map.values()) found.add(item);
  return () => {
    map.clear();
    for (const [key, item] of pairs) map.set(key, item);
  };
}

function backUpSet(set: Set<unknown>, found: Set<unknown>): () => void {
  const items = [...set];
  for (const item of items) found.add(item);
  return () => {
    set.clear();
    for (const item of items) set.add(item);
  };
}

/** Goes by descriptors, so that no getter runs, and through `Reflect`, so that a frozen object is left as it is. */
function backUpProperties(object: object, found: Set<unknown>): () => void {
  const saved = new Map(Reflect.ownKeys(object).map((name) => [name, Reflect.getOwnPropertyDescriptor(object, name)!]));
  for (const { value } of saved.values()) found.add(value);
  return () => {
    for (const name of Reflect.ownKeys(object)) if (!saved.has(name)) Reflect.deleteProperty(object, name);
    for (const [name, descriptor] of saved) Reflect.defineProperty(object, name, descriptor);
  };
}
