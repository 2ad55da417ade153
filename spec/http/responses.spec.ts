import { once } from 'node:events';
import http from 'node:http';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { setCookie } from 'hono/cookie';
import { cors } from 'hono/cors';
import { createRouter, honoScope, HttpError, type RouterOptions } from 'slotbox/http';
import { fastifyListener, fetchListener, hosts, pause, summary, tracked, until, useServers } from './support.js';

const compression = require('compression');

describe('a Response from an action', () => {
  const listen = useServers();

  function routerFor(action: (scope: any) => unknown, options?: RouterOptions) {
    const { c, events } = tracked();
    class Page {
      static inject = ['work'];
      scope: unknown;
      setContainer(scope: unknown) {
        this.scope = scope;
      }
      indexAction() {
        return action(this.scope);
      }
    }
    return { c, events, router: createRouter(c, [{ mount: '', handler: Page }], options) };
  }

  for (const [name, host] of Object.entries(hosts)) {
    describe(`in ${name}`, () => {
      async function serve(action: (scope: any) => unknown) {
        const { c, events, router } = routerFor(action);
        return { events, url: await listen(await host(router, c)) };
      }

      it('may come from fetch, which has decompressed it', async () => {
        const text = 'hello '.repeat(100);
        const codings = [
          ['gzip', gzipSync(text)],
          ['br', brotliCompressSync(text)],
          ['unknown', Buffer.from(text)],
        ] as const;
        for (const [coding, bytes] of codings) {
          const headers = {
            'content-encoding': coding,
            'content-length': bytes.length,
            connection: 'x-hop',
            'x-hop': 1,
            'x-end': 1,
          };
          const upstream = await listen((_req, res) => res.writeHead(201, headers).end(bytes));
          const { url } = await serve(() => fetch(upstream));
          for (const method of ['GET', 'HEAD']) {
            const [response] = await once(http.get(url, { method }), 'response');
            expect((await response.toArray()).join('')).to.equal(method === 'GET' ? text : '');
            expect(response.headers['content-encoding']).to.equal(coding === 'unknown' ? coding : undefined);
            expect(response.headers['content-length']).to.be.oneOf([undefined, '600']);
            expect([response.statusCode, response.headers['x-hop'], response.headers['x-end']]).to.deep.equal([
              201,
              undefined,
              '1',
            ]);
          }
        }
      });

      it('may be a clone, also for HEAD', async () => {
        const cached = new Response('cached');
        const { url, events } = await serve(() => cached.clone());
        expect(await summary(fetch(url, { method: 'HEAD' }))).to.equal('200 ');
        await until(() => events.length === 1);
        expect(await summary(fetch(url))).to.equal('200 cached');
        await until(() => events.length === 2);
      });

      it('keeps the scope while the body of an answer to HEAD cleans up', async () => {
        const cleanUp = (scope: any) => pause().then(() => void events.push(scope.work && 'cancelled'));
        const { url, events } = await serve(
          (scope) => new Response(new ReadableStream({ cancel: () => cleanUp(scope) })),
        );
        await fetch(url, { method: 'HEAD' });
        await until(() => events.includes('disposed'));
        expect(events).to.deep.equal(['cancelled', 'disposed']);
      });
    });
  }

  it('sends each event through compression() as it comes', async () => {
    let source!: ReadableStreamDefaultController;
    const stream = new ReadableStream({ start: (controller) => void (source = controller) });
    const { router } = routerFor(() => new Response(stream, { headers: { 'content-type': 'text/event-stream' } }));
    const response = await fetch(await listen(express().use(compression(), router.node)));
    expect(response.headers.get('content-encoding')).to.be.oneOf(['gzip', 'br']);
    const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
    for (const event of ['data: 1\n\n', 'data: 2\n\n']) {
      source.enqueue(Buffer.from(event));
      expect((await reader.read()).value).to.equal(event);
    }
    source.close();
    expect((await reader.read()).done).to.equal(true);
  });

  describe('adds its cookies to those', () => {
    const withCookies = (...cookies: string[]) =>
      new Response('x', { headers: cookies.map((cookie) => ['set-cookie', cookie]) });
    const refuse = (cookies: string | string[]) => () => {
      throw new HttpError(401, 'Who?', { headers: { 'Set-Cookie': cookies } });
    };
    const answers: [action: () => unknown, cookies: string[], options?: RouterOptions][] = [
      [() => 'text', []],
      [() => withCookies('c=3', 'd=4'), ['c=3', 'd=4']],
      [refuse('c=3'), ['c=3']],
      [refuse(['c=3', 'd=4']), ['c=3', 'd=4']],
      [refuse('d=4'), ['c=3', 'd=4'], { renderError: () => withCookies('c=3') }],
    ];
    const setTwo = (context: any, next: () => Promise<void>) => (
      setCookie(context, 'a', '1'),
      setCookie(context, 'b', '2'),
      next()
    );
    const frameworks: Record<string, (typeof hosts)[string]> = {
      Express: (router) =>
        express().use((_req, res, next) => (res.cookie('a', '1').cookie('b', '2'), next()), router.node),
      Fastify: (router) =>
        fastifyListener(
          fastify()
            .addHook('onRequest', async (_request, reply) => void reply.header('set-cookie', ['a=1', 'b=2']))
            .all('/*', router.fastify),
        ),
      Hono: (router) => fetchListener(new Hono().use(setTwo, router.hono).fetch),
      'Hono, behind cors() and a scope'(router, c) {
        const app = new Hono().use(cors(), honoScope(c), setTwo, router.hono);
        return fetchListener((request) => app.fetch(request));
      },
    };

    for (const [name, framework] of Object.entries(frameworks)) {
      it(`that a middleware has set in ${name}, also on errors`, async () => {
        for (const [action, cookies, options] of answers) {
          const { c, router } = routerFor(action, options);
          const { headers } = await fetch(await listen(await framework(router, c)));
          expect(headers.getSetCookie().map((cookie) => cookie.split(';')[0])).to.deep.equal([
            'a=1',
            'b=2',
            ...cookies,
          ]);
        }
      });
    }
  });
});
