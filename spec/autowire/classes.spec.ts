import { EventEmitter } from 'node:events';
import { expect } from 'chai';
import { Container, contract, lazy, optional, readOnly, ref } from 'slotbox';
import { autowire, ContainerAware, defaultContainer, parameterNames } from 'slotbox/autowire';
import { counted, Dog, Food, needing, Pork, Salt, thrown, wired } from './support.js';

describe('an autowired container', () => {
  it('builds a class that was never assigned with its graph, then shares it', () => {
    const { c } = wired({ name: 'Rex', cut: 'chops' });
    c.set(Food, Pork);
    expect(c.has(Dog)).to.equal(false);
    expect(c.get(Dog)).to.deep.equal(new Dog('Rex', new Pork('chops')));
    expect(c.get(Dog)).to.equal(c.get(Dog));
    expect(c.has(Dog)).to.equal(true);
  });

  it('leaves no trace of a failed build', () => {
    const { c } = wired();
    thrown(() => c.get(Pork), 'UNRESOLVED_PARAMETER');
    expect(c.keys()).to.deep.equal([]);
    c.cut = 'belly';
    expect(c.get(Pork).cut).to.equal('belly');
  });

  it('swaps a class everywhere it is asked for', () => {
    class Pepper {}
    const { c, make, call } = wired();
    c.set(Salt, Pepper);
    const direct = Object.assign((salt) => salt, { inject: [Salt] });
    for (const got of [c.get(Salt), c.get(needing(Salt)).args[0], make(Salt), call(direct)])
      expect(got).to.be.instanceOf(Pepper);
  });

  it('prefers the fallback to building', () => {
    const salt = new Salt();
    expect(wired({}, { fallback: new Map([[Salt, salt]]) }).c.get(Salt)).to.equal(salt);
  });

  it('never builds a built-in class, a contract or an id', () => {
    const { c } = wired();
    for (const type of [
      Object,
      String,
      Number,
      Boolean,
      Function,
      Array,
      Symbol,
      BigInt,
      Promise,
      Map,
      Date,
      URL,
      AbortController,
    ]) {
      expect(thrown(() => c.get(needing(type)), 'SERVICE_NOT_FOUND').message, type.name).to.include(
        'never builds a built-in',
      );
    }
    thrown(() => c.get(contract('Mailer')), 'SERVICE_NOT_FOUND');
    thrown(() => c.get('salt'), 'SERVICE_NOT_FOUND');
    expect(c.keys()).to.deep.equal([]);
  });

  it('builds an assigned built-in, and subclasses of built-ins, with no arguments', () => {
    const { c } = wired({ now: Date, bus: EventEmitter });
    expect(c.now.getTime()).to.be.above(0);
    expect(c.bus).to.be.instanceOf(EventEmitter);
    for (const Base of [Map, Error, EventEmitter] as any[]) expect(c.get(class extends Base {})).to.be.instanceOf(Base);
  });

  it('reports a cycle with its loop, and lets lazy break it', () => {
    class Hen {
      static inject: any[] = [ref(() => Egg)];
    }
    class Egg {
      static inject = [Hen];
    }
    const { c } = wired();
    expect(thrown(() => c.get(Hen), 'CIRCULAR_DEPENDENCY').path).to.deep.equal([Hen, Egg, Hen]);
    const Late = needing(lazy(Salt));
    expect(c.get(Late).args[0]()).to.equal(c.get(Salt));
  });

  it('does not build for optional', () => {
    expect(wired().c.get(optional(Salt))).to.equal(undefined);
  });

  it('leaves a spelled-out list of dependencies alone', () => {
    const { c, rule, make } = wired({ cut: 'chops', seasoning: 'sage', other: 'ribs' });
    rule(Pork, { args: ['belly'], lifetime: 'fresh' });
    c.pork = c.share(Pork, ['other']);
    expect(c.pork).to.equal(c.pork).and.deep.equal(new Pork('ribs'));
    expect(make('pork', { properties: { fresh: true } })).to.include({ cut: 'ribs', seasoning: 'none', fresh: true });
  });

  it('analyses each class once, for all containers', () => {
    const reader = counted(parameterNames);
    class Ham {
      constructor(public cut) {}
    }
    for (const cut of ['a', 'b']) {
      const c = new Container({ cut });
      const wiring = autowire(c, { parameterNames: reader });
      expect([c.get(Ham).cut, c.newInstance(Ham).cut, wiring.make(Ham, { args: { cut: 'c' } }).cut]).to.deep.equal([
        cut,
        cut,
        'c',
      ]);
    }
    expect(reader.calls).to.equal(1);
  });
});

describe('the slot of an autowired class', () => {
  it('can be locked', () => {
    const { c } = wired();
    c.slot(Salt).lock();
    thrown(() => c.set(Salt, Food), 'SLOT_LOCKED');
    expect(c.get(Salt)).to.be.instanceOf(Salt);
  });

  it('can be restricted and extended', () => {
    const { c, make } = wired({ cut: 'chops' });
    c.slot(Salt).mustBeInstanceOf(Food);
    thrown(() => c.get(Salt), 'INSTANCE_RESTRICTION');
    c.extend(Pork, (pork) => {
      pork.cut += '!';
    });
    expect([c.get(Pork).cut, make(Pork).cut]).to.deep.equal(['chops!', 'chops!']);
  });

  it('is shared by scopes, unless it is scoped', () => {
    const { c, rule } = wired({ cut: 'root' });
    const [one, two] = [c.createScope({ cut: 'one' }), c.createScope({ cut: 'two' })];
    expect(one.get(Pork)).to.equal(two.get(Pork)).and.include({ cut: 'root' });
    class Meal {
      constructor(public cut) {}
    }
    rule(Meal, { lifetime: 'scoped' });
    expect([one.get(Meal).cut, two.get(Meal).cut]).to.deep.equal(['one', 'two']);
    thrown(() => c.get(Meal), 'SCOPE_REQUIRED');
  });

  it('waits for async dependencies', async () => {
    const { c } = wired({ cut: async () => 'chops', seasoning: async () => 'sage' });
    thrown(() => c.get(Pork), 'ASYNC_DEPENDENCY');
    expect(await c.getAsync(Pork)).to.deep.equal(new Pork('chops', 'sage'));
  });

  it('is disposed before its dependencies, and what was made is not', async () => {
    const log: string[] = [];
    class Db {
      dispose() {
        log.push('db');
      }
    }
    class Repo extends needing(Db) {
      dispose() {
        log.push('repo');
      }
    }
    const { c, make } = wired();
    make(Repo, { deep: true });
    c.get(Repo);
    await c.dispose();
    expect(log).to.deep.equal(['repo', 'db']);
    thrown(() => make(Db), 'DISPOSED');
  });
});

describe('a class with setContainer', () => {
  class Aware {
    container;
    setContainer(container) {
      this.container = container;
    }
  }

  it('is given the container or scope that builds it', () => {
    const { c, make } = wired();
    c.fresh = c.factory(Aware);
    const scope = c.createScope();
    for (const aware of [scope.get(Aware), make(Aware), make(Aware, { deep: true }), c.fresh, c.fresh])
      expect(aware.container).to.equal(c);
    expect(scope.fresh.container).to.equal(scope);
    expect(c.get(Aware) instanceof ContainerAware).to.equal(true);
  });

  it('may have it as a field', () => {
    class Arrow {
      container;
      setContainer = (container) => {
        this.container = container;
      };
    }
    const { c } = wired();
    expect(c.get(Arrow).container).to.equal(c);
  });
});

describe('autowire', () => {
  it('gives the same wiring twice, and keeps a reader that either call passed', () => {
    const c = new Container({ cut: 'chops', pork: Pork });
    const wiring = autowire(c);
    thrown(() => c.pork, 'UNRESOLVED_PARAMETER');
    expect(autowire(c, { parameterNames })).to.equal(wiring).and.equal(autowire(c));
    expect(c.pork.cut).to.equal('chops');
  });

  it("on a scope keeps what it builds there, and follows the parent's rules", () => {
    const { c, rule } = wired();
    rule(Pork, { args: { seasoning: 'sage' } });
    const scope = c.createScope({ cut: 'ribs' });
    autowire(scope).rule(Salt, { properties: { fine: true } });
    expect(scope.get(Pork)).to.deep.equal(new Pork('ribs', 'sage'));
    expect(c.has(Pork)).to.equal(false);
    expect([scope.get(Salt).fine, c.get(Salt).fine]).to.deep.equal([true, undefined]);
  });

  it('refuses bad arguments', () => {
    const c = new Container();
    thrown(() => autowire(new Map()), 'INVALID_ARGUMENT');
    thrown(() => autowire(readOnly(c)), 'READ_ONLY');
    thrown(() => autowire(c, { parameterNames: true } as any), 'INVALID_ARGUMENT');
    expect(thrown(() => autowire(c, { parameterName: parameterNames } as any)).message).to.include(
      'Did you mean "parameterNames"?',
    );
    thrown(() => c.get(Salt), 'SERVICE_NOT_FOUND');
  });
});

describe('defaultContainer', () => {
  it('is one autowiring container until it is disposed', async () => {
    const first = defaultContainer();
    expect(first.get(Salt)).to.equal(defaultContainer().get(Salt));
    await first.dispose();
    expect(defaultContainer().has(Salt)).to.equal(false);
    expect(defaultContainer().get(Salt)).to.be.instanceOf(Salt);
  });
});
