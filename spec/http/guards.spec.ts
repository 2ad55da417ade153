import type http from 'node:http';
import { expect } from 'chai';
import express from 'express';
import fc from 'fast-check';
import fastify from 'fastify';
import { Hono } from 'hono';
import { Container } from 'slotbox';
import { createRouter, type Router } from 'slotbox/http';
import { GUARDED, sendRaw, spellingsOf } from './spellings.js';
import { client, fastifyListener, fetchListener, hosts, isHono5, post, summary, useServers } from './support.js';

let ran: string[] = [];
const run = (...words: string[]) => (ran.push(words.join(' ')), words.join(' '));

class Books {
  indexAction() {
    return run('index');
  }
  wipeAction() {
    return run('wipe');
  }
  bücherAction() {
    return run('bücher');
  }
  viewAction(id: string) {
    return run('view', id);
  }
  editAction(_id: string, part: string) {
    return run('edit', part);
  }
}
class Admin {
  catchAll() {
    return run('admin');
  }
}
const routerAt = (prefix: string) =>
  createRouter(new Container(), [
    { mount: `${prefix}/books`, handler: Books },
    { mount: `${prefix}/admin`, handler: Admin },
  ]);

/** Serves a router under /shop behind guards that let nobody in. A route that ends in `/*` covers all below it. */
type Guarded = (routes: string[]) => http.RequestListener | Promise<http.RequestListener>;

function inExpress(isMounted: boolean, ...settings: string[]): Guarded {
  return (routes) => {
    const app = express().set('env', 'test');
    const refuse = (_req: unknown, res: express.Response) => void res.sendStatus(401);
    for (const setting of settings) app.enable(setting);
    for (const route of routes.map(encodeURI)) {
      if (route.endsWith('/*')) app.use(route.slice(0, -2), refuse);
      else app.all(route, refuse);
    }
    return isMounted ? app.use('/shop', routerAt('').node) : app.use(routerAt('shop').node);
  };
}

function inFastify(options: object): Guarded {
  return (routes) => {
    const router = routerAt('shop');
    // Early versions of Fastify 5 take the router's options at the top, and later ones warn of that.
    const isEarly = fastify().version.startsWith('5.0.');
    const app = fastify(isEarly ? { ...options } : { routerOptions: options });
    const onRequest = async (_request: unknown, reply: any) => reply.code(401).send();
    for (const route of routes.flatMap((each) => (each.endsWith('/*') ? [each, each.slice(0, -2)] : each)))
      app.all(route, { onRequest }, router.fastify);
    return fastifyListener(app.all('/*', router.fastify));
  };
}

function inHono(handlerOf: (router: Router) => any, options = {}): Guarded {
  return (routes) => {
    const app = new Hono(options);
    // Early versions of Hono 4 compare the path before it is decoded.
    for (const route of new Set([...routes, ...routes.map(encodeURI)]))
      app.use(route, async (context) => context.body(null, 401));
    return fetchListener(app.use(handlerOf(routerAt('shop'))).fetch);
  };
}

const frameworks: Record<string, Guarded> = {
  Express: inExpress(false),
  'Express, under a mount path': inExpress(true),
  'Express, strict and case-sensitive': inExpress(true, 'strict routing', 'case sensitive routing'),
  Fastify: inFastify({}),
  'Fastify, lenient': inFastify({
    ignoreTrailingSlash: true,
    ignoreDuplicateSlashes: true,
    caseSensitive: false,
    useSemicolonDelimiter: true,
  }),
  Hono: inHono((router) => router.hono),
  'Hono, not strict': inHono((router) => router.hono, { strict: false }),
  'Hono, with router.fetch': inHono((router) => (context: any) => router.fetch(context.req.raw)),
};

describe('a guard in front of the router', () => {
  const listen = useServers();
  beforeEach(() => (ran = []));

  for (const [name, framework] of Object.entries(frameworks)) {
    it(`is met by every spelling of its path in ${name}`, async () => {
      const open = await listen(await framework([]));
      const guarded = await listen(await framework(GUARDED.map(({ route }) => route)));
      for (const { path, action } of GUARDED) {
        expect((await sendRaw(open, `GET ${path}`)).body).to.include(action);
        expect((await sendRaw(guarded, `GET ${path}`)).status).to.equal(401);
      }
      const requests = fc
        .constantFrom(...GUARDED)
        .chain(({ path, action }) => fc.tuple(fc.constant(action), spellingsOf(path)));
      await fc.assert(
        fc.asyncProperty(requests, fc.constantFrom('GET', 'HEAD', 'POST'), async ([action, target], method) => {
          ran = [];
          await sendRaw(guarded, `${method} ${target}`);
          expect(ran).not.to.include(action);
        }),
        { seed: 17, numRuns: 300 },
      );
    });
  }

  it("is not outgrown by an argument that is too long for Fastify's route", async () => {
    const url = await listen(await inFastify({})(['/shop/books/edit/:id/price']));
    const id = '42'.padStart(101, '0');
    expect(await summary(fetch(`${url}/shop/books/edit/${id}/price`))).to.equal('414 URI Too Long');
    expect(await summary(fetch(`${url}/shop/books/edit/${id}/title`))).to.equal('200 edit title');
    expect(await summary(fetch(`${url}/shop/books/view/${id}`))).to.equal(`200 view ${id}`);
  });
});

describe('another spelling of an address', () => {
  const listen = useServers();
  beforeEach(() => (ran = []));

  for (const [name, host] of Object.entries(hosts)) {
    it(`leads to the action in ${name}`, async () => {
      const url = await listen(await host(routerAt(''), new Container()));
      const moves = {
        '/books/': '/books',
        '/books/index?a=/b': '/books?a=/b',
        '/books/index/': '/books',
        '/books/wipe/': '/books/wipe',
        '/books/b%c3%bccher': '/books/b%C3%BCcher',
        '/books/view/%34%32': '/books/view/42',
        '/books/view/a%2fb': '/books/view/a%2Fb',
      };
      for (const [from, to] of Object.entries(moves)) {
        const response = await fetch(url + from, post('text/plain', 'x'));
        expect([response.status, response.url], await response.text()).to.deep.equal([200, url + to]);
      }
      expect(ran).to.have.length(7);
    });
  }

  it('is redirected if only a raw client can send it', async () => {
    const url = await listen(routerAt('').node);
    const moves = {
      'http://localhost;x/books/wipe?a': '/books/wipe?a',
      'HTTP://localhost/books/wipe': '/books/wipe',
      '/books/wipe#x': '/books/wipe',
      '/admin/a/../b': '/admin/b',
      '/admin/a/%2e%2E/b': '/admin/b',
      '/books/view/a\\b': '/books/view/a%5Cb',
    };
    for (const [from, to] of Object.entries(moves)) {
      const { status, location } = await sendRaw(url, `GET ${from}`);
      expect([status, new URL(location!, url).href]).to.deep.equal([308, url + to]);
    }
    expect(ran).to.deep.equal([]);
  });

  it('keeps the prefix that a framework has cut off', async () => {
    const router = routerAt('');
    const hono = isHono5
      ? new Hono().all('/a/*', require('hono/mount').mount(router.fetch))
      : new Hono().mount('/a', router.fetch);
    for (const app of [express().use('/a', router.node), fetchListener(hono.fetch)]) {
      const url = await listen(app);
      const response = await fetch(`${url}/a/books/index/`);
      expect([await summary(response), response.url]).to.deep.equal(['200 index', `${url}/a/books`]);
    }
  });

  it('never leads to another host', async () => {
    const url = await listen(createRouter(new Container(), [{ mount: '', handler: Admin }]).node);
    for (const path of ['//other.invalid/', '/\\other.invalid/', '/https://other.invalid/', '/a/..//other.invalid']) {
      const { status, location } = await sendRaw(url, `GET ${path}`);
      expect([status, new URL(location!, url).origin]).to.deep.equal([308, url]);
    }
  });

  it("is served if it is the application's own rewrite", async () => {
    const app = express().use((req, _res, next) => ((req.url = '/books/index'), next()), routerAt('').node);
    expect(await summary(fetch(await listen(app), { redirect: 'manual' }))).to.equal('200 index');
  });

  it('is served if it differs only in escapes on which clients disagree', async () => {
    for (const id of ['a@b+c', 'a%40b%2Bc'])
      expect(await summary(client(Books)(`/x/view/${id}`))).to.equal('200 view a@b+c');
  });
});
