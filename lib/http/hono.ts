import type { Dispatcher } from './dispatch.js';
import { toError } from './errors.js';
import { holdForBody } from './fetch.js';
import { fetchSource } from './fetch-source.js';
import { Lease } from './lease.js';
import { whenClosed } from './node-events.js';
import type { ScopeOptions } from './options.js';
import { Reply } from './results.js';
import { containerOf } from './scopes.js';
import { misplaced, openerOf } from './set-up.js';
import type { HonoContext, HonoMiddleware, RequestScope, ScopeOpener } from './types.js';

declare module 'hono' {
  interface ContextVariableMap {
    /** This request's scope, opened by `honoScope`. */
    scope: RequestScope;
  }
}

/** Holds `lease` until `response` is over. Gives the Response to send in its place. */
function holdFor(context: HonoContext, response: Response, lease: Lease): Response {
  const { incoming, outgoing } = context.env ?? {};
  if (typeof outgoing?.on !== 'function' || !incoming?.socket) return holdForBody(response, context.req.raw, lease);
  // Hono's Node server shows its socket, so the body needs no wrapping and keeps its length.
  whenClosed(incoming, outgoing, lease.hold().release);
  return response;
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
    try {
      context.set('scope', containerOf(lease.scopeFor(opener, context.req)));
      await next();
      if (!context.finalized) return;
      const response = holdFor(context, context.res, lease);
      if (response !== context.res) context.res = response;
    } finally {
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
  try {
    const answer = await dispatcher.answer(source, routing, lease, context.req);
    // `newResponse` adds the headers that earlier middleware has set.
    if (answer instanceof Reply) return context.newResponse(answer.body ?? null, answer);
    if (answer !== undefined) return holdFor(context, context.newResponse(answer.body, answer), lease);
    // A later router or scope middleware goes on with the same scope.
    await next();
  } catch (error) {
    throw toError(error);
  } finally {
    lease.release();
  }
}
