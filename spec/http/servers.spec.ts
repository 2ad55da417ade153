import { once } from 'node:events';
import http from 'node:http';
import { expect } from 'chai';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { Container, readOnly } from 'slotbox';
import { createRouter, expressScope, ForbiddenError, honoScope, HttpRequest, redirect } from 'slotbox/http';
import { gate, hosts, pause, post, startRequest, summary, tracked, until, useServers } from './support.js';

describe('a router on', () => {
  const listen = useServers();
  let c: Container;
  let events: string[];
  let logged: unknown[];
  let started: ReturnType<typeof gate>;
  const failure = new Error('secret');

  class Shop {
    static inject = [HttpRequest, 'work'];
    scope: any;
    constructor(
      private request: HttpRequest,
      private work: any,
    ) {}
    setContainer(scope: unknown) {
      this.scope = scope;
    }
    #note(event: string) {
      events.push(this.scope.work && event);
    }

    indexActionGet() {
      return 'héllo';
    }
    infoAction(arg: string) {
      return [
        [this.request.method, this.request.path, this.request.query.getAll('q'), this.request.header('X-Kind'), arg],
      ];
    }
    async echoActionPost() {
      return [await this.request.body(), 201];
    }
    markAction() {
      return String(this.work.mark);
    }
    emptyAction() {
      return [null, 204];
    }
    awayAction() {
      return redirect('/x');
    }
    passAction() {}
    denyAction() {
      throw new ForbiddenError();
    }
    failAction() {
      throw failure;
    }
    nothingAction() {
      throw undefined;
    }
    cookiesAction() {
      return new Response('ok', {
        status: 202,
        headers: [
          ['set-cookie', 'a=1'],
          ['set-cookie', 'b=2'],
        ],
      });
    }

    async slowAction() {
      started.open();
      await until(() => events.includes('hung up'));
      await pause();
      this.#note('used');
      return 'late';
    }

    streamAction(count: string) {
      let sent = 0;
      return new Response(
        new ReadableStream({
          pull: async (controller) => {
            await pause();
            if (count === 'broken' && sent > 2) throw failure;
            if (sent++ === Number(count)) controller.close();
            else controller.enqueue(new Uint8Array(100_000));
            if (sent === Number(count)) this.#note('last chunk');
          },
          cancel: () => void events.push('cancelled'),
        }),
      );
    }
  }

  const routerOn = (container: any = c) =>
    createRouter(container, [{ mount: 'x', handler: Shop }], { onError: (error) => logged.push(error) });

  beforeEach(() => {
    ({ c, events } = tracked());
    logged = [];
    started = gate();
  });

  for (const [name, host] of Object.entries(hosts)) {
    describe(name, () => {
      let url: string;
      beforeEach(async () => {
        url = `${await listen(await host(routerOn(readOnly(c)), c))}/x`;
      });

      it('sends each kind of answer, and disposes each scope', async () => {
        expect(await summary(fetch(url))).to.equal('200 héllo');
        expect(await summary(fetch(`${url}/empty`))).to.equal('204 ');
        expect(await summary(fetch(`${url}/deny`))).to.equal('403 Forbidden');
        expect((await fetch(`${url}/pass`)).status).to.equal(404);
        expect((await fetch(`${url}y`)).status).to.equal(404);
        expect((await fetch(url, { method: 'PUT' })).headers.get('allow')).to.equal('GET, HEAD');
        expect((await fetch(`${url}/away`, { redirect: 'manual' })).headers.get('location')).to.equal('/x');
        const response = await fetch(`${url}/cookies`);
        expect([await summary(response), response.headers.getSetCookie()]).to.deep.equal(['202 ok', ['a=1', 'b=2']]);
        await until(() => events.length >= 6);
        expect(events).to.deep.equal(Array(6).fill('disposed'));
      });

      it('answers HEAD as GET, without the body', async () => {
        const response = await fetch(url, { method: 'HEAD' });
        expect([await summary(response), response.headers.get('content-length')]).to.deep.equal(['200 ', '6']);
        expect(await summary(fetch(`${url}/stream/endless`, { method: 'HEAD' }))).to.equal('200 ');
        await until(() => events.length === 3);
        expect(events).to.deep.equal(['disposed', 'cancelled', 'disposed']);
      });

      it('shows the request', async () => {
        const response = await fetch(`${url}/info/a%2520?q=1&q=%C3%A9`, {
          method: 'DELETE',
          headers: { 'x-kind': 'test' },
        });
        expect(await response.json()).to.deep.equal(['DELETE', '/x/info/a%2520', ['1', 'é'], 'test', 'a%20']);
      });

      it('reads JSON and forms', async () => {
        const echo = (init: RequestInit) => summary(fetch(`${url}/echo`, { method: 'POST', ...init }));
        const form = new FormData();
        form.append('title', 'Émile');
        expect(await echo(post('application/json', '{"title":"Émile"}'))).to.equal('201 {"title":"Émile"}');
        expect(await echo({ body: new URLSearchParams('a=1&a=2&b=%C3%A9') })).to.equal('201 {"a":["1","2"],"b":"é"}');
        expect(await echo({ body: form })).to.equal('201 {"title":"Émile"}');
        expect(await echo({})).to.equal('201 null');
      });

      it('refuses a body over 1 MB that it has to read itself, with or without a length', async () => {
        const json = (bytes: number) => JSON.stringify(['x'.repeat(bytes - 4)]);
        const status = async (type: string, body: any) =>
          Number((await summary(fetch(`${url}/echo`, post(type, body)))).slice(0, 3));
        expect(await status('application/ld+json', json(2 ** 20))).to.equal(201);
        expect(await status('application/ld+json', json(2 ** 20 + 1))).to.equal(413);
        expect(await status('application/ld+json', new Blob([json(2 ** 20 + 1)]).stream())).to.equal(413);
      });

      it('keeps the scope until a streamed body has ended', async () => {
        expect((await (await fetch(`${url}/stream/3`)).arrayBuffer()).byteLength).to.equal(300_000);
        await until(() => events.includes('disposed'));
        expect(events).to.deep.equal(['last chunk', 'disposed']);
      });

      it('cancels a body that the client leaves', async () => {
        const reader = (await fetch(`${url}/stream/endless`)).body!.getReader();
        await reader.read();
        await reader.cancel();
        await until(() => events.length === 2);
        expect(events).to.have.members(['cancelled', 'disposed']);
      });

      it('keeps the scope for an action whose client has hung up', async () => {
        const hangUp = startRequest(`${url}/slow`);
        await started.opened;
        hangUp();
        events.push('hung up');
        await until(() => events.includes('disposed'));
        expect(events).to.deep.equal(['hung up', 'used', 'disposed']);
      });
    });
  }

  describe('node:http alone', () => {
    it('logs an error, and answers with a 500 that reveals nothing', async () => {
      expect(await summary(fetch(`${await listen(routerOn().node)}/x/fail`))).to.equal('500 Internal Server Error');
      expect(logged).to.deep.equal([failure]);
    });

    it('breaks the connection when a body fails half way', async () => {
      const response = await fetch(`${await listen(routerOn().node)}/x/stream/broken`);
      expect(
        await response.text().then(
          () => 'whole',
          () => 'broken',
        ),
      ).to.equal('broken');
      await until(() => events.includes('disposed'));
      expect(logged).to.deep.equal([failure]);
    });

    it('gives up on a body that the client never finishes, and logs nothing', async () => {
      const router = routerOn();
      const url = await listen((req, res) => router.node(req.once('data', started.open), res));
      const request = http
        .request(`${url}/x/echo`, { method: 'POST', headers: { 'content-length': 100 } })
        .on('error', () => {});
      request.write('{');
      await started.opened;
      request.destroy();
      await until(() => events.includes('disposed'));
      expect(logged).to.deep.equal([]);
    });

    it('takes a target in absolute form, and finds nothing at *', async () => {
      const url = await listen(routerOn().node);
      const status = async (path: string) => (await once(http.get(url, { path }), 'response'))[0].resume().statusCode;
      expect([
        await status(`${url}/x?a`),
        await status('*'),
        await status('//x'),
        await status('/x/info/%'),
      ]).to.deep.equal([200, 404, 404, 400]);
    });
  });

  describe('a framework', () => {
    const mark = (req: any, _res: unknown, next: () => void) => {
      req.scope.work.mark = 'marked';
      next();
    };

    it('leaves errors and unanswered requests to Express', async () => {
      const url = await listen(
        express()
          .use(routerOn().node)
          .use((req, res) => res.send(`next ${req.url}`))
          .use((error: Error, _req: unknown, res: express.Response, _next: unknown) =>
            res.status(502).send(error.message),
          ),
      );
      expect(await summary(fetch(`${url}/x/pass`))).to.equal('200 next /x/pass');
      expect(await summary(fetch(`${url}/x/fail`))).to.equal('502 secret');
      expect(await summary(fetch(`${url}/x/nothing`))).to.equal(
        '502 A controller threw undefined instead of an Error.',
      );
      expect(logged).to.deep.equal([]);
    });

    it('leaves them to Hono, and keeps the headers that its middleware set', async () => {
      const app = new Hono()
        .use((context, next) => (context.header('x-early', 'yes'), next()))
        .use(routerOn().hono)
        .all('*', (context) => context.text('next'))
        .onError((error, context) => context.text(error.message, 502));
      expect(await summary(app.request('/x/pass'))).to.equal('200 next');
      expect(await summary(app.request('/x/fail'))).to.equal('502 secret');
      for (const path of ['/x', '/x/cookies']) expect((await app.request(path)).headers.get('x-early')).to.equal('yes');
    });

    it('leaves them to Fastify', async () => {
      const app = fastify()
        .setErrorHandler(async (error: Error) => error.message)
        .setNotFoundHandler(async () => 'next')
        .all('/*', routerOn().fastify);
      expect([(await app.inject('/x/pass')).body, (await app.inject('/x/fail')).body]).to.deep.equal([
        'next',
        'secret',
      ]);
    });

    it('works under the path that Express mounts it on', async () => {
      const url = await listen(express().use('/shop', routerOn().node));
      expect(await summary(fetch(`${url}/shop/x/info/1`))).to.equal('200 ["GET","/shop/x/info/1",[],null,"1"]');
    });

    it('uses the scope that expressScope opened, if that is of the same container', async () => {
      const answer = async (container: unknown) =>
        summary(fetch(`${await listen(express().use(expressScope(c), mark, routerOn(container).node))}/x/mark`));
      expect(await answer(c)).to.equal('200 marked');
      expect(await answer(readOnly(c))).to.equal('200 marked');
      expect(await answer(readOnly(c, ['work']))).to.equal('200 undefined');
      expect(await answer(tracked().c)).to.equal('200 undefined');
    });

    it('uses the scope that honoScope opened, and a body that Hono has read', async () => {
      const router = routerOn();
      for (const last of [router.hono, (context: any) => router.fetch(context.req.raw)]) {
        const app = new Hono().use(
          honoScope(c),
          async (context, next) => {
            context.var.scope.work.mark = 'marked';
            await (context.req.header('content-type') === 'application/json'
              ? context.req.json()
              : context.req.parseBody());
            await next();
          },
          last,
        );
        const form = new FormData();
        form.append('a', '1');
        expect(await summary(app.request('/x/mark'))).to.equal('200 marked');
        expect(await summary(app.request('/x/echo', post('application/json', '[1]')))).to.equal('201 [1]');
        expect(await summary(app.request('/x/echo', { method: 'POST', body: form }))).to.equal('201 {"a":"1"}');
      }
    });

    it('finds the scope after Hono has replaced the Request', async () => {
      const app = new Hono().use(
        honoScope(c),
        (context, next) => ((context.var.scope.work.mark = 'marked'), next()),
        bodyLimit({ maxSize: 99 }),
        routerOn().hono,
      );
      expect(await summary(app.request('/x/mark', post('text/plain', new Blob(['text']).stream())))).to.equal(
        '200 marked',
      );
    });
  });
});
