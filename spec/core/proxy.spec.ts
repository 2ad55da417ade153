import { format, inspect } from 'node:util';
import { expect } from 'chai';
import { expect as jestExpect } from 'expect';
import { fn } from 'jest-mock';
import { Container, readOnly, ref } from 'slotbox';
import { counted, thrown } from './support.js';

const MEMBERS = [
  'get',
  'getAsync',
  'set',
  'has',
  'delete',
  'keys',
  'slot',
  'extend',
  'newInstance',
  'raw',
  'share',
  'factory',
  'scoped',
  'protect',
  'register',
  'createScope',
  'dispose',
];

describe('looking at a container', () => {
  const kinds = { container: (c) => c, scope: (c) => c.createScope(), view: (c) => readOnly(c) };
  for (const [kind, of] of Object.entries(kinds)) {
    it(`neither throws nor builds (a ${kind})`, async () => {
      const db = counted();
      const [c, other] = [of(new Container({ db })), of(new Container({ db }))];
      expect(await c).to.equal(c);
      for (const text of [
        String(c),
        `${c}`,
        c.toString(),
        inspect({ c }),
        format('%s', c),
        format('%O', c),
        JSON.stringify(c),
      ])
        expect(text).to.include('db');
      format('%o', c);
      expect(thrown(() => expect(c).to.equal(other)).name).to.equal('AssertionError');
      expect(thrown(() => expect([c]).to.eql([other])).name).to.equal('AssertionError');

      const mock = fn();
      mock(c);
      jestExpect(mock).toHaveBeenCalledWith(c);
      jestExpect({ c }).toEqual({ c });
      const failures = [
        () => jestExpect(mock).toHaveBeenCalledWith(other),
        () => jestExpect(mock).toHaveBeenCalledWith(1),
        () => jestExpect(mock).not.toHaveBeenCalledWith(c),
        () => jestExpect(c).toBe(other),
        () => jestExpect(c).toEqual(other),
        () => jestExpect(c).toBe({}),
        () => jestExpect(c).toBeUndefined(),
      ];
      for (const failure of failures) expect(thrown(failure), String(failure)).to.have.property('matcherResult');
      Object.getOwnPropertyDescriptors(c);
      expect(db.calls).to.equal(0);
    });
  }

  it('shows the ids and their state', () => {
    const c = new Container({ secret: 'hunter2', built: () => 1, waiting: () => 1, alias: ref('built') });
    Object.assign(c, { fresh: c.factory(Map), session: c.scoped(Map) });
    c.slot('built').lock().get();
    expect(inspect(c)).to.equal(
      'Container {\n  secret: value\n  built: shared, built, locked\n  waiting: shared, not built\n  alias: alias\n  fresh: fresh\n  session: scoped, not built\n}',
    );
    expect(String(new Container())).to.equal('Container {}');
  });
});

describe('a reserved name', () => {
  for (const name of [...MEMBERS, 'then']) {
    it(`${name} is refused by index, and works through set and get`, () => {
      const c = new Container();
      const member = c[name];
      for (const change of [
        () => {
          c[name] = 1;
        },
        () => delete c[name],
        () => Object.defineProperty(c, name, { value: 1 }),
      ]) {
        expect(thrown(change, 'RESERVED_ID').message).to.include(`c.set("${name}"`);
      }
      c.set(name, 1);
      expect([c.get(name), c.get(name), c.keys(), Object.keys(c), Object.hasOwn(c, name), name in c]).to.eql([
        1,
        1,
        [name],
        [],
        false,
        name !== 'then',
      ]);
      expect(c[name])
        .to.equal(member)
        .and.be.a(name === 'then' ? 'undefined' : 'function');
    });
  }
});

describe('an id that objects already have', () => {
  for (const id of ['__proto__', 'constructor', 'hasOwnProperty', 'toString', 'toJSON', '']) {
    it(`"${id}" is an id like any other`, () => {
      const c = new Container();
      expect([id in c, c.has(id)]).to.eql([false, false]);
      c[id] = { polluted: true };
      expect([c[id], c[id], c.keys(), 'polluted' in c, ({} as any).polluted]).to.eql([
        { polluted: true },
        { polluted: true },
        [id],
        false,
        undefined,
      ]);
      expect(String(c)).to.include(`${id}: value`);
      expect(c).to.be.instanceOf(Container);
    });
  }

  for (const id of ['constructor', 'toString', 'toJSON']) {
    it(`"${id}" is the container's again once it is deleted, even if its slot is held`, () => {
      const c = new Container();
      c[id] = 1;
      c.slot(id);
      expect(c[id]).to.equal(1);
      delete c[id];
      expect([typeof c[id], JSON.stringify(c)]).to.eql(['function', '{}']);
    });
  }

  it('comes through from parsed JSON', () => {
    expect(new Container(JSON.parse('{"__proto__": 1}'))['__proto__']).to.equal(1);
    thrown(() => new Container()['__proto__'], 'SERVICE_NOT_FOUND');
  });
});

describe('the Proxy', () => {
  it('takes a value from defineProperty, and refuses what it cannot keep', () => {
    const c = new Container();
    Object.defineProperty(c, 'a', { value: () => 1 });
    for (const descriptor of [{ get: () => 1 }, { value: 1, configurable: false }])
      thrown(() => Object.defineProperty(c, 'b', descriptor), 'INVALID_ARGUMENT');
    expect([c.keys(), Object.getOwnPropertyDescriptor(c, 'a')!.get!()]).to.eql([['a'], 1]);
  });

  it('cannot be frozen or given another prototype', () => {
    const c = new Container();
    expect(thrown(() => Object.freeze(c), 'INVALID_ARGUMENT').message).to.include('readOnly');
    expect([Reflect.setPrototypeOf(c, {}), c.set('a', 1)['a']]).to.eql([false, 1]);
  });

  it('lets a subclass add methods', () => {
    class App extends (Container as any) {
      greet() {
        return `Hello ${this['name']}`;
      }
    }
    expect(new (App as any)({ name: 'David' }).greet()).to.equal('Hello David');
  });
});
