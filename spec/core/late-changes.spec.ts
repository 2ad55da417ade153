import { expect } from 'chai';
import { Container, ModularContainerBuilder, readOnly, ref } from 'slotbox';
import { Application } from 'slotbox/modules';
import { thrown, tick } from './support.js';

describe('a slot that changes after it has been used', () => {
  it("keeps a scope's own scoped service when a late extension fails", () => {
    const c = new Container();
    const scope = c.createScope();
    const ids = Array.from({ length: 40 }, (_, i) => `s${i}`);
    for (const id of ids) scope[id] = scope.scoped(() => ({ id }));
    const services = ids.map(scope.get);

    thrown(() => scope.extend('s0', () => 1), 'INVALID_EXTENSION');
    scope['s1'] = 'replaced';
    expect(ids.map(scope.get)).to.have.ordered.members(services.with(1, 'replaced'));
  });

  it('does not cache the product of a factory that replaced itself', () => {
    const c = new Container({ a: (given) => (given.set('a', 'new'), 'old') });
    expect([c['a'], c['a']]).to.eql(['old', 'new']);
  });

  it('is followed by a fresh alias that extends a key of the fallback, or leads to a promise', async () => {
    const fallback = new Container();
    fallback['n'] = fallback.factory(() => 1);
    const c = new Container({ db: async () => 'DB', alias: ref('db') }, { fallback, lockOnUse: true }).extend(
      'n',
      (n) => n + 1,
    );
    expect([c['n'], c['n'], c['alias'] === c['db'], await c['alias']]).to.eql([2, 2, true, 'DB']);
  });

  it('is back as it was after a failed module deleted it and defined it again', async () => {
    const host = (c) => c.set('a', 1).set('b', 2);
    const plugin = (c) => {
      c.delete('a');
      c.set('a', 'mine').slot('a').tag('x');
      throw new Error('broken');
    };
    const c = await new Application({ onError() {} }).add(host).add(plugin, { optional: true }).boot();
    expect([c.keys(), c['a']]).to.eql([['a', 'b'], 1]);
  });

  it('is back even if another module has defined it since', async () => {
    let late;
    const host = (c) => (late = c.set('a', 1));
    const plugin = async (c) => {
      c.delete('a');
      late.set('a', 'late').slot('a').tag('x');
      await tick();
      throw new Error('broken');
    };
    const c = await new Application({ onError() {} }).add(host).add(plugin, { optional: true }).boot();
    expect([c['a'], late.slot('a').tags]).to.eql([1, []]);
  });

  it("is seen by a module's Slot and a scope's", async () => {
    let slot;
    const app = new Application().add((c) => void (slot = c.set('a', 1).slot('a')));
    const scope = (await app.boot()).createScope();
    const seen = [slot.get(), slot.get(), scope.slot('a').get()];
    scope['a'] = 2;
    expect([...seen, scope.slot('a').get()]).to.eql([1, 1, 1, 2]);
  });

  it('hides the container from a scope of a view at every build, not just the first', () => {
    const c = new Container({ self: (given) => given });
    c['holder'] = c.scoped((self) => ({ self }), ['self']);
    const view = readOnly(c);
    expect([1, 2, 3].map(() => view.createScope()['holder'].self === view)).to.eql([true, true, true]);
  });

  it('takes a first disposer from a scope once it is locked, but no second one', () => {
    const c = new Container({ a: 1 });
    c.slot('a').lock();
    const slot = c
      .createScope()
      .createScope()
      .slot('a')
      .onDispose(() => {});
    thrown(() => slot.onDispose(() => {}), 'SLOT_LOCKED');
  });

  it('names both modules when one gives a class that the other has ruled out', () => {
    const core = { id: 'core', install: (c) => c.slot('cache').mustBeInstanceOf(Map) };
    const shop = { id: 'shop', install: (c) => c.set('cache', Set) };
    const { message } = thrown(() => new ModularContainerBuilder([core, shop]).build(), 'INSTANCE_RESTRICTION');
    expect(message).to.include('Module "core" restricted it').and.include('Module "shop" must give');
  });

  it('gives a view that it holds as it is, also through another view', () => {
    const c = new Container({ a: 1 });
    c['narrow'] = readOnly(c, ['a']);
    expect(readOnly(c)['narrow'].keys()).to.eql(['a']);
  });
});
