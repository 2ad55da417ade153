/** The check that a builder's or an application's overrides have all been used. */
import { ContainerError, type Key } from '../core/index.js';
import {
  assign,
  didYouMean,
  factsOf,
  judge,
  quote,
  serviceFactsOf,
  violationOf,
  wiringOf,
  type Definition,
  type Handle,
} from '../core/internal.js';

/** Once the modules are installed, each override must have replaced something, and must fit the final restrictions. */
export function assertOverridesFit(handle: Handle, overrides: ReadonlyMap<Key, Definition>): void {
  const { scope } = handle;
  for (const [key, definition] of overrides) {
    // Autowiring defines a class only when it is asked for, which the modules may not have done.
    if (typeof key === 'function' && wiringOf(scope) && !handle.find(key)) assign(handle, key, definition);
    const slot = handle.find(key);
    if (slot === undefined || factsOf(slot).definition !== definition) {
      const advice =
        didYouMean(key, handle.keys()) || 'Add the module that defines it, or define it in a module of your own.';
      throw new ContainerError('UNUSED_OVERRIDE', `Cannot override ${quote(key)}: no module defines it. ${advice}`, {
        id: key,
      });
    }
    judge(scope, key, definition);
    const { isBuilt, service } = serviceFactsOf(slot);
    const violation = isBuilt && violationOf(scope, service, [key]);
    if (violation) throw violation;
  }
}
