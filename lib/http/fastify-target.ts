// Reads a request's target as Fastify's router has, so that an action is not reached by way of the wrong route.
import { pathOf } from './source.js';
import type { FastifyRequest } from './types.js';

interface RouterSettings {
  useSemicolonDelimiter?: boolean;
  maxParamLength?: number;
}

interface Server {
  /** Early versions of Fastify 5 have the router's settings at the top. */
  initialConfig: RouterSettings & { routerOptions?: RouterSettings };
  findRoute(route: { method?: string; url: string }): { params: object } | null;
}

/** With `useSemicolonDelimiter`, a `;` starts the query. */
export function asFastifyReads(url: string, request: FastifyRequest): string {
  if (!url.includes(';')) return url;
  const { initialConfig } = request.server as Server;
  const startsQuery = initialConfig.useSemicolonDelimiter || initialConfig.routerOptions?.useSemicolonDelimiter;
  return startsQuery ? url.replace(/[;?]/, '?') : url;
}

/**
 * Whether a route such as `/books/view/:id` would have had the request, but for a parameter over `maxParamLength`.
 * Fastify then falls back on `/*`, and the hooks of the closer route do not run.
 */
export function outgrewItsRoute(url: string, request: FastifyRequest): boolean {
  const server = request.server as Server;
  const { maxParamLength = 100, routerOptions } = server.initialConfig;
  // The one that the application did not set has the default.
  const limit = Math.min(maxParamLength, routerOptions?.maxParamLength ?? Infinity);
  if (url.length <= limit) return false;

  const segments = pathOf(url).split('/');
  const namesIn = (path: string[]): string =>
    Object.keys(server.findRoute({ method: request.raw.method, url: path.join('/') })?.params ?? {}).join();
  // Shortens the long segments from the right, one more each time, since one on the left may be a route's fixed part.
  const shortened = [...segments];
  for (let i = segments.length - 1; i > 0; i--) {
    if (segments[i].length <= limit) continue;
    shortened[i] = segments[i].replaceAll('%', '').slice(0, limit);
    const names = namesIn(shortened);
    if (names !== '' && names !== '*' && names !== namesIn(segments)) return true;
  }
  return false;
}
