import { expect } from 'chai';
import { Container, contract, optional, ref, SlotIsLockedError, tagged } from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { Food, Pork, Salt, thrown, tick, wired } from './support.js';

class Recorder {
  log: any[] = [];
  add(item, times = 1) {
    this.log.push([item, times]);
  }
  start() {
    this.log.push('start');
  }
}

describe('the args of a rule', () => {
  it('go by position or by name, before static inject and ids', () => {
    class Listed extends Pork {
      static inject = ['cut', 'seasoning'];
    }
    // eslint-disable-next-line no-sparse-arrays
    for (const args of [[, 'sage'], { 1: 'sage' }, { seasoning: 'sage' }]) {
      const { c, rule } = wired({ cut: 'chops', seasoning: 'salt' });
      rule(Listed, { args });
      expect(c.get(Listed)).to.include({ cut: 'chops', seasoning: 'sage' });
    }
  });

  it('are literal, whatever they are', () => {
    for (const value of ['cut', Salt, () => 1, Promise.resolve(), null, undefined, 0, [ref('cut')]]) {
      const { c, rule } = wired({ cut: 'chops' });
      rule(Pork, { args: [value], lifetime: 'fresh' });
      for (let i = 0; i < 3; i++) expect(c.get(Pork).cut).to.equal(value);
    }
  });

  it('point to services through markers', () => {
    const { c, rule } = wired({ sage: 'sage' });
    c.slot('sage').tag('herb');
    rule(Pork, { args: [ref(Salt), tagged('herb')] });
    expect(c.get(Pork).cut).to.equal(c.get(Salt));
    expect(c.get(Pork).seasoning).to.deep.equal(['sage']);
  });

  it('are copied', () => {
    const { c, rule } = wired();
    const args = ['chops'];
    rule(Pork, { args });
    args[0] = 'belly';
    expect(c.get(Pork).cut).to.equal('chops');
  });

  it('must name parameters', () => {
    const { c, rule } = wired({ cut: 'chops' });
    rule(Food, { args: { cuts: 'belly' } });
    expect(thrown(() => c.get(Pork), 'UNKNOWN_PARAMETER').message).to.equal(
      'The argument "cuts" matches no parameter of Pork. Did you mean "cut"?',
    );
  });

  it('may name a parameter that a subclass or a replacement has dropped', () => {
    class Bacon extends Pork {
      constructor() {
        super('streaky');
      }
    }
    const { c, rule } = wired();
    rule(Pork, { args: { cut: 'chops' } });
    c.set(Pork, Salt);
    expect([c.get(Bacon).cut, c.get(Pork)]).to.deep.equal(['streaky', new Salt()]);
  });

  it('need the reader to go by name', () => {
    const c = new Container();
    autowire(c).rule(Pork, { args: { cut: 'chops' } });
    expect(thrown(() => c.get(Pork), 'UNKNOWN_PARAMETER').message).to.include('{ parameterNames }');
  });
});

describe('a rule', () => {
  it('applies to subclasses, and the nearest wins for each argument', () => {
    class Ham extends Pork {}
    const { c, rule } = wired();
    rule(Ham, { args: { cut: 'leg' } })
      .rule(Food, { args: { seasoning: 'salt' } })
      .rule(Pork, { args: ['chops', 'sage'] });
    expect(c.get(Ham)).to.include({ cut: 'leg', seasoning: 'sage' });
    expect(c.get(Pork)).to.include({ cut: 'chops', seasoning: 'sage' });
  });

  it('applies to the class that is bound to its key, after that class and before its bases', () => {
    for (const key of [contract('Meal'), class Meal {}, 'meal']) {
      const { c, rule } = wired({ cut: 'plain' });
      c.set(key, Pork);
      rule(Pork, { args: { seasoning: 'sage' } })
        .rule(key, { args: ['chops', 'salt'] })
        .rule(Food, { args: ['any'] });
      expect([c.get(key), c.get(Pork)]).to.deep.equal([new Pork('chops', 'sage'), new Pork('any', 'sage')]);
    }
  });

  it('adds to an earlier one on the same class, also once that is linked', () => {
    const { c, rule } = wired();
    rule(Pork, { args: ['chops', 'salt'], lifetime: 'prototype' });
    expect(c.get(Pork)).not.to.equal(c.get(Pork));
    rule(Pork, { args: { seasoning: 'sage' } });
    expect(c.get(Pork)).to.deep.equal(new Pork('chops', 'sage'));
  });

  it('leaves a built service as it is', () => {
    const { c, rule, make } = wired({ cut: 'chops' });
    const pork = c.get(Pork);
    rule(Pork, { args: ['belly'] });
    expect(c.get(Pork)).to.equal(pork);
    expect(make(Pork).cut).to.equal('belly');
  });

  it('yields to a lifetime that was spelled out', () => {
    const { c, rule } = wired();
    rule(Pork, { args: ['chops'], lifetime: 'fresh' });
    Object.assign(c, { stated: c.share(Pork), bare: Pork });
    expect(c.stated).to.equal(c.stated).and.include({ cut: 'chops' });
    expect(c.bare).not.to.equal(c.bare);
  });

  it('is refused if it would reach a locked slot', () => {
    const { c, rule } = wired({ cut: 'chops', pork: Pork });
    c.slot('pork').lock();
    for (const key of ['pork', Pork, Food]) thrown(() => rule(key, { args: ['evil'] }), 'SLOT_LOCKED');
    rule(Salt, {});
    autowire(c.createScope()).rule(Pork, { args: ['evil'] });
    expect(c.pork.cut).to.equal('chops');
  });

  it('says which lock refuses it, and what to do instead', () => {
    const { c, rule } = wired({ pork: Pork });
    c.slot('pork').lock();
    const error = thrown(() => rule(Food, {}), 'SLOT_LOCKED');
    expect(error).to.be.instanceOf(SlotIsLockedError).and.include({ id: 'pork', name: 'SlotIsLockedError' });
    expect(error.message).to.include(
      'Cannot add a rule on Food: it would change "pork", which is locked.\n  Add the rule before the lock',
    );
  });

  it('sets properties, through setters too', () => {
    class Pan {
      size = 1;
      lid = 'glass';
      set heat(value) {
        this.size *= value;
      }
    }
    const { c, rule } = wired();
    rule(Pan, { properties: { size: 2, heat: 3, salt: ref(Salt), lid: optional('lid') } });
    expect({ ...c.get(Pan) }).to.deep.equal({ size: 6, lid: 'glass', salt: new Salt() });
  });

  it('calls methods in order, and autowires what it does not give', () => {
    const { c, rule } = wired({ item: 'found' });
    rule(Recorder, { calls: [['add', ['a', 2]], ['add', { times: 3 }], ['start']] });
    expect(c.get(Recorder).log).to.deep.equal([['a', 2], ['found', 3], 'start']);
  });

  it("replaces a farther rule's calls of the same method", () => {
    class Sub extends Recorder {}
    const { c, rule } = wired();
    rule(Recorder, { calls: [['add', ['base']], ['start']] }).rule(Sub, { calls: [['add', ['sub']]] });
    expect(c.get(Sub).log).to.deep.equal(['start', ['sub', 1]]);
  });

  it('makes the service async by calling an async method', async () => {
    class Db extends Recorder {
      async connect() {
        await tick();
        this.log.push('connected');
      }
    }
    const { c, rule } = wired();
    rule(Db, { calls: [['connect'], ['start']] });
    expect((await c.getAsync(Db)).log).to.deep.equal(['connected', 'start']);
  });

  it('names a method or a parameter that is not there', () => {
    const failure = (call) => {
      const { c, rule } = wired();
      rule(Recorder, { calls: [call] });
      return thrown(() => c.get(Recorder)).message;
    };
    expect(failure(['strat'])).to.include('Recorder has no method "strat" to call. Did you mean "start"?');
    expect(failure(['add', { itme: 1 }])).to.include('no parameter of Recorder.add. Did you mean "item"?');
    expect(failure(['add'])).to.include('parameter "item" of Recorder.add');
  });

  it('is refused whole if a part is malformed', () => {
    const { c, rule } = wired({ cut: 'chops' });
    const bad = [
      { arg: [] },
      { lifetime: 'transient' },
      { calls: ['start'] },
      { calls: [['add', 1]] },
      { calls: {} },
      { properties: [] },
      { properties: JSON.parse('{ "__proto__": {} }') },
      { args: 'x' },
      { args: null },
      { args: { 4000000000: 1 } },
    ];
    for (const part of bad) thrown(() => rule(Pork, { args: ['belly'], ...part }), 'INVALID_ARGUMENT');
    thrown(() => rule(Pork), 'INVALID_ARGUMENT');
    thrown(() => rule(undefined, {}), 'INVALID_KEY');
    expect(c.get(Pork).cut).to.equal('chops');
  });
});
