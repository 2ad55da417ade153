import { expect } from 'chai';
import { ref, tagged } from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { extendByType } from 'slotbox/modules';
import { counted, fail, gate, OPTIONAL, quiet, rejected, reportOf, statuses, tick } from './support.js';

/** Boots `before`, then a plugin that does `work` and throws, then `after`. */
async function around(before, work, after: any = () => {}) {
  const { app, errors } = quiet();
  app
    .add({ id: 'before', install: before })
    .add(
      {
        id: 'plugin',
        async install(c) {
          await work(c);
          fail();
        },
      },
      OPTIONAL,
    )
    .add({ id: 'after', install: after });
  const c = await app.boot();
  expect(errors[0].message).to.equal('Module "plugin" failed in the define phase: broken');
  return { app, c, errors };
}

describe('an optional module that fails while defining', () => {
  it('leaves no definition, extension, lock, restriction or tag, and the keys in their order', async () => {
    const { app, c } = await around(
      (c) => Object.assign(c, { a: 1, b: 2, c: 3, d: 4 }),
      (c) => {
        delete c.a;
        Object.assign(c, { a: 10, b: 20, own: 30 });
        c.extend('c', (n) => n * 10)
          .slot('d')
          .tag('t')
          .mustBeTypeOf('number')
          .lock();
      },
      (c) => {
        c.d = 'four';
      },
    );

    expect(Object.entries(c)).to.deep.equal([
      ['a', 1],
      ['b', 2],
      ['c', 3],
      ['d', 'four'],
    ]);
    expect(c.get(tagged('t'))).to.deep.equal([]);
    expect(reportOf(app, 'plugin')).to.deep.include({
      status: 'failed',
      defined: [],
      replaced: [],
      extended: [],
      locked: [],
    });
    expect(reportOf(app, 'after').replaced).to.deep.equal([{ key: 'd', module: 'before' }]);
  });

  it('gives back the very service that it replaced or wrapped', async () => {
    let built;
    const { c } = await around(
      (c) => {
        Object.assign(c, { a: () => ({}), b: () => ({}) });
        built = [c.a, c.b];
      },
      (c) => c.set('a', 1).extend('b', (inner) => ({ inner })),
    );

    expect([c.a === built[0], c.b === built[1]]).to.deep.equal([true, true]);
  });

  it('has what was built from its definitions disposed at once, and built again without them', async () => {
    const log = [];
    const { app, c } = await around(
      (c) => {
        c.db = 'real';
        c.users = ({ db }) => ({ db, dispose: () => log.push(`users of ${db}`) });
      },
      (c) => {
        c.db = () => 'fake';
        c.slot('db').onDispose((db) => log.push(db));
        return c.users;
      },
    );

    expect([log, c.users.db]).to.deep.equal([['users of fake', 'fake'], 'real']);
    await app.stop();
    expect(log).to.deep.equal(['users of fake', 'fake', 'users of real']);
  });

  it('is rolled back although a disposer throws, which is reported too', async () => {
    const { c, errors } = await around(
      () => {},
      (c) => c.set('a', () => ({ dispose: fail })).a,
    );

    expect([c.has('a'), errors[1].phase]).to.deep.equal([false, 'stop']);
  });

  it('does not let a build that is still in flight fill a slot', async () => {
    const { promise, open } = gate();
    const { c } = await around(
      (c) => Object.assign(c, { db: 'real', users: async ({ db }) => promise.then(() => db) }),
      (c) => {
        void c.set('db', 'fake').users;
      },
    );
    open();
    await tick();

    expect(await c.users).to.equal('real');
  });

  it('undoes what its extensions changed in arrays, Maps, Sets and plain objects', async () => {
    const data = () => ({
      list: [1],
      map: new Map([[1, 1]]),
      items: new Set([1]),
      object: { a: 1, b: 1, inner: new Map([[1, [1]]]) },
      frozen: Object.freeze({ a: 1 }),
    });
    for (const wasRead of [true, false]) {
      const { c } = await around(
        (c) => Object.assign(c, data()) && wasRead && { ...c },
        (c) => {
          c.extend('list', (list) => {
            list.unshift(2);
          })
            .extend('map', (map) => map.set(2, 2))
            .extend('items', (items) => items.clear())
            .extend('frozen', () => {});
          c.extend('object', (object) => {
            object.a = object.c = 2;
            delete object.b;
            object.inner.get(1).push(2);
          });
          return { ...c };
        },
      );

      expect({ ...c }).to.deep.equal(data());
    }
  });

  it("does not make other modules' extensions change a value twice", async () => {
    class Counter {
      n = 0;
    }
    const { c } = await around(
      (c) => {
        c.set('counter', new Counter()).extend('counter', (counter) => {
          counter.n++;
        });
        c.set('list', []).extend('list', (list) => {
          list.push(1);
        });
        c.set('typed', [])
          .set('target', [])
          .set('alias', ref('target'))
          .extend('alias', (list) => {
            list.push(1);
          });
        extendByType(c, Array, (list) => {
          list.push(2);
        });
      },
      (c) => [c.counter, c.list, c.typed, c.alias],
    );

    expect([c.counter.n, c.list, c.typed, c.alias.filter((n) => n === 1)]).to.deep.equal([1, [1, 2], [2], [1]]);
  });

  it('takes back its extensions by type', async () => {
    class Button {}
    const given = new Button();
    let built;
    const { c } = await around(
      (c) => {
        Object.assign(c, { built: Button, given, later: Button });
        built = c.built;
        extendByType(c, Button, () => {});
      },
      (c) => {
        extendByType(c, Button, () => ({}));
        expect([c.built, c.given]).to.deep.equal([{}, {}]);
      },
    );

    expect([c.built === built, c.given === given, c.later instanceof Button]).to.deep.equal([true, true, true]);
  });

  it('takes back autowiring and its rules', async () => {
    class Oven {
      heat = 180;
    }
    const turnedOn = await around(
      () => {},
      (c) => autowire(c) && c.get(Oven),
    );
    const ruled = await around(autowire, (c) => autowire(c).rule(Oven, { properties: { heat: 500 } }));

    await rejected(turnedOn.c.getAsync(Oven), 'SERVICE_NOT_FOUND');
    expect(ruled.c.get(Oven).heat).to.equal(180);
  });

  it('takes back its autowiring rules from classes that it built, and keeps those of the others', async () => {
    class Oven {
      heat = 180;
      fan = false;
    }
    const { c } = await around(
      (c) => autowire(c).rule(Oven, { properties: { fan: true } }) && c.set('oven', Oven),
      (c) => {
        autowire(c)
          .rule(Oven, { properties: { heat: 500 }, lifetime: 'fresh' })
          .rule('oven', { properties: { grill: true } });
        expect([c.get(Oven).heat, c.oven.grill]).to.deep.equal([500, true]);
      },
    );

    expect([{ ...c.get(Oven) }, { ...c.oven }]).to.deep.equal([
      { heat: 180, fan: true },
      { heat: 180, fan: true },
    ]);
    expect(c.get(Oven)).to.equal(c.get(Oven));
  });

  it('cannot write through work that it left running', async () => {
    class Oven {
      heat = 180;
    }
    const { promise, open } = gate();
    let writes;
    const { app, c } = await around(
      (c) => c.set('a', 1),
      (c) => {
        const { rule } = autowire(c);
        const late = [
          () => {
            c.a = 2;
          },
          () => delete c.a,
          () => c.extend('a', () => 2),
          () => c.slot('a').lock(),
          () => rule(Oven, {}),
          () => extendByType(c, Oven, fail),
          () => c.dispose(),
        ];
        writes = Promise.all(late.map((write) => promise.then(write).catch((error) => error.code)));
      },
      () => {
        open();
        return writes;
      },
    );

    expect([...new Set(await writes), c.a]).to.deep.equal(['READ_ONLY', 1]);
    expect(reportOf(app, 'after')).to.deep.include({ status: 'registered', replaced: [], locked: [] });
  });

  it('has the modules that require it skipped, at any depth', async () => {
    const install = counted();
    const { app, errors } = quiet();
    await app
      .add({ id: 'a', install: fail }, OPTIONAL)
      .add({ id: 'b', requires: ['a'], install })
      .add({ id: 'c', requires: ['b'], install })
      .add({ id: 'd', run() {} })
      .boot();

    expect(statuses(app)).to.deep.equal({ a: 'failed', b: 'skipped', c: 'skipped', d: 'executed' });
    expect([install.calls, errors.length, reportOf(app, 'b').reason]).to.deep.equal([
      0,
      1,
      'It requires "a", which failed.',
    ]);
  });
});

describe('the container that an optional module is given', () => {
  it('stays hidden behind the read-only one', async () => {
    const c = await quiet()
      .app.add((c) => {
        c.set('value', c).set('built', () => c);
      }, OPTIONAL)
      .boot();

    for (const key of ['value', 'value', 'built', 'built']) expect(c[key] === c, key).to.equal(true);
  });
});

describe('an optional module that fails while extending', () => {
  class Menu {
    items = [];
  }
  const push = (item) => (menu) => {
    menu.items.push(item);
  };

  it('is rolled back before the next module defines, if it ran into a lock', async () => {
    const install = counted((c) => c.a);
    const { app, errors } = quiet();
    app
      .add({ services: () => ({ a: 1, b: 1 }), locks: ['b'] })
      .add({ services: () => ({ a: 2 }), extensions: () => ({ a: () => 3, b: () => 3 }) }, OPTIONAL)
      .add({ install });

    expect({ ...(await app.boot()) }).to.deep.equal({ a: 1, b: 1 });
    expect([install.calls, errors[0].phase, errors[0].cause.code]).to.deep.equal([1, 'extend', 'SLOT_LOCKED']);
  });

  for (const [kind, failing] of Object.entries({ throws: fail, rejects: async () => fail() })) {
    it(`leaves nothing behind, though others had built on it, if its extension of a built service ${kind}`, async () => {
      const log = [];
      const list = [];
      const core = {
        id: 'core',
        notes: 0,
        services: () => ({ menu: Menu, name: 'core', list, db: () => ({ dispose: () => log.push('disposed') }) }),
      };
      const { app, errors } = quiet();
      app
        .add(core, (module) => {
          module.notes++;
        })
        .add({
          id: 'early',
          extensions: () => ({
            menu: push('early'),
            list: (items) => {
              items.push('early');
            },
          }),
        })
        .add(
          {
            id: 'plugin',
            services: () => ({ name: 'plugin', own: 1 }),
            extensions: () => ({ menu: push('plugin'), db: failing }),
          },
          OPTIONAL,
        )
        .add({ id: 'addon', requires: ['plugin'], services: () => ({ addon: 1 }) })
        .add({
          id: 'late',
          install(c) {
            c.greeting = `hi ${c.name}`;
            return [c.menu, c.db, c.list];
          },
          run() {},
        });
      const c = await app.boot();

      expect([c.keys(), c.greeting, c.menu.items, list]).to.deep.equal([
        ['menu', 'name', 'list', 'db', 'greeting'],
        'hi core',
        ['early'],
        ['early'],
      ]);
      expect(statuses(app)).to.deep.equal({
        core: 'registered',
        early: 'registered',
        plugin: 'failed',
        addon: 'skipped',
        late: 'executed',
      });
      expect([log, errors.length, core.notes, reportOf(app, 'addon').defined]).to.deep.equal([['disposed'], 1, 1, []]);
    });
  }

  it('does not start over without a required module that could not stop', async () => {
    const { app } = quiet();
    app
      .add({ id: 'core', install: (c) => c.set('a', 1).a, stop: fail })
      .add({ extensions: () => ({ a: fail }) }, OPTIONAL);

    expect(await rejected(app.boot())).to.include({ module: 'core', phase: 'stop' });
  });

  it('is found out during boot if it spoils a restricted value, and no other module is blamed', async () => {
    const { app, errors } = quiet();
    app
      .add({ id: 'core', install: (c) => c.set('port', 80).slot('port').mustBeTypeOf('number') })
      .add({ id: 'text', install: (c) => c.extend('port', String) }, OPTIONAL)
      .add({ id: 'good', extensions: () => ({ port: (port) => port + 1 }) }, OPTIONAL)
      .add({ id: 'throws', extensions: () => ({ port: fail }) }, OPTIONAL);

    expect((await app.boot()).port).to.equal(81);
    expect(statuses(app)).to.deep.equal({ core: 'registered', text: 'failed', good: 'registered', throws: 'failed' });
    expect(errors).to.have.length(2);
  });

  it("is not blamed for a required module's extension, which fails on the read", async () => {
    const { app, errors } = quiet();
    app
      .add({ install: (c) => c.set('port', 80).slot('port').mustBeTypeOf('number') })
      .add({ extensions: () => ({ port: (port) => port + 1 }) }, OPTIONAL)
      .add({ extensions: () => ({ port: String }) });

    expect((await rejected((await app.boot()).getAsync('port'))).name).to.equal('SlotTypeRestrictionViolationError');
    expect(errors).to.deep.equal([]);
  });
});
