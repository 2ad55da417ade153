/** Finds out how a service is disposed. */
import type { Scope, Slot } from '../registry/scope.js';
import { isObject } from '../support/names.js';

/* c8 ignore next 2 -- Node has both symbols; the stand-ins are for browsers that do not yet. */
export const ASYNC_DISPOSE: symbol = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSE: symbol = Symbol.dispose ?? Symbol.for('Symbol.dispose');

type Members = Record<string | symbol, unknown>;
export type Method = (this: unknown) => unknown;

/** The service's own `Symbol.asyncDispose`, `Symbol.dispose` or `dispose`. Throws if a getter for one does. */
export function ownDisposerOf(service: unknown): Method | undefined {
  if (!isObject(service)) return undefined;
  const members = service as Members;
  let method: unknown;
  try {
    method = members[ASYNC_DISPOSE] ?? members[DISPOSE] ?? members.dispose;
    if (method === undefined) return undefined;
  } catch (error) {
    if (!reactsToAnyName(members)) throw error;
  }
  if (reactsToAnyName(members)) {
    const name = [ASYNC_DISPOSE, DISPOSE, 'dispose'].find((each) => each in members);
    method = name && members[name];
  }
  return typeof method === 'function' ? (method as Method) : undefined;
}

/** A checked environment throws on every unknown property, and an RPC client answers every one. */
function reactsToAnyName(members: Members): boolean {
  try {
    return members.noSuchMemberOfAService !== undefined;
  } catch {
    return true;
  }
}

/** The nearest slot for the same key that has an `onDispose`. */
export function slotWithDisposer(start: Scope, slot: Slot): Slot | undefined {
  for (let scope: Scope | undefined = start; scope !== undefined; scope = scope.parent) {
    const nearest = scope === slot.scope && slot.definition ? slot : scope.slots?.get(slot.key);
    if (nearest?.rules.disposer !== undefined) return nearest;
  }
  return undefined;
}

export function hasDisposer(scope: Scope, slot: Slot, service: unknown): boolean {
  try {
    return slotWithDisposer(scope, slot) !== undefined || ownDisposerOf(service) !== undefined;
  } catch {
    // A getter threw. It will again during disposal, which reports it.
    return true;
  }
}
