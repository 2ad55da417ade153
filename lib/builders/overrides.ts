import { ContainerError, type Key } from '../core/index.js';
import { didYouMean, quote, type Definition, type Store } from '../core/internal.js';

/** Once the modules are installed: each override must have replaced something, and must fit the slot's final restrictions. */
export function assertOverridesFit(store: Store, overrides: ReadonlyMap<Key, Definition>): void {
  for (const [key, definition] of overrides) {
    // Autowiring defines a class only when it is asked for, which the modules may not have done.
    if (typeof key === 'function' && store.wiring() && !store.find(key)) store.entry(key).assign(definition);
    const entry = store.find(key);
    if (entry?.definition !== definition) {
      const advice =
        didYouMean(key, store.context.keys()) ||
        'Add the module that defines it, or define it in a module of your own.';
      throw new ContainerError('UNUSED_OVERRIDE', `Cannot override ${quote(key)}: no module defines it. ${advice}`, {
        id: key,
      });
    }
    entry.judge(definition);
    if (entry.filled)
      for (const restriction of store.restrictions(entry)) restriction.check(entry.value, () => ({ path: [key] }));
  }
}
