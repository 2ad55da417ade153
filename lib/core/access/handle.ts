/** The handles: the container, a scope, a read-only view, a module's container and an async factory's. */
import type { Author } from '../model/author.js';
import type { Dependency } from '../model/markers.js';
import { Scope, type Limits, type Slot } from '../registry/scope.js';
import { Viewpoint } from '../registry/viewpoint.js';
import type { Build } from '../resolve/build.js';
import { findHandle, type Handle, type HandleTraits, type Interceptor } from '../resolve/handle.js';
import { assertReadable } from '../resolve/lookup.js';
import { Mode } from '../resolve/pending.js';
import { asReader, conceal, read } from '../resolve/read.js';
import { serviceOf } from '../resolve/supply.js';
import { invalidArgument } from '../support/errors.js';
import { hasMethods, isPromise } from '../support/functions.js';
import { describeValue } from '../support/names.js';
import type { Key } from '../types/index.js';
import { createProxy } from './proxy.js';

class ProxyHandle extends Viewpoint implements Handle {
  readonly container: object;
  author: Author | undefined = undefined;
  build: Build | undefined = undefined;
  interceptor: Interceptor | undefined = undefined;
  lastExtended: Key | undefined = undefined;

  constructor(scope: Scope, limits: Limits | undefined, view: Viewpoint | undefined) {
    super(scope, limits, view);
    this.container = createProxy(this);
  }

  get isReadOnly(): boolean {
    return this.view === this || this.author?.isRevoked === true;
  }

  read(dependency: Dependency, mode: Mode): unknown {
    const { interceptor } = this;
    if (interceptor !== undefined) return interceptor(dependency, mode, () => read(this, dependency, mode));
    return this.build === undefined ? read(this, dependency, mode) : asReader(this, () => read(this, dependency, mode));
  }

  readSlot(slot: Slot): unknown {
    const { scope } = this;
    if (this.build !== undefined || this.interceptor !== undefined) return this.read(slot.key, Mode.Read);
    assertReadable(scope, slot.key);
    return conceal(this, serviceOf(slot, scope, Mode.Read));
  }

  derive(traits: HandleTraits): Handle {
    const handle = new ProxyHandle(this.scope, 'limits' in traits ? traits.limits : this.limits, this.view);
    if (traits.isView) handle.view = handle;
    else handle.author = traits.author ?? this.author;
    handle.build = traits.build;
    handle.interceptor = traits.interceptor;
    return handle;
  }

  openScope(): Handle {
    assertReadable(this.scope);
    const handle = handleOfNew(new Scope(this.scope.common, this.scope, this.limits), this.view);
    handle.build = this.build;
    return handle;
  }
}

/** Gives a scope that has just been made its own handle. */
export function handleOfNew(scope: Scope, view?: Viewpoint): Handle {
  return (scope.handle = new ProxyHandle(scope, scope.limits, view));
}

/** The handle behind a container. `caller` names the function for the error. */
export function handleOf(container: unknown, caller: string): Handle {
  const handle = findHandle(container);
  if (handle) return handle;
  throw invalidArgument(`${caller} takes a slotbox container, not ${describeImpostor(container)}.`);
}

function describeImpostor(value: unknown): string {
  if (isPromise(value)) return 'a promise. Await it first';
  if (hasMethods(value, 'createScope')) return 'one from another library or copy: slotbox may be installed twice';
  if (hasMethods(value, 'build')) return 'a builder. Pass builder.build()';
  if (hasMethods(value, 'boot', 'report')) return 'an Application. Pass the container that boot() gives';
  return describeValue(value);
}
