import { dispose, openScope, toDefinition, type Context } from '../core/internal.js';
import { report, type ErrorListener } from './options.js';
import type { Watch } from './watch.js';

// Express gives every request a hidden class of its own, which makes a property on it cost more than this.
const attached = new WeakMap<object, Lease>();

/** A scope middleware or a router: what opens scopes. */
export interface Opener {
  readonly context: Context;
  readonly onError: ErrorListener | undefined;
}

/** A class, because V8 would come to allocate a literal in the old generation, where it keeps its whole request alive. */
class Opened {
  constructor(
    readonly opener: Opener,
    readonly scope: Context,
    readonly request: object,
    readonly earlier: Opened | undefined,
  ) {}
}

/** Whether a scope of `opened` shows the services of `wanted`, and none that `wanted` hides. */
function serves(opened: Context, wanted: Context): boolean {
  return opened === wanted || (opened.limits === wanted.limits && opened.store.lineage().includes(wanted.store));
}

function close({ opener, scope, request, earlier }: Opened): void {
  const disposal = dispose(scope.store).catch((error) => report(opener.onError, error, request));
  if (earlier) void disposal.then(() => close(earlier));
}

/** One request's scopes, one for each container. The response and each running handler hold them, and the last to let go disposes them. */
export class Lease {
  /** Whoever makes the lease has the first hold. */
  #holds = 1;
  #newest: Opened | undefined = undefined;
  /** Follows the handlers, in Express and Fastify. */
  watch: Watch | undefined = undefined;

  /** @param carrier The object by which later handlers of the same request find the lease. */
  constructor(readonly carrier?: object) {
    if (carrier) attached.set(carrier, this);
  }

  /** The lease that an earlier handler made for this request, while it lasts. */
  static of(carrier: object): Lease | undefined {
    const lease = attached.get(carrier);
    return lease !== undefined && lease.#holds > 0 ? lease : undefined;
  }

  /** A hold on the request's lease, which is made if there is none. */
  static take(carrier: object): Lease {
    return Lease.of(carrier)?.hold() ?? new Lease(carrier);
  }

  /** Lets handlers that see only `alias` find the lease too. */
  attachTo(alias: object): void {
    attached.set(alias, this);
  }

  /** The request's scope of the opener's container. If it is new, it holds `request`. */
  scopeFor(opener: Opener, request: object): Context {
    for (let opened = this.#newest; opened !== undefined; opened = opened.earlier) {
      if (serves(opened.opener.context, opener.context)) return opened.scope;
    }
    const scope = openScope(opener.context);
    this.#newest = new Opened(opener, scope, request, this.#newest);
    // What `createScope({ request })` does, without the cost of a new Proxy's first call.
    scope.store.entry('request').assign(toDefinition(request));
    return scope;
  }

  hold(): this {
    this.#holds++;
    return this;
  }

  readonly release = (): void => {
    if (--this.#holds !== 0) return;
    // Entries that wait for the garbage collector slow it down.
    if (this.carrier) attached.delete(this.carrier);
    if (this.#newest) close(this.#newest);
  };
}
