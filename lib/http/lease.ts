// Keeps a request's scopes open for as long as anything holds them.
import { report, type ErrorListener } from './options.js';
import { disposeScope, openRequestScope, serves, type Scope } from './scopes.js';

// Express gives every request a hidden class of its own, which makes a property on it cost more than this.
const attached = new WeakMap<object, Lease>();

/** A scope middleware or a router: what opens scopes. */
export interface Opener {
  readonly parent: Scope;
  readonly onError: ErrorListener | undefined;
}

/** What follows the handlers of Express and Fastify, which go on after a client has hung up. */
export interface HandlerWatch {
  /** Notes that no more handlers are to be expected. */
  answer(): void;
  /** Notes that a handler starts, or has called `next`. Gives the number of its turn. */
  pass(): number;
  /** Holds the lease until the handler that took `turn` has settled. Gives back its result. */
  follow<T>(result: T, turn: number): T;
}

/**
 * A class, because V8 would come to allocate a literal in the old generation, where it keeps its whole request alive.
 */
class Opened {
  constructor(
    readonly opener: Opener,
    readonly scope: Scope,
    readonly request: object,
    readonly earlier: Opened | undefined,
  ) {}
}

function close({ opener, scope, request, earlier }: Opened): void {
  const disposal = disposeScope(scope).catch((error) => report(opener.onError, error, request));
  if (earlier) void disposal.then(() => close(earlier));
}

/**
 * One request's scopes, one for each container. The response and each running handler hold them, and the last to let go
 * disposes them.
 */
export class Lease {
  /** Whoever makes the lease has the first hold. */
  #holds = 1;
  #newest: Opened | undefined = undefined;
  watch: HandlerWatch | undefined = undefined;
  /** In Hono: whether a hold already lasts until the response is over. */
  followsResponses = false;

  /** @param carrier The object by which later handlers of the same request find the lease. */
  constructor(readonly carrier?: object) {
    if (carrier) attached.set(carrier, this);
  }

  /** The lease that an earlier handler made for this request, while it lasts. */
  static of(carrier: object): Lease | undefined {
    const lease = attached.get(carrier);
    return lease?.isHeld ? lease : undefined;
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
  scopeFor(opener: Opener, request: object): Scope {
    for (let opened = this.#newest; opened !== undefined; opened = opened.earlier) {
      if (serves(opened.opener.parent, opener.parent)) return opened.scope;
    }
    const scope = openRequestScope(opener.parent, request);
    this.#newest = new Opened(opener, scope, request, this.#newest);
    return scope;
  }

  get isHeld(): boolean {
    return this.#holds > 0;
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
