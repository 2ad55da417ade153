import { expect } from 'chai';
import { Container, lazy, optional, readOnly, tagged } from 'slotbox';
import { needing, thrown } from './support.js';

describe('a read-only view', () => {
  it('reads what the container has, now and later', async () => {
    const c = new Container({ a: () => ({}) });
    const view = readOnly(c);
    c['b'] = async () => 2;
    expect(view['a']).to.equal(c['a']).and.not.equal(view.newInstance('a'));
    expect([await view.getAsync('b'), view.keys(), 'b' in view]).to.eql([2, ['a', 'b'], true]);
  });

  it('refuses every change', () => {
    const c = new Container({ a: 1 });
    const view: any = readOnly(c);
    const changes = [
      () => {
        view['b'] = 1;
      },
      () => delete view['a'],
      () => view.set('a', 2),
      () => view.delete('a'),
      () => view.slot('a'),
      () => view.extend('a', () => 2),
      () => view.register(() => {}),
      () => view.dispose(),
      () => view[Symbol.asyncDispose](),
      () => Object.defineProperty(view, 'a', { get: () => 2 }),
    ];
    for (const change of changes) thrown(change, 'READ_ONLY');
    expect({ ...c }).to.eql({ a: 1 });
  });

  it('shows only its keys, though their services may need others', () => {
    const c = new Container({ secret: 's', mailer: needing('secret') });
    c.slot('secret').tag('x').lock();
    const view: any = readOnly(c, ['mailer']);
    expect([
      view['mailer'].args,
      view.keys(),
      view.has('secret'),
      view.get(tagged('x')),
      view.get(optional('secret')),
    ]).to.eql([['s'], ['mailer'], false, [], undefined]);
    for (const read of [
      () => view['secret'],
      view.get(lazy('secret')),
      () => view.raw('secret'),
      () => readOnly(view, ['secret'])['secret'],
      () => readOnly(view)['secret'],
    ]) {
      thrown(read, 'SERVICE_NOT_FOUND');
    }
    expect(thrown(() => view['secrt']).message + String(view)).to.not.include('secret');
  });

  it('stands in for the container where a service is the container', async () => {
    const c = new Container({
      self: (given) => given,
      other: new Container(),
      later: async () => c,
      laterView: async (given) => given,
    });
    Object.assign(c, { value: c, fresh: c.factory(() => c), linked: c.factory((self) => self, ['self']) });
    for (const id of ['self', 'value', 'linked', 'linked']) c.get(id);
    const view: any = readOnly(c);
    for (const reader of [view, view.createScope()]) {
      const seen = [
        reader['self'],
        reader['value'],
        reader['fresh'],
        reader['linked'],
        reader.raw('value'),
        reader.newInstance('self'),
      ];
      seen.push(await reader.getAsync('later'), await reader.getAsync('laterView'));
      expect(seen.map((service) => service === view)).to.eql(seen.map(() => true));
    }
    expect(view['other']).to.equal(c['other']);
  });

  it("stands in for an async factory's container too", async () => {
    const c = new Container({
      setUp: async (given) => {
        given['leaked'] = given;
      },
    });
    await c['setUp'];
    const view = readOnly(c);
    expect([view['leaked'] === view, view['leaked'] === view]).to.eql([true, true]);
  });

  it('gives nothing away to a Proxy that listens for the keys we use', () => {
    const heard: any[] = [];
    thrown(() => readOnly(new Proxy({}, { has: (_, key) => Boolean(heard.push(key)) }) as any), 'INVALID_ARGUMENT');
    const seal = readOnly(new Container())[heard[0]];
    expect([Reflect.ownKeys(seal), Reflect.ownKeys(Object.getPrototypeOf(seal))]).to.eql([[], ['constructor']]);
  });

  it('refuses what is no container or no list of keys', () => {
    const given = {
      'not an object.': {},
      'Await it': Promise.resolve(),
      'installed twice': { createScope() {} },
      'builder.build()': { build() {} },
      'boot() gives': { boot() {}, report() {} },
    };
    for (const [advice, value] of Object.entries(given))
      expect(thrown(() => readOnly(value as any), 'INVALID_ARGUMENT').message).to.include(advice);
    for (const keys of ['logger', 1, null]) thrown(() => readOnly(new Container(), keys as any), 'INVALID_ARGUMENT');
    thrown(() => readOnly(new Container(), [undefined as any]), 'INVALID_KEY');
  });
});

describe('a scope of a view', () => {
  it("sees only what the view sees, while the host's services see the rest and its values", () => {
    const c = new Container({ secret: 's' });
    c.slot('secret').tag('hidden');
    c['session'] = c.scoped(needing('secret', 'request'));
    const scope = readOnly(c, ['session']).createScope({ request: 'r' });
    Object.assign(scope, {
      spy: (given) => given['secret'],
      freshSpy: scope.factory(needing('secret')),
      asyncSpy: async (given) => given.has('secret'),
    });

    expect([scope['session'].args, scope.slot('secret').tags]).to.eql([['s', 'r'], []]);
    for (const reader of [scope, scope.createScope()]) {
      for (const id of ['secret', 'spy', 'freshSpy']) thrown(() => reader[id], 'SERVICE_NOT_FOUND');
    }
    thrown(() => scope.extend('secret', (secret) => secret), 'SERVICE_NOT_FOUND');
    thrown(() => scope.slot('secret').get(), 'SERVICE_NOT_FOUND');
    return scope['asyncSpy'].then((sees) => expect(sees).to.equal(false));
  });

  it("stands in for what the host's services see of it", () => {
    const c = new Container({ secret: 's' });
    c['self'] = c.scoped((given) => given);
    const scope = readOnly(c, ['self']).createScope();
    expect(scope['self']).to.equal(scope);
  });

  it('can extend a scoped service that needs hidden keys, without seeing them', () => {
    const c = new Container({ secret: 's' });
    c['session'] = c.scoped(needing('secret'));
    const scope = readOnly(c, ['session']).createScope();
    scope.extend('session', (session, given) => ({ args: session.args, sees: given.has('secret') }));
    expect(scope['session']).to.eql({ args: ['s'], sees: false });
  });
});
