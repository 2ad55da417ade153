/**
 * What each definition needs: the dependencies that it declares, and whatever else its builds have read.
 * The order of disposal and deep locks go by this. It holds keys and never services, so it keeps no scope alive.
 */
import type { Author } from '../model/author.js';
import { Marker, type Dependency } from '../model/markers.js';
import { cached } from '../support/cached.js';
import type { Key } from '../types/index.js';
import { changeSlot } from './change.js';
import type { Scope, Slot } from './scope.js';
import { Viewpoint } from './viewpoint.js';

/** A list this long is searched through a Set. */
const LONG_LIST = 32;

/** A list this long takes only the container's own keys. Else keys that each request makes up would fill the memory. */
const FULL_LIST = 256;

const setsOfLongLists = /* @__PURE__ */ new WeakMap<readonly Dependency[], Set<Dependency>>();

/** Notes that a build of `slot` has read `need`, which is a key or a `lazy` marker. */
export function addNeed(slot: Slot, need: Dependency): void {
  const { needs, scope } = slot;
  if (isAmong(needs, need)) return;
  if (needs.length >= FULL_LIST && slot.recipe?.lifetime !== 'shared' && !scope.find(need as Key)) return;
  // The first list is the definition's own, which other slots may hold too.
  if (needs.length === 0) slot.needs = [need];
  else if (needs === slot.definition!.dependencies) slot.needs = [...needs, need];
  else (needs as Dependency[]).push(need);
  if (slot.needs.length > LONG_LIST) setsOfLongLists.get(slot.needs)?.add(need);

  const { lock } = slot.rules;
  if (lock?.isDeep) lockDeeply(scope, keysOf([need], scope).all, lock.author);
}

function isAmong(needs: readonly Dependency[], need: Dependency): boolean {
  if (needs.length < LONG_LIST) {
    return needs.includes(need) || (need instanceof Marker && needs.some((known) => isSameLazy(known, need)));
  }
  return cached(setsOfLongLists, needs, () => new Set(needs)).has(need);
}

function isSameLazy(known: Dependency, lazy: Marker): boolean {
  return known instanceof Marker && known.kind === 'lazy' && known.target === lazy.target;
}

/** A marker such as `tagged`, which stands for several keys. */
type ListMarker = Marker & { keysIn?(viewpoint: Viewpoint): Key[] };

/** A need that is younger than the service, like what that reads through `lazy`. */
export class LateNeed extends Marker {
  readonly kind = 'lazy';

  constructor(readonly target: Dependency) {
    super();
  }
}

/** The keys that `needs` stand for in `scope`, and those among them that are read through `lazy`. */
export function keysOf(needs: readonly Dependency[], scope: Scope): { all: Key[]; lazy: Key[] } {
  const all: Key[] = [];
  const lazy: Key[] = [];
  for (const need of needs) {
    let inner = need;
    let isLazy = false;
    for (; inner instanceof Marker && inner.target !== undefined; inner = inner.target)
      isLazy ||= inner.kind === 'lazy';
    const keys = inner instanceof Marker ? ((inner as ListMarker).keysIn?.(new Viewpoint(scope)) ?? []) : [inner];
    for (const key of keys) {
      all.push(key);
      if (isLazy) lazy.push(key);
    }
  }
  return { all, lazy };
}

/** Locks those of `keys` that are defined, and what they need, at any depth. `addNeed` locks what they read later. */
export function lockDeeply(scope: Scope, keys: Iterable<Key>, author: Author | undefined): void {
  const viewpoint = new Viewpoint(scope, scope.limits);
  const reached = new Set(keys);
  // The set grows while it is walked.
  for (const key of reached) {
    const slot = viewpoint.find(key);
    if (!slot && !viewpoint.fallbackHas(key)) continue;
    if (!scope.slots?.get(key)?.rules.lock?.isDeep) changeSlot(scope, key, { action: 'lock', isDeep: true }, author);
    // A slot that needs its own key extends a parent's.
    for (let each = slot; each; each = each.needs.includes(key) ? each.scope.parent?.find(key) : undefined) {
      for (const next of keysOf(each.needs, scope).all) reached.add(next);
    }
  }
}
