// Request scopes and the router for Fastify.
import type { AnyFunction } from '../core/internal.js';
import type { Dispatcher } from './dispatch.js';
import { HttpError, toError } from './errors.js';
import { watchLateHooks } from './fastify-hooks.js';
import { asFastifyReads, outgrewItsRoute } from './fastify-target.js';
import { Lease } from './lease.js';
import { whenClosed } from './node-events.js';
import { NodeSource } from './node-source.js';
import type { ScopeOptions } from './options.js';
import { Reply } from './results.js';
import { containerOf } from './scopes.js';
import { misplaced, openerOf } from './set-up.js';
import type { FastifyApp, FastifyReply, FastifyRequest as AnyRequest, RequestScope, ScopeOpener } from './types.js';
import { Watch } from './watch.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** This request's scope, opened by `fastifyScope`. */
    scope: RequestScope;
  }
}

function watched(handler: AnyFunction): AnyFunction {
  return function (this: unknown, request: AnyRequest, reply: FastifyReply) {
    const watch = Watch.of(request.raw);
    const result = handler.call(this, request, reply);
    return watch ? watch.follow(result, watch.pass()) : result;
  };
}

/** Without `skip-override`, hooks would apply only to the routes that the plugin itself declares. */
function asPlugin<F extends AnyFunction>(plugin: F): F {
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('plugin-meta')]: { name: 'slotbox' },
  });
}

/**
 * A Fastify plugin that gives each request a scope, as `request.scope`, in which `request` is Fastify's request.
 * The scope is disposed when the handler and the hooks have settled and the response is over.
 *
 * @example await app.register(fastifyScope(c));
 */
export const fastifyScope = /* @__PURE__ */ asPlugin(function fastifyScope(
  container: ScopeOpener,
  options: ScopeOptions = {},
): (app: FastifyApp) => Promise<void> {
  // It is marked as a plugin itself so that `register(fastifyScope, c)` gets as far as this check, without Fastify
  // reading options from `c`.
  const opener = openerOf('fastifyScope', container, options);
  return asPlugin(async (app: FastifyApp): Promise<void> => {
    if (typeof app?.addHook !== 'function') throw misplaced('fastifyScope(c)', 'scope', 'a Fastify instance', app);
    if (!app.hasRequestDecorator('scope')) app.decorateRequest('scope', null);
    app.addHook('onRoute', (route: { handler: AnyFunction }) => {
      route.handler = watched(route.handler);
    });
    app.addHook('onRequest', (request: AnyRequest & { scope: unknown }, reply: FastifyReply, done: () => void) => {
      watchLateHooks(request, options.abortTimeout);
      const lease = Watch.lease(request.raw, reply.raw, options.abortTimeout);
      request.scope = containerOf(lease.scopeFor(opener, request));
      done();
    });
  });
});

export async function serveFastify(dispatcher: Dispatcher, request: AnyRequest, reply: FastifyReply): Promise<unknown> {
  if (typeof reply?.callNotFound !== 'function')
    throw misplaced('router.fastify', 'router', "Fastify's request and reply", request);
  const { raw } = request;
  const source = new NodeSource(raw, request);
  source.url = asFastifyReads(source.url, request);
  source.routedUrl = asFastifyReads(source.routedUrl, request);
  const routing = dispatcher.route(source);
  if (routing === undefined) return passOn(reply);
  const lease = Lease.take(raw);
  try {
    const answer = outgrewItsRoute(source.routedUrl, request)
      ? await dispatcher.refuse(new HttpError(414), source)
      : await dispatcher.answer(source, routing, lease, request);
    if (answer === undefined) return passOn(reply);
    if (!(answer instanceof Reply)) return answer;
    reply.code(answer.status);
    for (const name in answer.headers) reply.header(name, answer.headers[name]);
    return reply.send(answer.body);
  } catch (error) {
    throw toError(error);
  } finally {
    whenClosed(raw, reply.raw, lease.release);
  }
}

function passOn(reply: FastifyReply): FastifyReply {
  reply.callNotFound();
  return reply;
}
