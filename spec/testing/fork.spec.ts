import { expect } from 'chai';
import { Container, contract, defineModule, ModularContainerBuilder, readOnly, ref, tagged } from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { Application, extendByType } from 'slotbox/modules';
import { fork } from 'slotbox/testing';
import { forbidden, hostOf, thrown, warningsOf } from './support.js';

const closing = (log: string[], name: string) => ({ name, dispose: () => void log.push(name) });

describe('a fork', () => {
  it('has the same keys in the same order, and nothing built', () => {
    const c = new Container({ port: 80, db: () => ({}) });
    c.slot('late').tag('t');
    Object.assign(c, { early: c.factory(Map), late: c.scoped(Set), port: 81 });
    const db = c['db'];
    const t = fork(c);

    expect(t.keys()).to.eql(['port', 'db', 'early', 'late']);
    expect(t.slot('db').isBuilt).to.equal(false);
    expect(t['db']).to.equal(t['db']).and.not.equal(db);
    expect(t['early']).not.to.equal(t['early']);
    expect(t['port']).to.equal(81);
    thrown(() => t['late'], 'SCOPE_REQUIRED');
  });

  it('and its original do not see what the other changes or builds', async () => {
    const log: string[] = [];
    const c = new Container({ a: 1, b: 1, db: () => closing(log, 'db') });
    const before = String(c);
    const t = fork(c, { a: 2 });
    t.extend('db', (db) => void (db.isExtended = true)).get('db');
    t.slot('b').lock();
    await t.dispose();
    expect([String(c), log]).to.eql([before, ['db']]);

    const u = fork(c);
    c['b'] = 3;
    expect([c['a'], c['db'].isExtended, u['b']]).to.eql([1, undefined, 1]);
  });

  it('has the extensions, tags, restrictions, disposers and locks, with the names of their modules', async () => {
    const log: string[] = [];
    const core = defineModule('core')
      .share({ list: () => ['a'], port: 80 })
      .extend('list', (list) => void list.push('b'))
      .slot('list', (slot) => slot.tag('lists').onDispose((list) => void log.push(...list)))
      .slot('port', (slot) => slot.mustBeTypeOf('integer'))
      .lock('list');
    const t: Container = fork(new ModularContainerBuilder([core]).build());

    expect(t.get(tagged('lists'))).to.eql([['a', 'b']]);
    expect(thrown(() => t.set('list', []), 'SLOT_LOCKED').message).to.include('module "core" locked');
    expect(thrown(() => t.set('port', 'x'), 'TYPE_RESTRICTION').message).to.include('Module "core" restricted');
    await t.dispose();
    expect(log).to.eql(['a', 'b']);
  });

  it('keeps a deep lock deep', () => {
    const c = new Container({ real: true, a: 1, b: 2, app: (c) => (c['real'] ? c['a'] : c['b']) });
    c.slot('app').lock({ deep: true });
    const t = fork(c, { real: false });

    expect([t['app'], t.slot('b').isLocked, c.slot('b').isLocked]).to.eql([2, true, false]);
  });

  it('has the options and the class of the original', () => {
    class App extends (Container as any) {
      greet() {
        return `Hello ${this['name']}`;
      }
    }
    const c = new (App as any)({ db: () => ({}) }, { fallback: new Map([['name', 'Ada']]), lockOnUse: true });
    const t = fork(c, {}, { keep: ['name'] });
    t.get('db');

    expect([t.greet(), fork(c, { name: 'Eve' }).greet()]).to.eql(['Hello Ada', 'Hello Eve']);
    expect([t.slot('db').isLocked, c.slot('db').isLocked]).to.eql([true, false]);
  });

  it('can be made of a disposed container', async () => {
    const c = new Container({ db: () => 'open' });
    await c.dispose();

    expect(fork(c)['db']).to.equal('open');
  });

  it('has the rules of autowiring, and overrides a class that nobody has asked for', () => {
    class Clock {}
    class Shop {
      static inject = [Clock];
      currency;
      constructor(readonly clock) {}
    }
    const c = new Container();
    autowire(c).rule(Shop, { properties: { currency: 'EUR' } });
    const t = fork(c, new Map([[Clock, 'stopped']]));
    autowire(t).rule(Clock, { properties: { zone: 'UTC' } });

    expect({ ...t.get(Shop) }).to.eql({ clock: 'stopped', currency: 'EUR' });
    expect([c.keys(), { ...c.get(Clock) }]).to.eql([[], {}]);
  });

  it('leaves out a class that autowiring is still building', async () => {
    class Slow {
      static inject = ['db'];
    }
    const c = new Container({ db: async () => 1 });
    autowire(c);
    const building = c.getAsync(Slow);

    expect(fork(c).keys()).to.eql(['db']);
    await building;
  });

  it('extends by type what the original would: no override, and nothing that was locked before', () => {
    class Widget {
      isThemed = false;
    }
    const c = new Container({ before: Widget, after: Widget, double: Widget });
    c.slot('before').lock();
    extendByType(c, Widget, (widget) => void (widget.isThemed = true));
    c.slot('after').lock();
    const t = fork(c, { double: Widget });
    t['newer'] = Widget;
    t.slot('newer').lock();

    const isThemed = (id) => t[id].isThemed;
    expect(['before', 'after', 'double', 'newer'].map(isThemed)).to.eql([false, true, false, true]);
  });

  it("gives an application's factories and extensions the fork", async () => {
    const plugin = {
      id: 'mail',
      services: () => ({ mailer: () => 'real', signUp: (c) => [c['mailer']] }),
      extensions: () => ({ signUp: (list, c) => [...list, c['mailer']] }),
    };
    const c = await hostOf(plugin);

    expect([fork(c, { mailer: 'fake' })['signUp'].join(), c['signUp'].join()]).to.eql(['fake,fake', 'real,real']);
  });

  it('is refused for a view, a scope of one, and what is no container', () => {
    const view: any = readOnly(new Container({ secret: 1 }), []);

    expect(thrown(() => fork(view), 'READ_ONLY').message).to.include('a read-only view');
    expect(thrown(() => fork(view.createScope().createScope()), 'READ_ONLY').message).to.include('a scope of');
    expect(thrown(() => fork(new ModularContainerBuilder() as any), 'INVALID_ARGUMENT').message).to.include('build()');
    expect(thrown(() => fork(new Application() as any), 'INVALID_ARGUMENT').message).to.include('override()');
  });
});

describe("a fork's override", () => {
  it('passes the lock, which then holds, and is not extended', () => {
    const c = new Container({ mailer: forbidden, signUp: (c) => c['mailer'] });
    c.extend('mailer', forbidden).slot('mailer').lock();
    const t = fork(c, { mailer: () => 'fake' });

    expect(t['signUp']).to.equal('fake');
    thrown(() => t.set('mailer', 1), 'SLOT_LOCKED');
  });

  it('can be replaced and extended like any definition', () => {
    const t = fork(new Container({ a: 1, b: 1 }), { a: 2, b: 2 });

    expect([t.set('a', 3)['a'], t.extend('b', (b) => b * 2)['b']]).to.eql([3, 4]);
  });

  it('is judged by the restrictions', () => {
    const c = new Container({ port: 80 });
    c.slot('port').mustBeTypeOf('integer');

    thrown(() => fork(c, { port: 'x' }), 'TYPE_RESTRICTION');
    thrown(() => fork(c, { port: () => 'x' })['port'], 'TYPE_RESTRICTION');
  });

  it("takes only what fits of autowiring's rules", () => {
    class Smtp {
      open() {}
    }
    class Fake {}
    const c = new Container({ mailer: Smtp });
    autowire(c).rule('mailer', { calls: [['open', []]] });

    expect(fork(fork(c, { mailer: Fake }))['mailer']).to.be.instanceOf(Fake);
  });

  it("is not extended by type in a further fork, and nor is a builder's", () => {
    class Widget {}
    const widgets = (c) => extendByType(c.set('a', Widget).set('b', Widget), Widget, forbidden);
    const c = new ModularContainerBuilder([widgets]).override('a', Widget).build();
    const t = fork(fork(c, { b: Widget }));

    expect([t['a'], t['b']]).to.eql([new Widget(), new Widget()]);
  });

  it('must name a key', () => {
    const Mailer = contract('Mailer');
    const c = new Container({ mailer: 1 }).set(Mailer, 1);

    expect(thrown(() => fork(c, { maler: 2 }), 'UNUSED_OVERRIDE').message).to.include('Did you mean "mailer"');
    expect(thrown(() => fork(c, { keep: ['db'] }), 'UNUSED_OVERRIDE').message).to.include('Options come third');
    expect(thrown(() => fork(c, { [Mailer as any]: 2 }), 'INVALID_KEY').message).to.include('new Map');
    thrown(() => fork(c, ['mailer']), 'INVALID_ARGUMENT');
  });
});

describe('a kept service', () => {
  it('is built again by newInstance, in the original and with the arguments', () => {
    const c = new Container({ url: 'real', db: ({ url }, schema) => ({ url, schema }) });
    const t = fork(c, { url: 'fake' }, { keep: ['db'] });

    expect(t.newInstance('db', ['audit'])).to.eql({ url: 'real', schema: 'audit' });
    expect(t.newInstance('db')).not.to.equal(c['db']);
  });

  it("is the original's, which builds it on first use from its own services and alone disposes it", async () => {
    const log: string[] = [];
    const c: Container = new Container({ url: 'real', db: () => closing(log, c['url']), same: (c) => c['db'] });
    c.extend('db', () => void log.push('extended'));
    const t = fork(c, { url: 'fake' }, { keep: ['db'] });
    expect(c.slot('db').isBuilt).to.equal(false);

    expect(t['same']).to.equal(c['db']);
    await t.dispose();
    expect(log).to.eql(['extended']);
    await c.dispose();
    expect(log).to.eql(['extended', 'real']);
  });

  it('may be async', async () => {
    const log: string[] = [];
    class Users {
      static inject = ['db'];
      constructor(readonly db) {}
    }
    const c: Container = new Container({ url: 'real', users: Users, same: async (c) => await c['db'] });
    c['db'] = async () => closing(log, (await null) ?? c['url']);
    const [t, u] = [1, 2].map(() => fork(c, { url: 'fake' }, { keep: ['db'] }));
    const [users, same] = await Promise.all([t.getAsync('users'), u['same']]);
    await Promise.all([t.dispose(), u.dispose()]);

    expect(users.db).to.equal(same).and.include({ name: 'real' });
    expect([t === u, log]).to.eql([false, []]);
  });

  it('passes on a failure, and no more than that', async () => {
    const c = new Container({ db: () => Promise.reject(new Error('offline')) });
    const t = fork(c, {}, { keep: ['db'] });
    const results = await Promise.allSettled([t.getAsync('db'), t['db']]);

    expect(results.map((result: any) => result.reason.message)).to.eql(['offline', 'offline']);
  });

  it('may be named by an alias, or be a class that autowiring supplies', () => {
    class Pool {}
    const c = new Container({ db: () => ({}), database: ref('db') });
    autowire(c);
    const t = fork(c, {}, { keep: ['database', Pool] });

    expect(t['db']).to.equal(c['db']);
    expect(t.get(Pool)).to.equal(c.get(Pool));
  });

  it('must be one service of the original', () => {
    const c = new Container({ db: Map });
    Object.assign(c, { now: c.factory(Date), session: c.scoped(Map) });
    const refusal = (keep, code = 'INVALID_ARGUMENT', overrides = {}) =>
      thrown(() => fork(c, overrides, { keep }), code).message;

    expect(refusal(['bd'], 'SERVICE_NOT_FOUND')).to.include('listed in keep. Did you mean "db"');
    expect(refusal(['now'])).to.include('it is fresh');
    expect(refusal(['session'])).to.include('it is scoped');
    expect(refusal('db')).to.include('a list of keys');
    expect(refusal(['db'], undefined, { db: 1 })).to.include('both overridden and kept');
    thrown(() => fork(c, {}, { kept: [] } as any), 'INVALID_ARGUMENT');
  });
});

describe('a fork of a scope', () => {
  it('has copies of the parents, and disposes them after itself', async () => {
    const log: string[] = [];
    const c = new Container({ db: () => closing(log, 'db') });
    c['basket'] = c.scoped(({ db, tenant, user }) => closing(log, `${user} of ${tenant.name} in ${db.name}`));
    const scope = c.createScope({ tenant: () => closing(log, 'acme') }).createScope({ user: 'ada' });
    const t = fork(scope, { user: 'eve' });
    t.get('basket');
    await t.dispose();

    expect(log).to.eql(['eve of acme in db', 'acme', 'db']);
    expect([c.slot('db').isBuilt, scope['user']]).to.eql([false, 'ada']);
  });

  it("extends the copy of its parent's service, unless that is overridden", () => {
    const c = new Container({ list: () => [{}], seen: (c) => c['list'] });
    const scope = c.createScope().extend('list', (list) => [...list, 'more']);
    const [t, u] = [fork(scope), fork(scope, { list: () => ['fake'] })];

    expect(t['list']).to.eql([{}, 'more']);
    expect(t['list'][0]).to.equal(t['seen'][0]).and.not.equal(c['list'][0]);
    expect(u['list']).to.equal(u['seen']).and.eql(['fake']);
  });

  it('can keep a scoped service, and has the hooks of each scope', () => {
    class Clock {}
    const c = new Container();
    c['session'] = c.scoped(Map);
    const scope = c.createScope();
    autowire(scope);
    const t = fork(scope, {}, { keep: ['session'] });

    expect(t['session']).to.equal(scope['session']);
    expect(t.get(Clock)).to.be.instanceOf(Clock);
  });

  it('waits for the work that keeps its parent from being disposed', async () => {
    const log: string[] = [];
    const c = new Container({ db: () => new Promise((done) => setImmediate(done, closing(log, 'db'))) });
    const t = fork(c.createScope());
    t.get('db');
    await t.dispose();

    expect(log).to.eql(['db']);
  });
});

describe('a value in a fork', () => {
  it('is the same object, unless it is the container', () => {
    const c = new Container({ settings: {} });
    c['container'] = c;
    const t = fork(c);

    expect(t['settings']).to.equal(c['settings']);
    expect(t['container']).to.equal(t);
  });

  it('is copied before an extension can change it', () => {
    const handler = { handle() {} };
    const settings: any = { list: [handler], map: new Map([['a', [1]]]), set: new Set([1]), fixed: Object.freeze([]) };
    settings.self = settings;
    const c = new Container({ settings });
    c.extend('settings', ({ list, map, set }) => void [list.push(2), map.get('a').push(2), set.add(2)]);
    const read = ({ settings: { list, map, set } }: Container) => [list.slice(1), map.get('a'), [...set]].join(' ');
    const t = fork(c);

    expect([t, fork(c), c].map(read)).to.eql(['2 1,2 1,2', '2 1,2 1,2', '2 1,2 1,2']);
    expect(t['settings'].list[0]).to.equal(handler);
    expect(t['settings'].self).to.equal(t['settings']);
    expect(Object.isFrozen(t['settings'].fixed)).to.equal(true);
  });

  it('is not extended twice once the original has changed it in place', () => {
    const c = new Container({ list: [] }).extend('list', (list) => void list.push(1));
    c.get('list');

    expect(warningsOf(() => expect(fork(c)['list']).to.eql([1]))).to.eql([]);
  });

  it("warns if it may hold the original's services", () => {
    const c = new Container({ list: [], mailer: () => 'real' });
    c.extend('list', (list, c) => void list.push(c['mailer'])).get('list');

    expect(warningsOf(() => fork(c, { mailer: 'fake' })['list']).join()).to.match(/^SLOTBOX_SHARED_VALUE: .*"mailer"/);
  });

  it('warns if an instance was extended in place, and not if it was wrapped', () => {
    class Bus extends Array {}
    const c = new Container({ changed: new Bus(), wrapped: new Bus() });
    c.extend('changed', (bus) => void bus.push(1)).extend('wrapped', (bus) => ({ bus }));
    const t = fork(c);

    expect(warningsOf(() => t['wrapped'])).to.eql([]);
    expect(warningsOf(() => t['changed']).join()).to.match(/^SLOTBOX_SHARED_VALUE: .*"changed" in place/);
  });
});
