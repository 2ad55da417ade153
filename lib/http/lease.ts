import type { Container, Key } from '../core/index.js';
import { contextOf, toDefinition, type Context, type Definition } from '../core/internal.js';
import { assertOptions, report, SCOPE_OPTIONS, type ErrorListener, type ScopeOptions } from './options.js';
import type { Watch } from './watch.js';

// Express gives every request a hidden class of its own, which makes a property on it cost more than this.
const attached = new WeakMap<object, Lease>();

/** One request's scope. The response and each running handler hold it, and the last to let go disposes it. */
export class Lease {
  readonly scope: Container;
  readonly context: Context;
  /** Whoever opens the lease has the first hold. */
  #holds = 1;
  /** What an earlier scope middleware opened for this request. Handlers now hold only this lease, which holds that one. */
  #outer: Lease | undefined;
  #carrier: object | undefined;
  /** Follows the handlers, in Express and Fastify. */
  watch: Watch | undefined;

  constructor(readonly opener: Context, readonly request: object, readonly onError: ErrorListener | undefined) {
    this.scope = (opener.container as Container).createScope();
    this.context = contextOf(this.scope, 'createScope');
    this.define('request', toDefinition(request));
  }

  /** What `scope.set` does, without the cost of a new Proxy's first call. */
  define(key: Key, definition: Definition): void {
    this.context.store.entry(key).assign(definition);
  }

  /** The lease that a scope middleware opened for a request of Node's or of the Fetch API, while it lasts. */
  static of(raw: object): Lease | undefined {
    const lease = attached.get(raw);
    return lease !== undefined && lease.#holds > 0 ? lease : undefined;
  }

  attachTo(raw: object): this {
    this.#outer ??= Lease.of(raw)?.hold();
    // Handlers report only to the newest lease, so the outer one must not wait for them.
    this.#outer?.watch?.answer();
    attached.set(raw, this);
    this.#carrier = raw;
    return this;
  }

  /** Whether the scope shows the services of `context`, and none that `context` hides. */
  serves(context: Context): boolean {
    const { opener } = this;
    if (opener === context) return true;
    return opener.limits === context.limits && opener.store.lineage().includes(context.store);
  }

  hold(): this {
    this.#holds++;
    return this;
  }

  readonly release = (): void => {
    if (--this.#holds !== 0) return;
    // Entries that wait for the garbage collector slow it down.
    if (this.#carrier) attached.delete(this.#carrier);
    this.scope.dispose().catch((error) => report(this.onError, error, this.request));
    this.#outer?.release();
  };
}

/** Checks the arguments of a scope middleware, and gives the function that opens each request's lease. */
export function leaseOpener(caller: string, container: unknown, options: ScopeOptions): (request: object, raw: object) => Lease {
  const context = contextOf(container, caller);
  assertOptions(caller, options, SCOPE_OPTIONS);
  return (request, raw) => new Lease(context, request, options.onError).attachTo(raw);
}
