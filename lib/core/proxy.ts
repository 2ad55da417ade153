import { CONTEXT, Seal, type Context } from './context.js';
import { ASYNC_DISPOSE } from './dispose.js';
import type { Entry } from './entry.js';
import { ContainerError, invalidArgument } from './errors.js';
import { CIRCULAR_IMPORT_HINT } from './keys.js';
import type { Dependency } from './marker.js';
import { assertWritable, assign, MEMBERS, type MemberName } from './members.js';
import { quote, type Key } from './names.js';
import { Mode } from './pending.js';
import { answerProbe, isProbe } from './probes.js';

type Id = string | symbol;

export function createProxy(context: Context): object {
  return new Proxy(context.store.family.target, new Traps(context));
}

/** The names that index access cannot use as ids. `await container` reads `then`, so a service there would be awaited. */
const RESERVED = /* @__PURE__ */ new Set<Key>([
  'get',
  'getAsync',
  'set',
  'has',
  'delete',
  'keys',
  'slot',
  'extend',
  'newInstance',
  'raw',
  'share',
  'factory',
  'scoped',
  'protect',
  'register',
  'createScope',
  'dispose',
  'then',
  ASYNC_DISPOSE,
]);

/** Refuses a member's name, and the text that JavaScript makes of a class, a contract or `undefined` used as an index. */
function assertIndex(id: Id): void {
  if (RESERVED.has(id)) {
    throw new ContainerError(
      'RESERVED_ID',
      `${quote(id)} is the container's own. To use it as an id, call c.set(${quote(id)}, …) and c.get(${quote(id)}).`,
      { id },
    );
  }
  if (id === 'undefined') throw new ContainerError('INVALID_KEY', `Got undefined as a key. ${CIRCULAR_IMPORT_HINT}`);
  if (typeof id === 'string' && id.length > 7 && /^(class\b[^]*\}|function\b[^]*\}|\[contract .*\])$/.test(id)) {
    throw new ContainerError(
      'INVALID_KEY',
      'An index turns a class or a contract into text. Use c.set(key, …) and c.get(key).',
    );
  }
}

function get(this: Traps, _target: object, id: Id): unknown {
  if (id === 'get') return (this.getter ??= getterOf(this.context));
  const entry = this.shortcuts?.get(id);
  if (entry === undefined || !entry.indexable) return this.getSlowly(id);
  if (entry.warm) return entry.value;
  return entry.definition === undefined ? this.getSlowly(id) : this.context.getEntry(entry);
}

function getterOf(context: Context): (dependency: Dependency) => unknown {
  const { shortcuts } = context;
  if (shortcuts === undefined) return (dependency) => context.enter(dependency, Mode.Read);
  return (dependency) => {
    const entry = shortcuts.get(dependency as Key);
    if (entry === undefined) return context.enter(dependency, Mode.Read);
    return entry.warm ? entry.value : context.getEntry(entry);
  };
}

/** Translates property access into container operations. */
class Traps implements ProxyHandler<object> {
  // The engine searches the handler for the trap on every access, and finds an own property first.
  readonly get = get;
  readonly shortcuts: Map<Key, Entry> | undefined;
  // Members are bound on first use. Nearly every scope needs these two and no other.
  disposer: (() => unknown) | undefined = undefined;
  getter: ((dependency: Dependency) => unknown) | undefined = undefined;
  members: Partial<Record<MemberName, unknown>> | undefined = undefined;

  constructor(readonly context: Context) {
    this.shortcuts = context.shortcuts;
  }

  getSlowly(id: Id): unknown {
    const { context } = this;
    if (id === 'dispose' || id === ASYNC_DISPOSE) return (this.disposer ??= () => MEMBERS.dispose.call(context));
    if (RESERVED.has(id)) {
      return id === 'then'
        ? undefined
        : ((this.members ??= {})[id as MemberName] ??= (MEMBERS[id as MemberName] as () => unknown).bind(context));
    }
    const entry = context.find(id);
    if (entry !== undefined) entry.indexable = true;
    else if (id === CONTEXT) return new Seal(context);
    else if (isProbe(context, id)) return answerProbe(context, id);
    else if (!context.has(id)) assertIndex(id);
    return context.enter(id, Mode.Read);
  }

  set(_target: object, id: Id, assigned: unknown): boolean {
    assertIndex(id);
    assign(this.context, id, assigned).indexable = true;
    return true;
  }

  deleteProperty(_target: object, id: Id): boolean {
    assertIndex(id);
    MEMBERS.delete.call(this.context, id);
    return true;
  }

  defineProperty(target: object, id: Id, descriptor: PropertyDescriptor): boolean {
    if ('value' in descriptor && descriptor.configurable !== false) return this.set(target, id, descriptor.value);
    assertIndex(id);
    assertWritable(this.context, 'assign', id);
    this.context.find(id)?.assertUnlocked('replace');
    throw invalidArgument(
      `${quote(id)} can only be defined with a value. Assign a factory in place of a getter, and use slot.lock() to fix it.`,
      id,
    );
  }

  has(_target: object, id: Id): boolean {
    if (RESERVED.has(id)) return id !== 'then';
    return (
      id === CONTEXT || (typeof id === 'symbol' && answerProbe(this.context, id) !== undefined) || this.context.has(id)
    );
  }

  ownKeys(): Id[] {
    return this.context
      .keys()
      .filter((key): key is Id => (typeof key === 'string' || typeof key === 'symbol') && !RESERVED.has(key));
  }

  /** An accessor, so that listing the keys builds nothing. */
  getOwnPropertyDescriptor(target: object, id: Id): PropertyDescriptor | undefined {
    if (RESERVED.has(id) || this.context.find(id)?.tentative !== false) return undefined;
    return {
      get: () => this.context.get(id),
      set: (assigned) => this.set(target, id, assigned),
      enumerable: true,
      configurable: true,
    };
  }

  preventExtensions(): boolean {
    throw invalidArgument('A container cannot be frozen or sealed. Use readOnly(c) or slot.lock().');
  }

  setPrototypeOf(): boolean {
    return false;
  }
}
