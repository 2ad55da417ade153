// The program that each runner tests, and what every runner must find. `kit` holds what differs between them.
const assert = require('node:assert/strict');
const { Container, defineModule, ModularContainerBuilder } = require('slotbox');
const { fork, isolate } = require('slotbox/testing');

class Payments {
  constructor() {
    throw new Error('The real payments were built.');
  }
  charge() {}
}

class Checkout {
  static inject = ['pricing', 'payments', 'notify'];
  constructor(pricing, payments, notify) {
    Object.assign(this, { pricing, payments, notify });
  }
  async pay(sum) {
    const receipt = await this.payments.charge(this.pricing.gross(sum));
    return this.notify(receipt);
  }
}

const builder = new ModularContainerBuilder([
  defineModule('shop').share({
    rate: 2,
    pricing: ({ rate }) => ({ gross: (sum) => sum * rate }),
    payments: Payments,
    notify: () => assert.fail('The real notify was built.'),
    checkout: Checkout,
  }),
]);

module.exports = function declareTests({ test, mock, returns, assertCalledWith, assertSame, failureOf, spyOn }) {
  test('isolate makes methods and functions with the mock of the runner', async () => {
    const { service, mocks } = isolate(builder, 'checkout', { mock, real: ['pricing'] });
    returns(mocks.payments.charge, Promise.resolve('receipt'));
    returns(mocks.notify, 'sent');

    assert.equal(await service.pay(5), 'sent');
    assertCalledWith(mocks.payments.charge, 10);
    assertCalledWith(mocks.notify, 'receipt');
  });

  test('matchers tell stand-ins apart, print them, and give them no methods', () => {
    const { service, mocks } = isolate(builder, 'checkout', { mock });
    const other = isolate(builder, 'checkout', { mock }).mocks;
    mocks.notify(service.payments, service.pricing);

    assertCalledWith(mocks.notify, mocks.payments, mocks.pricing);
    assertSame(service.payments, mocks.payments);
    for (const id of ['payments', 'pricing']) {
      for (const expected of [1, { other: 1 }, mocks.notify]) {
        assert.match(
          failureOf(() => assertSame(mocks[id], expected)),
          new RegExp(id, 'i'),
        );
      }
    }
    assert.ok(failureOf(() => assertSame(mocks.pricing, other.pricing)));
    assert.deepEqual([...Object.keys(mocks.payments), ...Object.keys(mocks.pricing)], []);
  });

  test('a fork shares what it keeps, and a closure gets its services after an await', async () => {
    const closed = [];
    const c = new Container({ db: async () => ({ dispose: () => closed.push('db') }), mailer: () => 'real', list: [] });
    c.extend('list', (list) => void list.push(1));
    c.signUp = async () => ({ db: await c.db, mailer: c.mailer, dispose: () => closed.push('signUp') });
    const t = fork(c, { mailer: 'fake' }, { keep: ['db'] });
    const { db, mailer } = await t.signUp;

    assert.deepEqual([mailer, db === (await c.db), t.list.length, c.list.length], ['fake', true, 1, 1]);
    await t.dispose();
    assert.equal(closed.join(), 'signUp');
  });

  const c = new Container({ send: () => () => 'real' });
  c.slot('send').lock();
  for (const name of ['send', 'get']) {
    test(`a spy on ${name} is refused, and so this test fails`, () => spyOn(c, name));
    test(`the test after the spy on ${name} passes`, () => assert.equal(c.get('send')(), 'real'));
  }
};
