import { expect } from 'chai';
import { Application } from 'slotbox/modules';
import { appOf, counted, fail, OPTIONAL, quiet, rejected, statuses, thrown } from './support.js';

const ids = (app) => app.report().map(({ id }) => id);

describe('adding modules', () => {
  it('names each by its id, else its class or function, else its place', () => {
    class Mail {
      run() {}
    }
    class Shop {
      static id = 'shop';
    }
    class Cart {
      run() {}
    }

    expect(ids(appOf({ id: 'core' }, Mail, Shop, new Cart(), function search() {}, { run() {} }))).to.deep.equal([
      'core',
      'Mail',
      'shop',
      'Cart',
      'search',
      '#6',
    ]);
  });

  it('counts the same module once, with every configure callback', async () => {
    const module = { id: 'a', notes: [], run: counted() };
    const app = appOf(module)
      .add(module, (m) => m.notes.push(1))
      .add(module, { optional: true, configure: (m) => m.notes.push(2) });
    await app.boot();

    expect([module.run.calls, module.notes]).to.deep.equal([1, [1, 2]]);
    expect(app.report().map(({ optional }) => optional)).to.deep.equal([false]);
  });

  it('refuses a different module with the same id, and keeps the first', async () => {
    const app = appOf({ id: 'a', services: () => ({ n: 1 }) });

    expect(thrown(() => app.add({ id: 'a' }), 'DUPLICATE_MODULE').message).to.contain('"a"');
    expect((await app.boot()).n).to.equal(1);
  });

  it('calls a function with a capital name, and builds an ES5 class', async () => {
    function Core(c) {
      c.a = 1;
    }
    function Legacy(this: any) {
      this.b = 2;
    }
    Legacy.prototype.install = function (c) {
      c.b = this.b;
    };
    class Static {
      static services() {
        return { c: 3 };
      }
    }
    class Mixed {
      static run = fail;
      services() {
        return { d: 4 };
      }
    }

    expect({ ...(await appOf(Core, Legacy, Static, Mixed).boot()) }).to.deep.equal({ a: 1, b: 2, c: 3, d: 4 });
  });

  const misuses = {
    'not undefined': (app) => app.add(undefined),
    'Await it first': (app) => app.add(Promise.resolve({})),
    'one by one': (app) => app.add([{ id: 'a' }]),
    'default export': (app) => app.add({ default: { id: 'a' } }),
    'Did you mean "services"?': (app) => app.add({ service() {} }),
    'not a number': (app) => app.add({ id: 1 }),
    'Did you mean "optional"?': (app) => app.add({ id: 'a' }, { optinal: true }),
    'true or false': (app) => app.add({ id: 'a' }, { optional: 'yes' }),
    'configure must be a function': (app) => app.add({ id: 'a' }, { configure: {} }),
    'add takes an object such as { configure, optional }': (app) => app.add({ id: 'a' }, true),
    'Write add(module, { configure, optional })': (app) => app.add({ id: 'a' }, () => {}, { optional: true }),
    'once for each filter': (app) =>
      app.filter(
        (m) => m,
        (m) => m,
      ),
    'in one array': (app) => app.register([Map], [Set]),
    'once for each key': (app) => app.override('a', 1, 'b', 2),
    'A filter must be a function': (app) => app.filter([]),
    'array of classes': (app) => app.register(Map),
    'item 2 is undefined': (app) => app.register([Map, undefined]),
    'takes the id': (app) => app.status({}),
    'Did you mean "onError"?': () => new Application({ onerror() {} } as any),
    'app.override(key, definition)': () => new Application({ overrides: { db: 1 } } as any),
    'have get and has': () => new Application({ parent: {} } as any),
  };
  for (const [advice, misuse] of Object.entries(misuses)) {
    it(`says ${advice}`, () => {
      const app = new Application();

      expect(thrown(() => misuse(app), 'INVALID_ARGUMENT').message).to.contain(advice);
      expect(app.report()).to.deep.equal([]);
    });
  }

  it('suggests a near id to status', () => {
    expect(thrown(() => appOf({ id: 'mail' }).status('mial'), 'MISSING_MODULE').message).to.contain(
      'Did you mean "mail"?',
    );
  });

  it('is refused after boot, as is a second boot', async () => {
    const app = appOf({ id: 'a' });
    const booting = app.boot();

    for (const late of [
      () => app.add({ id: 'b' }),
      () => app.filter((m) => m),
      () => app.register([]),
      () => app.override('a', 1),
    ])
      thrown(late, 'ALREADY_BOOTED');
    await rejected(app.boot(), 'ALREADY_BOOTED');
    await booting;
    expect(statuses(app)).to.deep.equal({ a: 'registered' });
  });
});

describe('a filter', () => {
  it('removes a module before it is built', async () => {
    const built = counted();
    class Banner {
      constructor() {
        built();
      }
    }
    const app = appOf(Banner, { id: 'core' }).filter((modules) => modules.filter((m) => m.id !== 'Banner'));
    await app.boot();

    expect(built.calls).to.equal(0);
    expect(app.report()[1]).to.include({ id: 'Banner', status: 'skipped', reason: 'A filter removed it.' });
  });

  it('replaces and adds modules, and sees what the filter before it gave', async () => {
    const fake = { id: 'mail', services: () => ({ mailer: 'fake' }) };
    const { app, errors } = quiet();
    let seen;
    app
      .add({ id: 'mail', services: () => ({ mailer: 'real' }) })
      .add({ id: 'extra' }, OPTIONAL)
      .filter(async (modules) => [
        ...modules.map((m) => (m.id === 'mail' ? fake : m)),
        { module: { id: 'bad', run: () => JSON.parse('{') }, optional: true },
      ])
      .filter((modules) => (seen = modules));

    expect((await app.boot()).mailer).to.equal('fake');
    expect(seen.map(({ id, optional }) => [id, optional])).to.deep.equal([
      ['mail', false],
      ['extra', true],
      ['bad', true],
    ]);
    expect(seen[0].module).to.equal(fake);
    expect([ids(app), errors.length]).to.deep.equal([['mail', 'extra', 'bad'], 1]);
  });

  it('keeps the options of a module that it returns bare', async () => {
    const configure = counted();
    const app = appOf()
      .add({ id: 'a' }, { optional: true, configure })
      .filter((modules) => modules.map((m) => m.module));
    await app.boot();

    expect([app.report()[0].optional, configure.calls]).to.deep.equal([true, 1]);
  });

  it('must return modules with ids of their own', async () => {
    await rejected(
      appOf({ id: 'a' })
        .filter(() => {})
        .boot(),
      'INVALID_ARGUMENT',
    );
    await rejected(
      appOf({ id: 'a' })
        .filter((modules) => [...modules, { id: 'a' }])
        .boot(),
      'DUPLICATE_MODULE',
    );
  });
});

describe('the order of modules', () => {
  it('is as added, with what a module requires moved before it', async () => {
    const app = appOf(
      { id: 'a' },
      { id: 'b', requires: ['d'] },
      { id: 'c' },
      class {
        static id = 'd';
        static requires = ['e', 'a'];
      },
      { id: 'e' },
    );
    await app.boot();

    expect(ids(app)).to.deep.equal(['a', 'e', 'd', 'b', 'c']);
  });

  it('holds for a chain longer than the call stack', async () => {
    const app = appOf(
      ...Array.from({ length: 12_000 }, (_, i) => ({ id: `m${i}`, requires: i < 11_999 ? [`m${i + 1}`] : [] })),
    );
    await app.boot();

    expect(ids(app)[0]).to.equal('m11999');
  });

  it('names a missing module, and says when a filter removed it', async () => {
    const missing = await rejected(appOf({ id: 'mail' }, { id: 'shop', requires: ['mial'] }).boot(), 'MISSING_MODULE');
    const removed = await rejected(
      appOf({ id: 'mail' }, { id: 'shop', requires: ['mail'] })
        .filter((modules) => modules.slice(1))
        .boot(),
      'MISSING_MODULE',
    );

    expect(missing.message).to.equal('Module "shop" requires "mial", which was not added. Did you mean "mail"?');
    expect(removed.message).to.contain('"mail", which a filter removed');
  });

  it('names the modules of a loop, and installs none', async () => {
    const install = counted();
    const app = appOf(
      { id: 'x', install },
      { id: 'a', requires: ['b'] },
      { id: 'b', requires: ['c'] },
      { id: 'c', requires: ['b'] },
    );

    expect((await rejected(app.boot(), 'CIRCULAR_MODULES')).message).to.contain(': b -> c -> b.');
    expect(install.calls).to.equal(0);
  });

  it('refuses requires that are not ids', async () => {
    expect((await rejected(appOf({ id: 'a', requires: 'b' }).boot(), 'INVALID_ARGUMENT')).message).to.contain('"a"');
  });

  it('fails only the optional modules whose requires cannot be met', async () => {
    const { app, errors } = quiet();
    app
      .add({ id: 'a', requires: ['gone'] }, OPTIONAL)
      .add({ id: 'b', requires: ['a'] })
      .add({ id: 'c', requires: ['c'] }, OPTIONAL)
      .add({ id: 'd' });
    await app.boot();

    expect(statuses(app)).to.deep.equal({ a: 'failed', b: 'skipped', c: 'failed', d: 'registered' });
    expect(errors.map(({ phase, cause }) => [phase, cause.code])).to.deep.equal([
      ['order', 'MISSING_MODULE'],
      ['order', 'CIRCULAR_MODULES'],
    ]);
  });
});
