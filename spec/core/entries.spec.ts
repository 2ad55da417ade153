import { EventEmitter } from 'node:events';
import { expect } from 'chai';
import { Container, contract } from 'slotbox';
import { counted, needing, thrown } from './support.js';

describe('an entry', () => {
  it('is read, tested, listed and deleted by index or by detached members', () => {
    const id = Symbol('id');
    const c = new Container({ a: 1, [id]: 2 });
    const { get, set, has, keys, delete: remove } = c;
    set('b.c', 3).set('d', 4);
    c['e'] = 5;

    expect([c['a'], c[id], get('b.c'), 'd' in c, has('b'), 'z' in c]).to.eql([1, 2, 3, true, false, false]);
    expect([remove('d'), remove('d'), delete c['e']]).to.eql([true, false, true]);
    expect(keys()).to.eql(['a', id, 'b.c']);
    expect(Object.keys(c)).to.eql(['a', 'b.c']);
    expect({ ...c }).to.eql({ a: 1, [id]: 2, 'b.c': 3 });
    expect(c).to.be.instanceOf(Container);
  });

  it('keeps its place when replaced, and goes last when defined again after a delete', () => {
    const c = new Container();
    c.slot('late');
    Object.assign(c, { a: 1, b: 1, late: 1 }, { a: 2 });
    delete c['b'];
    c['b'] = 2;
    expect(c.keys()).to.eql(['a', 'late', 'b']);
  });

  it('runs a factory once, on first read, with the container', () => {
    const c = new Container();
    const factory = counted((given) => ({ given, port: given['port'] }));
    c['server'] = factory;
    c['client'] = ({ server }) => ({ server });
    c['port'] = 80;

    expect(factory.calls).to.equal(0);
    expect(c['client'].server).to.equal(c['server']);
    expect([c['server'].given === c, c['server'].port, factory.calls]).to.eql([true, 80, 1]);
  });

  for (const value of [undefined, null, 0, false, '', NaN]) {
    it(`treats ${JSON.stringify(value) ?? value} (${typeof value}) as a value and a result like any other`, () => {
      const factory = counted(() => value);
      const c = new Container({ value, made: factory });
      expect([c['value'], c['value'], c['made'], c['made']]).to.eql([value, value, value, value]);
      expect([c.has('value'), factory.calls]).to.eql([true, 1]);
    });
  }

  it('builds a class from static inject, its own or inherited', () => {
    class Logger {}
    class Child extends needing('db', Logger) {}
    const c = new Container(
      new Map<any, any>([
        ['db', 'DB'],
        [Logger, Logger],
        ['child', Child],
      ]),
    );
    expect(c['child']).to.be.instanceOf(Child);
    expect(c['child'].args[0]).to.equal('DB');
    expect(c['child'].args[1]).to.equal(c.get(Logger));
  });

  it('takes built-in, frozen and ES5-style constructors for classes', () => {
    function withMethod() {}
    withMethod.prototype.greet = () => 'hi';
    function inheriting() {}
    inheriting.prototype = Object.create(EventEmitter.prototype);
    function Fields(this: any) {
      this.a = 1;
    }
    function Empty() {}
    function minified(this: any) {
      this.a = 1;
    }
    const frozen = Object.freeze(
      class {
        a = () => {
          return 1;
        };
      },
    );
    for (const Class of [Map, Date, EventEmitter, withMethod, inheriting, Fields, Empty, minified, frozen]) {
      expect(new Container({ Class })['Class'], Class.name).to.be.instanceOf(Class);
    }
  });

  it('takes other functions for factories, whatever their name', () => {
    function Capitalised(c) {
      return c['a'];
    }
    const bare = function (c) {
      return c['a'];
    };
    bare.prototype = Object.create(null);
    const factories = [
      Capitalised,
      bare,
      Object.freeze(function (c) {
        return c['a'];
      }),
      Capitalised.bind(null),
      {
        method(c) {
          return c['a'];
        },
      }.method,
    ];
    for (const factory of factories) expect(new Container({ a: 1, made: factory })['made']).to.equal(1);
  });

  it('stores generator functions and protected values as they are', () => {
    const c = new Container();
    const values = [
      function* () {
        yield 1;
      },
      async function* () {
        yield 1;
      },
    ];
    for (const value of values) expect(c.set('x', value)['x']).to.equal(value);
    for (const value of [() => 1, Map, Promise.resolve()]) expect(c.set('x', c.protect(value))['x']).to.equal(value);
  });

  it('can use one function under several lifetimes without marking it', () => {
    const c = new Container();
    const make = Object.freeze(() => ({}));
    Object.assign(c, { fresh: c.factory(make), shared: c.share(make), bare: make, kept: c.protect(make) });

    expect(c['fresh']).to.not.equal(c['fresh']);
    expect(c['shared']).to.equal(c['shared']).and.not.equal(c['bare']);
    expect(c.keys().map(c.raw)).to.eql([make, make, make, make]);
  });

  it('takes a list of dependencies beside a function or a class', () => {
    const c = new Container({ a: 1, b: 2 });
    c['sum'] = c.share((a, b) => a + b, ['a', 'b']);
    c['object'] = c.share(needing('a'), ['b']);
    expect([c['sum'], c['object'].args]).to.eql([3, [2]]);
  });

  it('can have a contract as its key', () => {
    const Mailer = contract('Mailer');
    const c = new Container().set(Mailer, () => 'smtp');
    expect([c.get(Mailer), c.has(contract('Mailer')), c.keys(), Object.keys(c)]).to.eql(['smtp', false, [Mailer], []]);
  });

  it('refuses what cannot be a definition, a list of dependencies or the values', () => {
    const c = new Container();
    expect(thrown(() => c.factory(1 as any), 'INVALID_ARGUMENT').message).to.include(
      'fresh service needs a factory or a class, not a number',
    );
    thrown(
      () =>
        c.share(function* () {
          yield 1;
        }),
      'INVALID_ARGUMENT',
    );
    expect(
      thrown(() => {
        c['x'] = class A {
          static inject = 'db';
        };
      }, 'INVALID_ARGUMENT').message,
    ).to.include('dependencies of A must be an array');
    for (const values of [null, [], 'a']) thrown(() => new Container(values as any), 'INVALID_ARGUMENT');
    expect(c.keys()).to.eql([]);
  });
});

describe('newInstance', () => {
  it('runs the definition and its extensions again, and leaves the shared service alone', () => {
    const c = new Container({ list: () => [] });
    c.extend('list', (list) => {
      list.push(1);
    });
    const shared = c['list'];
    expect(c.newInstance('list')).to.eql([1]).and.not.equal(shared);
    expect(c['list']).to.equal(shared).and.eql([1]);
  });

  it('refuses a value and an unknown key', () => {
    const c = new Container({ port: 80 });
    thrown(() => c.newInstance('port'), 'NOT_BUILDABLE');
    thrown(() => c.newInstance('nothing'), 'SERVICE_NOT_FOUND');
    thrown(() => c.raw('nothing'), 'SERVICE_NOT_FOUND');
  });
});

describe('register', () => {
  it('calls register, install or the function, then assigns the values', () => {
    const c = new Container();
    const provider = {
      name: 'p',
      register(given) {
        given['a'] = this.name;
        given['port'] = 80;
      },
    };
    c.register(provider, { port: 81 })
      .register({
        install(given) {
          given['b'] = 2;
        },
      })
      .register((given) => {
        given['c'] = 3;
      });
    expect({ ...c }).to.eql({ a: 'p', port: 81, b: 2, c: 3 });
  });

  it('refuses anything else, and a provider that it would have to wait for', () => {
    const c = new Container();
    expect(thrown(() => c.register(class Provider {} as any), 'INVALID_ARGUMENT').message).to.include('not a class');
    for (const provider of [{}, undefined, async () => {}])
      thrown(() => c.register(provider as any), 'INVALID_ARGUMENT');
  });
});
