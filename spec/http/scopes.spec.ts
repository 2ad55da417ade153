import { once } from 'node:events';
import type http from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { expect } from 'chai';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { Container, readOnly } from 'slotbox';
import { expressScope, fastifyScope, honoScope } from 'slotbox/http';
import {
  fastifyListener,
  fetchListener,
  gate,
  pause,
  printedErrors,
  startRequest,
  summary,
  tracked,
  until,
  useServers,
} from './support.js';

/** Gives text, or chunks to stream. `request` is the framework's own. */
type Handler = (scope: any, request: any) => Promise<string | AsyncIterable<string>>;

function hono(c: any, handler: Handler, options: object) {
  return new Hono()
    .use(honoScope(c, options))
    .onError((_, context) => context.text('failed', 500))
    .get('/', async (context) => {
      const result = await handler(context.var.scope, context.req);
      return typeof result === 'string'
        ? context.text(result)
        : new Response(ReadableStream.from(result).pipeThrough(new TextEncoderStream()));
    });
}

const frameworks: Record<
  string,
  (c: any, handler: Handler, options: object) => http.RequestListener | Promise<http.RequestListener>
> = {
  Express: (c, handler, options) =>
    express()
      .use(expressScope(c, options))
      .get('/', async (req, res) => {
        const result = await handler(req.scope, req);
        if (typeof result === 'string') res.send(result);
        else void pipeline(result, res).catch(() => {});
      })
      .use((_error: unknown, _req: unknown, res: express.Response, _next: unknown) => res.status(500).send('failed')),

  async Fastify(c, handler, options) {
    const app = fastify();
    await app.register(fastifyScope(c, options));
    app.setErrorHandler((_error, _request, reply) => reply.code(500).send('failed'));
    return fastifyListener(
      app.get('/', async (request) => {
        const result = await handler(request.scope, request);
        return typeof result === 'string' ? result : Readable.from(result);
      }),
    );
  },

  Hono: (c, handler, options) => fetchListener(hono(c, handler, options).fetch),

  // As on Bun and Deno, where only the body and the signal tell that the response is over.
  'Hono with no view of the socket'(c, handler, options) {
    const app = hono(c, handler, options);
    return fetchListener((request) => app.fetch(request));
  },
};

for (const [name, framework] of Object.entries(frameworks)) {
  describe(`a request's scope in ${name}`, () => {
    const listen = useServers();
    let c: Container;
    let events: string[];
    let closed: Promise<unknown>;
    beforeEach(() => ({ c, events } = tracked()));

    async function serve(handler: Handler, options = {}, container: unknown = c) {
      const listener = await framework(container, handler, options);
      return listen((req, res) => {
        closed = once(res, 'close');
        listener(req, res);
      });
    }

    async function expectEvents(...expected: string[]) {
      await until(() => events.includes('disposed'));
      await pause();
      expect(events).to.deep.equal(expected);
    }

    it('holds the request, and is disposed once after success', async () => {
      const url = await serve(async (scope, request) => String(scope.work.request === request));
      expect(await summary(fetch(url))).to.equal('200 true');
      await expectEvents('disposed');
    });

    it('opens from a read-only view', async () => {
      const url = await serve(async (scope) => typeof scope.work, {}, readOnly(c));
      expect(await summary(fetch(url))).to.equal('200 object');
      await expectEvents('disposed');
    });

    it('is its own among concurrent requests', async () => {
      const works = new Set();
      const url = await serve(async (scope, request) => {
        works.add(scope.work);
        await until(() => works.size === 20);
        return String(scope.work.request === request);
      });
      const answers = await Promise.all(Array.from({ length: 20 }, () => summary(fetch(url))));
      expect(answers).to.deep.equal(Array(20).fill('200 true'));
      await expectEvents(...Array(20).fill('disposed'));
    });

    it('is disposed once after an error', async () => {
      const url = await serve(async (scope) => {
        throw new Error(scope.work);
      });
      expect(await summary(fetch(url))).to.equal('500 failed');
      await expectEvents('disposed');
    });

    it('is disposed once after HEAD', async () => {
      const url = await serve(async (scope) => typeof scope.work);
      expect(await summary(fetch(url, { method: 'HEAD' }))).to.equal('200 ');
      await expectEvents('disposed');
    });

    it('outlasts a streamed body', async () => {
      const url = await serve(async (scope) =>
        (async function* () {
          for (const chunk of ['a', 'b', 'c']) {
            await pause();
            events.push(scope.work && chunk);
            yield chunk;
          }
        })(),
      );
      expect(await summary(fetch(url))).to.equal('200 abc');
      await expectEvents('a', 'b', 'c', 'disposed');
    });

    it('is disposed when the client leaves a stream that has no end', async () => {
      const url = await serve(
        async (scope) =>
          scope.work &&
          (async function* () {
            for (; ; await pause()) yield 'tick';
          })(),
      );
      const reader = (await fetch(url)).body!.getReader();
      await reader.read();
      expect(events).to.deep.equal([]);
      await reader.cancel();
      await expectEvents('disposed');
    });

    for (const outcome of ['answers', 'throws']) {
      it(`outlasts a handler that ${outcome} after the client has hung up`, async () => {
        const [started, resume] = [gate(), gate()];
        const url = await serve(
          async (scope) => {
            started.open();
            await resume.opened;
            events.push(scope.work && 'used');
            if (outcome === 'throws') throw new Error('late');
            return 'late';
          },
          { abortTimeout: outcome === 'answers' ? 0 : undefined },
        );
        const hangUp = startRequest(url);
        await started.opened;
        hangUp();
        await closed;
        await pause();
        resume.open();
        await expectEvents('used', 'disposed');
      });
    }

    it('gives a disposal error to onError, with the request', async () => {
      const failure = new Error('cannot close');
      const heard: any[][] = [];
      c.slot('work').onDispose(() => {
        throw failure;
      });
      let seen: unknown;
      const url = await serve(async (scope) => typeof (seen = scope.work.request), {
        onError: (...args: any[]) => heard.push(args),
      });
      expect(await summary(fetch(url))).to.equal('200 object');
      await until(() => heard.length > 0);
      expect(heard[0][0].errors).to.deep.equal([failure]);
      expect(heard[0][1]).to.equal(seen);
    });

    it('prints a disposal error without onError, or if onError fails', async () => {
      c.slot('work').onDispose(() => {
        throw new Error('cannot close');
      });
      const printed = await printedErrors(async (sofar) => {
        for (const options of [{}, { onError: () => Promise.reject(new Error('no log')) }]) {
          await summary(fetch(await serve(async (scope) => typeof scope.work, options)));
        }
        await until(() => sofar.length === 2);
      });
      expect(String(printed[0])).to.include('Could not dispose "work"');
      expect(String(printed[1])).to.include('onError failed');
    });

    it('gives the framework the error once the container is disposed', async () => {
      const url = await serve(async () => 'unreachable');
      await c.dispose();
      expect(await summary(fetch(url))).to.equal('500 failed');
    });
  });
}

describe('a scope middleware', () => {
  it('refuses bad arguments when it is made', () => {
    for (const middleware of [expressScope, fastifyScope, honoScope] as any[]) {
      expect(() => middleware(new Map())).to.throw(`${middleware.name} takes a slotbox container`);
      expect(() => middleware(new Container(), { onerror() {} })).to.throw('Did you mean "onError"?');
      expect(() => middleware(new Container(), { abortTimeout: Infinity })).to.throw(
        'must be a number of milliseconds',
      );
      expect(() => middleware(new Container(), () => {})).to.throw(
        'takes an object such as { onError, abortTimeout }, not a function',
      );
    }
  });
});
