/** A value that holds for the code that runs now and, where the runtime can follow that, for what this code awaits. */
import { builtInModule } from './node.js';

interface Storage<T> {
  getStore(): T | undefined;
  enterWith(value: T | undefined): void;
}

export class Context<T> {
  #storage: Storage<T> | undefined;

  get current(): T | undefined {
    return this.#storage?.getStore();
  }

  set current(value: T | undefined) {
    (this.#storage ??= asyncStorage<T>() ?? plainStorage<T>()).enterWith(value);
  }
}

function asyncStorage<T>(): Storage<T> | undefined {
  try {
    const hooks = builtInModule<{ AsyncLocalStorage: new () => Storage<T> }>('node:async_hooks');
    const storage = hooks && new hooks.AsyncLocalStorage();
    storage?.enterWith(undefined);
    return storage;
  } catch {
    // Some runtimes have the class without this method.
    return undefined;
  }
}

function plainStorage<T>(): Storage<T> {
  let stored: T | undefined;
  return { getStore: () => stored, enterWith: (value) => void (stored = value) };
}
