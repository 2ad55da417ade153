import vm from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { Container } from 'slotbox';
import { createRouter } from 'slotbox/http';
import { client, summary } from './support.js';

describe('the way from a URL to an action', () => {
  class Base {
    inheritedAction() {
      return 'inherited';
    }
    hiddenAction() {
      return 'hidden';
    }
  }
  class Books extends Base {
    indexActionGet() {
      return 'index';
    }
    dumpSomeDataAction() {
      return 'dump';
    }
    parseHTMLPage2Action() {
      return 'parse';
    }
    bücherAction() {
      return 'bücher';
    }
    editAction() {
      return 'any';
    }
    editActionPost() {
      return 'post';
    }
    viewActionGet(id: string) {
      return `view ${id}`;
    }
    viewActionDelete(id: string) {
      return `delete ${id}`;
    }
    pageAction(number = '1', size = '10') {
      return `page ${number} ${size}`;
    }
    filesAction(first: string, ...more: string[]) {
      return [[first, ...more]];
    }
    helper() {
      return 'helper';
    }
    _privateAction() {
      return 'private';
    }
    initialize() {}
    static staticAction() {
      return 'static';
    }
    // @ts-expect-error -- a getter in the place of a method
    get hiddenAction(): never {
      throw new Error('A getter was read.');
    }
  }
  const ask = client(Books);
  const answer = (path: string, method = 'GET') => summary(ask(path, { method }));

  it('writes a name in kebab case, and takes any method without a suffix', async () => {
    for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'PURGE'])
      expect(await answer('/x/dump-some-data', method)).to.equal('200 dump');
    expect(await answer('/x/parse-html-page2')).to.equal('200 parse');
    expect(await answer('/x/b%C3%BCcher')).to.equal('200 bücher');
    expect(await answer('/x/inherited')).to.equal('200 inherited');
  });

  it('has a suffix for each method, which wins over the plain action', async () => {
    class Methods {
      aAction() {
        return 'any';
      }
      aActionGet() {
        return 'GET';
      }
      aActionPost() {
        return 'POST';
      }
      aActionPut() {
        return 'PUT';
      }
      aActionPatch() {
        return 'PATCH';
      }
      aActionDelete() {
        return 'DELETE';
      }
      aActionOptions() {
        return 'OPTIONS';
      }
    }
    for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'])
      expect(await summary(client(Methods)('/x/a', { method }))).to.equal(`200 ${method}`);
    expect(await answer('/x/edit', 'PUT')).to.equal('200 any');
  });

  it('answers the mount point with the index action', async () => {
    for (const path of ['/x', '/x?a=/b']) expect(await answer(path)).to.equal('200 index');
  });

  it('answers the wrong method with 405 and Allow', async () => {
    const response = await ask('/x/view/1', { method: 'POST' });
    expect([response.status, response.headers.get('allow')]).to.deep.equal([405, 'GET, HEAD, DELETE']);
    expect(await answer('/x/view', 'POST')).to.equal('404 Not Found');
  });

  it('decodes each argument once', async () => {
    expect(await answer('/x/view/a%2Fb%2520c+d')).to.equal('200 view a/b%20c+d');
    const segment = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => !/^\.\.?$/.test(text));
    await fc.assert(
      fc.asyncProperty(fc.array(segment, { minLength: 1 }), async (segments) => {
        expect(await (await ask(`/x/files/${segments.map(encodeURIComponent).join('/')}`)).json()).to.deep.equal(
          segments,
        );
      }),
      { seed: 9 },
    );
  });

  it('needs the right number of arguments', async () => {
    for (const path of [
      '/x/view',
      '/x/view/',
      '/x/view//',
      '/x/view/1/2',
      '/x/edit/1',
      '/x/files',
      '/x/page/1/2/3',
      '/x//view/1',
    ]) {
      expect(await answer(path), path).to.equal('404 Not Found');
    }
    expect(await answer('/x/page')).to.equal('200 page 1 10');
    expect(await answer('/x/page/2/5')).to.equal('200 page 2 5');
  });

  it('counts parameters whatever their defaults and comments hold', async () => {
    // As text, so that the compiler leaves the source as it is.
    const Tricky = vm.runInThisContext(`(class {
      #own = 1;
      oneAction(a = [1, 2].join(','), /* b, ...c */) { return 'one' + this.#own; }
      async ['two' + ('Action')]({ length } = '),', b = \`\${(1, 2)},)\`) { return 'two'; }
      threeAction(a = /[,)(]/, b = (...rest) => rest, // , d
        c = { x: 1, y: 2 }) { return 'three'; }
    })`);
    Tricky.prototype.arrowAction = vm.runInThisContext('async id => String((1, 2))');
    Tricky.prototype.boundAction = ((a: string, b: string) => a + b).bind(null);
    const paths = createRouter(new Container(), [{ mount: '', handler: Tricky }])
      .routes()[0]
      .actions.map(({ path }) => path);
    expect(paths).to.deep.equal([
      '/one/:a?',
      '/two/:segment?/:b?',
      '/three/:a?/:b?/:c?',
      '/arrow/:id',
      '/bound/:segment/:segment',
    ]);
  });

  it('answers a malformed escape with 400, under its own mounts', async () => {
    for (const path of ['/x/view/%', '/x/view/%E0%A4%A', '/x/%zz', '/x/view/%C0%80'])
      expect(await answer(path)).to.match(/^400 .*malformed/);
    expect(await answer('/other/%')).to.equal('404 Not Found');
  });

  it('reaches nothing but actions, and each by one spelling', async () => {
    const names = [
      'helper',
      'constructor',
      '__proto__',
      'toString',
      'to-string',
      'initialize',
      'static',
      'hidden',
      'private',
      '_private',
      'edit-action',
      'editAction',
      'Edit',
      '%65dit',
      'dumpSomeData',
      'catch-all',
    ];
    for (const name of names) expect(await answer(`/x/${name}`), name).to.equal('404 Not Found');
    expect(await answer('/%78/edit')).to.equal('404 Not Found');
  });

  it('gives catchAll what no action matches, but not the wrong method', async () => {
    const askAll = client(
      class {
        viewActionGet(id: string) {
          return id;
        }
        catchAll(...segments: string[]) {
          return [segments];
        }
      },
    );
    expect(await summary(askAll('/x'))).to.equal('200 []');
    expect(await summary(askAll('/x/a%20b/c'))).to.equal('200 ["a b","c"]');
    expect(await summary(askAll('/x/view/1/2'))).to.equal('200 ["view","1","2"]');
    expect((await askAll('/x/view/1', { method: 'PUT' })).status).to.equal(405);
  });
});

describe('mounts', () => {
  const echo = (name: string) =>
    class {
      catchAll(...segments: string[]) {
        return segments[0] === `not-${name}` ? undefined : `${name}:${segments}`;
      }
    };
  const mountAll = (mounts: any, options?: any) => () => createRouter(new Container(), mounts, options);

  it('match whole segments, longest first, and pass on to shorter ones', async () => {
    const router = mountAll([
      { mount: '', handler: echo('root') },
      { mount: '/api/', handler: echo('api') },
      { mount: 'api/v 1', handler: echo('v1') },
    ])();
    const answer = (path: string) => summary(router.fetch(new Request(`http://localhost${path}`)));
    expect(await answer('/api/v%201/a')).to.equal('200 v1:a');
    expect(await answer('/api/v%2010')).to.equal('200 api:v 10');
    expect(await answer('/apis')).to.equal('200 root:apis');
    expect(await answer('/api%2Fv%201')).to.equal('200 root:api/v 1');
    expect(await answer('/')).to.equal('200 root:');
    expect(await answer('/api/v%201/not-v1')).to.equal('200 api:v 1,not-v1');
    expect(await answer('/not-root')).to.equal('404 Not Found');
  });

  it('are listed with their actions, and nothing is built', () => {
    class Books {
      constructor() {
        throw new Error('built');
      }
      indexActionGet() {}
      viewAction(_id: string, _format = 'json', ..._more: string[]) {}
      catchAll() {}
    }
    expect(mountAll([{ mount: '/books', handler: Books, info: 'The catalogue' }])().routes()).to.deep.equal([
      {
        mount: 'books',
        handler: Books,
        info: 'The catalogue',
        actions: [
          { method: 'GET', path: '/books', name: 'indexActionGet' },
          { method: '*', path: '/books/view/:_id/:_format?/*_more', name: 'viewAction' },
          { method: '*', path: '/books/*', name: 'catchAll' },
        ],
      },
    ]);
  });

  it('are checked when the router is made', async () => {
    const handler = echo('any');
    const refusals: [unknown, string][] = [
      [Promise.resolve([]), 'Await it first'],
      [[null], 'Mount 1 must be an object'],
      [
        [
          { mount: 'a', handler },
          { mount: 'b', handlr: handler },
        ],
        'Mount 2 has the unknown field "handlr". Did you mean "handler"?',
      ],
      [[{ handler }], 'needs a path'],
      [[{ mount: 'books/:id', handler }], 'no patterns'],
      [[{ mount: 'a', handler: () => 'text' }], 'needs a controller class'],
      [[{ mount: 'a', handler, info: 1 }], 'needs text'],
      [
        [
          { mount: 'a', handler },
          { mount: '/a/', handler },
        ],
        'both mounted at "/a"',
      ],
      [
        [
          {
            mount: 'a',
            handler: class Empty {
              indexAction = () => 'field';
            },
          },
        ],
        'Empty has no actions',
      ],
      [
        [
          {
            mount: 'a',
            handler: class Twins {
              getURLAction() {}
              getUrlAction() {}
            },
          },
        ],
        'Twins.getURLAction and Twins.getUrlAction both answer "get-url"',
      ],
    ];
    for (const [mounts, message] of refusals)
      expect(mountAll(mounts)).to.throw(message).with.property('code', 'INVALID_ROUTE');
    expect(mountAll([], { bodyLimit: '1mb' })).to.throw('bodyLimit of createRouter must be a number of bytes');
    expect(
      await mountAll([])()
        .fetch('/books' as any)
        .catch(String),
    ).to.include('router.fetch takes a Request');
  });
});
