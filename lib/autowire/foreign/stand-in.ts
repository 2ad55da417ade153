/** Forward references, which in tsyringe and Nest also let two classes need each other. */
import { CircularDependencyError, lazy, type Key } from '../../core/index.js';
import { currentPath, CustomMarker, Mode, type Dependency, type Handle } from '../../core/internal.js';

/** Gives the service itself, unless that needs what is being built. Then it gives an object that stands in for it. */
export class Forward extends CustomMarker {
  /** Like `lazy`, it is no part of a cycle. */
  readonly kind = 'lazy';

  constructor(
    readonly key: Key,
    readonly target: Dependency,
  ) {
    super();
  }

  read(handle: Handle, mode: Mode): unknown {
    const path = currentPath(handle.scope);
    try {
      return handle.read(this.target, mode);
    } catch (error) {
      if (!(error instanceof CircularDependencyError && path.includes(error.id!))) throw error;
    }
    // This puts the lazy read on record, for the order of disposal.
    handle.read(lazy(this.key) as unknown as Dependency, Mode.Read);
    return standIn(this.key, () => handle.read(this.target, Mode.Inject) as object);
  }
}

/** Passes every use on to the service, which it reads on the first one. */
function standIn(key: Key, read: () => object): object {
  let known: object | undefined;
  const service = (): object => (known ??= read());
  return new Proxy(
    {},
    {
      get(_, name) {
        const value: unknown = Reflect.get(service(), name);
        // A method that uses #private members must be called on the service itself.
        const isMethod = typeof value === 'function' && name !== 'constructor' && !Object.hasOwn(service(), name);
        return isMethod ? value.bind(service()) : value;
      },
      set: (_, name, value) => Reflect.set(service(), name, value),
      has: (_, name) => Reflect.has(service(), name),
      deleteProperty: (_, name) => Reflect.deleteProperty(service(), name),
      ownKeys: () => Reflect.ownKeys(service()),
      getOwnPropertyDescriptor(_, name) {
        const descriptor = Reflect.getOwnPropertyDescriptor(service(), name);
        return descriptor && { ...descriptor, configurable: true };
      },
      // The container itself uses `instanceof` on arguments, while the service cannot be read yet.
      getPrototypeOf: () =>
        known ? Reflect.getPrototypeOf(known) : typeof key === 'function' ? key.prototype : Object.prototype,
    },
  );
}
