import vm from 'node:vm';
import { expect } from 'chai';
import { Container, lazy, readOnly, ref, tagged } from 'slotbox';
import { counted, gate, needing, rejected, thrown, tick } from './support.js';

const after = (id) => async (c) => {
  await tick();
  return { [id]: await c[id] };
};

describe('an async factory', () => {
  it('runs once and gives one promise, before and after it settles', async () => {
    const db = counted(async () => ({}));
    const c = new Container({ db, alias: ref('db') });
    const promise = c['db'];
    expect([c['db'] === promise, c['alias'] === promise, c.slot('db').isBuilt]).to.eql([true, true, false]);
    expect(await promise)
      .to.equal(await c.getAsync('db'))
      .and.equal(await c.getAsync('alias'));
    expect([c['db'] === promise, c['alias'] === promise, c.slot('db').isBuilt, db.calls]).to.eql([true, true, true, 1]);
  });

  it('has no rejection cached, and leaves none unhandled', async () => {
    const error = new Error('down');
    const db = counted(async () => {
      if (db.calls < 3) throw error;
      return 'up';
    });
    const c = new Container({ db, user: needing('db') });
    c.get('db');
    await tick();
    expect(await rejected(c.getAsync('user'))).to.equal(error);
    expect((await c.getAsync('user')).args).to.eql(['up']);
  });

  it('is extended and judged by its settled value, whenever the extension comes', async () => {
    const c = new Container({ n: async () => 1, bad: async () => 'text', alias: ref('bad') });
    c.slot('n').mustBeTypeOf('number');
    c.extend('n', async (n) => n + 1);
    const promise = c['n'];
    c.extend('n', (n) => n * 10);
    expect(await promise).to.equal(20);
    expect(await c.extend('n', (n) => n + 3)['n'].then(String)).to.equal('23');
    expect(await c.extend('n', async () => {})['n']).to.equal(23);
    c.slot('alias').mustBeTypeOf('number');
    await rejected(c['alias'], 'TYPE_RESTRICTION');
  });

  it('tries a late async extension again on the next read, without building a second service', async () => {
    const db = counted();
    const error = new Error('no');
    const migrate = counted(async (service) => {
      if (migrate.calls < 3) throw error;
      service.migrated = true;
    });
    const c = new Container({ db });
    const built = c['db'];
    c.extend('db', migrate);
    await tick();
    expect(await rejected(c['db'])).to.equal(error);
    expect(await c['db'])
      .to.equal(built)
      .and.eql({ migrated: true });
    expect(db.calls).to.equal(1);
  });

  it('does not overwrite what replaced it while it was in flight', async () => {
    const old = gate();
    const c = new Container({ db: () => old.promise }).extend('db', (db) => `${db}!`);
    const promise = c['db'];
    c.set('db', 'new').extend('db', (db) => `${db}?`);
    old.open('old');
    expect([await promise, c['db']]).to.eql(['old!', 'new?']);
  });

  it('may be fresh or scoped', async () => {
    const c = new Container();
    Object.assign(c, { fresh: c.factory(async () => ({})), session: c.scoped(async () => ({})) });
    const scope = c.createScope();
    expect(await c['fresh']).to.not.equal(await c.newInstance('fresh'));
    expect(scope['session']).to.equal(scope['session']).and.not.equal(c.createScope()['session']);
  });

  it('keeps a container that works as usual once it has finished', async () => {
    const c = new Container({ a: async (given) => ({ given }) });
    const { given } = await c['a'];
    expect([given['a'] === c['a'], thrown(() => given['z']).path]).to.eql([true, ['z']]);
  });
});

describe('a promise that is handed in', () => {
  it('is given back as it is, and injected and judged when settled', async () => {
    const promise = Promise.resolve(1);
    const c = new Container({
      n: promise,
      user: needing('n'),
      foreign: vm.runInNewContext('Promise.resolve(2)'),
      other: needing('foreign'),
    });
    c.slot('text').mustBeTypeOf('string');
    c['text'] = promise;
    expect(c['n']).to.equal(promise);
    expect([(await c.getAsync('user')).args, (await c.getAsync('other')).args]).to.eql([[1], [2]]);
    await rejected(c['text'], 'TYPE_RESTRICTION');
  });
});

describe('getAsync', () => {
  it('builds classes at any depth, once, starting independent dependencies together', async () => {
    const [db, cache] = [gate(), gate()];
    const started: string[] = [];
    const c = new Container({ app: needing('repo', 'cache', 'name'), repo: needing('db'), name: 'n' });
    for (const [id, { promise }] of Object.entries({ db, cache }))
      c[id] = () => {
        started.push(id);
        return promise;
      };
    const apps = Promise.all([c.getAsync('app'), c.getAsync('app')]);
    expect(started).to.eql(['db', 'cache']);
    expect(thrown(() => c['app'], 'ASYNC_DEPENDENCY')).to.include({ id: 'db' });
    db.open('DB');
    cache.open('CACHE');
    const [app, again] = await apps;
    expect([app.args[0].args, app.args[1], app.args[2]]).to.eql([['DB'], 'CACHE', 'n']);
    expect(c['app']).to.equal(app).and.equal(again);
  });

  it('is what a plain read points to until the dependency has settled', async () => {
    const c = new Container({ app: needing('repo'), repo: needing('db'), db: async () => 'DB' });
    const error = thrown(() => c['app'], 'ASYNC_DEPENDENCY');
    expect(error).to.deep.include({ id: 'db', path: ['app', 'repo', 'db'] });
    expect(error.message).to.include('"db", which is async').and.include('await c.getAsync("app")');
    c['handler'] = (given) => given['repo'];
    expect((await rejected(c.getAsync('handler'))).message).to.include(
      'await c.getAsync("repo") in the factory of "handler"',
    );
    await c['db'];
    expect(c['app'].args[0].args).to.eql(['DB']);
  });

  it('waits for tagged services, and leaves lazy ones alone', async () => {
    const c = new Container({ a: async () => 1, b: 2, user: needing(tagged('x'), lazy('a')) });
    for (const id of ['a', 'b']) c.slot(id).tag('x');
    const [all, readA] = (await c.getAsync('user')).args;
    expect([all, await c.getAsync(tagged('x')), readA() === c['a']]).to.eql([[1, 2], [1, 2], true]);
  });

  it('injects an object that merely has then as it is', async () => {
    const then = counted();
    class Query {
      static inject = ['db'];
      then = then;
    }
    const c = new Container({ mock: { then }, query: Query, db: async () => 1, user: needing('mock', 'query') });
    const { args } = await c.getAsync('user');
    expect([args[0] === c['mock'], args[1] instanceof Query, then.calls]).to.eql([true, true, 0]);
  });

  it('rejects instead of throwing', async () => {
    await rejected(new Container().getAsync('nothing'), 'SERVICE_NOT_FOUND');
  });
});

describe('an async cycle', () => {
  it('is an error with the whole loop, also after an await', async () => {
    const c = new Container({ a: after('b'), b: after('c'), c: after('a') });
    expect((await rejected(c['a'], 'CIRCULAR_DEPENDENCY')).path).to.eql(['a', 'b', 'c', 'a']);
  });

  it('is found when its members were started apart', async () => {
    const c = new Container({ a: after('b'), b: after('c'), c: after('a') });
    const errors = await Promise.all(['a', 'b', 'c'].map((id) => rejected(c[id], 'CIRCULAR_DEPENDENCY')));
    expect(errors[0].path).to.eql(['a', 'b', 'c', 'a']);
  });

  it('is found through classes, fresh services and a shared service that holds a promise', async () => {
    const c = new Container({
      object: needing('db'),
      db: async (given) => {
        await tick();
        return given.getAsync('object');
      },
    });
    await rejected(c.getAsync('object'), 'CIRCULAR_DEPENDENCY');
    Object.assign(c, { x: c.factory(after('y')), y: c.factory(after('x')) });
    await rejected(c['x'], 'CIRCULAR_DEPENDENCY');
    Object.assign(c, { holder: (given) => ({ b: given['b'] }), b: after('a'), a: async (given) => given['holder'].b });
    c.get('holder');
    await rejected(c['a'], 'CIRCULAR_DEPENDENCY');
  });

  const routes = {
    'a slot': (c) =>
      c.share(async (given) => {
        await tick();
        return given.slot('b').get();
      }),
    'a view': (c) =>
      c.share(async (given) => {
        await tick();
        return readOnly(given)['b'];
      }),
    'a scope': (c) =>
      c.share(async (given) => {
        const scope = given.createScope();
        await tick();
        return scope['b'];
      }),
    'a lazy read': (c) =>
      c.share(
        async (read) => {
          await tick();
          return read();
        },
        [lazy('b')],
      ),
  };
  for (const [name, define] of Object.entries(routes)) {
    it(`is found through ${name}`, async () => {
      const c = new Container({ b: after('a') });
      c['a'] = define(c);
      expect((await rejected(c['a'], 'CIRCULAR_DEPENDENCY')).path).to.eql(['a', 'b', 'a']);
    });
  }

  it('is not started again by reads that a failed build left running', async () => {
    let runs = 0;
    const c = new Container({
      a: async (given) => {
        runs++;
        await Promise.all(
          [1, 2].map(async () => {
            await tick();
            return given['a'];
          }),
        );
      },
    });
    await rejected(c['a'], 'CIRCULAR_DEPENDENCY');
    await tick();
    expect(runs).to.equal(1);
  });

  it('is not a diamond, concurrent reads, or a read of a service that is already there', async () => {
    const c = new Container({
      left: after('base'),
      right: after('base'),
      base: async () => {
        await tick();
        await tick();
        return 1;
      },
    });
    c['top'] = async (given) => Promise.all([given['left'], given['right'], given['left']]);
    expect(await Promise.all([c['right'], c['top']])).to.eql([{ base: 1 }, [{ base: 1 }, { base: 1 }, { base: 1 }]]);
    Object.assign(c, { holder: (given) => ({ late: given['late'] }), late: after('holder') });
    expect((await c['holder'].late).holder).to.equal(c['holder']);
    await c.dispose();
  });
});
