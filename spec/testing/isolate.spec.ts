import { inspect } from 'node:util';
import { expect } from 'chai';
import { fn } from 'jest-mock';
import sinon from 'sinon';
import {
  Container,
  contract,
  defineModule,
  lazy,
  ModularContainerBuilder,
  optional,
  readOnly,
  ref,
  tagged,
} from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { extendByType } from 'slotbox/modules';
import { isolate } from 'slotbox/testing';
import { forbidden, nextTurn, thrown } from './support.js';

const mock = sinon.stub;

class Payments {
  constructor() {
    forbidden();
  }
  charge() {}
}

/** A class that only holds its dependencies. */
const holding = (...inject) =>
  class Holder {
    static inject = inject;
    args: any[];
    constructor(...args) {
      this.args = args;
    }
  };

describe('isolate', () => {
  afterEach(() => sinon.restore());

  it('builds one service of a builder, with its extensions, among stand-ins and real values', async () => {
    const shop = defineModule('shop')
      .share({ currency: 'EUR', payments: Payments, unrelated: forbidden })
      .share({ checkout: (c: any) => ({ pay: (sum) => c.payments.charge(sum, c.currency) }) })
      .extend('checkout', (checkout) => ({ ...checkout, isExtended: true }));
    const { service, mocks }: any = isolate(new ModularContainerBuilder([shop]), 'checkout', { mock });
    mocks.payments.charge.resolves('ok');

    expect([await service.pay(5), service.isExtended]).to.eql(['ok', true]);
    expect(mocks.payments.charge.args).to.eql([[5, 'EUR']]);
  });

  it('builds anew what a container has built, and leaves the container as it was', () => {
    const c = new Container({ db: () => ({}), users: holding('db') }, { lockOnUse: true });
    const real = c['users'];
    const before = String(c);
    const [first, second] = [1, 2].map(() => isolate(c, 'users', { mock }));

    expect(first.service.args[0]).to.equal(first.mocks.db).and.not.equal(second.mocks.db);
    expect([c['users'] === real, String(c)]).to.eql([true, before]);
  });

  it('builds the real keys, among the same stand-ins', () => {
    const c = new Container({ rates: forbidden, pricing: holding('rates'), price: ref('pricing') });
    c['checkout'] = holding('pricing', 'rates');
    const { service, mocks } = isolate(c, 'checkout', { mock, real: ['price'] });

    expect(service.args[0].args[0]).to.equal(service.args[1]).and.equal(mocks.rates);
    expect(thrown(() => mocks.pricing, 'INVALID_ARGUMENT').message).to.include('"pricing" has no stand-in');
  });

  it('follows aliases and markers to the stand-ins', () => {
    const Mailer = contract('Mailer');
    const c = new Container({ db: forbidden, database: ref('db'), audit: forbidden, main: ref('users') });
    c.set(Mailer, forbidden).slot('audit').tag('hooks');
    c.extend('database', forbidden);
    c['users'] = holding('database', lazy(Mailer), tagged('hooks'), optional('db'), optional('none'));
    const { service, mocks } = isolate(c, 'main', { mock });
    const [db, mailer, [audit], ...rest] = service.args;

    expect([db, mailer(), audit, ...rest]).to.have.ordered.members([
      mocks.db,
      mocks.get(Mailer),
      mocks.audit,
      mocks.database,
      undefined,
    ]);
  });

  it('runs no factory for a fresh dependency, or for newInstance', () => {
    const c = new Container({ db: forbidden, users: (c) => [c['id'], c['id'], c.newInstance('db')] });
    c['id'] = c.factory(forbidden);
    const { service, mocks } = isolate(c, 'users', { mock });

    expect(service).to.have.ordered.members([mocks.id, mocks.id, mocks.db]);
  });

  it('keeps the rules of the real service from a stand-in', async () => {
    const c = new Container({ payments: Payments, checkout: holding('payments') });
    c.extend('payments', forbidden).slot('payments').mustSatisfy(forbidden).onDispose(forbidden).lock();
    extendByType(c, Payments, forbidden);
    const { service, mocks, dispose } = isolate(c, 'checkout', { mock });
    await dispose();

    expect(service.args[0]).to.equal(mocks.payments);
    expect(Object.keys(mocks.payments)).to.eql([]);
  });

  it('stands in for the classes that autowiring would supply', () => {
    const Pricing = holding(Payments);
    const Checkout = holding(Payments, Pricing);
    const c = new Container();
    autowire(c);
    c.slot(Payments).mustSatisfy(forbidden);
    const { service, mocks } = isolate(c, Checkout, { mock, real: [Pricing] });

    expect(service.args[0]).to.equal(service.args[1].args[0]).and.equal(mocks.get(Payments));
    expect(c.keys()).to.eql([]);
  });

  it("stands in for a fallback's services, and not for its values", () => {
    const parent = new Container({ db: forbidden, clock: () => 'real' }, { fallback: new Map([['port', 80]]) });
    parent['host'] = 'localhost';
    const c = new Container({ users: holding('db', 'clock', 'port', 'host') }, { fallback: parent });
    const { service, mocks } = isolate(c, 'users', { mock, real: ['clock'] });
    expect(service.args).to.have.ordered.members([mocks.db, 'real', 80, 'localhost']);
    thrown(() => isolate(c, 'db', { mock }), 'NOT_BUILDABLE');

    const foreign = new Container({ users: holding('db') }, { fallback: { has: () => true, get: forbidden } });
    const other = isolate(foreign, 'users', { mock });
    expect(other.service.args[0]).to.equal(other.mocks.db);
  });

  it('gives a class the stand-in for an async dependency at once, and a factory its promise', async () => {
    const c = new Container({
      db: async () => forbidden(),
      users: holding('db'),
      count: (c) => c['db'].then((db) => [db]),
    });
    const users = isolate(c, 'users', { mock });
    const count = isolate(c, 'count', { mock });

    expect(users.service.args[0]).to.equal(users.mocks.db);
    expect((await count.service)[0]).to.equal(count.mocks.db);
  });

  it('gives a promise for an async service, whose stand-ins can be set up meanwhile', async () => {
    const c = new Container({ db: forbidden, count: async (c) => (await nextTurn()) ?? c['db'].count() });
    const { service, mocks } = isolate(c, 'count', { mock });
    mocks.db.count.returns(3);

    expect(await service).to.equal(3);
  });

  it('gives a promise for a class that needs a real async service', async () => {
    const c = new Container({ db: async () => 'real', users: holding('db') });

    expect((await isolate(c, 'users', { mock, real: ['db'] }).service).args).to.eql(['real']);
  });

  it('builds a scoped service, with the values of a scope or with those that it is given', () => {
    const c = new Container();
    Object.assign(c, { session: c.scoped(forbidden), basket: c.scoped(holding('user', 'session')) });

    for (const { service, mocks } of [
      isolate(c.createScope({ user: 'ada' }), 'basket', { mock }),
      isolate(c, 'basket', { mock, values: { user: 'ada' } }),
    ]) {
      expect(service.args).to.have.ordered.members(['ada', mocks.session]);
    }
    thrown(() => isolate(c, 'basket', { mock }), 'SERVICE_NOT_FOUND');
  });

  it('uses the values as they are, if the restrictions take them', () => {
    const c = new Container({ port: 80, send: forbidden, app: holding('port', 'send') });
    c.slot('port').mustBeTypeOf('integer').lock();

    expect(isolate(c, 'app', { mock, values: { port: 81, send: forbidden } }).service.args).to.eql([81, forbidden]);
    thrown(() => isolate(c, 'app', { mock, values: { port: 'x' } }), 'TYPE_RESTRICTION');
  });

  it('disposes what it has built, and what the modules built as they were installed', async () => {
    const log: string[] = [];
    const closing = (name) => (c) => ({ held: name === 'users' && c['db'], dispose: () => void log.push(name) });
    const module = (c) =>
      void c
        .set('db', closing('db'))
        .set('users', c.scoped(closing('users')))
        .set('log', closing('log'))['log'];
    await isolate(new ModularContainerBuilder([module]), 'users', { mock, real: ['db'] })[Symbol.asyncDispose]();

    expect(log).to.eql(['users', 'db', 'log']);
  });

  it('disposes the real services if the build fails', async () => {
    const dispose = fn();
    const c = new Container({ db: () => ({ dispose }), users: (c) => c['db'].missing() });

    expect(() => isolate(c, 'users', { mock, real: ['db'] })).to.throw(TypeError);
    await nextTurn();
    expect(dispose.mock.calls).to.have.length(1);
  });

  it('reports a disposer that fails', async () => {
    const c = new Container({ db: () => ({ dispose: () => Promise.reject(new Error('busy')) }) });
    const { dispose } = isolate(c, 'db', { mock });

    expect(await dispose().catch((error) => error.errors[0].message)).to.equal('busy');
  });

  it('says what is wrong with its arguments', () => {
    const c = new Container({ db: forbidden, users: (c) => c['db'].find() });
    const refusal = (code, source, key, options?) => thrown(() => isolate(source, key, options), code).message;

    expect(refusal('SERVICE_NOT_FOUND', c, 'user', { mock })).to.include('Did you mean "users"');
    expect(refusal('SERVICE_NOT_FOUND', c, 'users', { mock, real: ['bd'] })).to.include('listed in real');
    expect(refusal('INVALID_ARGUMENT', c, 'users', { mock, real: 'db' })).to.include('a list of keys');
    expect(refusal('INVALID_ARGUMENT', c, 'users', { mock, reel: [] })).to.include('Did you mean "real"');
    expect(refusal('INVALID_ARGUMENT', c, 'users')).to.include('Pass jest.fn');
    expect(refusal('INVALID_ARGUMENT', c, 'users', { mock: fn() })).to.include('without calling it');
    expect(refusal('INVALID_ARGUMENT', c, 'users', { mock, values: { users: 1 } })).to.include('is to be real');
    expect(refusal('INVALID_ARGUMENT', {}, 'users', { mock })).to.include('takes a slotbox container');
    expect(refusal('READ_ONLY', readOnly(c), 'users', { mock })).to.include('a read-only view');
    expect(refusal('READ_ONLY', readOnly(c).createScope(), 'users', { mock })).to.include('a scope of');
    const slow = new ModularContainerBuilder([async () => {}]);
    expect(refusal('ASYNC_MODULE', slow, 'users', { mock })).to.include('isolate(await builder.buildAsync()');
  });
});

describe('a stand-in', () => {
  const setUp = (maker: any = fn) => {
    const c = new Container({ payments: Payments, mailer: forbidden, unread: forbidden });
    return isolate(c.set('shop', holding('payments', 'mailer')), 'shop', { mock: maker });
  };

  it('makes each method once, on first use', () => {
    const maker = fn(() => fn());
    const { mocks } = setUp(maker);
    expect(maker.mock.calls).to.have.length(0);

    for (const name of ['send', 'get', 'call', 'length', Symbol.dispose]) {
      expect(mocks.mailer[name]).to.equal(mocks.mailer[name]).and.have.property('mock');
    }
    expect(maker.mock.calls).to.have.length(5);
  });

  it('is no thenable, and no iterable', async () => {
    for (const standIn of Object.values<any>(setUp().mocks)) {
      expect(await standIn).to.equal(standIn);
      expect(['then' in standIn, Symbol.iterator in standIn, 'send' in standIn]).to.eql([false, false, true]);
    }
  });

  it('prints, and gains no method by that', () => {
    const { service, mocks } = setUp();

    expect(`${mocks.mailer} ${String(mocks.payments)}`).to.equal('[stand-in for mailer] [stand-in for payments]');
    expect(inspect(service.args)).to.equal('[ [stand-in for payments], [stand-in for mailer] ]');
    expect(inspect(mocks)).to.equal('{ payments: [stand-in for payments], mailer: [stand-in for mailer] }');
    expect(JSON.stringify(service.args)).to.equal('["[stand-in for payments]","[stand-in for mailer]"]');
    expect(() => expect(mocks.payments).to.equal(1)).to.throw('[stand-in for payments]');
    expect([...Object.keys(mocks.mailer), ...Object.keys(mocks.payments)]).to.eql([]);
  });

  it('is an instance of the class, none of whose code runs', () => {
    class Db {
      get url() {
        return forbidden();
      }
      set url(_url) {
        forbidden();
      }
      inspect() {}
      *[Symbol.iterator]() {}
    }
    const { db } = isolate(new Container({ db: Db, users: holding() }), 'users', { mock: fn }).mocks;
    db.url = 'fake';
    db[Symbol.iterator].mockReturnValue([1].values());

    expect([db instanceof Db, db.constructor, db.url, [...db], db.inspect()]).to.eql([
      true,
      Db,
      'fake',
      [1],
      undefined,
    ]);
  });

  it('for what a factory makes is a mock function too', () => {
    const { mailer } = setUp().mocks;
    mailer.mockReturnValue('sent');

    expect([mailer('ada'), mailer.mock.calls]).to.eql(['sent', [['ada']]]);
  });
});
