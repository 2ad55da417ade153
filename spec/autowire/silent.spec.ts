import 'reflect-metadata';
import vm from 'node:vm';
import { expect } from 'chai';
import { Container, readOnly } from 'slotbox';
import { autowire, foreignTokens, Inject, parameterNames } from 'slotbox/autowire';
import { validate } from 'slotbox/inspect';
import { fork } from 'slotbox/testing';
import { needing, thrown } from './support.js';
import { useWarnings } from './warnings.js';

function autowired(values?, options?): any {
  const c = new Container(values);
  autowire(c, options);
  return c;
}

function typed(type, ...types) {
  Reflect.defineMetadata('design:paramtypes', types, type);
  return type;
}

describe('the source of a subclass', () => {
  class Base {
    constructor(readonly db) {}
  }
  const subclass = (body) => vm.runInThisContext(`(Base) => class Child extends Base { ${body} }`)(Base);

  it('does not seem to have a constructor where it only speaks of one', () => {
    for (const body of [
      '/* constructor() {} */',
      '// constructor() {}\n',
      'note = "constructor() {";',
      'note = `${`constructor(`} }`;',
      'pattern = /constructor(["{])/;',
      'half = 1 / 2; /* constructor() */ third = 1 / 3;',
      'Inner = class { constructor() {} };',
      'copy() { return new this.constructor(); }',
      'static constructor() {}',
      'constructor(...all) { super( /* as given */ ...all); }',
    ]) {
      thrown(() => autowired().get(subclass(body)), 'UNRESOLVED_PARAMETER');
    }
  });

  it('does not seem to pass its arguments on where it only speaks of that', () => {
    for (const body of [
      'constructor() { super(1); /* not super(...args) */ }',
      'url = "http://a"; constructor /* none */ () { super(1); }',
      '"constructor"() { super(1); }',
      'constructor() { super(1); } Inner = class extends Map { constructor(...all) { super(...all); } };',
    ]) {
      expect(autowired().get(subclass(body)).db, body).to.equal(1);
    }
  });
});

describe('an inherited list', () => {
  class Log {}
  class FileLog extends Log {}
  class Store {}

  function family(list, baseTypes, ownTypes) {
    const Base = typed(Object.assign(class {}, { inject: list }), ...baseTypes);
    return typed(
      class extends Base {
        args;
        constructor(a, b = 'default') {
          super();
          this.args = [a, b];
        }
      },
      ...ownTypes,
    );
  }

  it("gives way to the subclass's own types where they contradict it", () => {
    for (const [list, baseTypes] of [
      [[Log], []],
      [['log'], [Log]],
    ]) {
      const c = autowired({ log: Log });
      const { args } = c.get(family(list, baseTypes, [Store, Log]));
      expect(args).to.have.ordered.members([c.get(Store), c.get(Log)]);
    }
  });

  it('is not put into a parameter that has become a primitive', () => {
    thrown(() => autowired().get(family([Log], [Log], [String, Log])), 'UNRESOLVED_PARAMETER');
  });

  it('holds where the types agree with it or say nothing', () => {
    for (const own of [Log, Object]) {
      const c = autowired({ log: FileLog });
      expect(c.get(family(['log'], [Log], [own])).args[0]).to.equal(c.log);
    }
  });

  it('gives a parameter of a subclass of the listed class that subclass, unless the listed one is assigned', () => {
    const Narrow = family([Log], [Log], [FileLog]);
    const c = autowired();
    c.get(Log);
    expect(c.get(Narrow).args[0]).to.equal(c.get(FileLog));
    const bound = autowired().set(Log, FileLog);
    expect(bound.get(Narrow).args[0]).to.equal(bound.get(Log));
  });
});

describe('an autowired scope', () => {
  const Api = needing('url');
  const App = needing(Api);

  it('builds a class from its own values, whenever a parent reads the class', () => {
    for (const moment of [0, 1, 2, 3, 4]) {
      const c = autowired({ url: 'root' });
      const [middle, tenant] = ((scope) => [scope, scope.createScope()])(c.createScope({ url: 'middle' }));
      const steps = [() => autowire(middle), () => autowire(tenant), () => tenant.set('url', 'tenant')];
      if (moment < 4) steps.splice(moment, 0, () => c.get(App));
      for (const step of steps) step();

      const urls = [middle, tenant, c].map((each) => each.get(App).args[0].args[0]);
      expect(urls, `read at ${moment}`).to.deep.equal(['middle', 'tenant', 'root']);
    }
  });

  it('gains no key from a look at its parent, and none that its view hides', () => {
    const c = autowired({ url: 'root', app: App });
    const tenant = c.createScope();
    const guest = readOnly(c, []).createScope();
    for (const scope of [tenant, guest]) autowire(scope);
    validate(c);
    expect(tenant.keys()).to.deep.equal(['url', 'app']);
    c.get('app');
    expect(guest.keys()).to.deep.equal([]);
  });
});

describe('a locked class', () => {
  const warnings = useWarnings();

  class Mailer {
    constructor(readonly host = 'default') {}
  }

  it('is built as before when parameterNames is turned on, and a class that is locked afterwards is not', () => {
    for (const isAutowired of [false, true]) {
      const c: any = new Container({ host: 'named', before: Mailer, after: Mailer });
      c.fresh = c.factory(Mailer);
      if (isAutowired) autowire(c);
      const scope = c.createScope({ own: Mailer });
      for (const slot of [c.slot('before'), c.slot('fresh'), scope.slot('own')]) slot.lock();
      const { make } = autowire(c, { parameterNames });
      c.slot('after').lock();

      const built = [c.before, c.fresh, scope.own, c.newInstance('before'), make('before'), c.after];
      expect(built.map(({ host }) => host)).to.deep.equal([...Array(5).fill('default'), 'named']);
      expect(make('before', { args: { host: 'given' } }).host).to.equal('given');
    }
    expect(warnings).to.deep.equal([]);
  });

  it('is built in a fork as it is in the original', () => {
    const c: any = new Container({ host: 'named', before: Mailer, after: Mailer });
    c.slot('before').lock();
    autowire(c, { parameterNames });
    c.slot('after').lock();
    const copy: any = fork(c);
    copy.set('last', Mailer).slot('last').lock();
    expect([copy.before.host, copy.after.host, copy.last.host]).to.deep.equal(['default', 'named', 'named']);
  });

  it('keeps the reader that it was locked with when another is turned on', () => {
    const c = autowired({ host: 'named', mailer: Mailer }, { parameterNames });
    c.slot('mailer').lock();
    autowire(c, { foreignTokens });
    expect(c.mailer.host).to.equal('named');
  });

  it('is not broken by the first call of autowire, which warns of what it lacks', () => {
    class Pool {
      constructor(readonly size) {}
    }
    const c: any = new Container({ size: 5, pool: Pool });
    c.slot('pool').lock();
    autowire(c, { parameterNames });

    expect(c.pool.size).to.equal(undefined);
    expect(warnings.join()).to.match(/^SLOTBOX_LOCKED_BEFORE_AUTOWIRE: "pool" was locked before/);
    expect(validate(c).unchecked).to.deep.equal([{ key: 'pool', reason: 'unfilled' }]);
  });
});

describe('the arguments of newInstance', () => {
  class Report {
    log;
    constructor(
      readonly db,
      readonly title = 'none',
    ) {}
  }
  Inject('db')(Report);
  Inject('log')(Report.prototype, 'log');

  for (const options of [undefined, {}, { parameterNames }]) {
    it(`reach a class with injected fields, ${options ? `with autowire(c, { ${Object.keys(options)} })` : 'without autowire'}`, () => {
      const c: any = new Container({ db: 'db', log: 'log', report: Report });
      if (options) autowire(c, options);
      expect({ ...c.newInstance('report', ['Sales']) }).to.deep.equal({ db: 'db', title: 'Sales', log: 'log' });
      expect(c.report.title).to.equal('none');
    });
  }

  it('fill a required parameter of a decorated class, without autowire', () => {
    class Page {
      constructor(
        readonly db,
        readonly title,
      ) {}
    }
    Inject('db')(Page);
    const c: any = new Container({ db: 'db', page: Page });
    expect({ ...c.newInstance('page', ['Sales']) }).to.deep.equal({ db: 'db', title: 'Sales' });
  });

  it('come after the parameters that have a key or a type', () => {
    class Db {}
    const Mixed = typed(
      class {
        constructor(
          readonly url,
          readonly db,
          readonly title,
        ) {}
      },
      String,
      Db,
      String,
    );
    Inject('url')(Mixed, undefined, 0);
    const c = autowired({ url: 'url' });
    expect({ ...c.newInstance(Mixed, ['Sales']) }).to.deep.equal({ url: 'url', db: c.get(Db), title: 'Sales' });
  });

  it('fill the last parameters of an autowired class that lists none', () => {
    class Db {}
    const Typed = typed(
      class {
        constructor(
          readonly db,
          readonly title,
        ) {}
      },
      Db,
      String,
    );
    const c = autowired();
    expect({ ...c.newInstance(Typed, ['Sales']) }).to.deep.equal({ db: c.get(Db), title: 'Sales' });
  });
});
