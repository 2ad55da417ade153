import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import fastify, { type FastifyInstance } from 'fastify';
import { Hono } from 'hono';
import { Container } from 'slotbox';
import { createRouter, expressScope, fastifyScope, honoScope, type Router } from 'slotbox/http';

// versions.ci.ts runs the specs on other versions of the frameworks too.
export const isExpress4 = 'lazyrouter' in express();
export const isHono5 = !('mount' in new Hono());

/** Call it in a `describe` for a function that starts servers on loopback and gives their address. Each is closed after its test. */
export function useServers() {
  const servers: http.Server[] = [];
  afterEach(() =>
    Promise.all(
      servers.splice(0).map((server) => {
        server.closeAllConnections();
        return once(server.close(), 'close');
      }),
    ),
  );
  return async (listener: http.RequestListener) => {
    const server = http.createServer(listener).listen(0, '127.0.0.1');
    servers.push(server);
    await once(server, 'listening');
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  };
}

/** Leaves the global Request and Response alone, which other specs share. */
export function fetchListener(fetch: (request: Request, env: any) => unknown): http.RequestListener {
  return getRequestListener(fetch, { overrideGlobalObjects: false });
}

export async function fastifyListener(app: FastifyInstance): Promise<http.RequestListener> {
  await app.ready();
  return app.routing;
}

/** Every way to serve a router, some with the framework's scope middleware and body parsers in front. */
export const hosts: Record<
  string,
  (router: Router, c: Container) => http.RequestListener | Promise<http.RequestListener>
> = {
  'node:http': (router) => router.node,
  Express: (router) => express().use(router.node),
  'Express with a scope and parsers': (router, c) =>
    express().use(
      expressScope(c),
      express.json({ limit: '5mb' }),
      express.urlencoded({ limit: '5mb', extended: false }),
      router.node,
    ),
  'router.fetch': (router) => fetchListener(router.fetch),
  Hono: (router) => fetchListener(new Hono().use(router.hono).fetch),
  'Hono with a scope': (router, c) =>
    fetchListener(new Hono().use(honoScope(c)).all('*', (context) => router.fetch(context.req.raw)).fetch),
  async Fastify(router, c) {
    const app = fastify();
    await app.register(fastifyScope(c));
    app.addContentTypeParser('*', (_request, _payload, done) => done(null));
    return fastifyListener(app.all('/*', router.fastify));
  },
};

/** Mounts one controller at /x, and gives a function that asks it without a socket. */
export function client(handler: any, options = {}, c: any = new Container()) {
  const router = createRouter(c, [{ mount: 'x', handler }], options);
  return (path: string, init?: RequestInit) => router.fetch(new Request(`http://localhost${path}`, init));
}

/** The status and the text, such as `200 hello`. */
export async function summary(answer: Response | Promise<Response>) {
  const response = await answer;
  return `${response.status} ${await response.text()}`;
}

export function post(type: string, body: RequestInit['body']): RequestInit {
  return { method: 'POST', headers: { 'content-type': type }, body, duplex: 'half' };
}

/** A promise and the function that resolves it. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

export async function until(condition: () => unknown) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 2000) throw new Error(`Still false: ${condition}`);
    await sleep(5);
  }
}

/** Gives a disposal that should not happen the time to show itself. */
export const pause = () => sleep(25);

/** Starts a request, and gives a function that breaks its connection. */
export function startRequest(url: string) {
  const request = http.get(url, { agent: false }, (response) => response.on('error', () => {})).on('error', () => {});
  return () => void request.destroy();
}

/** A container with a scoped `work` service that writes its disposal to `events`. */
export function tracked() {
  const events: string[] = [];
  const c = new Container();
  c['work'] = c.scoped(({ request }: any) => ({ request, dispose: () => events.push('disposed') }));
  return { c, events };
}

/** Runs `work` and gives what it printed with console.error. */
export async function printedErrors(work: (printed: unknown[]) => Promise<unknown>) {
  const printed: unknown[] = [];
  const original = console.error;
  console.error = (error) => printed.push(error);
  try {
    await work(printed);
  } finally {
    console.error = original;
  }
  return printed;
}
