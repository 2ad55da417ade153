import { findContext } from './context.js';
import type { Entry } from './entry.js';
import { isObject, quote } from './names.js';
import type { Store } from './store.js';

/* c8 ignore next 2 -- Node has both symbols; the stand-ins are for browsers that do not yet. */
export const ASYNC_DISPOSE: symbol = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSE: symbol = Symbol.dispose ?? Symbol.for('Symbol.dispose');
const DONE = Promise.resolve();

/** Disposes what `store` built and kept, dependents first. Every call gives the same promise. */
export function dispose(store: Store): Promise<void> {
  if (store.disposal) return store.disposal;
  store.state = 'draining';
  store.dropShortcuts();
  if (store.open?.size || hasWork(store)) return (store.disposal = disposeAll(store));
  store.state = 'closed';
  return (store.disposal = DONE);
}

/** Most scopes hold nothing disposable, and finding that out first saves them an async function. */
function hasWork(store: Store): boolean {
  const { kept } = store;
  for (let i = 0; kept !== undefined && i < kept.length; i += 2) {
    if (hasDisposer(store, kept[i] as Entry, kept[i + 1])) return true;
  }
  return false;
}

export function hasDisposer(store: Store, entry: Entry, service: unknown): boolean {
  try {
    return disposerOf(store, entry) !== undefined || ownDisposer(service) !== undefined;
  } catch {
    // A getter threw. It will again in disposeAll, which reports it.
    return true;
  }
}

function ownDisposer(service: unknown): (() => unknown) | undefined {
  if (!isObject(service)) return undefined;
  const methods = service as Record<string | symbol, unknown>;
  const method = methods[ASYNC_DISPOSE] ?? methods[DISPOSE] ?? methods.dispose;
  return typeof method === 'function' ? (method as () => unknown) : undefined;
}

async function disposeAll(store: Store): Promise<void> {
  // Also lets `dispose` store its promise before any disposer runs.
  await DONE;
  if (store.open?.size)
    await new Promise<void>((resolve) => {
      store.onIdle = resolve;
    });
  store.state = 'closed';
  await disposeEach(owned(store));
}

/** Disposes ahead of time what `store` has kept for `entries` since `kept` had the length `from`, and lets go of it. */
export function disposeSince(store: Store, from: number, entries: ReadonlySet<Entry>): Promise<void> {
  const chosen = owned(store).filter(({ entry, position }) => position >= from && entries.has(entry));
  store.dropKept(from, entries);
  return disposeEach(chosen);
}

async function disposeEach(services: Owned[]): Promise<void> {
  const errors: unknown[] = [];
  const failed: string[] = [];
  for (const { entry, service, disposer } of services.reverse()) {
    try {
      await (disposer ? disposer(service) : ownDisposer(service)?.call(service));
    } catch (error) {
      errors.push(error);
      failed.push(quote(entry.key));
    }
  }
  if (errors.length > 0)
    throw new AggregateError(
      errors,
      `Could not dispose ${failed.join(', ')}. The causes are in this error's \`errors\`.`,
    );
}

interface Owned {
  entry: Entry;
  service: unknown;
  position: number;
  disposer: ((service: unknown) => unknown) | undefined;
}

/** What is ours to dispose, oldest first, each object once. */
function owned(store: Store): Owned[] {
  const kept = store.kept ?? [];
  const found = new Map<unknown, Owned>();
  for (let i = 0; i < kept.length; i += 2) {
    const entry = kept[i] as Entry;
    const service = kept[i + 1];
    const disposer = disposerOf(store, entry);
    const identity = isObject(service) ? service : i;
    const known = found.get(identity);
    if (known) known.disposer ??= disposer;
    else if (!isObject(service) || !isForeign(store, service, i))
      found.set(identity, { entry, service, position: i, disposer });
  }
  return [...found.values()];
}

/** The `onDispose` of the nearest slot for the entry's key. */
function disposerOf(start: Store, entry: Entry): Owned['disposer'] {
  for (let store: Store | undefined = start; store !== undefined; store = store.parent) {
    const disposer = (store === entry.store ? entry : store.entries?.get(entry.key))?.rules.dispose;
    if (disposer !== undefined) return disposer;
  }
  return undefined;
}

/** Whether a factory only passed on a value that was handed in, a parent's service or the container. */
function isForeign(store: Store, service: object, position: number): boolean {
  if ((store.given?.get(service) ?? Infinity) <= position) return true;
  const context = findContext(service);
  if (context && (context.readOnly || store.lineage().includes(context.store))) return true;
  return store.isOfParent(service);
}
