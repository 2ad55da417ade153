/** An extension runs on a read, long after its module's turn. This keeps its faults tied to that module. */
import { ContainerError, type Key } from '../core/index.js';
import {
  addedStepOf,
  describeValue,
  factsOf,
  isAsyncFunction,
  isObject,
  isPromise,
  ownSlotOf,
  pathTo,
  quote,
  runningBuildOf,
  violationOf,
  type Extension,
  type Scope,
  type Slot,
} from '../core/internal.js';
import { noteOrigin } from './errors.js';
import type { ModuleRecord } from './record.js';

/** One extension by one module. */
export interface Signature {
  readonly record: ModuleRecord;
  /** Once a trial has run it, this only gives the result of that. */
  extension: Extension;
}

const signatures = /* @__PURE__ */ new WeakMap<Extension, Signature>();

/** For a restricted slot, the author of the first extension since its service last fitted. */
const suspects = /* @__PURE__ */ new WeakMap<Slot, ModuleRecord>();

export function signatureOf(signed: Extension): Signature | undefined {
  return signatures.get(signed);
}

export function suspectOf(slot: Slot): ModuleRecord | undefined {
  return suspects.get(slot);
}

/** What takes the place of an extension that `record` is about to add to `key`. */
export function sign(extension: Extension, key: Key, scope: Scope, record: ModuleRecord): Extension {
  const signature = { record, extension };
  const blame = (error: unknown): never => {
    throw noteOrigin(error, record.id, quote(key));
  };
  const run: Extension = (previous, c) => {
    const build = runningBuildOf(scope);
    const slot = scope.restrictionsOn(key).length > 0 ? ownSlotOf(scope, key) : undefined;
    const isAt = (position: number): boolean => factsOf(slot!).extensions.at(position)?.run === signed;
    if (slot && fits(scope, key, previous)) suspects.set(slot, record);
    else if (slot && isAt(0)) suspects.delete(slot);

    const check = (result: unknown): unknown => {
      if (isObject(previous) && !isObject(result) && result != null)
        throw turnedPrimitive(key, result, record, pathTo(build));
      if (slot && isAt(-1)) judgeResult(slot, result === undefined ? previous : result, pathTo(build));
      return result;
    };
    let result: unknown;
    try {
      result = signature.extension(previous, c);
    } catch (error) {
      blame(error);
    }
    return isPromise(result) ? result.then(check, blame) : check(result);
  };
  // The core finds cycles across an `await` only in async functions.
  const signed: Extension = isAsyncFunction(extension) ? async (previous, c) => run(previous, c) : run;
  signatures.set(signed, signature);
  return signed;
}

/** Applies the restrictions just ahead of the core, which cannot tell whose extension broke them. */
function judgeResult(slot: Slot, service: unknown, path: Key[]): void {
  const { key, scope } = factsOf(slot);
  if (fits(scope, key, service)) return void suspects.delete(slot);
  // An extension by type may yet make it fit.
  if (addedStepOf(scope)) return;
  throw violationOf(scope, service, path.length > 0 ? path : [key], suspects.get(slot)?.id);
}

function fits(scope: Scope, key: Key, value: unknown): boolean {
  try {
    return scope.restrictionsOn(key).every((restriction) => !restriction.check(value));
  } catch {
    return false;
  }
}

function turnedPrimitive(id: Key, result: unknown, record: ModuleRecord, path: Key[]): ContainerError {
  const message =
    `An extension by module ${quote(record.id)} turned ${quote(id)} into ${describeValue(result)}. ` +
    'If that is by accident, as in (list) => list.push(x), put its body in braces.';
  return new ContainerError('INVALID_EXTENSION', message, { id, path: path.length > 0 ? path : [id] });
}
