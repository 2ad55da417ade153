/** The Proxy that users hold. It translates property access into reads, writes and members. */
import { ASYNC_DISPOSE } from '../instances/disposers.js';
import { CIRCULAR_IMPORT_HINT, isTextOfKey, TEXT_OF_KEY_HINT } from '../model/keys.js';
import type { Dependency } from '../model/markers.js';
import { assertUnlocked } from '../registry/change.js';
import type { Slot } from '../registry/scope.js';
import { SEAL, Seal } from '../registry/viewpoint.js';
import type { Handle } from '../resolve/handle.js';
import { Mode } from '../resolve/pending.js';
import { cached } from '../support/cached.js';
import { ContainerError, invalidArgument } from '../support/errors.js';
import { quote } from '../support/names.js';
import type { Key } from '../types/index.js';
import { MEMBERS, type MemberName } from './members.js';
import { answerProbe, isProbe } from './probes.js';
import { assertWritable, assign, remove } from './writes.js';

type Id = string | symbol;

export function createProxy(handle: Handle): object {
  return new Proxy(handle.scope.common.target, new Traps(handle));
}

/** The names that index access cannot use as ids. `await container` reads `then`, and would await a service there. */
const RESERVED = /* @__PURE__ */ new Set<Key>(['get', ...Object.keys(MEMBERS), 'then', ASYNC_DISPOSE]);

/** Refuses a member's name, and the text that JavaScript makes of a class, a contract or `undefined` as an index. */
function assertIndex(id: Id): void {
  if (RESERVED.has(id)) {
    const advice = `To use it as an id, call c.set(${quote(id)}, …) and c.get(${quote(id)}).`;
    throw new ContainerError('RESERVED_ID', `${quote(id)} is the container's own. ${advice}`, { id });
  }
  if (id === 'undefined') throw new ContainerError('INVALID_KEY', `Got undefined as a key. ${CIRCULAR_IMPORT_HINT}`);
  if (isTextOfKey(id)) {
    throw new ContainerError('INVALID_KEY', TEXT_OF_KEY_HINT);
  }
}

function get(this: Traps, _target: object, id: Id): unknown {
  const { handle } = this;
  if (id === 'get') return (this.getter ??= getterOf(handle));
  if (id === 'dispose') return this.bindDispose();
  const slot = handle.find(id);
  return slot !== undefined && slot.isIndexable ? handle.readSlot(slot) : this.getOther(id, slot);
}

function getterOf(handle: Handle): (dependency: Dependency) => unknown {
  return (dependency) => {
    const slot = handle.find(dependency as Key);
    return slot === undefined ? handle.read(dependency, Mode.Read) : handle.readSlot(slot);
  };
}

/**
 * What each Proxy has said of its properties. A spy that was refused still puts that back later, by defining the same
 * accessor or deleting an inherited name. If that were refused too, Jest would try again, and fail, after every test.
 */
const described = /* @__PURE__ */ new WeakMap<Traps, Map<Id, PropertyDescriptor>>();
const INHERITED: PropertyDescriptor = {};

class Traps implements ProxyHandler<object> {
  // The engine searches the handler for the trap on every access, and finds an own property first.
  readonly get = get;
  // Members are bound on first use. Nearly every scope needs these two and no other.
  getter: ((dependency: Dependency) => unknown) | undefined = undefined;
  disposer: ((options: unknown) => unknown) | undefined = undefined;
  members: Map<Id, unknown> | undefined = undefined;

  constructor(readonly handle: Handle) {}

  bindDispose(): unknown {
    return (this.disposer ??= (options) => MEMBERS.dispose.call(this.handle, options));
  }

  #bindMember(id: Id): unknown {
    if (id === 'then') return undefined;
    if (id === ASYNC_DISPOSE) return this.bindDispose();
    const member = (MEMBERS[id as MemberName] as () => unknown).bind(this.handle);
    (this.members ??= new Map()).set(id, member);
    return member;
  }

  /** Anything but an id that has been read or assigned by index before. */
  getOther(id: Id, slot: Slot | undefined): unknown {
    const { handle } = this;
    const member = this.members?.get(id);
    if (member !== undefined) return member;
    if (RESERVED.has(id)) return this.#bindMember(id);
    if (slot) slot.isIndexable = true;
    else if (id === SEAL) return new Seal(handle);
    else if (isProbe(handle, id)) return answerProbe(handle, id);
    else if (!handle.has(id)) assertIndex(id);
    return handle.read(id, Mode.Read);
  }

  set(_target: object, id: Id, assigned: unknown): boolean {
    const { handle } = this;
    assertIndex(id);
    // Pimple's `c[id] = c.extend(id, fn)`: our `extend` has done the work, and gave the container.
    const isExtendResult = handle.lastExtended === id && assigned === handle.container;
    handle.lastExtended = undefined;
    if (!isExtendResult) assign(handle, id, assigned).isIndexable = true;
    return true;
  }

  deleteProperty(_target: object, id: Id): boolean {
    if (described.get(this)?.get(id) === INHERITED && !this.#isOwn(id)) return described.get(this)!.delete(id);
    assertIndex(id);
    remove(this.handle, id);
    return true;
  }

  defineProperty(target: object, id: Id, descriptor: PropertyDescriptor): boolean {
    if ('value' in descriptor && descriptor.configurable !== false) return this.set(target, id, descriptor.value);
    const told = described.get(this)?.get(id);
    if (told?.get && told.get === descriptor.get && told.set === descriptor.set) return true;
    const { handle } = this;
    assertIndex(id);
    assertWritable(handle, 'assign', id);
    if (handle.find(id)) assertUnlocked(handle.scope, id, 'replace', handle.author);
    const advice = 'Assign a factory in place of a getter, and use slot.lock() to fix it.';
    throw invalidArgument(`${quote(id)} can only be defined with a value. ${advice}`, id);
  }

  has(_target: object, id: Id): boolean {
    if (RESERVED.has(id)) return id !== 'then';
    return id === SEAL || (typeof id === 'symbol' && answerProbe(this.handle, id) !== undefined) || this.handle.has(id);
  }

  ownKeys(): Id[] {
    const isId = (key: Key): key is Id => typeof key === 'string' || typeof key === 'symbol';
    return this.handle
      .keys()
      .filter(isId)
      .filter((id) => !RESERVED.has(id));
  }

  /** An accessor, so that listing the keys builds nothing. */
  getOwnPropertyDescriptor(target: object, id: Id): PropertyDescriptor | undefined {
    const told = cached(described, this, () => new Map<Id, PropertyDescriptor>());
    if (!this.#isOwn(id)) {
      if (id in target || this.has(target, id)) told.set(id, INHERITED);
      return undefined;
    }
    if (!told.get(id)?.get) {
      const get = (): unknown => this.handle.read(id, Mode.Read);
      told.set(id, { get, set: (assigned) => this.set(target, id, assigned), enumerable: true, configurable: true });
    }
    return told.get(id);
  }

  #isOwn(id: Id): boolean {
    return !RESERVED.has(id) && this.handle.find(id)?.isTentative === false;
  }

  preventExtensions(): boolean {
    throw invalidArgument('A container cannot be frozen or sealed. Use readOnly(c) or slot.lock().');
  }

  setPrototypeOf(): boolean {
    return false;
  }
}
