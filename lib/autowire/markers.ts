/** The dependencies that autowiring writes into a definition. Each that stands for a key has the `kind` of the public marker it is like. */
import type { ContainerError, Key } from '../core/index.js';
import { Marker, Mode, Pending, type Context, type Dependency, type Supplier } from '../core/internal.js';

type Link = (dependency: Dependency) => Supplier | undefined;
type Failure = (context: Context) => ContainerError;

export class Literal extends Marker {
  readonly kind = 'literal';

  constructor(readonly value: unknown) {
    super();
  }

  read(context: Context): unknown {
    return context.conceal(this.value);
  }

  override link(): Supplier {
    const { value } = this;
    return () => value;
  }
}

/** The container or scope that the service is built against. */
export class OwnContainer extends Marker {
  readonly kind = 'container';

  read(context: Context): unknown {
    return context.conceal(context.store.context.container);
  }

  override link(context: Context): Supplier {
    return () => context.container;
  }
}

/** A fault in the wiring. It waits for the build, so that looking at a container never throws and the error has its path. */
export class Fault extends Marker {
  readonly kind = 'fault';

  constructor(readonly error: Failure) {
    super();
  }

  read(context: Context): never {
    throw this.error(context);
  }
}

/** A parameter that takes the first of its keys that is defined. With no `error`, it is left to its default. */
export class Matched extends Marker {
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

  override get target(): Key {
    return this.keys.at(this.isBuildable ? 0 : -1)!;
  }

  override match(context: Context): Key | undefined {
    return this.isBuildable && context.store.wiring() ? this.keys[0] : this.keys.find((key) => context.has(key));
  }

  read(context: Context, mode: Mode): unknown {
    const key = this.match(context);
    if (key !== undefined) return context.read(key, mode);
    if (this.error) throw this.error(context);
    return undefined;
  }

  override link(context: Context, link: Link): Supplier | undefined {
    const key = this.match(context);
    // A fallback can gain a key without this container hearing of it.
    if (context.store.family.fallback && key !== this.keys[0]) return undefined;
    return key !== undefined ? link(key) : this.error ? undefined : () => undefined;
  }
}

/** Reads a dependency through another context than the one that its definition is built against. */
export class Redirected extends Marker {
  readonly kind = 'ref';

  constructor(
    readonly dependency: Dependency,
    readonly redirect: (context: Context) => Context,
  ) {
    super();
  }

  override get target(): Dependency {
    return this.dependency;
  }

  read(context: Context, mode: Mode): unknown {
    return this.redirect(context).read(this.dependency, mode);
  }
}

/** Reads dependencies for a function that is not a service. It waits for async ones only if `mode` says so. */
export function readAll(context: Context, dependencies: readonly Dependency[], mode: Mode): unknown[] | Pending {
  const values = dependencies.map((dependency) => context.enter(dependency, mode));
  return (mode === Mode.Wait && Pending.all(values)) || values;
}
