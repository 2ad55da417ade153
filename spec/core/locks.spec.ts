import { expect } from 'chai';
import { Container, SlotIsLockedError } from 'slotbox';
import { thrown } from './support.js';

describe('a slot', () => {
  it('exists before its key is defined, without defining it', () => {
    const c = new Container();
    const slot = c.slot('db');
    const state = () => [slot.isDefined, slot.isBuilt, slot.isLocked];
    expect([slot.id, c.has('db'), c.keys(), state()]).to.eql(['db', false, [], [false, false, false]]);
    thrown(() => slot.get(), 'SERVICE_NOT_FOUND');

    c['db'] = () => ({});
    expect(state()).to.eql([true, false, false]);
    expect(slot.get()).to.equal(slot.get()).and.equal(c['db']);
    expect(slot.lock().lock()).to.equal(c.slot('db'));
    expect(state()).to.eql([true, true, true]);
  });

  it('follows its key through a replace and a delete', () => {
    const c = new Container({ a: 1 });
    const slot = c.slot('a');
    expect([slot.isBuilt, slot.get()]).to.eql([true, 1]);
    delete c['a'];
    c['a'] = c.factory(class {});
    expect(new Set([slot.get(), slot.get(), slot.get()]).size).to.equal(3);
    expect(slot.isBuilt).to.equal(false);
  });

  it('cannot be tampered with', () => {
    const c = new Container({ a: 1 });
    const slot: any = c.slot('a').lock().tag('x');
    for (const target of [slot, Object.getPrototypeOf(slot)]) {
      for (const name of ['lock', 'isLocked', 'get'])
        expect(Reflect.defineProperty(target, name, { value: 0 })).to.equal(false);
    }
    slot.tags.push('y');
    expect([Reflect.ownKeys(slot), slot.tags]).to.eql([[], ['x']]);
  });
});

describe('a locked slot', () => {
  const routes = {
    assignment: (c) => {
      c['a'] = 2;
    },
    set: (c) => c.set('a', 2),
    'the delete operator': (c) => delete c['a'],
    delete: (c) => c.delete('a'),
    extend: (c) => c.extend('a', () => 2),
    register: (c) => c.register(() => {}, { a: 2 }),
    'Object.assign': (c) => Object.assign(c, { a: 2 }),
    'Object.defineProperty': (c) => Object.defineProperty(c, 'a', { value: 2 }),
    'a getter': (c) => Object.defineProperty(c, 'a', { get: () => 2 }),
    "the property's setter": (c) => Object.getOwnPropertyDescriptor(c, 'a')!.set!(2),
    'Reflect.set': (c) => Reflect.set(c, 'a', 2, {}),
    'Reflect.deleteProperty': (c) => Reflect.deleteProperty(c, 'a'),
    'an heir': (c) => {
      Object.create(c).a = 2;
    },
    createScope: (c) => c.createScope({ a: 2 }),
  };
  for (const [name, change] of Object.entries(routes)) {
    it(`refuses ${name}, also through a scope`, () => {
      const c = new Container({ a: () => 1 });
      c.slot('a').lock();
      for (const target of [c, c.createScope().createScope()]) {
        expect(thrown(() => change(target), 'SLOT_LOCKED'))
          .to.be.instanceOf(SlotIsLockedError)
          .and.include({ id: 'a', name: 'SlotIsLockedError' });
        expect([target['a'], target.newInstance('a')]).to.eql([1, 1]);
      }
    });
  }

  it('must be defined, so that a typo cannot leave a service open', () => {
    const c = new Container({ logger: 1 });
    expect(thrown(() => c.slot('loger').lock(), 'SERVICE_NOT_FOUND').message).to.include('Did you mean "logger"?');
    expect(c.slot('loger').isLocked).to.equal(false);
  });

  it('keeps the disposer that it has', () => {
    const slot = new Container({ a: () => 1 })
      .slot('a')
      .lock()
      .onDispose(() => {});
    thrown(() => slot.onDispose(() => {}), 'SLOT_LOCKED');
  });
});
