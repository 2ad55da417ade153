// The `slotbox/http` entry point.
export { ForbiddenError, HttpError, NotFoundError } from './errors.js';
export { expressScope } from './express.js';
export { fastifyScope } from './fastify.js';
export { honoScope } from './hono.js';
export { html, unsafeHtml, type Html } from './html.js';
export { loadRoutes } from './load-routes.js';
export type { Mount, Route } from './mounts.js';
export type { RouterOptions, ScopeOptions } from './options.js';
export { HttpRequest } from './request.js';
export { redirect, type ActionResult } from './results.js';
export { createRouter, type Router } from './router.js';
export type { RequestScope, RequestServices } from './types.js';
