/**
 * Copies an array, a Map, a Set or a plain object one level deep, and returns a function that puts the content back.
 * Instances of other classes give `undefined`: their fields may stand for sockets or timers, which cannot be rewound.
 */
export function backUp(value: unknown): (() => void) | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Map.prototype) return backUpMap(value as Map<unknown, unknown>);
  if (prototype === Set.prototype) return backUpSet(value as Set<unknown>);
  return prototype === null || prototype === Object.prototype || prototype === Array.prototype ? backUpProperties(value) : undefined;
}

function backUpMap(map: Map<unknown, unknown>): () => void {
  const pairs = [...map];
  return () => {
    map.clear();
    for (const [key, item] of pairs) map.set(key, item);
  };
}

function backUpSet(set: Set<unknown>): () => void {
  const items = [...set];
  return () => {
    set.clear();
    for (const item of items) set.add(item);
  };
}

/** Goes by descriptors, so that no getter runs, and through `Reflect`, so that a frozen object is left as it is. */
function backUpProperties(object: object): () => void {
  const saved = new Map(Reflect.ownKeys(object).map((name) => [name, Reflect.getOwnPropertyDescriptor(object, name)!]));
  return () => {
    for (const name of Reflect.ownKeys(object)) if (!saved.has(name)) Reflect.deleteProperty(object, name);
    for (const [name, descriptor] of saved) Reflect.defineProperty(object, name, descriptor);
  };
}
