/**
 * The dependencies that autowiring writes into a definition.
 * Each that stands for a key has the `kind` of the public marker that it is like.
 */
import type { ContainerError, Key } from '../core/index.js';
import {
  conceal,
  CustomMarker,
  Mode,
  ownHandleOf,
  Pending,
  scopeFactsOf,
  wiringOf,
  type Dependency,
  type Handle,
  type Prove,
  type Unguarded,
} from '../core/internal.js';
import { isAssigned } from './supplied.js';

type Failure = (handle: Handle) => ContainerError;

export class Literal extends CustomMarker {
  readonly kind = 'literal';
  readonly target = undefined;

  constructor(readonly value: unknown) {
    super();
  }

  read(handle: Handle): unknown {
    return conceal(handle, this.value);
  }

  override prove(): Unguarded {
    const { value } = this;
    return () => value;
  }
}

/** Leaves a parameter to its default. */
export const DEFAULT = /* @__PURE__ */ new Literal(undefined);

/** The container or scope that the service is built against. */
export class OwnContainer extends CustomMarker {
  readonly kind = 'container';
  readonly target = undefined;

  read(handle: Handle): unknown {
    return conceal(handle, handle.author ? handle.container : ownHandleOf(handle.scope).container);
  }

  override prove(handle: Handle): Unguarded {
    return () => handle.container;
  }
}

/** A fault in the wiring. It waits for the build, so that looking never throws and the error has its path. */
export class Fault extends CustomMarker {
  readonly kind = 'fault';
  readonly target = undefined;

  constructor(readonly error: Failure) {
    super();
  }

  read(handle: Handle): never {
    throw this.error(handle);
  }
}

/** A parameter that takes the first of its keys that is defined. With no `error`, it is left to its default. */
export class Matched extends CustomMarker {
  readonly kind: string;

  /** @param isBuildable Whether the first key is a class that autowiring would supply. */
  constructor(
    readonly keys: readonly Key[],
    readonly error: Failure | undefined,
    readonly isBuildable = false,
  ) {
    super();
    this.kind = error ? 'ref' : 'optional';
  }

  get target(): Key {
    return this.keys.at(this.isBuildable ? 0 : -1)!;
  }

  override match(handle: Handle): Key | undefined {
    return this.isBuildable && wiringOf(handle.scope) ? this.keys[0] : this.keys.find((key) => handle.has(key));
  }

  read(handle: Handle, mode: Mode): unknown {
    const key = this.match(handle);
    if (key !== undefined) return handle.read(key, mode);
    if (this.error) throw this.error(handle);
    return undefined;
  }

  override prove(handle: Handle, prove: Prove): Unguarded | undefined {
    const key = this.match(handle);
    // A fallback can gain a key without this container hearing of it.
    if (scopeFactsOf(handle.scope).fallback && key !== this.keys[0]) return undefined;
    return key !== undefined ? prove(key) : this.error ? undefined : () => undefined;
  }
}

/** Takes `key` only if the program has assigned it. Else it takes the `otherwise`, or nothing. */
export class Preferred extends CustomMarker {
  readonly kind: string;

  constructor(
    readonly target: Key,
    readonly otherwise?: Key,
  ) {
    super();
    this.kind = otherwise ? 'ref' : 'optional';
  }

  override match(handle: Handle): Key | undefined {
    return isAssigned(this.target, handle) ? this.target : this.otherwise;
  }

  read(handle: Handle, mode: Mode): unknown {
    const key = this.match(handle);
    return key === undefined ? undefined : handle.read(key, mode);
  }
}

/** Reads a dependency through another handle than the one that its definition is built against. */
export class Redirected extends CustomMarker {
  readonly kind = 'ref';

  constructor(
    readonly dependency: Dependency,
    readonly redirect: (handle: Handle) => Handle,
  ) {
    super();
  }

  get target(): Dependency {
    return this.dependency;
  }

  read(handle: Handle, mode: Mode): unknown {
    return this.redirect(handle).read(this.dependency, mode);
  }
}

/** Reads dependencies for a function that is not a service. It waits for async ones only if `mode` says so. */
export function readAll(handle: Handle, dependencies: readonly Dependency[], mode: Mode): unknown[] | Pending {
  const values = dependencies.map((dependency) => handle.read(dependency, mode));
  return (mode === Mode.Wait && Pending.all(values)) || values;
}
