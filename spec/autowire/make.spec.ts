import { expect } from 'chai';
import { lazy, optional, readOnly, ref, tagged } from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { Dog, Food, needing, Pork, Salt, thrown, wired } from './support.js';

describe('make', () => {
  it('gives a new instance with shared dependencies, and keeps nothing', () => {
    const { c, make } = wired({ name: 'Rex' });
    const dog = make(Dog);
    expect(c.has(Dog)).to.equal(false);
    expect(dog).not.to.equal(make(Dog)).and.not.equal(c.get(Dog));
    expect(dog.food).to.equal(c.get(Food));
  });

  it('puts its args and properties before the rules, for that instance only', () => {
    const { c, make, rule } = wired();
    rule(Pork, { args: ['chops', 'sage'], properties: { price: 1, fresh: true } });
    expect({ ...make(Pork, { args: { cut: ref(Salt) }, properties: { price: 2 } }) }).to.deep.equal({
      cut: new Salt(),
      seasoning: 'sage',
      price: 2,
      fresh: true,
    });
    expect(c.get(Pork)).to.include({ cut: 'chops', price: 1 });
  });

  it('follows a binding and an alias', () => {
    const { c, make } = wired({ dinner: ref(Food) });
    c.set(Food, Pork);
    c.extend('dinner', (pork) => {
      pork.cut += '!';
    });
    expect([make(Food, { args: ['a'] }), make('dinner', { args: ['b'] })]).to.deep.equal([
      new Pork('a'),
      new Pork('b!'),
    ]);
  });

  it('runs a factory again, but cannot give it args', () => {
    const { c, make } = wired({ list: () => [] });
    expect(make('list')).to.be.an('array').and.not.equal(c.list);
    thrown(() => make('list', { args: [1] }), 'NOT_BUILDABLE');
  });

  it('meets the restrictions of the slot, and works on a locked one', () => {
    const { c, make } = wired();
    c.slot(Pork)
      .mustSatisfy(({ cut }) => cut !== 'hoof')
      .lock();
    expect(make(Pork, { args: ['chops'] }).cut).to.equal('chops');
    thrown(() => make(Pork, { args: ['hoof'] }), 'SATISFY_RESTRICTION');
  });

  it('advises settling an async dependency, not reading the shared instance', async () => {
    const { c, make } = wired({ db: async () => 'db' });
    const App = needing(needing('db'));
    c.ticket = c.factory(async () => 1);
    expect(thrown(() => make(App), 'ASYNC_DEPENDENCY').message).to.include('Use await c.getAsync("db") first');
    expect(thrown(() => make(needing('ticket')), 'ASYNC_DEPENDENCY').message)
      .to.include('pass it in args')
      .and.not.include('getAsync');
    await c.getAsync('db');
    expect(make(App).args[0].args).to.deep.equal(['db']);
  });

  it('refuses what it cannot build', () => {
    const { make } = wired(
      { port: 80, a: ref('b'), b: ref('a'), lost: ref('nowhere') },
      { fallback: new Map([['outer', {}]]) },
    );
    for (const key of ['port', 'outer', 'lost']) thrown(() => make(key), 'NOT_BUILDABLE');
    thrown(() => make('a'), 'CIRCULAR_DEPENDENCY');
    thrown(() => make('missing'), 'SERVICE_NOT_FOUND');
    thrown(() => make(Pork, { args: { cot: 1 } }), 'UNKNOWN_PARAMETER');
    for (const options of [{ lifetime: 'fresh' }, { deep: 'yes' }, ['chops']])
      thrown(() => make(Pork, options), 'INVALID_ARGUMENT');
  });

  it("on a scope's wiring reads that scope", () => {
    const { c } = wired({ cut: 'root', pork: Pork });
    expect(autowire(c.createScope({ cut: 'scope' })).make('pork').cut).to.equal('scope');
  });
});

describe('make with deep', () => {
  it('builds every dependency anew, through factories and markers too, and leaves the shared ones alone', () => {
    const { c, make } = wired({ db: () => ({}), repo: (c) => ({ db: c.db }), alias: ref('repo'), plugin: Salt });
    c.slot('plugin').tag('plugins');
    const App = needing(needing(Food), 'alias', optional('db'), tagged('plugins'));
    const parts = ({ args: [inner, repo, db, [plugin]] }) => [inner, inner.args[0], repo, repo.db, db, plugin];
    const shared = parts(c.get(App));
    const renewed = parts(make(App, { deep: true }));
    expect(renewed).to.deep.equal(shared);
    expect(renewed.filter((part) => shared.includes(part))).to.deep.equal([]);
    expect(parts(make(App)).every((part, i) => part === shared[i])).to.equal(true);
  });

  it('keeps the shape of the graph', () => {
    const { c, make } = wired();
    c.fresh = c.factory(Food);
    const { args } = make(needing(Salt, Salt, 'fresh', 'fresh'), { deep: true });
    expect([args[0] === args[1], args[2] === args[3], c.has(Salt)]).to.deep.equal([true, false, false]);
  });

  it('shares plain values, and locked and async services', async () => {
    const { c, make } = wired({ config: {}, db: async () => ({}) });
    c.slot(Salt).lock();
    const shared = [c.config, c.get(Salt), await c.db];
    make(needing('config', Salt, 'db'), { deep: true }).args.forEach((arg, i) => expect(arg).to.equal(shared[i]));
  });

  it('is over once it returns', () => {
    const { c, make } = wired({ holder: (c) => ({ c }) });
    const [later, holder] = make(needing(lazy(Salt), 'holder'), { deep: true }).args;
    expect(later()).to.equal(c.get(Salt)).and.equal(holder.c.get(Salt));
  });

  it('keeps shared services away from the scope, and renews what the scope extends', () => {
    const { c } = wired({ cut: 'root', pork: Pork });
    const scope = c.createScope({ cut: 'scope' });
    scope.extend('pork', (pork) => {
      pork.seasoning = 'sage';
    });
    const [pork] = autowire(scope).make(needing('pork'), { deep: true }).args;
    expect([pork, c.pork]).to.deep.equal([new Pork('root', 'sage'), new Pork('root')]);
  });

  it('reports cycles and misplaced scoped services', () => {
    const { c, make } = wired({ a: (c) => c.b, b: (c) => c.a });
    c.request = c.scoped(Salt);
    thrown(() => make(needing('a'), { deep: true }), 'CIRCULAR_DEPENDENCY');
    thrown(() => make(needing('request'), { deep: true }), 'SCOPE_REQUIRED');
  });
});

describe('make behind a view of some keys', () => {
  it('cannot reach another key through args or deep', () => {
    const { c } = wired({ secret: 's', cut: 'chops', pork: Pork });
    const { make } = autowire(readOnly(c, ['pork']).createScope());
    expect(make('pork').cut).to.equal('chops');
    for (const deep of [false, true]) {
      thrown(() => make('pork', { args: [ref('secret')], deep }), 'SERVICE_NOT_FOUND');
      thrown(() => make(needing('secret'), { deep }), 'SERVICE_NOT_FOUND');
    }
  });
});
