// `createRouter`: one set of controllers for every kind of server.
import { Dispatcher } from './dispatch.js';
import { needsNoWatching } from './express.js';
import { serveFastify } from './fastify.js';
import { serveFetch } from './fetch.js';
import { serveHono } from './hono.js';
import { mountAll, type Mount, type Route } from './mounts.js';
import { serveNode } from './node.js';
import { assertOptionValues, ROUTER_OPTIONS, type RouterOptions } from './options.js';
import { scopeOf } from './scopes.js';
import type {
  FastifyReply,
  FastifyRequest,
  HonoMiddleware,
  Next,
  NodeRequest,
  NodeResponse,
  ScopeOpener,
} from './types.js';

/** The same controllers for each kind of server. Every member works detached. */
export interface Router {
  /** For `http.createServer`, and as middleware for Express and Connect. */
  readonly node: (req: NodeRequest, res: NodeResponse, next?: Next) => Promise<void>;
  /** For Bun, Deno, Hono and tests. It always gives a Response: 404 if no controller answers, 500 after an error. */
  readonly fetch: (request: Request) => Promise<Response>;
  /** Hono middleware. Unlike `fetch`, it passes on what no controller answers, and leaves errors to Hono. */
  readonly hono: HonoMiddleware;
  /** A Fastify handler: `app.all('/*', router.fastify)`. */
  readonly fastify: (request: FastifyRequest, reply: FastifyReply) => Promise<unknown>;
  /** The mounts in the order given, each with its actions. It builds nothing. */
  readonly routes: () => Route[];
}

/**
 * Routes requests to the actions of controllers, which the container builds in each request's scope.
 *
 * @example
 * const router = createRouter(c, [{ mount: 'books', handler: BookController }]);
 * app.use(router.node); // GET /books/view/42 calls viewActionGet('42')
 */
export function createRouter(container: ScopeOpener, mounts: readonly Mount[], options: RouterOptions = {}): Router {
  const parent = scopeOf(container, 'createRouter');
  const mounted = mountAll(mounts);
  assertOptionValues(options, ROUTER_OPTIONS, 'createRouter');
  const dispatcher = new Dispatcher(parent, mounted, options);
  return {
    node: needsNoWatching((req: NodeRequest, res: NodeResponse, next?: Next) => serveNode(dispatcher, req, res, next)),
    fetch: (request) => serveFetch(dispatcher, request),
    hono: (honoContext, next) => serveHono(dispatcher, honoContext, next),
    fastify: (request, reply) => serveFastify(dispatcher, request, reply),
    routes: () => mounted.map((mount) => mount.describe()),
  };
}
