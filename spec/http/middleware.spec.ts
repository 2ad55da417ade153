import { once } from 'node:events';
import { expect } from 'chai';
import express from 'express';
import fastify, { type FastifyInstance } from 'fastify';
import { Hono } from 'hono';
import type { Container } from 'slotbox';
import { createRouter, expressScope, fastifyScope, honoScope } from 'slotbox/http';
import { fastifyListener, gate, pause, startRequest, summary, tracked, until, useServers } from './support.js';

describe("a request's scope among other middleware", () => {
  const listen = useServers();
  let c: Container;
  let events: string[];
  beforeEach(() => ({ c, events } = tracked()));

  async function expectBeforeDisposal(...expected: string[]) {
    await until(() => events.includes('disposed'));
    await pause();
    expect(events).to.deep.equal([...expected, 'disposed']);
  }

  describe('in Fastify', () => {
    const use = (request: any, name: string) => void events.push(request.scope.work && name);
    const slow = (name: string) => async (request: unknown) => {
      await pause();
      use(request, name);
    };
    async function scoped(app: FastifyInstance = fastify(), options = {}) {
      await app.register(fastifyScope(c, options));
      return app;
    }

    it('lasts through onResponse hooks of every kind and level', async () => {
      const app = await scoped(fastify().addHook('onResponse', slow('earlier')));
      app.addHook('onResponse', (request, _reply, done) => void slow('callback')(request).then(() => done()));
      app.get('/', { onResponse: slow('route') }, async () => 'hello');
      expect(await summary(fetch(await listen(await fastifyListener(app))))).to.equal('200 hello');
      await expectBeforeDisposal('earlier', 'callback', 'route');
    });

    it('lasts through those of the not-found handler', async () => {
      const app = (await scoped()).addHook('onResponse', slow('hook')).all('/x/*', createRouter(c, []).fastify);
      for (const path of ['/x/passed-on', '/unknown']) {
        events.length = 0;
        expect((await app.inject(path)).statusCode).to.equal(404);
        await expectBeforeDisposal('hook');
      }
    });

    for (const [outcome, first] of [
      ['answers', 'preSerialization'],
      ['throws', 'onError'],
    ]) {
      it(`lasts through the hooks after a handler that ${outcome} when the client has gone`, async () => {
        const app = await scoped();
        const started = gate();
        for (const name of [first, 'onSend', 'onSend']) app.addHook(name as 'onSend', slow(name));
        app.get('/', async (_request, reply) => {
          started.open();
          await once(reply.raw, 'close');
          if (outcome === 'throws') throw new Error('late');
          return {};
        });
        const hangUp = startRequest(await listen(await fastifyListener(app)));
        await started.opened;
        hangUp();
        await expectBeforeDisposal(first, 'onSend', 'onSend');
      });
    }

    const broken: Record<string, (request: unknown, reply: unknown, done: unknown) => unknown> = {
      rejects: (request) => slow('hook')(request).then(() => Promise.reject(new Error('failed'))),
      throws(request, _reply, _done) {
        use(request, 'hook');
        throw new Error('failed');
      },
      'takes no done': (request) => use(request, 'hook'),
      'never calls done': (request, _reply, _done) => use(request, 'hook'),
    };
    for (const [fault, hook] of Object.entries(broken)) {
      it(`is disposed if a hook ${fault}`, async () => {
        const app = await scoped(fastify(), fault === 'never calls done' ? { abortTimeout: 10 } : {});
        await app
          .addHook('onResponse', hook)
          .get('/', async () => 'hello')
          .inject('/');
        await expectBeforeDisposal('hook');
      });
    }
  });

  describe('in Hono without a view of the socket', () => {
    type Middleware = (context: any, next: () => Promise<void>) => Promise<unknown>;
    let ready: Promise<unknown>;
    beforeEach(() => void (ready = Promise.resolve()));

    async function chunks(scope: any) {
      const texts = ['a', 'b', 'c', 'd'];
      await ready;
      events.push(scope.work && 'handler');
      const pull = (controller: ReadableStreamDefaultController) =>
        scope.work && texts.length > 0 ? controller.enqueue(Buffer.from(texts.shift()!)) : controller.close();
      return new Response(new ReadableStream({ pull }));
    }
    class Page {
      scope: unknown;
      setContainer(scope: unknown) {
        this.scope = scope;
      }
      indexAction() {
        return chunks(this.scope);
      }
    }
    const router = () => createRouter(c, [{ mount: '', handler: Page }]);
    const setUps: Record<string, () => any[]> = {
      'a handler': () => [honoScope(c), (context: any) => chunks(context.var.scope)],
      'router.hono': () => [router().hono],
      'router.hono behind honoScope': () => [honoScope(c), router().hono],
      'router.fetch behind honoScope': () => [honoScope(c), (context: any) => router().fetch(context.req.raw)],
    };
    const replacing =
      (replace: (old: Response) => Response): Middleware =>
      async (context, next) => {
        await next();
        context.res = replace(context.res);
      };

    for (const [name, setUp] of Object.entries(setUps)) {
      describe(`with ${name}`, () => {
        const behind = (outer: any) => new Hono().use(outer, ...setUp()).request('/');

        it('is disposed when the response is replaced', async () => {
          expect(await summary(behind(replacing(() => new Response('other'))))).to.equal('200 other');
          await expectBeforeDisposal('handler');
        });

        it('is disposed when the response is replaced by one with no body', async () => {
          expect(await summary(behind(replacing(() => new Response(null, { status: 304 }))))).to.equal('304 ');
          await expectBeforeDisposal('handler');
        });

        it('is disposed when a middleware throws after the handler', async () => {
          const app = new Hono().onError((error, context) => context.text(error.message, 500));
          app.use((_context, next) => next().then(() => Promise.reject(new Error('after'))), ...setUp());
          expect(await summary(app.request('/'))).to.equal('500 after');
          await expectBeforeDisposal('handler');
        });

        it('lasts while a replacement reads from the old body, however late it starts', async () => {
          async function* later(old: Response) {
            await pause();
            yield Buffer.from((await old.text()).toUpperCase());
          }
          expect(await summary(behind(replacing((old) => new Response(ReadableStream.from(later(old))))))).to.equal(
            '200 ABCD',
          );
          await expectBeforeDisposal('handler');
        });

        it('outlasts a handler that has timed out, and leaves the answer alone', async () => {
          const resume = gate();
          ready = resume.opened;
          // Early versions of Hono 4 have no `timeout`. That does the same: it stops waiting for `next`.
          const response = await behind(async (context: any, next: () => Promise<void>) => {
            await Promise.race([next(), pause()]);
            return context.text('too slow', 504);
          });
          expect(events).to.deep.equal([]);
          resume.open();
          await expectBeforeDisposal('handler');
          expect(await summary(response)).to.equal('504 too slow');
        });
      });
    }
  });

  describe('in Express', () => {
    it('hands each rejection to the error handlers, once', async () => {
      const heard: string[] = [];
      const app = express()
        .use(expressScope(c))
        .get('/error', () => Promise.reject(new Error('boom')))
        .get('/nothing', () => Promise.reject())
        .get('/passed', async (_req, _res, next) => {
          const error = new Error('passed');
          next(error);
          throw error;
        })
        .use(async (error: Error, _req: unknown, _res: unknown, _next: unknown) => {
          throw new Error(`${error.message}!`);
        })
        .use((error: Error, _req: unknown, res: express.Response, _next: unknown) => {
          heard.push(error.message);
          res.sendStatus(500);
        })
        .use((_error: unknown, _req: unknown, _res: unknown, _next: unknown) => void heard.push('again'));
      const url = await listen(app);
      for (const path of ['/error', '/nothing', '/passed']) expect((await fetch(url + path)).status).to.equal(500);
      expect(heard).to.deep.equal(['boom!', 'Rejected promise!', 'passed!']);
    });
  });
});
