/** The container's members. The list is closed, because each takes a name away from users' ids. */
import { dispose } from '../instances/disposal.js';
import type { Extension } from '../model/author.js';
import { protect, withLifetime, type Definition } from '../model/definition.js';
import { assertKey } from '../model/keys.js';
import type { Dependency } from '../model/markers.js';
import type { Slot as SlotState } from '../registry/scope.js';
import { buildAnew } from '../resolve/anew.js';
import type { Handle } from '../resolve/handle.js';
import { assertReadable, findOrPropose, notFound } from '../resolve/lookup.js';
import { Mode, Pending } from '../resolve/pending.js';
import { asReader, conceal } from '../resolve/read.js';
import { isInherited, targetOf } from '../resolve/recipes.js';
import { assertTimeout } from '../support/arguments.js';
import { cached } from '../support/cached.js';
import { ContainerError, invalidArgument } from '../support/errors.js';
import { isAsyncFunction, isClassSyntax, isPlainObject } from '../support/functions.js';
import { describeValue, isObject, quote } from '../support/names.js';
import type { Key } from '../types/index.js';
import { Slot } from './public-slot.js';
import { assertWritable, assign, assignAll, extend, remove } from './writes.js';

/** The Slots that each handle has given, so that it gives the same ones again. */
const slotsByHandle = /* @__PURE__ */ new WeakMap<Handle, Map<Key, Slot>>();

/** Each is bound to a handle. `get` is in proxy.ts, beside the read by index. */
export const MEMBERS = {
  async getAsync(this: Handle, dependency: Dependency): Promise<unknown> {
    const service = this.read(dependency, Mode.Wait);
    if (!(service instanceof Pending)) return service;
    await service.done;
    return conceal(this, service.value);
  },

  set(this: Handle, key: Key, assigned: unknown): object {
    assign(this, key, assigned);
    return this.container;
  },

  has(this: Handle, key: Key): boolean {
    assertKey(key);
    return this.has(key);
  },

  delete(this: Handle, key: Key): boolean {
    return remove(this, key);
  },

  keys(this: Handle): Key[] {
    return this.keys();
  },

  slot(this: Handle, key: Key): Slot {
    assertKey(key);
    assertWritable(this, 'get the slot of', key);
    const slots = cached(slotsByHandle, this, () => new Map<Key, Slot>());
    return cached(slots, key, () => new Slot(this, key));
  },

  extend(this: Handle, key: Key, extension: Extension): object {
    extend(this, key, extension);
    this.lastExtended = key;
    return this.container;
  },

  newInstance(this: Handle, key: Key, args?: unknown): unknown {
    const build = (): unknown =>
      buildAnew(definingSlot(this, key, 'newInstance'), this.scope, Array.isArray(args) ? args : []);
    return conceal(this, asReader(this, build));
  },

  raw(this: Handle, key: Key): unknown {
    let slot: SlotState | undefined = definingSlot(this, key, 'raw');
    // A scope that only extends a key has assigned nothing to it.
    while (slot && isInherited(slot)) slot = targetOf(slot);
    if (!slot) throw fromFallback(key, 'raw');
    return conceal(this, slot.definition!.source);
  },

  share: (source: unknown, dependencies?: unknown): Definition => withLifetime('shared', source, dependencies),
  factory: (source: unknown, dependencies?: unknown): Definition => withLifetime('fresh', source, dependencies),
  scoped: (source: unknown, dependencies?: unknown): Definition => withLifetime('scoped', source, dependencies),
  protect: (value: unknown): Definition => protect(value),

  register(this: Handle, provider: unknown, values?: unknown): object {
    assertWritable(this, 'register a provider');
    const methods = (isObject(provider) ? provider : {}) as { register?: unknown; install?: unknown };
    const install = methods.register ?? methods.install ?? provider;
    if (typeof install !== 'function' || isClassSyntax(install)) {
      const found = isClassSyntax(provider) ? 'a class' : describeValue(provider);
      throw invalidArgument(`register takes a function, or an object with register(c) or install(c), not ${found}.`);
    }
    if (isAsyncFunction(install)) {
      throw invalidArgument(
        'register cannot wait for an async provider. Add it to a ModularContainerBuilder and use buildAsync().',
      );
    }
    (install as (c: object) => void).call(provider, this.container);
    return assignAll(this, values);
  },

  createScope(this: Handle, values?: unknown): object {
    return assignAll(this.openScope(), values);
  },

  dispose(this: Handle, options?: unknown): Promise<void> {
    assertWritable(this, 'dispose the container');
    if (this.author?.isGuest) {
      const message = `Module ${quote(this.author.id)} cannot dispose the container. The host calls app.stop().`;
      throw new ContainerError('READ_ONLY', message);
    }
    // As a listener it is called with a signal's name, an exit code or a socket, which has a `timeout` too.
    const timeout = isPlainObject(options) ? options.timeout : undefined;
    assertTimeout(timeout);
    return dispose(this.scope, timeout);
  },
};

export type MemberName = keyof typeof MEMBERS;

/** The slot of a key that is about to be rebuilt or unwrapped, which a fallback's key cannot be. */
function definingSlot(handle: Handle, key: Key, member: string): SlotState {
  assertKey(key);
  assertReadable(handle.scope, key);
  const slot = member === 'raw' ? handle.find(key) : findOrPropose(handle, key);
  if (slot) return slot;
  throw handle.has(key) ? fromFallback(key, member) : notFound(handle, key);
}

function fromFallback(key: Key, member: string): ContainerError {
  const message = `${quote(key)} comes from the fallback. Call ${member} on the container that defines it.`;
  return new ContainerError('NOT_BUILDABLE', message, { id: key });
}
