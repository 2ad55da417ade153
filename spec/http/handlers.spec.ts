import { once } from 'node:events';
import net from 'node:net';
import { expect } from 'chai';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { Container } from 'slotbox';
import { expressScope, fastifyScope, honoScope } from 'slotbox/http';
import {
  fastifyListener,
  gate,
  isExpress4,
  isHono5,
  pause,
  startRequest,
  summary,
  tracked,
  until,
  useServers,
} from './support.js';

describe('the end of a scope', () => {
  const listen = useServers();
  let c: Container;
  let events: string[];
  let started: ReturnType<typeof gate>;
  beforeEach(() => {
    ({ c, events } = tracked());
    started = gate();
  });

  const use = (request: any) => events.push(request.scope.work && 'used');

  /** For a handler: tells the client to hang up, and resolves a while after it has. */
  async function hungUp(res: NodeJS.EventEmitter) {
    started.open();
    await once(res, 'close');
    await pause();
  }

  async function hangUpOn(listener: any, path = '/') {
    const hangUp = startRequest((await listen(listener)) + path);
    await started.opened;
    hangUp();
  }

  async function expectUseThenDisposal(times = 1) {
    await until(() => events.includes('disposed'));
    await pause();
    expect(events).to.deep.equal([...Array(times).fill('used'), 'disposed']);
  }

  describe('in Express', () => {
    const app = (options = {}) => express().use(expressScope(c, options));

    it('waits for work that goes on after the response, also in a nested router', async () => {
      const url = await listen(
        app().use(
          '/a',
          express.Router().get('/b', async (req, res) => {
            res.send('early');
            await pause();
            use(req);
          }),
        ),
      );
      expect(await summary(fetch(`${url}/a/b`))).to.equal('200 early');
      await expectUseThenDisposal();
    });

    it('comes when an async handler gives up on a client that has gone', async () => {
      await hangUpOn(
        app().get('/', async (req, res) => {
          await hungUp(res);
          use(req);
        }),
      );
      await expectUseThenDisposal();
    });

    it('waits for a callback to answer a client that has gone', async () => {
      await hangUpOn(
        app().get(
          '/',
          (req, res) =>
            void hungUp(res).then(() => {
              res.send('late');
              use(req);
            }),
        ),
      );
      await expectUseThenDisposal();
    });

    it('comes after abortTimeout if a callback never answers', async () => {
      await hangUpOn(
        app({ abortTimeout: 10 }).get('/', (req) => {
          use(req);
          started.open();
        }),
      );
      await expectUseThenDisposal();
    });

    it('waits for the handlers after the middleware in which the client left', async () => {
      const slow = express.Router().use(async (_req, res, next) => {
        await hungUp(res);
        next();
      });
      await hangUpOn(
        app()
          .use(slow)
          .get('/', async (req, res) => {
            await pause();
            use(req);
            res.end();
          }),
      );
      await expectUseThenDisposal();
    });

    it('waits for an async error handler', async () => {
      await hangUpOn(
        app()
          .get('/', async (_req, res) => {
            await hungUp(res);
            throw new Error('late');
          })
          .use(async (_error: unknown, req: unknown, res: express.Response, _next: unknown) => {
            res.end();
            await pause();
            use(req);
          }),
      );
      await expectUseThenDisposal();
    });

    it('comes even if the client left before the scope opened', async () => {
      await hangUpOn(
        express()
          .use((_req, res, next) => void hungUp(res).then(next))
          .use(expressScope(c))
          .get('/', (req, res) => {
            use(req);
            res.end();
          }),
      );
      await expectUseThenDisposal();
    });

    it('comes for a pipelined request whose turn never came', async () => {
      const url = new URL(
        await listen(
          app()
            .get('/stuck', () => {})
            .get('/queued', (req, res) => {
              use(req);
              res.send('queued');
            }),
        ),
      );
      const socket = net.connect(Number(url.port), url.hostname);
      socket.write('GET /stuck HTTP/1.1\r\nHost: x\r\n\r\nGET /queued HTTP/1.1\r\nHost: x\r\n\r\n');
      await until(() => events.length > 0);
      socket.destroy();
      await expectUseThenDisposal();
    });

    it('comes for both scopes when a sub-application has another container', async () => {
      const other = new Container({ work: c.scoped(() => ({ dispose: () => events.push('other disposed') })) });
      const inner = express()
        .use(expressScope(other))
        .get('/', async (req: any, res) => {
          await hungUp(res);
          use({ scope: req.outer });
          use(req);
        });
      await hangUpOn(
        app()
          .use((req: any, _res, next) => {
            req.outer = req.scope;
            next();
          })
          .use(inner),
      );
      await until(() => events.length === 4);
      expect(events).to.deep.equal(['used', 'used', 'other disposed', 'disposed']);
    });

    it('waits for the handlers of a sub-application that shares the scope', async () => {
      const url = await listen(
        app().use(
          app().get('/', async (req, res) => {
            res.end();
            await pause();
            use(req);
          }),
        ),
      );
      await fetch(url);
      await expectUseThenDisposal();
    });

    it('follows a route that is added while the server runs, and leaves names as they are', async () => {
      const server = app().get('/first', function first(_req, res) {
        res.end();
      });
      const url = await listen(server);
      await fetch(`${url}/first`);
      server.get('/second', async (req, res) => {
        res.end();
        await pause();
        use(req);
      });
      await fetch(`${url}/second`);
      await expectUseThenDisposal();
      expect((isExpress4 ? server._router : server.router).stack.at(-2).route.stack[0].handle.name).to.equal('first');
    });

    it('comes under plain node:http too', async () => {
      const middleware = expressScope(c);
      await fetch(await listen((req, res) => middleware(req, res, () => res.end(String(use(req))))));
      await expectUseThenDisposal();
    });
  });

  describe('in Fastify', () => {
    async function app() {
      const server = fastify();
      await server.register(fastifyScope(c));
      return server;
    }

    it('waits for work that goes on after the response, also under inject', async () => {
      const server = (await app()).get('/', async (request, reply) => {
        await reply.send('early');
        await pause();
        use(request);
      });
      expect((await server.inject('/')).body).to.equal('early');
      await expectUseThenDisposal();
    });

    it('waits for the handler after a hook in which the client left', async () => {
      const server = await app();
      server.addHook('preHandler', (_request, reply) => hungUp(reply.raw));
      await hangUpOn(await fastifyListener(server.get('/', async (request) => void use(request))));
      await expectUseThenDisposal();
    });

    it('waits for the answer of a route that was declared before the plugin loaded', async () => {
      const server = fastify();
      void server.register(fastifyScope(c));
      await hangUpOn(
        await fastifyListener(
          server.get('/', async (request, reply) => {
            await hungUp(reply.raw);
            return String(use(request));
          }),
        ),
      );
      await expectUseThenDisposal();
    });
  });

  describe('in Hono without a server', () => {
    const app = () => new Hono().use(honoScope(c));

    it('comes even if nobody reads a short body, which keeps its status and headers', async () => {
      const response = await app()
        .get('/', (context) => context.json(use(context.var), 201, { 'x-kind': 'test' }))
        .request('/');
      await expectUseThenDisposal();
      expect([response.status, response.headers.get('x-kind'), await response.json()]).to.deep.equal([201, 'test', 1]);
    });

    it('comes when the request is aborted, and the body is cancelled', async () => {
      const abort = new AbortController();
      const server = app().get(
        '/',
        (context) => new Response(new ReadableStream({ cancel: () => void use(context.var) })),
      );
      const response = await server.request('/', { signal: abort.signal });
      abort.abort();
      await expectUseThenDisposal();
      expect(await response.text().catch((error) => error.name)).to.equal('AbortError');
    });

    it('comes when the body fails', async () => {
      const server = app().get(
        '/',
        (context) =>
          new Response(new ReadableStream({ pull: () => Promise.reject(new Error(`failed ${use(context.var)}`)) })),
      );
      expect(await summary(server.request('/')).catch((error) => error.message)).to.equal('failed 1');
      await expectUseThenDisposal();
    });

    it('comes when a handler throws what Hono does not catch', async () => {
      const server = app().get('/', (context) => Promise.reject(use(context.var)));
      // Hono 5 does catch it.
      const outcome = await summary(server.onError((_, context) => context.text('caught')).request('/')).catch(String);
      expect(outcome).to.equal(isHono5 ? '200 caught' : '1');
      await expectUseThenDisposal();
    });
  });
});
