import { expect } from 'chai';
import { Container, readOnly } from 'slotbox';
import { ForbiddenError, html, HttpError, HttpRequest, NotFoundError, redirect } from 'slotbox/http';
import { client, pause, post, printedErrors, summary, tracked } from './support.js';

describe('a controller', () => {
  it('is built for each request, in a scope that is then disposed with it', async () => {
    const { c, events } = tracked();
    const ask = client(
      class {
        static inject = ['work'];
        calls = 0;
        constructor(private work: any) {}
        indexAction() {
          return `${++this.calls} ${this.work.request.url}`;
        }
        dispose() {
          events.push('controller disposed');
        }
      },
      {},
      c,
    );
    expect(await summary(ask('/x?1'))).to.equal('200 1 http://localhost/x?1');
    expect(await summary(ask('/x?2'))).to.equal('200 1 http://localhost/x?2');
    await pause();
    expect(events).to.deep.equal(['controller disposed', 'disposed', 'controller disposed', 'disposed']);
    expect(c.keys()).to.deep.equal(['work']);
  });

  it('gets the settled values of async dependencies, through a read-only container', async () => {
    const c = new Container({ db: async () => 'db' });
    c['user'] = c.scoped(async (scope: any) => `${await scope.db}:${scope.get(HttpRequest).header('X-User')}`);
    const ask = client(
      class {
        static inject = ['db', 'user'];
        constructor(
          private db: string,
          private user: string,
        ) {}
        indexAction() {
          return `${this.db} ${this.user}`;
        }
      },
      {},
      readOnly(c),
    );
    const answers = await Promise.all(['ann', 'bo'].map((name) => summary(ask('/x', { headers: { 'x-user': name } }))));
    expect(answers).to.deep.equal(['200 db db:ann', '200 db db:bo']);
  });

  it("follows the container's own definition, unless that would share it", async () => {
    class Counter {
      constructor(private count = 0) {}
      indexAction() {
        return [++this.count];
      }
    }
    const c = new Container();
    const ask = client(Counter, {}, c);
    c.set(
      Counter,
      c.scoped(() => new Counter(10)),
    );
    expect([await summary(ask('/x')), await summary(ask('/x'))]).to.deep.equal(['200 11', '200 11']);
    c.set(Counter, Counter);
    expect([await summary(ask('/x')), await summary(ask('/x'))]).to.deep.equal(['200 1', '200 1']);
  });

  it('is given the scope and the app, then initialised', async () => {
    const c = new Container();
    const calls: unknown[] = [];
    class Hooks {
      setContainer(scope: any) {
        calls.push(scope.request.method);
      }
      setApp(app: unknown) {
        calls.push(app === c ? 'container' : app);
      }
      async initialize() {
        await pause();
        calls.push('initialize');
      }
      indexAction() {
        return calls.splice(0).join();
      }
    }
    expect(await summary(client(Hooks, { app: 'shop' }, c)('/x'))).to.equal('200 GET,shop,initialize');
    expect(await summary(client(Hooks, {}, c)('/x'))).to.equal('200 GET,container,initialize');
  });

  it('may answer from initialize, and then the action does not run', async () => {
    const ask = client(
      class {
        async initialize() {
          return [{ error: 'Sign in' }, 401];
        }
        indexAction() {
          throw new Error('ran');
        }
      },
    );
    expect(await summary(ask('/x'))).to.equal('401 {"error":"Sign in"}');
  });

  it('can be tested with new', async () => {
    class Echo {
      constructor(private request: HttpRequest) {}
      async indexActionPost() {
        return [[this.request.query.get('q'), await this.request.body()], 201];
      }
    }
    const request = new HttpRequest(new Request('http://localhost/?q=a+b', post('application/json', '{"n":1}')));
    expect(await new Echo(request).indexActionPost()).to.deep.equal([['a b', { n: 1 }], 201]);
    expect(() => new HttpRequest(undefined as any)).to.throw('HttpRequest takes a Request');
  });
});

describe("an action's result", () => {
  const answerOf = (action: () => unknown, options = {}) =>
    client(
      class Books {
        indexAction() {
          return action();
        }
      },
      options,
    )('/x');
  const thrower = (thrown: unknown) => () => {
    throw thrown;
  };

  it('is text, HTML or JSON by its kind', async () => {
    const cases: [unknown, number, string | null, string][] = [
      ['<b>', 200, 'text/plain; charset=utf-8', '<b>'],
      ['', 200, 'text/plain; charset=utf-8', ''],
      [html`<b>${'<i>'}</b>`, 200, 'text/html; charset=utf-8', '<b>&lt;i&gt;</b>'],
      [[html`<p></p>`, 422], 422, 'text/html; charset=utf-8', '<p></p>'],
      [[[1, 2]], 200, 'application/json; charset=utf-8', '[1,2]'],
      [['text', 201], 201, 'application/json; charset=utf-8', '"text"'],
      [[undefined], 200, 'application/json; charset=utf-8', 'null'],
      [[null, 204], 204, null, ''],
      [new Response('a,b', { status: 202, headers: { 'content-type': 'text/csv' } }), 202, 'text/csv', 'a,b'],
    ];
    for (const [result, ...expected] of cases) {
      const response = await answerOf(() => result);
      expect([response.status, response.headers.get('content-type'), await response.text()]).to.deep.equal(expected);
    }
  });

  it('may be a redirect, whose location cannot add a header', async () => {
    const response = await answerOf(() => redirect('/böcker?q=a%20b\r\nx: y'));
    expect([response.status, response.headers.get('location')]).to.deep.equal([
      303,
      '/b%C3%B6cker?q=a%20b%0D%0Ax:%20y',
    ]);
    expect(redirect('/', 308).status).to.equal(308);
    expect(() => redirect('/', 200 as any)).to.throw('not 200');
  });

  it('is refused with the fix if it is anything else', async () => {
    const used = new Response('once');
    await used.text();
    const cases: [unknown, string][] = [
      [{ id: 1 }, 'Books.indexAction returned an object. Return [data] for JSON'],
      [null, 'returned null'],
      [[], 'an array of 0 items'],
      [[1, 2, 3], 'A list is data too: [list]'],
      [[{}, {}], 'an object as the status'],
      [[{}, 99], '99 as the status'],
      [used, 'whose body has been read'],
    ];
    for (const [result, message] of cases) {
      let heard: any;
      expect(
        (
          await answerOf(() => result, {
            onError: (error: unknown) => {
              heard = error;
            },
          })
        ).status,
      ).to.equal(500);
      expect(heard.message).to.include(message);
      expect(heard.code).to.equal('INVALID_RESULT');
    }
  });

  it('is the status of an HttpError, also of one that a dependency throws', async () => {
    expect(await summary(answerOf(thrower(new NotFoundError())))).to.equal('404 Not Found');
    expect(await summary(answerOf(thrower(new HttpError(418))))).to.equal('418 Error 418');
    expect(
      (await answerOf(thrower(new HttpError(429, 'Slow down', { headers: { 'Retry-After': '5' } })))).headers.get(
        'retry-after',
      ),
    ).to.equal('5');
    const c = new Container();
    c['user'] = c.scoped(async () => {
      throw new ForbiddenError('Members only');
    });
    expect(
      await summary(
        client(
          class {
            static inject = ['user'];
            indexAction() {}
          },
          {},
          c,
        )('/x'),
      ),
    ).to.equal('403 Members only');
    expect(() => new HttpError(200)).to.throw('from 400 to 599, not 200');
  });

  it('is a 500 that reveals nothing after any other error, which is logged', async () => {
    const error = Object.assign(new Error('password=hunter2'), { status: 404 });
    const printed = await printedErrors(async () =>
      expect(await summary(answerOf(thrower(error)))).to.equal('500 Internal Server Error'),
    );
    expect(printed).to.deep.equal([error]);
  });

  it('goes through renderError, which sees no secret and keeps the status and headers', async () => {
    const options = {
      onError() {},
      renderError: (error: HttpError, request: HttpRequest) => [{ error: error.message, path: request.path }],
    };
    expect(await summary(answerOf(thrower(new Error('secret')), options))).to.equal(
      '500 {"error":"Internal Server Error","path":"/x"}',
    );
    expect(await summary(answerOf(() => undefined, options))).to.equal('404 {"error":"Not Found","path":"/x"}');
    const response = await answerOf(thrower(new HttpError(401, 'Who?', { headers: { 'x-why': 'test' } })), {
      renderError: () => Response.redirect('http://localhost/in'),
    });
    expect([response.status, response.headers.get('x-why')]).to.deep.equal([302, 'test']);
  });

  it('is a plain 500 if renderError fails', async () => {
    const heard: unknown[] = [];
    const options = {
      onError: (error: unknown) => heard.push(String(error)),
      renderError: thrower(new Error('no template')),
    };
    expect(await summary(answerOf(thrower(new NotFoundError()), options))).to.equal('500 Internal Server Error');
    expect(heard).to.include('Error: no template');
  });
});
