// Checks that a scope middleware or a router was given to the server that it fits.
import type { ContainerError } from '../core/index.js';
import { describeValue, invalidArgument, isObject } from '../core/internal.js';
import type { Opener } from './lease.js';
import { assertOptionValues, SCOPE_OPTIONS, type ScopeOptions } from './options.js';
import { scopeOf } from './scopes.js';

interface Host {
  readonly name: string;
  /** Members that tell the first argument that it gives a handler or a plugin. */
  readonly marks: string[];
  readonly scope?: string;
  readonly router: string;
}

const FASTIFY = {
  name: 'Fastify',
  scope: 'await app.register(fastifyScope(c))',
  router: "app.all('/*', router.fastify)",
};

const HOSTS: Host[] = [
  {
    name: 'Express or node:http',
    marks: ['httpVersion', 'pipe'],
    scope: 'app.use(expressScope(c))',
    router: 'app.use(router.node) or http.createServer(router.node)',
  },
  { name: 'Hono', marks: ['req', 'newResponse'], scope: 'app.use(honoScope(c))', router: 'app.use(router.hono)' },
  { ...FASTIFY, marks: ['addHook', 'register'] },
  { ...FASTIFY, marks: ['raw', 'routeOptions'] },
  { name: 'a Fetch API server', marks: ['bodyUsed', 'method'], router: 'router.fetch' },
];

function hostOf(given: unknown): Host | undefined {
  return isObject(given) ? HOSTS.find(({ marks }) => marks.every((mark) => mark in given)) : undefined;
}

/** The error for a scope middleware or a router that was put where it does not fit, with the set-up that does. */
export function misplaced(who: string, kind: 'scope' | 'router', wanted: string, given: unknown): ContainerError {
  const host = hostOf(given);
  if (host === undefined) return invalidArgument(`${who} takes ${wanted}, not ${describeValue(given)}.`);
  return invalidArgument(`${who} cannot be used like this in ${host.name}. Use ${host[kind] ?? host.router}.`);
}

/** Checks the arguments of a scope middleware. */
export function openerOf(caller: string, container: unknown, options: ScopeOptions): Opener {
  // The framework was given the function itself, and has called it.
  if (hostOf(container)) throw misplaced(`${caller} without its container`, 'scope', 'a container', container);
  const parent = scopeOf(container, caller);
  assertOptionValues(options, SCOPE_OPTIONS, caller);
  return { parent, onError: options.onError };
}
