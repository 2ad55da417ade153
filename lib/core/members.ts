import type { Context } from './context.js';
import { protect, toDefinition, withLifetime, type Definition } from './definition.js';
import { dispose } from './dispose.js';
import type { Entry, Extension } from './entry.js';
import { ContainerError, invalidArgument } from './errors.js';
import { isAsyncFunction, isClassSyntax } from './functions.js';
import { assertKey } from './keys.js';
import type { Dependency } from './marker.js';
import { describeValue, isObject, quote, type Key } from './names.js';
import { Mode, Pending } from './pending.js';
import { resolveAnew } from './resolve.js';
import { assertFunction, Slot } from './slot.js';
import { Store } from './store.js';

export function assertWritable(context: Context, action: string, id?: Key): void {
  if (!context.readOnly) return;
  const message = `Cannot ${action}${id === undefined ? '' : ` ${quote(id)}`}: this view is read-only. Open a scope of your own with createScope().`;
  throw new ContainerError('READ_ONLY', message, { id });
}

/** Runs `change` on the context's own entry for `key`. If it is refused, no empty entry stays behind. */
function changeEntry<T>(
  context: Context,
  action: string,
  key: Key,
  change: (entry: Entry, input: unknown) => T,
  input?: unknown,
): T {
  assertKey(key);
  assertWritable(context, action, key);
  const entry = context.store.entry(key);
  try {
    return change(entry, input);
  } finally {
    entry.forgetIfBare();
  }
}

function assignTo(entry: Entry, assigned: unknown): Entry {
  entry.assign(toDefinition(assigned));
  return entry;
}

export function assign(context: Context, key: Key, assigned: unknown): Entry {
  return changeEntry(context, 'assign', key, assignTo, assigned);
}

/** The pairs of an object, symbols included, or of a Map, which can have classes and contracts as keys. */
export function pairsOf(values: unknown, what: string): [Key, unknown][] {
  if (values instanceof Map) return [...values];
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    throw invalidArgument(`${what} must be an object or a Map, not ${describeValue(values)}.`);
  }
  const own = { ...values } as Record<string | symbol, unknown>;
  return Reflect.ownKeys(own).map((key) => [key, own[key]]);
}

export function assignAll(context: Context, values: unknown): object {
  if (values !== undefined) for (const [key, value] of pairsOf(values, 'The values')) assign(context, key, value);
  return context.container;
}

export function openScope(opener: Context): Context {
  opener.store.assertOpen();
  return new Store(opener.store.family, opener.store, opener).context;
}

/** The entry behind a key that is about to be rebuilt or unwrapped, which only its own container can do. */
function ownEntry(context: Context, key: Key, member: string): Entry {
  assertKey(key);
  context.store.assertOpen(key);
  const entry = context.find(key) ?? (member === 'raw' ? undefined : context.supply(key));
  if (entry) return entry;
  throw context.has(key) ? fromFallback(key, member) : context.notFound(key);
}

function fromFallback(key: Key, member: string): ContainerError {
  return new ContainerError(
    'NOT_BUILDABLE',
    `${quote(key)} comes from the fallback. Call ${member} on the container that defines it.`,
    { id: key },
  );
}

/** The container's members, apart from `get`, which is tuned in proxy.ts. The list is closed, because each takes a name away from users' ids. */
export const MEMBERS = {
  async getAsync(this: Context, dependency: Dependency): Promise<unknown> {
    const service = this.enter(dependency, Mode.Wait);
    if (!(service instanceof Pending)) return service;
    await service.done;
    return this.conceal(service.value);
  },

  set(this: Context, key: Key, assigned: unknown): object {
    assign(this, key, assigned);
    return this.container;
  },

  has(this: Context, key: Key): boolean {
    assertKey(key);
    return this.has(key);
  },

  delete(this: Context, key: Key): boolean {
    return changeEntry(this, 'delete', key, (entry) => entry.delete());
  },

  keys(this: Context): Key[] {
    return this.keys();
  },

  slot(this: Context, key: Key): Slot {
    return changeEntry(this, 'get the slot of', key, (entry) => {
      entry.slot ??= new Slot(entry, entry.store.context);
      // An async factory's slot reads on its behalf, so that a cycle through it is found.
      return this.build && !this.build.finished && this !== entry.store.context ? new Slot(entry, this) : entry.slot;
    });
  },

  extend(this: Context, key: Key, extension: Extension): object {
    changeEntry(this, 'extend', key, (entry) => {
      assertFunction(extension, 'extend', key);
      this.require(key);
      entry.extend(extension);
    });
    return this.container;
  },

  newInstance(this: Context, key: Key): unknown {
    return this.conceal(this.asReader(() => resolveAnew(ownEntry(this, key, 'newInstance'), this.store)));
  },

  raw(this: Context, key: Key): unknown {
    let entry: Entry | undefined = ownEntry(this, key, 'raw');
    // A container that only extends a key has assigned nothing to it.
    while (entry?.isInherited) entry = entry.store.parent?.find(key);
    if (entry === undefined) throw fromFallback(key, 'raw');
    return this.conceal(entry.definition!.source);
  },

  share: (source: unknown, dependencies?: unknown): Definition => withLifetime('shared', source, dependencies),
  factory: (source: unknown, dependencies?: unknown): Definition => withLifetime('fresh', source, dependencies),
  scoped: (source: unknown, dependencies?: unknown): Definition => withLifetime('scoped', source, dependencies),
  protect: (value: unknown): Definition => protect(value),

  register(this: Context, provider: unknown, values?: unknown): object {
    assertWritable(this, 'register a provider');
    const methods = (isObject(provider) ? provider : {}) as { register?: unknown; install?: unknown };
    const install = methods.register ?? methods.install ?? provider;
    if (typeof install !== 'function' || isClassSyntax(install)) {
      throw invalidArgument(
        `register takes a function, or an object with register(c) or install(c), not ${isClassSyntax(provider) ? 'a class' : describeValue(provider)}.`,
      );
    }
    if (isAsyncFunction(install))
      throw invalidArgument(
        'register cannot wait for an async provider. Add it to a ModularContainerBuilder and use buildAsync().',
      );
    (install as (c: object) => void).call(provider, this.container);
    return assignAll(this, values);
  },

  createScope(this: Context, values?: unknown): object {
    return assignAll(openScope(this), values);
  },

  dispose(this: Context): Promise<void> {
    assertWritable(this, 'dispose the container');
    return dispose(this.store);
  },
};

export type MemberName = keyof typeof MEMBERS;
