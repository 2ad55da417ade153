/** The limit on how long a module's hook may take. */
import { ContainerError } from '../core/index.js';
import { isDoneWithin, isObject } from '../core/internal.js';

/**
 * `result`, or if that is a promise, one that rejects once `timeout` milliseconds have passed.
 *
 * @param what Begins the message: `run()`.
 */
export function limited<T>(result: T, timeout: number | undefined, what: string): T | Promise<Awaited<T>> {
  if (timeout === undefined || !isObject(result)) return result;
  const promise = Promise.resolve(result);
  return isDoneWithin(promise, timeout).then((isDone) => {
    if (isDone) return promise;
    throw new ContainerError(
      'MODULE_TIMEOUT',
      `${what} has not finished after ${timeout} ms. Look at what it awaits, or raise the timeout option.`,
    );
  });
}
