import { expect } from 'chai';
import {
  ModularContainerBuilder,
  SlotInstanceOfRestrictionViolationError,
  SlotIsLockedError,
  SlotTypeRestrictionViolationError,
  tagged,
} from 'slotbox';
import { CompilerContainerBuilder } from 'slotbox/config';
import { validate } from 'slotbox/inspect';
import { thrown } from '../core/support.js';
import { build, messagesOf, useConfigs, withComponents } from './support.js';

const logger = { id: 'logger', class: 'Logger' };

describe('a component', () => {
  const project = useConfigs();
  const containerOf = (components, rest = {}, files = {}) =>
    build(project({ ...withComponents(components, rest), ...files }));

  it('is built on first read, with its injections in order', () => {
    const injections = [
      { property: 'city', value: 'A' },
      { new: ['David', '@id: logger'] },
      { method: 'setLogger', params: ['@id: logger', 2] },
      { property: 'city', value: 'B' },
    ];
    const c = containerOf([{ id: 'david', class_name: 'Person', injections }, logger]);
    expect(c.slot('david').isBuilt).to.equal(false);
    expect(c['david'].args).to.have.ordered.members(['David', c['logger']]);
    expect(c['david'].log).to.deep.equal([
      ['city', 'A'],
      ['setLogger', c['logger'], 2],
      ['city', 'B'],
    ]);
  });

  it('takes its injections as a single map', () => {
    const { david } = containerOf([
      { id: 'david', class: 'Person', injections: { new: [1], method: 'setLogger', property: 'city', value: null } },
    ]);
    expect([david.args, david.log]).to.deep.equal([[1], [['setLogger'], ['city', null]]]);
  });

  it('can be a function or a static method, given "new" as its arguments', () => {
    const c = containerOf([
      { id: 'a', factory: './classes.js#make', injections: { new: ['@id: logger'] } },
      { id: 'b', factory: './classes.js#Person.create', injections: [{ new: [2] }, { property: 'city', value: 'X' }] },
      { id: 'c', factory: 'Sample\\Person.create' },
      logger,
    ]);
    expect([c['a'].args, c['b'].args, c['b'].log, c['c'].args]).to.deep.equal([
      ['made', c['logger']],
      ['created', 2],
      [['city', 'X']],
      ['created'],
    ]);
  });

  it('gets async services settled, and injects into what an async factory gives', async () => {
    const c = containerOf(
      [
        { id: 'db', factory: './db.js#connect', injections: [{ new: ['url'] }, { property: 'pool', value: 4 }] },
        { id: 'user', class: 'Person', injections: { method: 'setLogger', params: [{ db: '@id: db' }] } },
      ],
      {},
      { 'db.js': 'exports.connect = async (url) => ({ url });' },
    );
    expect((await c.getAsync('user')).log).to.deep.equal([['setLogger', { db: { url: 'url', pool: 4 } }]]);
  });

  it('without "new" is given what its static inject lists', () => {
    const files = {
      'own.js': "exports.Own = class extends require('./classes.js').Person { static inject = ['logger']; };",
    };
    const own = './own.js#Own';
    const c = containerOf(
      [
        { id: 'a', class: own },
        { id: 'b', class: own, injections: { method: 'setLogger', params: ['@id: a'] } },
        { id: 'c', class: own, injections: { new: [] } },
        logger,
      ],
      {},
      files,
    );
    expect([c['a'].args, c['b'].args, c['b'].log, c['c'].args]).to.deep.equal([
      [c['logger']],
      [c['logger']],
      [['setLogger', c['a']]],
      [],
    ]);
  });

  it('is called as the config says, whatever the function looks like', () => {
    const files = {
      'es5.js':
        'exports.point = function point(x) { Object.assign(this, { x }); return this; }; exports.Make = function Make(x) { return this?.never ?? [x, new.target]; };',
    };
    const c = containerOf(
      [
        { id: 'a', class: './es5.js#point', injections: { new: ['@id: n'] } },
        { id: 'b', factory: './es5.js#Make', injections: { new: ['@id: n'] } },
        { id: 'n', value: 1 },
      ],
      {},
      files,
    );
    expect([c['a'].constructor.name, c['a'].x, c['b']]).to.deep.equal(['point', 1, [1, undefined]]);
  });

  it('lives as long as its scope says', () => {
    const c = containerOf(
      ['singleton', 'prototype', 'scoped'].flatMap((scope) => [
        { id: scope, class: 'Person', scope },
        { id: `${scope} value`, value: [], scope },
      ]),
    );
    const [one, two] = [c.createScope(), c.createScope()];
    for (const suffix of ['', ' value']) {
      const sameness = ['singleton', 'prototype', 'scoped']
        .map((scope) => scope + suffix)
        .map((id) => [one[id] === one[id], one[id] === two[id]]);
      expect(sameness).to.deep.equal([
        [true, true],
        [false, false],
        [true, false],
      ]);
    }
  });

  it('gets a new prototype service and a new list for each place that asks', () => {
    const c = containerOf([
      { ...logger, scope: 'prototype' },
      { id: 'p', class: 'Person', scope: 'prototype', injections: { new: ['@id: logger', '@id: logger', []] } },
    ]);
    const [first, second] = [c['p'], c['p']];
    expect(first.args[0]).not.to.equal(first.args[1]);
    expect(first.args[2]).not.to.equal(second.args[2]);
  });

  it('is an alias if its value is one reference', () => {
    const c = containerOf([{ id: 'log', value: '@id: logger' }, logger]);
    expect(c['log']).to.equal(c['logger']);
    c['logger'] = 'replaced';
    expect(c['log']).to.equal('replaced');
  });

  it('is listed under its tags', () => {
    const c = containerOf([
      { id: 'all', value: { list: '@tagged: t', none: '@tagged:other' } },
      { id: 'b', value: 2, tags: 't' },
      { id: 'a', value: 1, tags: ['u', 't'] },
    ]);
    expect([c['all'], c.get(tagged('u'))]).to.deep.equal([{ list: [2, 1], none: [] }, [1]]);
  });

  it('shares nothing between two builds', () => {
    const builder = new CompilerContainerBuilder(project(withComponents([{ id: 'list', value: [] }])).path('c.json'));
    builder.build()['list'].push(1);
    expect(builder.build()['list']).to.deep.equal([]);
  });

  it('declares its dependencies, so that validation sees them', () => {
    const c = containerOf(
      [{ id: 'p', class: 'Person', injections: { new: [1], method: 'setLogger', params: [['@id: request']] } }],
      { slots: [{ id: 'request' }] },
    );
    expect(JSON.stringify(validate(c))).to.contain('request');
  });

  it('names itself and a near match when a method is missing', () => {
    const c = containerOf([{ id: 'david', class: 'Person', injections: { method: 'setLoger' } }]);
    expect(thrown(() => c['david'], 'METHOD_NOT_FOUND')).to.include({
      id: 'david',
      message: 'Component "david" has no method "setLoger". Did you mean "setLogger"?',
    });
  });

  it('may call a method that only the instance has', () => {
    const c = containerOf(
      [{ id: 'a', class: './f.js', injections: { method: 'set', params: [1] } }],
      {},
      { 'f.js': 'module.exports = class { set = (x) => { this.x = x; }; };' },
    );
    expect(c['a'].x).to.equal(1);
  });

  describe('under restrictions', () => {
    it('has its type checked', () => {
      expect(() => containerOf([{ id: 'port', value: '80', type: 'int' }])).to.throw('"port" must be of type integer');
      expect(containerOf([{ id: 'port', value: 80, type: ['string', 'int'] }])['port']).to.equal(80);
      expect(() => containerOf([{ id: 'p', factory: 'make', type: 'array' }])['p']).to.throw(
        SlotTypeRestrictionViolationError,
      );
    });

    it('is judged by its slot, which is locked last', () => {
      const slots = [{ id: 'david', type: 'object', instanceOf: 'Person', locked: true }];
      const c = containerOf([{ id: 'david', class: 'Person' }], { slots });
      expect(() => {
        // eslint-disable-next-line no-self-assign
        c['david'] = c['david'];
      }).to.throw(SlotIsLockedError);
      expect(() => containerOf([{ id: 'david', class: 'Logger' }], { slots })).to.throw(
        'must be an instance of Person, but got class Logger',
      );
      expect(() => containerOf([{ id: 'david', value: {} }], { slots })).to.throw('must be an instance of Person');
    });

    it('is judged by a contract', () => {
      const files = {
        'k.js':
          "const { contract } = require('slotbox'); exports.Logs = contract('Logs', ['setLogger']); exports.Bare = contract('Bare');",
      };
      const c = containerOf(
        [
          { id: 'a', class: 'Person' },
          { id: 'b', class: 'Logger' },
        ],
        { slots: ['a', 'b'].map((id) => ({ id, instanceOf: './k.js#Logs' })) },
        files,
      );
      expect(c['a'].args).to.deep.equal([]);
      expect(() => c['b']).to.throw(SlotInstanceOfRestrictionViolationError, 'setLogger');
      expect(
        messagesOf(project({ ...files, 'c.json': { slots: [{ id: 'a', instanceOf: './k.js#Bare' }] } }))[0],
      ).to.contain('no shape');
    });
  });

  describe('that is autowired', () => {
    const files = {
      'dog.js': `
        const { Inject } = require('slotbox/autowire');
        class Salt {}
        class Dog { constructor(name, logger, toys = []) { Object.assign(this, { name, logger, toys, log: [] }); } train(trick, logger) { this.log.push(trick, logger); } }
        class Cook { static inject = [Salt]; constructor(salt) { this.salt = salt; } }
        class Decorated { constructor(logger) { this.logger = logger; } }
        Inject('logger')(Decorated);
        module.exports = { Salt, Dog, Cook, Decorated };`,
    };
    const dog = (id, injections, rest = {}) => ({ id, class: './dog.js#Dog', autowire: true, injections, ...rest });

    it('finds the arguments that "new" leaves out', () => {
      const c = containerOf(
        [
          dog('rex', [
            { new: ['Rex'] },
            { property: 'home', value: { by: '@id: logger' } },
            { method: 'train', params: ['sit'] },
          ]),
          dog('fido', { new: ['@env: SLOTBOX_UNSET ?? Fido', '@id: rex', []] }, { scope: 'prototype' }),
          { id: 'cook', class: './dog.js#Cook', autowire: true },
          logger,
        ],
        {},
        files,
      );
      expect({ ...c['rex'] }).to.deep.equal({
        name: 'Rex',
        logger: c['logger'],
        toys: [],
        home: { by: c['logger'] },
        log: ['sit', c['logger']],
      });
      expect(c['fido']).to.include({ name: 'Fido', logger: c['rex'] });
      expect(c['fido'].toys).not.to.equal(c['fido'].toys);
      expect(c['cook'].salt.constructor.name).to.equal('Salt');
    });

    it('leaves the other components as they are', () => {
      expect(
        containerOf([dog('rex', { new: ['Rex'] }), { id: 'plain', class: './dog.js#Dog' }, logger], {}, files)['plain']
          .logger,
      ).to.equal(undefined);
    });

    it('does not pass its injections on to an override', () => {
      const config = new CompilerContainerBuilder(
        project({ ...files, ...withComponents([dog('rex', { method: 'train', params: ['sit'] })]) }).path('c.json'),
      );
      class Fake {}
      expect(new ModularContainerBuilder([config]).override('rex', Fake).build()['rex']).to.be.instanceOf(Fake);
    });

    it('is refused if the order of its injections cannot be kept', () => {
      const components = [dog('rex', [{ method: 'train' }, { property: 'a', value: 1 }])];
      expect(messagesOf(project({ ...files, ...withComponents(components) }))[0]).to.contain(
        'List its properties first',
      );
    });

    it('is not needed for a decorated class, unless that has injections too', () => {
      const decorated = { id: 'd', class: './dog.js#Decorated' };
      const c = containerOf([decorated, logger], {}, files);
      expect(c['d'].logger).to.equal(c['logger']);
      expect(
        messagesOf(
          project({ ...files, ...withComponents([{ ...decorated, injections: { property: 'a', value: 1 } }]) }),
        )[0],
      ).to.contain('both decorators and injections');
    });
  });
});
