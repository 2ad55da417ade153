import { expect } from 'chai';
import * as v from 'valibot';
import { z } from 'zod';
import {
  Container,
  contract,
  ref,
  SlotInstanceOfRestrictionViolationError,
  SlotTypeRestrictionViolationError,
} from 'slotbox';
import { counted, needing, thrown } from './support.js';

describe('mustBeTypeOf', () => {
  const samples = {
    text: 'a',
    whole: 1,
    fraction: 1.5,
    yes: true,
    big: 1n,
    symbol: Symbol(),
    fn: () => {},
    list: [],
    map: new Map(),
    bare: Object.create(null),
    null: null,
    none: undefined,
  };
  const accepted = {
    string: ['text'],
    number: ['whole', 'fraction'],
    float: ['whole', 'fraction'],
    integer: ['whole'],
    int: ['whole'],
    boolean: ['yes'],
    bool: ['yes'],
    bigint: ['big'],
    symbol: ['symbol'],
    function: ['fn'],
    callable: ['fn'],
    array: ['list'],
    object: ['map', 'bare'],
    null: ['null'],
    'string null': ['text', 'null'],
  };
  for (const [types, names] of Object.entries(accepted)) {
    it(`takes ${names.join(' and ')} for ${types}`, () => {
      const c = new Container();
      c.slot('x').mustBeTypeOf(...(types.split(' ') as any));
      for (const [name, value] of Object.entries(samples)) {
        const assign = () => c.set('x', c.protect(value));
        if (names.includes(name)) expect(assign()['x']).to.equal(value);
        else expect(thrown(assign, 'TYPE_RESTRICTION')).to.be.instanceOf(SlotTypeRestrictionViolationError);
      }
    });
  }

  it('refuses an unknown name, or none, at once', () => {
    const slot = new Container().slot('x');
    expect(thrown(() => slot.mustBeTypeOf('strng' as any), 'INVALID_ARGUMENT').message).to.include(
      'Did you mean "string"?',
    );
    expect(thrown(() => slot.mustBeTypeOf('constructor' as any), 'INVALID_ARGUMENT').message).to.include(
      'Use string, number',
    );
    thrown(() => slot.mustBeTypeOf(), 'INVALID_ARGUMENT');
  });

  it('judges a class when it is assigned', () => {
    const c = new Container();
    c.slot('list').mustBeTypeOf('array');
    c['list'] = class extends Array {};
    c['list'] = Array;
    expect(
      thrown(() => {
        c['list'] = Map;
      }, 'TYPE_RESTRICTION').message,
    ).to.include('"list" must be of type array, but got class Map');
    thrown(() => {
      c['list'] = class extends Function {};
    }, 'TYPE_RESTRICTION');
  });
});

describe('mustBeInstanceOf', () => {
  class Base {}

  it('judges values and classes when they are assigned', () => {
    const c = new Container();
    c.slot('x').mustBeInstanceOf(Base);
    c['x'] = new Base();
    c['x'] = class extends Base {};
    for (const wrong of [{}, Map, c.factory(Map), null]) {
      expect(
        thrown(() => {
          c['x'] = wrong;
        }, 'INSTANCE_RESTRICTION'),
      ).to.be.instanceOf(SlotInstanceOfRestrictionViolationError);
    }
    expect(c['x']).to.be.instanceOf(Base);
  });

  it('judges a class by a contract only once it is built, and names what is missing', () => {
    const c = new Container();
    c.slot('x').mustBeInstanceOf(contract('Mailer', ['from', 'send']));
    c['x'] = class Smtp {
      from = '';
    };
    expect(thrown(() => c['x'], 'INSTANCE_RESTRICTION').message).to.include(
      'must be an instance of Mailer, but got an instance of Smtp without send',
    );
    c['x'] = class {
      from = '';
      send() {}
    };
    expect(c['x'].from).to.equal('');
  });

  it('refuses what it could not test', () => {
    for (const type of [contract('Bare'), undefined, () => {}])
      thrown(() => new Container().slot('x').mustBeInstanceOf(type as any), 'INVALID_ARGUMENT');
  });
});

describe('mustSatisfy', () => {
  it('takes a predicate', () => {
    const c = new Container();
    c.slot('port')
      .mustSatisfy((port) => port > 0)
      .mustSatisfy(function isSmall(port) {
        return port < 100;
      });
    expect(
      thrown(() => {
        c['port'] = 0;
      }, 'SATISFY_RESTRICTION').message,
    ).to.include('must satisfy its predicate');
    expect(
      thrown(() => {
        c['port'] = 100;
      }, 'SATISFY_RESTRICTION').message,
    ).to.include('must satisfy isSmall');
    c['port'] = class {};
    expect(c.set('port', 80)['port']).to.equal(80);
  });

  for (const [name, schema] of Object.entries({
    zod: z.object({ db: z.object({ port: z.number() }) }),
    valibot: v.object({ db: v.object({ port: v.number() }) }),
  })) {
    it(`reports the issues of a ${name} schema, and does not convert`, () => {
      const c = new Container();
      c.slot('config').mustSatisfy(schema);
      const error = thrown(() => {
        c['config'] = { db: { port: '1' } };
      }, 'SATISFY_RESTRICTION');
      expect(error.issues).to.have.length(1);
      expect(error.message).to.include(`db.port: ${error.issues[0].message}`);
      expect(
        thrown(() => {
          c['config'] = 1;
        }).message,
      ).to.match(/issues: Invalid/);
      const config = { db: { port: 1 }, extra: true };
      expect(c.set('config', config)['config']).to.equal(config);
    });
  }

  it('refuses an async check, which would pass anything, and what is no check', () => {
    const c = new Container();
    c.slot('x').mustSatisfy(() => Promise.reject(new Error('no')));
    expect(
      thrown(() => {
        c['x'] = 1;
      }, 'INVALID_ARGUMENT').message,
    ).to.include('is async');
    for (const test of [{}, undefined]) thrown(() => c.slot('x').mustSatisfy(test as any), 'INVALID_ARGUMENT');
  });
});

describe('restrictions', () => {
  it('add up, outlive delete, and let a value that was there stay', () => {
    const c = new Container({ x: 'old' });
    c.slot('x').mustBeTypeOf('number', 'boolean').mustBeTypeOf('number', 'string');
    expect(c['x']).to.equal('old');
    delete c['x'];
    for (const wrong of ['a', true])
      thrown(() => {
        c['x'] = wrong;
      }, 'TYPE_RESTRICTION');
    expect(c.has('x')).to.equal(false);
  });

  it('judge a product when it is produced, and do not cache a bad one', () => {
    const factory = counted(() => (factory.calls === 1 ? 'bad' : 1));
    const c = new Container({ x: factory, user: needing('x') });
    c.slot('x').mustBeTypeOf('number');
    expect(thrown(() => c['user'], 'TYPE_RESTRICTION')).to.deep.include({ id: 'x', path: ['user', 'x'] });
    expect(c['user'].args).to.eql([1]);
  });

  it('judge what an extension or an alias gives', () => {
    const c = new Container({ x: 1, text: 'a', alias: ref('text') });
    c.slot('x').mustBeTypeOf('number');
    c.slot('alias').mustBeTypeOf('number');
    thrown(() => c['alias'], 'TYPE_RESTRICTION');
    c.extend('x', String);
    thrown(() => c['x'], 'TYPE_RESTRICTION');
  });
});
