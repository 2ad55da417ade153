import v8 from 'node:v8';
import vm from 'node:vm';
import { expect } from 'chai';
import { cleanEnv, num } from 'envalid';
import { Kysely, sql, SqliteDialect } from 'kysely';
import Database from 'libsql';
import { Pool } from 'pg';
import { borrowed, Container, ref } from 'slotbox';
import { handleOf, needsOf } from '../../lib/core/internal.js';
import { needing, tick } from './support.js';
import { useWarnings } from './warnings.js';

class Connection {
  closed = 0;
  dispose() {
    this.closed++;
  }
}

const bindingProxy = (inner) =>
  new Proxy(inner, {
    get: (target, name) => (typeof target[name] === 'function' ? target[name].bind(target) : target[name]),
  });

describe("a scope's disposal", () => {
  const warnings = useWarnings();

  const wrappers = {
    'a Proxy': (inner) => new Proxy(inner, {}),
    'a Proxy that binds methods': bindingProxy,
    'an object that inherits from it': (inner) => Object.create(inner),
    'a copy': (inner) => ({ ...inner }),
  };
  for (const [name, wrap] of Object.entries(wrappers)) {
    it(`does not close a parent's service through ${name}`, async () => {
      let closed = 0;
      const dispose = () => closed++;
      const c = new Container({ db: () => Object.assign(new Connection(), { dispose }), alias: ref('db') });
      c['traced'] = c.scoped(({ alias }) => wrap(alias));
      const scope = c.createScope().extend('db', wrap);
      const other = c.createScope();
      scope.get('db');
      other.get('traced');

      await Promise.all([scope.dispose(), other.dispose()]);
      expect([closed, warnings, Object.getOwnPropertySymbols(c['db'])]).to.eql([0, [], []]);
      await c.dispose();
      expect(closed).to.equal(1);
    });
  }

  it("does not pass its wrapper to the parent's onDispose", async () => {
    const c = new Container({ pool: () => new Pool() });
    c.slot('pool').onDispose((pool) => pool.end());
    const extending = c.createScope().extend('pool', (pool) => ({ end: () => pool.end() }));
    const shadowing = c.createScope({ pool: () => new Proxy(c['pool'], {}) });
    for (const scope of [extending, shadowing]) {
      scope.get('pool');
      await scope.dispose();
    }
    expect(c['pool'].ended).to.equal(false);
  });

  it("uses the parent's onDispose for a service that is wholly its own, and its own onDispose for a wrapper", async () => {
    const closed: string[] = [];
    const c = new Container({ file: () => 'host' });
    c.slot('file').onDispose((file) => closed.push(file));
    const shadowing = c.createScope({ file: () => 'own' });
    const extending = c.createScope().extend('file', (file) => `traced ${file}`);
    extending.slot('file').onDispose((file) => closed.push(file));
    for (const scope of [shadowing, extending]) {
      scope.get('file');
      await scope.dispose();
    }
    expect(closed).to.eql(['own', 'traced host']);
  });

  it('closes a wrapper that has a disposer of its own, and one around something with none', async () => {
    const c = new Container({ db: Connection, settings: () => ({}), name: 'main' });
    c['span'] = c.scoped(({ db, settings, name }) => ({
      db,
      settings,
      name,
      closed: 0,
      dispose() {
        this.closed++;
      },
    }));
    const scope = c.createScope();
    const span = scope['span'];
    await scope.dispose();
    expect([span.closed, c['db'].closed, warnings]).to.eql([1, 0, []]);
  });

  it("warns once before it closes an object of the same class as a parent's service that it read", async () => {
    const c = new Container({ main: Connection, frozen: () => Object.freeze(new Connection()) });
    c['view'] = c.scoped(({ main, frozen }) => Object.assign(new Connection(), { main, frozen }));
    c['unrelated'] = c.scoped(Connection);
    for (const scope of [c.createScope(), c.createScope()]) {
      const services = [scope['view'], scope['unrelated']];
      await scope.dispose();
      expect(services.map(({ closed }) => closed)).to.eql([1, 1]);
    }
    expect(warnings.map(({ code }) => code)).to.eql(['SLOTBOX_MAYBE_BORROWED']);
    expect(warnings[0].message).to.include('"view"').and.include('borrowed(');
  });
});

describe('borrowed', () => {
  const warnings = useWarnings();

  it("keeps a request from destroying Kysely's driver", async () => {
    const c = new Container({
      db: () => new Kysely({ dialect: new SqliteDialect({ database: new Database(':memory:') as any }) }),
    });
    c['tenantDb'] = c.scoped(({ db, tenant }) => borrowed(db.withSchema(tenant)));
    for (const tenant of ['main', 'main']) {
      await using scope = c.createScope({ tenant });
      expect((await sql`select 1 as one`.execute(scope['tenantDb'])).rows).to.eql([{ one: 1 }]);
    }
    expect(warnings).to.eql([]);
  });

  it('gives its argument, which is then not disposed, whichever way it is returned', async () => {
    const closed: unknown[] = [];
    const thing = new Connection();
    const c = new Container({
      plain: () => borrowed(thing),
      settled: async () => borrowed(new Connection()),
      promised: () => borrowed(Promise.resolve(new Connection())),
      descriptor: () => borrowed(1),
      wrapper: () => ({}),
      promisedWrapper: () => ({}),
      same: Connection,
      number: 1,
    });
    c.extend('wrapper', () => borrowed(new Connection()))
      .extend('same', borrowed)
      .extend('number', () => borrowed(2));
    c.extend('promisedWrapper', () => borrowed(Promise.resolve(new Connection())));
    for (const key of c.keys()) c.slot(key).onDispose((service) => closed.push(service));
    expect((await Promise.all(Object.values(c)))[0]).to.equal(thing);
    await c.dispose();
    expect(closed).to.eql([{}, {}]);
  });

  it('does not pile up marks in a fresh service that is read often', async () => {
    const pool = new Connection();
    const c = new Container({ pool: () => pool });
    c['view'] = c.factory(() => borrowed(pool), []);
    for (const id of ['view', 'view', 'view']) c.get(id);
    const owner = new Container({ pool: () => pool });
    owner.get('pool');
    await owner.dispose();
    expect(pool.closed).to.equal(1);
  });

  it('speaks only for the key that returns it', async () => {
    const thing = new Connection();
    const borrower = new Container({ a: () => borrowed(thing) });
    const owner = new Container({ a: () => thing, b: (c) => borrowed(c['a']), c: () => 5 });
    borrowed(4);
    owner.slot('c').onDispose(() => thing.dispose());
    for (const c of [borrower, owner]) Object.values(c);
    await borrower.dispose();
    expect(thing.closed).to.equal(0);
    await owner.dispose();
    expect(thing.closed).to.equal(2);
  });
});

describe('a second key for a locked service', () => {
  it('cannot change how that is disposed, or close it again through a Proxy', async () => {
    const c = new Container({ db: Connection, mine: ({ db }) => db, traced: ({ db }) => new Proxy(db, {}) });
    c.slot('db').lock();
    c.slot('mine').onDispose(() => {});
    const { db } = { ...c } as any;
    await c.dispose();
    expect(db.closed).to.equal(1);
  });
});

describe('an assigned value that a factory returns', () => {
  it("is not given to that key's onDispose", async () => {
    const c = new Container({ value: new Connection(), same: ({ value }) => value });
    c.slot('same').onDispose((connection) => connection.dispose());
    const connection = c['same'];
    await c.dispose();
    expect(connection.closed).to.equal(0);
  });
});

describe('a service whose dependency is gone', () => {
  it('is disposed all the same', async () => {
    const c = new Container({ url: 'x', db: ({ url }) => Object.assign(new Connection(), { url }) });
    const db = c['db'];
    c.delete('url');
    await c.dispose();
    expect(db.closed).to.equal(1);
  });
});

describe('keys that each scope makes up', () => {
  it('are not all remembered as needs of the factory that reads them', () => {
    const c = new Container({ shared: 1 });
    c['session'] = c.scoped((scope) => [scope[scope['name']], scope['name'] === 'n999' && scope['shared']]);
    for (let i = 0; i < 1000; i++) c.createScope({ name: `n${i}`, [`n${i}`]: i }).get('session');
    const { all } = needsOf(handleOf(c, 'the spec').find('session')!);
    expect([all.length, all.at(-1)]).to.eql([257, 'shared']);
  });
});

describe('a wrapper around an assigned value', () => {
  it('does not close that', async () => {
    const db = new Connection();
    const c = new Container({ db }).extend('db', (inner) => new Proxy(inner, {}));
    c.get('db');
    await c.dispose();
    expect(db.closed).to.equal(0);
  });
});

describe('an object that reacts to every property', () => {
  it('has nothing to dispose, whether it throws or answers', async () => {
    const calls: unknown[] = [];
    const client = new Proxy({}, { get: (_, name) => (name === 'then' ? undefined : () => calls.push(name)) });
    const c = new Container({ env: () => cleanEnv({ PORT: '80' }, { PORT: num() }), client: () => client });
    Object.values(c);
    await c.dispose();
    expect(calls).to.eql([]);
  });

  it('is disposed if it really has a disposer', async () => {
    const strict = (target) =>
      new Proxy(target, { get: (_, name) => (name in target ? target[name] : expect.fail(String(name))) });
    const c = new Container({ db: () => strict(new Connection()) });
    const db = c['db'];
    await c.dispose();
    expect(db.closed).to.equal(1);
  });
});

describe('a service that was replaced or deleted', () => {
  it('is let go of if it has nothing to dispose', async () => {
    v8.setFlagsFromString('--expose-gc');
    const gc = vm.runInNewContext('gc');
    const c = new Container({
      first: () => ({}),
      replaced: () => ({}),
      deleted: () => ({}),
      value: {},
      last: () => ({}),
    });
    c['user'] = c.factory(needing('replaced', 'value'));
    const scope = c.createScope();
    for (const id of ['one', 'other']) scope[id] = scope.scoped(() => ({}));
    const readAll = () => {
      const services = [c['first'], c['replaced'], c['deleted'], c['value'], scope['one']];
      services.push(c.extend('replaced', () => ({}))['replaced'], c['user'], c['user'], c['last']);
      return services.map((service) => new WeakRef(service));
    };
    const refs = readAll();
    const onItsWay = c.set('late', async () => ({}))['late'].then((service) => refs.push(new WeakRef(service)));
    c['late'] = 1;
    await onItsWay;
    c.set('last', 1).set('replaced', 1).set('value', 1).set('first', 1).delete('deleted');
    scope['one'] = 1;
    await tick();
    gc();
    expect(refs.map((weak) => weak.deref())).to.eql(refs.map(() => undefined));
    expect([c['user'].args, scope['one']]).to.eql([[1, 1], 1]);
  });
});
