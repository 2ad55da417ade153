import type { AnyFunction } from '../core/internal.js';
import type { Dispatcher } from './dispatch.js';
import { toError } from './errors.js';
import { leaseOpener } from './lease.js';
import { whenClosed } from './node-events.js';
import { NodeSource } from './node-source.js';
import type { ScopeOptions } from './options.js';
import { Reply } from './results.js';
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

/**
 * A Fastify plugin that gives each request a scope, as `request.scope`, in which `request` is Fastify's request.
 * The scope is disposed when the handler has settled and the response is over.
 *
 * @example await app.register(fastifyScope(c));
 */
export function fastifyScope(container: ScopeOpener, options: ScopeOptions = {}): (app: FastifyApp) => Promise<void> {
  const open = leaseOpener('fastifyScope', container, options);
  const plugin = async (app: FastifyApp): Promise<void> => {
    app.decorateRequest('scope', null);
    app.addHook('onRoute', (route: { handler: AnyFunction }) => {
      route.handler = watched(route.handler);
    });
    app.addHook('onRequest', (request: AnyRequest & { scope: unknown }, reply: FastifyReply, done: () => void) => {
      request.scope = new Watch(open(request, request.raw), request.raw, reply.raw, options.abortTimeout).lease.scope;
      done();
    });
  };
  // Without `skip-override`, the hooks would apply only to routes declared inside this plugin.
  return Object.assign(plugin, { [Symbol.for('skip-override')]: true, [Symbol.for('fastify.display-name')]: 'slotbox' });
}

export async function serveFastify(dispatcher: Dispatcher, request: AnyRequest, reply: FastifyReply): Promise<unknown> {
  const { raw } = request;
  const source = new NodeSource(raw, request);
  const routing = dispatcher.route(source);
  if (routing === undefined) return passOn(reply);
  const lease = dispatcher.lease(request, raw);
  try {
    const answer = await dispatcher.answer(source, routing, lease);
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
