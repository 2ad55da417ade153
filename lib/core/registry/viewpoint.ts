/** Looking keys up. Nothing here builds or changes anything. */
import type { Rules } from '../model/rules.js';
import { isObject } from '../support/names.js';
import type { Key } from '../types/index.js';
import type { Limits, Scope, Slot } from './scope.js';

/** A scope, as seen within some limits. This is the part of a handle that only looks. */
export class Viewpoint {
  /** @param view The read-only view that this is, or that this scope was opened through. */
  constructor(
    readonly scope: Scope,
    readonly limits?: Limits,
    public view?: Viewpoint,
  ) {}

  /** Whether `key`, as defined at `depth`, can be seen from here. */
  sees(key: Key, depth: number): boolean {
    for (let limits = this.limits; limits; limits = limits.outer) {
      if (depth <= limits.depth && !limits.keys.has(key)) return false;
    }
    return true;
  }

  find(key: Key): Slot | undefined {
    const slot = this.scope.find(key);
    return slot === undefined || this.limits === undefined || this.sees(key, slot.scope.depth) ? slot : undefined;
  }

  has(key: Key): boolean {
    const slot = this.find(key);
    return slot ? !slot.isTentative : this.fallbackHas(key);
  }

  fallbackHas(key: Key): boolean {
    const { fallback } = this.scope.common;
    return fallback !== undefined && this.sees(key, 0) && Boolean(fallback.has(key as never));
  }

  /** The keys that are defined here and in the parents, in definition order. */
  keys(): Key[] {
    const keys = new Set<Key>();
    for (const { slots, depth } of this.scope.lineage()) {
      const defined = [...(slots?.values() ?? [])].filter((slot) => slot.definition && !slot.isTentative);
      defined.sort((a, b) => a.definedAt - b.definedAt);
      for (const { key } of defined) if (this.sees(key, depth)) keys.add(key);
    }
    return [...keys];
  }

  /** The rules on `key` here and in the parents, outermost first. */
  rules(key: Key): Rules[] {
    return this.scope.lineage().flatMap(({ slots, depth }) => (this.sees(key, depth) && slots?.get(key)?.rules) || []);
  }

  isLocked(key: Key): boolean {
    return this.rules(key).some((rules) => rules.lock);
  }
}

/** A handle's Proxy answers this key with a `Seal`. Anyone's Proxy can learn the key; only we can open the seal. */
export const SEAL = /* @__PURE__ */ Symbol('slotbox.handle');

let unseal: (seal: unknown) => Viewpoint | undefined;

export class Seal {
  readonly #viewpoint: Viewpoint;

  constructor(viewpoint: Viewpoint) {
    this.#viewpoint = viewpoint;
  }

  static {
    unseal = (seal) => (isObject(seal) && #viewpoint in seal ? seal.#viewpoint : undefined);
  }
}

/** What is behind `value`, if it is a container, a scope or a view. */
export function viewpointOf(value: unknown): Viewpoint | undefined {
  return isObject(value) && SEAL in value ? unseal(value[SEAL]) : undefined;
}
