/** An extension runs on a read, long after its module's turn. This keeps its faults tied to that module. */
import { ContainerError, type Key } from '../core/index.js';
import {
  describeValue,
  isAsyncFunction,
  isObject,
  isPromise,
  pathTo,
  quote,
  type Entry,
  type Extension,
} from '../core/internal.js';
import { noteOrigin } from './errors.js';
import type { ModuleRecord } from './record.js';

const authors = /* @__PURE__ */ new WeakMap<Extension, ModuleRecord>();

/** For a restricted slot, the author of the first extension since its service last fitted. */
const suspects = /* @__PURE__ */ new WeakMap<Entry, ModuleRecord>();

export function authorOf(extension: Extension): ModuleRecord | undefined {
  return authors.get(extension);
}

export function suspectOf(entry: Entry): ModuleRecord | undefined {
  return suspects.get(entry);
}

/** Makes `record` the author of the slot's extensions that have none. */
export function sign(entry: Entry, record: ModuleRecord): void {
  // In place: a build in flight tells by the identity of this list whether the slot has changed.
  const extensions = entry.extensions as Extension[];
  for (let i = extensions.length - 1; i >= 0 && !authors.has(extensions[i]); i--)
    extensions[i] = signed(extensions[i], entry, i, record);
}

export function signed(extension: Extension, entry: Entry, position: number, record: ModuleRecord): Extension {
  const { key, store } = entry;
  const blame = (error: unknown): never => {
    throw noteOrigin(error, record.id, quote(key));
  };
  const run: Extension = (previous, c) => {
    const build = store.family.current;
    const isRestricted = store.restrictions(entry).length > 0;
    if (isRestricted && fits(entry, previous)) suspects.set(entry, record);
    else if (isRestricted && position === 0) suspects.delete(entry);

    const check = (result: unknown): unknown => {
      if (isObject(previous) && !isObject(result) && result != null)
        throw turnedPrimitive(key, result, record, pathTo(build));
      if (isRestricted && position === entry.extensions.length - 1)
        judge(entry, result === undefined ? previous : result, pathTo(build));
      return result;
    };
    let result: unknown;
    try {
      result = extension(previous, c);
    } catch (error) {
      blame(error);
    }
    return isPromise(result) ? result.then(check, blame) : check(result);
  };
  // The core finds cycles across an `await` only in async functions, and a trial goes by the number of parameters.
  const wrapper: Extension = isAsyncFunction(extension) ? async (previous, c) => run(previous, c) : run;
  Object.defineProperties(wrapper, { name: { value: extension.name }, length: { value: extension.length } });
  authors.set(wrapper, record);
  return wrapper;
}

/** Applies the restrictions just ahead of the core, which cannot tell whose extension broke them. */
function judge(entry: Entry, service: unknown, path: Key[]): void {
  if (fits(entry, service)) return void suspects.delete(entry);
  // An extension by type may yet make it fit.
  if (entry.store.decorator()) return;
  for (const restriction of entry.store.restrictions(entry))
    restriction.check(service, () => ({ path, module: suspects.get(entry)?.id }));
}

function fits(entry: Entry, value: unknown): boolean {
  try {
    for (const restriction of entry.store.restrictions(entry)) restriction.check(value, () => ({ path: [entry.key] }));
    return true;
  } catch {
    return false;
  }
}

function turnedPrimitive(id: Key, result: unknown, record: ModuleRecord, path: Key[]): ContainerError {
  const message = `An extension by module ${quote(record.id)} turned ${quote(id)} into ${describeValue(result)}. If that is by accident, as in (list) => list.push(x), put its body in braces.`;
  return new ContainerError('INVALID_EXTENSION', message, { id, path: path.length > 0 ? path : [id] });
}
