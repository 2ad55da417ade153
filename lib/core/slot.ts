import type { Context } from './context.js';
import type { Entry } from './entry.js';
import { invalidArgument } from './errors.js';
import type { Contract } from './keys.js';
import { describeValue, quote } from './names.js';
import { instanceRestriction, satisfyRestriction, typeRestriction, type Restriction } from './restrictions.js';
import type { Class, Key, Settled, Slot as PublicSlot, StandardSchema, TypeName } from './types/index.js';

export function assertTag(tag: unknown): void {
  if (typeof tag !== 'string' && typeof tag !== 'symbol')
    throw invalidArgument(`A tag is a string or a symbol, not ${describeValue(tag)}.`);
}

export function assertFunction(fn: unknown, member: string, id: Key): void {
  if (typeof fn !== 'function')
    throw invalidArgument(`${member} on ${quote(id)} takes a function, not ${describeValue(fn)}.`, id);
}

/** The rules of one key in one container or scope. Get it with `c.slot(key)`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export class Slot<T = any> implements PublicSlot<T> {
  readonly #entry: Entry;
  readonly #reader: Context;

  /** @internal */
  constructor(entry: Entry, reader: Context) {
    this.#entry = entry;
    this.#reader = reader;
    Object.freeze(this);
  }

  /** The key that this slot is for. */
  get id(): Key {
    return this.#entry.key;
  }

  /** Whether the key has a definition here, in a parent or in the fallback. */
  get isDefined(): boolean {
    return this.#entry.store.context.has(this.id);
  }

  /** Whether a read would find the service ready. A plain value always is, and a fresh service never. */
  get isBuilt(): boolean {
    const { context } = this.#entry.store;
    const entry = context.find(this.id);
    return entry !== undefined && context.isBuilt(entry);
  }

  /** Whether this slot, or the same key's slot in a parent, is locked. */
  get isLocked(): boolean {
    return this.#entry.store.context.rules(this.id).some((rules) => rules.locked);
  }

  /** The tags given here and in the parents. */
  get tags(): (string | symbol)[] {
    return [...new Set(this.#entry.store.context.rules(this.id).flatMap((rules) => rules.tags))];
  }

  /** Reads the service. This is the fastest read, since it looks nothing up. */
  get(): T {
    const entry = this.#entry;
    return (
      entry.warm ? entry.value : entry.plan !== undefined ? this.#reader.getEntry(entry) : this.#reader.get(entry.key)
    ) as T;
  }

  /** Refuses replace, delete and extend from now on. There is no unlock. */
  lock(): this {
    this.#entry.store.context.require(this.id);
    this.#entry.lock();
    return this;
  }

  /** Accepts only services of one of these types. */
  mustBeTypeOf(...types: TypeName[]): this {
    return this.#restrict(typeRestriction(types, this.id));
  }

  /** Accepts only instances of a class, or values with a contract's shape. */
  mustBeInstanceOf(type: Class | Contract): this {
    return this.#restrict(instanceRestriction(type, this.id));
  }

  /** Accepts only services that pass a predicate or a Standard Schema (zod, valibot). It checks and never converts. */
  mustSatisfy(test: ((value: Settled<T>) => unknown) | StandardSchema): this {
    return this.#restrict(satisfyRestriction(test, this.id));
  }

  /** Lists the service under `tagged(tag)`. */
  tag(...tags: (string | symbol)[]): this {
    tags.forEach(assertTag);
    this.#entry.amend('tag', { tags: [...new Set([...this.#entry.rules.tags, ...tags])] });
    return this;
  }

  /** Says how to dispose the service, in place of its own `Symbol.asyncDispose`, `Symbol.dispose` or `dispose()`. */
  onDispose(dispose: (service: Settled<T>) => unknown): this {
    const entry = this.#entry;
    assertFunction(dispose, 'onDispose', this.id);
    if (entry.store.context.rules(this.id).some((rules) => rules.dispose)) entry.assertUnlocked('set the disposer of');
    entry.amend('set the disposer of', { dispose: dispose as (service: unknown) => unknown });
    return this;
  }

  #restrict(restriction: Restriction): this {
    this.#entry.amend('restrict', { restrictions: [...this.#entry.rules.restrictions, restriction] });
    return this;
  }
}

Object.freeze(Slot.prototype);
