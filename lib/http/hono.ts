// Request scopes and the router for Hono.
import type { Dispatcher } from './dispatch.js';
import { toError } from './errors.js';
import { fetchSource } from './fetch-source.js';
import { followResponses, respondWith } from './hono-response.js';
import { Lease } from './lease.js';
import type { ScopeOptions } from './options.js';
import { discard, Reply } from './results.js';
import { containerOf } from './scopes.js';
import { misplaced, openerOf } from './set-up.js';
import type { HonoContext, HonoMiddleware, RequestScope, ScopeOpener } from './types.js';

declare module 'hono' {
  interface ContextVariableMap {
    /** This request's scope, opened by `honoScope`. */
    scope: RequestScope;
  }
}

/**
 * Hono middleware that gives each request a scope, as `c.var.scope`, in which `request` is `c.req`.
 * The scope is disposed when the handlers have settled and the response is over.
 *
 * @example app.use(honoScope(container));
 */
export function honoScope(container: ScopeOpener, options: ScopeOptions = {}): HonoMiddleware {
  const opener = openerOf('honoScope', container, options);
  return async (context, next) => {
    if (typeof context?.newResponse !== 'function') throw misplaced('honoScope(c)', 'scope', "Hono's context", context);
    // `router.fetch` sees only `raw`, and the others cannot rely on it: Hono's body limit replaces it.
    const lease = Lease.take(context.req);
    lease.attachTo(context.req.raw);
    const handOver = followResponses(context, lease);
    try {
      context.set('scope', containerOf(lease.scopeFor(opener, context.req)));
      await next();
    } finally {
      handOver?.();
      lease.release();
    }
  };
}

export async function serveHono(
  dispatcher: Dispatcher,
  context: HonoContext,
  next: () => Promise<void>,
): Promise<Response | void> {
  if (typeof context?.newResponse !== 'function') throw misplaced('router.hono', 'router', "Hono's context", context);
  const source = fetchSource(context.req.raw, context.req);
  const routing = dispatcher.route(source);
  if (routing === undefined) return next();
  const lease = Lease.take(context.req);
  const wasAnswered = context.finalized;
  try {
    const answer = await dispatcher.answer(source, routing, lease, context.req);
    // A later router or scope middleware goes on with the same scope.
    if (answer === undefined) return await next();
    // An outer middleware, such as `timeout`, has answered in the meantime.
    if (context.finalized && !wasAnswered) return discard(answer, lease);
    // `newResponse` adds the headers that earlier middleware has set.
    if (answer instanceof Reply) return context.newResponse(answer.body ?? null, answer.status, answer.headers);
    const handOver = followResponses(context, lease);
    respondWith(context, answer);
    handOver?.();
    return context.res;
  } catch (error) {
    throw toError(error);
  } finally {
    lease.release();
  }
}
