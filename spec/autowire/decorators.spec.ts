import { expect } from 'chai';
import { Container } from 'slotbox';
import { Inject, Named, Prototype, Scope, Singleton } from 'slotbox/autowire';
import { Salt, thrown, tick, wired } from './support.js';

// toolchains.spec.ts covers what every compiler must get right. These use the standard decorators of the spec runner.
describe('decorators', () => {
  it('reach private members, and keep those of a subclass apart', () => {
    class Base {
      @Inject('a') #value;
      @Inject() #b;
      seen;
      @Inject('b') #note(value) {
        this.seen = value;
      }
      get base() {
        return [this.#value, this.#b, typeof this.#note];
      }
    }
    class Sub extends Base {
      @Inject('b') #value;
      get sub() {
        return this.#value;
      }
    }
    const sub = wired({ a: 1, b: 2 }).c.get(Sub);
    expect([sub.base, sub.sub, sub.seen]).to.deep.equal([[1, 2, 'function'], 2, 2]);
  });

  it('call an overridden method once, and match its parameters by name', () => {
    class Base {
      log: any[] = [];
      @Inject() start(port) {
        this.log.push(['base', port]);
      }
    }
    class Sub extends Base {
      override start(host) {
        this.log.push(['sub', host]);
      }
    }
    expect(wired({ port: 80, host: 'a' }).c.get(Sub).log).to.deep.equal([['sub', 'a']]);
  });

  it('mix with static inject, where the nearest class wins', () => {
    @Inject('a')
    class First {
      constructor(public value) {}
    }
    class Second extends First {
      static inject = ['b'];
    }
    @Singleton
    class Third extends Second {}
    const c = new Container({ a: 1, b: 2, first: First, second: Second, third: Third });
    expect([c.first.value, c.second.value, c.third.value]).to.deep.equal([1, 2, 2]);
  });

  it('yield to rules', () => {
    @Prototype
    class Pan {
      @Inject('missing') oil;
      heat;
      @Inject('missing', Salt) warm(degrees, salt) {
        this.heat = [degrees, salt];
      }
    }
    const { c, rule } = wired();
    rule(Pan, { properties: { oil: 'olive' }, calls: [['warm', [180]]], lifetime: 'shared' });
    expect(c.get(Pan))
      .to.equal(c.get(Pan))
      .and.deep.include({ oil: 'olive', heat: [180, new Salt()] });
  });

  it('inject the settled values of async services, and wait for an async method', async () => {
    class Repo {
      @Inject('db') db;
      ready = false;
      @Inject() async open() {
        await tick();
        this.ready = true;
      }
    }
    expect(await wired({ db: async () => 'db' }).c.getAsync(Repo)).to.include({ db: 'db', ready: true });
  });

  it('pass no undefined in a plain container either', () => {
    @Inject('a')
    class Short {
      constructor(
        public a,
        public b,
      ) {}
    }
    expect(thrown(() => new Container({ a: 1, short: Short }).short, 'UNRESOLVED_PARAMETER').message).to.include(
      'parameter 2 of Short',
    );
  });

  it('refuse a place where they could do nothing', () => {
    const [AnyInject, AnySingleton]: any[] = [Inject, Singleton];
    const misuses = {
      'static member': () =>
        class A {
          @Inject('a') static a;
        },
      getter: () =>
        class A {
          @Inject('a') get a() {
            return 1;
          }
        },
      'one key': () =>
        class A {
          @Inject('a', 'b') a;
        },
      'cannot go on a class': () => {
        @Named('a')
        class A {}
        return A;
      },
      'goes on a class': () =>
        class A {
          @AnySingleton a;
        },
      'needs its parentheses': () =>
        class A {
          @AnyInject a;
        },
      'takes no parentheses': () => {
        @AnySingleton()
        class A {}
        return A;
      },
      'TypeScript 5.2': () => Inject('a')(undefined, { kind: 'field', name: 'a' } as any),
    };
    for (const [words, misuse] of Object.entries(misuses))
      expect(thrown(misuse, 'INVALID_DECORATOR').message).to.include(words);
    thrown(() => AnyInject(Salt.prototype, 'legacy'), 'INVALID_DECORATOR');
    thrown(() => Inject('a')(Salt, 'legacyStatic'), 'INVALID_DECORATOR');
  });

  it('refuse a bad key or lifetime', () => {
    expect(thrown(() => Inject(undefined as any), 'INVALID_KEY').message).to.include('circular import');
    expect(thrown(() => Scope('singelton' as any), 'INVALID_ARGUMENT').message).to.include('Did you mean "singleton"?');
  });
});
