import { expect } from 'chai';
import { Container, contract, readOnly, ref, SlotInstanceOfRestrictionViolationError } from 'slotbox';
import { extendByType, typeId } from 'slotbox/modules';
import { appOf, counted, fail, rejected, thrown } from './support.js';

class Base {
  log = [];
}
class Middle extends Base {}
class A extends Middle {
  speak() {}
}
class B {
  log = [];
  constructor(readonly inner?) {}
}

const note = (text) => (service) => {
  service.log.push(text);
};
const container = (values?): any => new Container(values);

describe('extension by type', () => {
  // A fresh class takes a shorter way from its second build on.
  for (const lifetime of ['share', 'factory']) {
    describe(`of a class defined with ${lifetime}`, () => {
      function extended(...extensions) {
        const c = container();
        c.a = c[lifetime](A);
        for (const [type, extension] of extensions) extendByType(c, type, extension);
        expect(c.a).to.deep.equal(c.a);
        return c.a;
      }

      it('goes by exact class, parent classes, then contracts, and first added first', () => {
        const { log } = extended(
          [contract('Logs', ['log']), note('own member')],
          [Base, note('base')],
          [A, note('a1')],
          [contract('Flies', ['fly']), note('no')],
          [B, note('no')],
          [Middle, note('middle')],
          [contract('Speaks', ['speak']), note('method')],
          [A, note('a2')],
          [contract('Busy', (x) => x.log.length > 0), note('predicate')],
        );

        expect(log).to.deep.equal(['a1', 'a2', 'base', 'middle', 'own member', 'method', 'predicate']);
      });

      it('leaves the old type for the new one', () => {
        const b = extended(
          [B, note('b')],
          [A, note('before')],
          [A, (a) => new B(a)],
          [A, note('after')],
          [Base, note('base')],
        );

        expect([b.log, b.inner.log]).to.deep.equal([['b'], ['before']]);
      });

      it('ends at a type that it has visited', () => {
        const second = extended([A, (a) => new B(a)], [A, note('a')], [B, () => new A()], [B, note('b')]);

        expect(second).to.be.instanceOf(A).and.deep.include({ log: [] });
      });

      it('goes on with another object of the same type, and runs no callback twice for a subclass', () => {
        class Loud extends A {}
        const makeLoud = counted(() => new Loud());

        expect(extended([A, () => new A()], [A, makeLoud], [A, note('rest')], [Loud, note('loud')]).log).to.deep.equal([
          'loud',
          'rest',
        ]);
        expect(makeLoud.calls).to.equal(lifetime === 'share' ? 1 : 3);
      });

      it('ends at null', () => {
        expect(extended([A, () => null], [A, fail])).to.equal(null);
      });

      it('does not repeat for an alias, a factory that passes the object on, or the object assigned again', () => {
        const c = container({ alias: ref('a'), passed: (c) => c.a });
        c.a = c[lifetime](A);
        extendByType(c, A, note('once'));
        c.again = c.a;

        expect([c.alias, c.alias, c.passed, c.again, c.a].map(({ log }) => log)).to.deep.equal(Array(5).fill(['once']));
      });
    });
  }

  it('goes by the object that a fresh class gives, whatever its constructor returns', () => {
    const single = new A();
    class Single extends A {
      constructor() {
        super();
        return single;
      }
    }
    class Other extends A {
      constructor() {
        super();
        return new B() as any;
      }
    }
    const c = container();
    Object.assign(c, { single: c.factory(Single), other: c.factory(Other), locked: c.factory(A) });
    c.slot('locked').lock();
    extendByType(c, A, note('a'));
    extendByType(c, B, note('b'));

    for (let read = 0; read < 3; read++)
      expect([c.single.log, c.other.log, c.locked.log]).to.deep.equal([['a'], ['b'], []]);
  });

  it('comes after the extensions by id, gets the container, and sees settled values', async () => {
    const c = container({ a: async () => new A(), text: 'type' });
    extendByType(c, A, (a, c) => {
      a.log.push(c.text);
    });
    c.extend('a', note('id'));

    expect((await c.a).log).to.deep.equal(['id', 'type']);
  });

  it('leaves primitives alone, and builds nothing', () => {
    const make = counted();
    const c = container({ n: 1, text: () => 'a', nothing: null, make });
    extendByType(
      c,
      contract('Anything', () => true),
      fail,
    );

    expect([c.n, c.text, c.nothing, make.calls]).to.deep.equal([1, 'a', null, 0]);
  });

  it('reaches services that are built already, once for each callback', () => {
    const c = container({ a: A, fresh: (c) => c.a });
    c.f = c.factory(A);
    const [a] = [c.a, c.f, c.f, c.fresh];
    extendByType(c, A, note(1));
    expect(c.f.log).to.deep.equal([1]);
    extendByType(c, A, note(2));
    c.extend('a', note('id'));

    expect([a.log, c.f.log, c.newInstance('a').log]).to.deep.equal([
      [1, 2, 'id'],
      [1, 2],
      ['id', 1, 2],
    ]);
  });

  it('gives two keys of one object the same replacement', () => {
    const given = Object.freeze(new A());
    const c = container({ one: given, two: given });
    extendByType(c, A, (a) => new B(a));

    expect(c.one).to.be.instanceOf(B).and.equal(c.two);
  });

  it('extends an object once in each container that holds it, and leaves no property on it', () => {
    const given = new A();
    for (const name of ['first', 'second']) {
      const c = container({ one: given, two: given });
      extendByType(c, A, note(name));
      expect(c.one).to.equal(c.two);
    }

    expect([given.log, Reflect.ownKeys(given)]).to.deep.equal([['first', 'second'], ['log']]);
  });

  it('is judged by restrictions, also when it changes a value in place', () => {
    const c = container({ a: A, given: new B() });
    c.slot('a').mustBeInstanceOf(A);
    c.slot('given').mustSatisfy((b) => b.log.length === 0);
    extendByType(c, A, () => ({}));
    extendByType(c, B, note('x'));

    expect(() => c.a).to.throw(SlotInstanceOfRestrictionViolationError);
    expect(() => c.given).to.throw('"given"');
    expect(() => c.given).to.throw('"given"');
  });

  it('changes nothing when a built service refuses it', () => {
    const c = container({ open: A, strict: A, later: A });
    const { open } = c;
    c.slot('strict').mustBeInstanceOf(A).get();

    expect(() => extendByType(c, A, () => new B())).to.throw(SlotInstanceOfRestrictionViolationError);
    expect([c.open === open, c.later instanceof A]).to.deep.equal([true, true]);
  });

  it('leaves alone a slot that was locked earlier, by any way to it', () => {
    const c = container({
      built: A,
      unbuilt: A,
      later: A,
      alias: ref('built'),
      passed: (c) => c.unbuilt,
      early: (c) => c.built,
    });
    c.slot('built').lock().get();
    c.slot('unbuilt').lock();
    void c.early;
    extendByType(c, A, note('x'));
    c.slot('later').lock();

    expect([c.passed, c.alias, c.early, c.later].map(({ log }) => log)).to.deep.equal([[], [], [], ['x']]);
  });

  it("applies in scopes, and a scope's own stays there", () => {
    const c = container({ shared: A });
    Object.assign(c, { fresh: c.factory(A), each: c.scoped(A) });
    const scope = c.createScope({ own: A });
    extendByType(scope, A, note('scope'));
    void scope.fresh;
    extendByType(c, A, note('root'));

    expect([scope.own, scope.each, scope.fresh].map(({ log }) => log)).to.deep.equal(Array(3).fill(['scope', 'root']));
    expect([scope.shared, c.fresh, c.createScope().each].map(({ log }) => log)).to.deep.equal(Array(3).fill(['root']));
  });

  it('gives callbacks the scope that asks for a fresh service, however often the root has built it', () => {
    const c = container({ user: 'nobody' });
    c.fresh = c.factory(A);
    extendByType(c, A, (a, c) => {
      a.log.push(c.user);
    });
    const extending = c.createScope();
    extendByType(extending, A, note('scope'));

    expect([c, c, c.createScope({ user: 'Ada' }), extending].map(({ fresh }) => fresh.log)).to.deep.equal([
      ['nobody'],
      ['nobody'],
      ['Ada'],
      ['nobody', 'scope'],
    ]);
  });

  it("does not reach a parent's service from a scope", () => {
    const c = container({ a: A });
    const scope: any = readOnly(c).createScope({ mine: (c) => c.a });
    extendByType(scope, A, note('scope'));

    expect(scope.mine.log).to.deep.equal([]);
  });

  it('has both the replacement and the original disposed', async () => {
    const dispose = counted();
    const c = container({ a: () => Object.assign(new A(), { dispose }) });
    extendByType(c, A, () => ({ dispose }));
    void c.a;
    await c.dispose();

    expect(dispose.calls).to.equal(2);
  });

  it('refuses a primitive or a promise as the result, with the path', () => {
    for (const [extension, advice] of [
      [(a) => a.log.push(1), 'braces'],
      [() => Promise.reject(new Error('late')), 'cannot be async'],
    ] as any) {
      const c = container({ a: A, user: (c) => c.a });
      extendByType(c, A, extension);

      expect(thrown(() => c.user, 'INVALID_EXTENSION').message)
        .to.contain('type A turned "a"')
        .and.contain(advice)
        .and.contain('user -> a');
    }
  });

  it('refuses what it cannot use', () => {
    const c = container();
    const misuses: any = [
      [{}, A, fail],
      [c, 'a', fail],
      [c, contract('Shapeless'), fail],
      [c, A, 1],
      [c, A, async () => {}],
    ];

    for (const [target, type, extension] of misuses)
      thrown(() => extendByType(target, type, extension), 'INVALID_ARGUMENT');
    thrown(() => typeId(undefined), 'INVALID_ARGUMENT');
    thrown(() => extendByType(readOnly(c) as any, A, fail), 'READ_ONLY');
  });
});

describe('typeId in extensions()', () => {
  const extending = (text) => ({ extensions: () => ({ [typeId(Base)]: note(text) }) });

  it("applies in module order, and is stopped only by an earlier module's lock", async () => {
    const core = { services: () => ({ locked: A, open: A }), locks: ['locked'], ...extending('core') };
    for (const install of [() => {}, (c) => [c.locked, c.open]]) {
      const c = await appOf(extending('before'), core, { install, ...extending('after') }).boot();

      expect([c.locked.log, c.open.log]).to.deep.equal([
        ['before', 'core'],
        ['before', 'core', 'after'],
      ]);
    }
  });

  it('works in a provider, and skips an override', async () => {
    const provider = {
      getFactories: () => ({ a: A, b: A }),
      getExtensions: () => ({
        [typeId(A)]: (_c, a) => {
          a.log.push('x');
        },
      }),
    };
    const c = await appOf(provider).override('b', A).boot();

    expect([c.a.log, c.b.log]).to.deep.equal([['x'], []]);
  });

  it('fails the module whose extension is async', async () => {
    await rejected(appOf({ extensions: () => ({ async [typeId(A)]() {} }) }).boot(), 'MODULE_FAILED');
  });
});
