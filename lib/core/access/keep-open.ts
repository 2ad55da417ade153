/** Keeps a scope open for work that outlasts its request. */
import { holdParents } from '../instances/disposal.js';
import { instancesOf } from '../instances/instance.js';
import { assertReadable } from '../resolve/lookup.js';
import { invalidArgument } from '../support/errors.js';
import { describeValue, isObject } from '../support/names.js';
import type { Readable } from '../types/index.js';
import { handleOf } from './handle.js';

/**
 * Makes the disposal of a scope, and of its parents, wait for background work. It gives the work's result.
 *
 * @example keepOpen(req.scope, sendReceipt(req.scope));
 */
export function keepOpen<T>(scope: Readable<object>, promise: PromiseLike<T>): Promise<T> {
  const handle = handleOf(scope, 'keepOpen');
  if (!isObject(promise) || typeof promise.then !== 'function') {
    throw invalidArgument(`keepOpen takes a promise, not ${describeValue(promise)}: keepOpen(scope, work()).`);
  }
  assertReadable(handle.scope);
  const done = Promise.resolve(promise);
  const name = 'the work that was passed to keepOpen';
  instancesOf(handle.scope).waitFor({ name, done, mustEnd: true });
  holdParents(handle.scope, name, done);
  // Our waiting must not keep a failure from being reported as unhandled.
  return done.then();
}
