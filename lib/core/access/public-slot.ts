/** What `c.slot(key)` gives. It acts through the handle that it came from. */
import type { Contract } from '../model/keys.js';
import { instanceRestriction, satisfyRestriction, typeRestriction, type Restriction } from '../model/restrictions.js';
import type { Disposer } from '../model/rules.js';
import type { Handle } from '../resolve/handle.js';
import { Mode } from '../resolve/pending.js';
import { isBuilt } from '../resolve/recipes.js';
import { assertFunction, assertOptions, assertTag } from '../support/arguments.js';
import { isPlainObject } from '../support/functions.js';
import type { Class, Key, LockOptions, StandardSchema, TypeName } from '../types/index.js';
import { lock, lockWithNeeds, write } from './writes.js';

/** types/slot.ts describes each member. */
export class Slot {
  readonly #handle: Handle;
  readonly #key: Key;

  constructor(handle: Handle, key: Key) {
    this.#handle = handle;
    this.#key = key;
    Object.freeze(this);
  }

  get id(): Key {
    return this.#key;
  }

  get isDefined(): boolean {
    return this.#handle.has(this.#key);
  }

  get isBuilt(): boolean {
    const slot = this.#handle.find(this.#key);
    return slot !== undefined && isBuilt(slot, this.#handle.scope);
  }

  get isLocked(): boolean {
    return this.#handle.isLocked(this.#key);
  }

  get tags(): (string | symbol)[] {
    return [...new Set(this.#handle.rules(this.#key).flatMap((rules) => rules.tags))];
  }

  get(): unknown {
    return this.#handle.read(this.#key, Mode.Read);
  }

  lock(options?: LockOptions): this {
    // `slots.forEach(lock)` and the like pass something else.
    if (isPlainObject(options)) assertOptions(options, ['deep'], 'lock');
    if (options?.deep) lockWithNeeds(this.#handle, this.#key);
    else lock(this.#handle, this.#key);
    return this;
  }

  mustBeTypeOf(...types: TypeName[]): this {
    return this.#restrict(typeRestriction(types, this.#key));
  }

  mustBeInstanceOf(type: Class | Contract): this {
    return this.#restrict(instanceRestriction(type, this.#key));
  }

  mustSatisfy(test: ((value: never) => unknown) | StandardSchema): this {
    return this.#restrict(satisfyRestriction(test, this.#key));
  }

  tag(...tags: (string | symbol)[]): this {
    tags.forEach(assertTag);
    write(this.#handle, this.#key, { action: 'tag', tags });
    return this;
  }

  onDispose(disposer: Disposer): this {
    assertFunction(disposer, 'onDispose', this.#key);
    write(this.#handle, this.#key, { action: 'set the disposer of', disposer });
    return this;
  }

  #restrict(restriction: Restriction): this {
    write(this.#handle, this.#key, { action: 'restrict', restriction });
    return this;
  }
}

Object.freeze(Slot.prototype);
