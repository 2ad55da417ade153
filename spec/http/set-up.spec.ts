import { expect } from 'chai';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { Container } from 'slotbox';
import { createRouter, expressScope, fastifyScope, honoScope, HttpError, HttpRequest } from 'slotbox/http';
import { client, isExpress4, pause, summary, tracked, until, useServers } from './support.js';

describe('one scope for each container and request', () => {
  const listen = useServers();
  let c: Container;
  let events: string[];
  beforeEach(() => ({ c, events } = tracked()));

  const mark = (scope: any) => {
    scope.work.user = 'ann';
  };
  const routerOf = (action: (scope: any) => unknown) =>
    createRouter(c, [
      {
        mount: '',
        handler: class {
          scope: unknown;
          setContainer(scope: unknown) {
            this.scope = scope;
          }
          indexAction() {
            return action(this.scope);
          }
        },
      },
    ]);
  const [marks, tells] = [() => routerOf(mark), () => routerOf((scope) => scope.work.user)];
  const marker: express.Handler = (req, _res, next) => next(mark(req.scope));
  const teller: express.Handler = (req, res) => void res.send(req.scope.work.user);
  const ask = async (app: express.Express) => (await fetch(await listen(app))).text();
  const askHono = async (app: Hono) => (await app.request('/')).text();
  const subHono = () => new Hono().use(honoScope(c)).get('/', (context) => context.text(context.var.scope.work.user));

  const cases: Record<string, () => Promise<string>> = {
    'an Express sub-application': () =>
      ask(
        express()
          .use(expressScope(c), marker)
          .use(express().use(expressScope(c), teller)),
      ),
    "another container's middleware": () =>
      ask(express().use(expressScope(c), marker, expressScope(new Container()), expressScope(c), teller)),
    "another container's middleware before a router": () =>
      ask(express().use(expressScope(c), marker, expressScope(new Container()), tells().node)),
    'two routers in Express': () => ask(express().use(marks().node, tells().node)),
    'a router and then expressScope': () => ask(express().use(marks().node, expressScope(c), teller)),
    'a Hono sub-application': () =>
      askHono(new Hono().use(honoScope(c), (context, next) => (mark(context.var.scope), next())).route('/', subHono())),
    'two routers in Hono': () => askHono(new Hono().use(marks().hono, tells().hono)),
    'a router and then honoScope': () => askHono(new Hono().use(marks().hono).route('/', subHono())),
    async 'a Fastify plugin'() {
      const app = fastify();
      await app.register(fastifyScope(c));
      app.addHook('onRequest', async (request) => mark(request.scope));
      await app.register(fastifyScope(c));
      await app.register(async (sub) => {
        await sub.register(fastifyScope(c));
        sub.get('/', async (request) => request.scope.work.user);
      });
      return (await app.inject('/')).body;
    },
  };
  for (const [name, answer] of Object.entries(cases)) {
    it(`holds across ${name}`, async () => {
      expect(await answer()).to.equal('ann');
      await until(() => events.length > 0);
      await pause();
      expect(events).to.deep.equal(['disposed']);
    });
  }

  it('is new each time that one Request is sent', async () => {
    const works = new Set();
    const note = (scope: any) => pause().then(() => String(works.add(scope.work).size));
    const [router, app] = [
      routerOf(note),
      new Hono().use(honoScope(c)).get('/', async (context) => context.text(await note(context.var.scope))),
    ];
    const [first, second] = [new Request('http://localhost/'), new Request('http://localhost/')];
    await Promise.all([router.fetch(first), router.fetch(first), app.fetch(second), app.fetch(second)]);
    expect(works.size).to.equal(4);
  });

  it('has HttpRequest only once a router has matched', async () => {
    const has: express.Handler = (req, _res, next) => next(void events.push(String(req.scope.has(HttpRequest))));
    await ask(express().use(expressScope(c), has, routerOf(() => {}).node, has));
    expect(events).to.deep.equal(['false', 'true']);
  });
});

describe('a mistake in the set-up', () => {
  const listen = useServers();
  const c = new Container();
  const router = createRouter(c, []);
  const uncalled = { expressScope, fastifyScope, honoScope };
  const scopes = { Express: expressScope(c), Fastify: fastifyScope(c), Hono: honoScope(c) };
  const routers = { Express: router.node, Fastify: router.fastify, Hono: router.hono, fetch: router.fetch };

  const inExpress = async (handler: any) => {
    // Express 4 leaves a rejection to the process.
    const app = express()
      .use(isExpress4 ? (req, res, next) => handler(req, res, next)?.catch?.(next) : handler)
      .use((error: Error, _req: unknown, res: express.Response, _next: unknown) => res.send(error.message));
    return (await fetch(await listen(app))).text();
  };
  const inHono = async (handler: any) =>
    (
      await new Hono()
        .use(handler)
        .onError((error, context) => context.text(error.message))
        .request('/')
    ).text();
  // Fastify leaves a plugin's synchronous error uncaught, which would end the test run.
  const rejecting = (plugin: any) =>
    new Proxy(plugin, { apply: async (target, self, args) => target.apply(self, args) });
  const asPlugin = async (plugin: any, options?: any) =>
    fastify()
      .register(rejecting(plugin), options)
      .ready()
      .then(() => 'loaded', String);
  const asRoute = async (handler: any) => (await fastify().get('/', handler).inject('/')).json().message;

  const hosts = [
    ['Express', inExpress, 'app.use(expressScope(c))', inExpress, 'app.use(router.node)'],
    ['Hono', inHono, 'app.use(honoScope(c))', inHono, 'app.use(router.hono)'],
    ['Fastify', asPlugin, 'app.register(fastifyScope(c))', asRoute, "app.all('/*', router.fastify)"],
  ] as const;
  for (const [host, tryScope, scopeFix, tryRouter, routerFix] of hosts) {
    it(`gets the right set-up for ${host}`, async () => {
      for (const [name, scope] of Object.entries({ ...uncalled, ...scopes }))
        if (name !== host) expect(await tryScope(scope), name).to.include(scopeFix);
      for (const [name, handler] of Object.entries(routers))
        if (name !== host) expect(await tryRouter(handler), name).to.include(routerFix);
    });
  }

  it("is found when the container is given as Fastify's options", async () => {
    expect(await asPlugin(fastifyScope, c)).to.include('Use await app.register(fastifyScope(c)).');
  });

  it('is found in a name that is nearly an action', () => {
    const mount = (name: string) => () =>
      client(
        class Books {
          indexAction() {}
          [name]() {}
        },
      );
    const meant = {
      viewActionGET: 'viewActionGet.',
      viewActionget: 'viewActionGet.',
      view_action_get: 'viewActionGet.',
      viewACTION: 'viewAction,',
      saveActionPots: 'saveActionPost.',
      dropActionDelte: 'dropActionDelete.',
      fooActionHead: 'fooActionGet, which also answers HEAD',
      fooActionAll: 'fooAction,',
      catchall: 'catchAll.',
    };
    for (const [name, advice] of Object.entries(meant))
      expect(mount(name)).to.throw(`Books.${name} looks like an action, but no URL would reach it. Name it ${advice}`);
    for (const name of [
      'getActionLog',
      'listActions',
      'transactionGet',
      'buildActionSet',
      'readActionList',
      '_viewActionGET',
    ])
      expect(mount(name), name).to.not.throw();
  });

  it('says what undefined would do in the place of a wrong result', async () => {
    const heard: string[] = [];
    const options = { onError: (error: Error) => heard.push(error.message.replace(/returned.*undefined/, '…')) };
    await summary(
      client(
        class A {
          initialize() {
            return true;
          }
          indexAction() {}
        },
        options,
      )('/x'),
    );
    await summary(
      client(
        class B {
          indexAction() {
            return true;
          }
        },
        options,
      )('/x'),
    );
    await summary(
      client(
        class C {
          indexAction() {
            throw new HttpError(400);
          }
        },
        { ...options, renderError: ({ status }: HttpError) => status === 400 || undefined },
      )('/x'),
    );
    expect(heard).to.deep.equal([
      'A.initialize … to run the action.',
      'B.indexAction … to pass on.',
      'renderError … to send the message as text.',
    ]);
  });
});
