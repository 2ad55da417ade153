/** Decides which keys get a stand-in around an isolated service, and holds those stand-ins. */
import type { Class, Key } from '../core/index.js';
import {
  CustomMarker,
  factsOf,
  findHandle,
  isMap,
  Mode,
  scopeFactsOf,
  type AnyFunction,
  type CopyPlan,
  type Definition,
  type Handle,
  type Slot,
  type SlotContents,
  type Source,
} from '../core/internal.js';
import { unguarded } from './closures.js';
import { isKnown, ownDefinitionOf, passingOn, withTargets } from './copy.js';
import { assignedTo } from './exports.js';
import { createStandIn } from './stand-in.js';

export class Cast implements CopyPlan {
  readonly fallback: Source | undefined;
  readonly overrides: ReadonlyMap<Key, Definition> = new SuppliedClasses(this);
  /** Told of each stand-in that the container hands out. */
  onRead: ((key: Key) => void) | undefined;
  readonly #standIns = new Map<Key, object>();
  readonly #definitions = new Map<Key, Definition>();

  /**
   * @param real The keys that are built as they are defined.
   * @param values What the test has given in place of definitions.
   */
  constructor(
    readonly original: Handle,
    readonly real: ReadonlySet<Key>,
    readonly values: ReadonlyMap<Key, Definition>,
    readonly makeMock: () => AnyFunction,
  ) {
    const { fallback } = scopeFactsOf(original.scope);
    this.fallback = fallback && {
      has: (key) => fallback.has(key),
      get: (key) => (this.#replacesInFallback(key) ? this.handOut(key) : unguarded(() => fallback.get(key))),
    };
  }

  adapt(slot: Slot): Partial<SlotContents> | undefined {
    const { key, rules } = factsOf(slot);
    const definition = assignedTo(slot);
    if (this.values.has(key)) return { definition: definition && this.values.get(key), extensions: [] };
    if (this.real.has(key)) return undefined;
    // What was written for the real service would refuse a stand-in, or call its methods.
    const bare = { extensions: [], rules: { ...rules, restrictions: [], disposer: undefined } };
    if (definition !== undefined && runsCode(definition)) return { ...bare, definition: this.definitionOf(key) };
    return !definition?.isValue && this.keyOfStandIn(key) !== undefined ? bare : undefined;
  }

  /** The key whose stand-in a read of `key` gives: itself, or the end of its aliases. None if that is real. */
  keyOfStandIn(key: Key): Key | undefined {
    const last = [...withTargets(this.original, [key])].at(-1)!;
    if (this.real.has(last) || this.values.has(last)) return undefined;
    const definition = ownDefinitionOf(this.original, last);
    if (definition) return runsCode(definition) ? last : undefined;
    if (this.original.fallbackHas(last)) return this.#replacesInFallback(last) ? last : undefined;
    return isKnown(this.original, last) ? last : undefined;
  }

  standInFor(key: Key): object {
    if (!this.#standIns.has(key)) {
      const definition = ownDefinitionOf(this.original, key);
      const type = definition?.kind === 'class' ? definition.source : key;
      const standIn = createStandIn(key, typeof type === 'function' ? (type as Class) : undefined, this.makeMock);
      this.#standIns.set(key, standIn);
    }
    return this.#standIns.get(key)!;
  }

  handOut(key: Key): object {
    this.onRead?.(key);
    return this.standInFor(key);
  }

  definitionOf(key: Key): Definition {
    if (!this.#definitions.has(key)) {
      const isAsync = ownDefinitionOf(this.original, key)?.isAsync === true;
      this.#definitions.set(key, passingOn(new StandInMarker(() => this.handOut(key), isAsync)));
    }
    return this.#definitions.get(key)!;
  }

  /** Only a Map and a slotbox container can tell a plain value from a service without building it. */
  #replacesInFallback(key: Key, { fallback } = scopeFactsOf(this.original.scope)): boolean {
    if (this.real.has(key) || isMap(fallback!)) return false;
    const theirs = findHandle(fallback);
    if (theirs === undefined) return true;
    const slot = theirs.find(key);
    return slot ? !factsOf(slot).definition!.isValue : this.#replacesInFallback(key, scopeFactsOf(theirs.scope));
  }
}

function runsCode({ kind }: Definition): boolean {
  return kind === 'factory' || kind === 'class';
}

/** Reads as the real service would, but never has to be waited for. */
class StandInMarker extends CustomMarker {
  readonly kind = 'stand-in';
  readonly target = undefined;

  constructor(
    readonly handOut: () => object,
    readonly isAsync: boolean,
  ) {
    super();
  }

  read(_handle: Handle, mode: Mode): unknown {
    return this.isAsync && mode === Mode.Read ? Promise.resolve(this.handOut()) : this.handOut();
  }
}

/** An override for every class that autowiring may come to supply, since those cannot be listed beforehand. */
class SuppliedClasses extends Map<Key, Definition> {
  constructor(readonly cast: Cast) {
    super();
  }

  override has(key: Key): boolean {
    return typeof key === 'function' && !this.cast.original.has(key) && this.cast.keyOfStandIn(key) === key;
  }

  override get(key: Key): Definition | undefined {
    return this.has(key) ? this.cast.definitionOf(key) : undefined;
  }
}
