import { expect } from 'chai';
import {
  Container,
  ContainerError,
  defineModule,
  lazy,
  ModularContainerBuilder,
  ref,
  SlotIsLockedError,
  SlotRestrictionViolationError,
  tagged,
} from 'slotbox';
import { Application } from 'slotbox/modules';

class Db {
  static inject = ['url'] as const;
  constructor(readonly url: string) {}
}

const core = defineModule('core').share({ url: 'sqlite:' }).share({ db: Db });
const build = (...modules: any[]): Container => new ModularContainerBuilder(modules).build();

describe('defineModule', () => {
  it('takes values, factories, classes and markers as an assignment does', () => {
    const secret = Symbol('secret');
    function* numbers() {}
    const c = build(
      core.share({
        [secret]: 1,
        none: undefined,
        keys: 'the name of a member',
        numbers,
        loud: (c) => c.url.toUpperCase(),
        format: () => Math.round,
        replica: ref('db'),
        later: lazy('db'),
      }),
    );

    expect([c[secret], c.none, c.get('keys')]).to.deep.equal([1, undefined, 'the name of a member']);
    expect([c.numbers, c.loud, c.format]).to.deep.equal([numbers, 'SQLITE:', Math.round]);
    expect(c.db).to.deep.equal(new Db('sqlite:')).and.equal(c.replica).and.equal(c.later());
  });

  it('gives each call its lifetime', () => {
    const c = build(core.scoped({ session: Db, size: 1 }).factory({ fresh: Db, alias: ref('session') }));
    const [one, two] = [c.createScope(), c.createScope()];

    expect(one.db).to.equal(two.db);
    expect(one.session).to.equal(one.session).and.equal(one.alias).and.not.equal(two.session);
    expect(c.fresh).not.to.equal(c.fresh);
    expect(one.size).to.equal(1);
    expect(() => c.session).to.throw(ContainerError, 'scope');
  });

  it('lets scoped services read what a scope is given', () => {
    const web = defineModule('web').given<{ user: string }>();
    const c = build(web.scoped({ hello: (c) => `Hello, ${c.user}` }));

    expect(c.createScope({ user: 'Ada' }).hello).to.equal('Hello, Ada');
    expect(c.has('user')).to.equal(false);
  });

  it('builds nothing until it is read, and anew for each container', () => {
    let built = 0;
    const module = defineModule('m').share({ count: () => ++built });
    const [one, two] = [build(module), build(module)];

    expect(built).to.equal(0);
    expect([one.count, one.count, two.count]).to.deep.equal([1, 1, 2]);
  });

  it('is changed neither by a later call nor by a change to its definitions', () => {
    const definitions = { port: 80 };
    const base = defineModule('base').share(definitions);
    base.share({ host: 'localhost' }).lock('port').needs(core).export('host');
    definitions.port = 81;
    const c = build(base);

    expect([c.keys(), c.port, c.slot('port').isLocked]).to.deep.equal([['port'], 80, false]);
    expect([base.requires, base.exports]).to.deep.equal([[], ['port']]);
  });

  it('applies its calls in order', () => {
    const module = core.extend('url', (url) => `${url}a`).extend('url', (url) => `${url}b`);

    expect(build(module.lock('url')).db.url).to.equal('sqlite:ab');
    expect(() => build(core.lock('url').extend('url', () => ''))).to.throw(SlotIsLockedError);
  });

  it('locks in its own name', () => {
    const intruder = defineModule('intruder').share({ db: null });

    expect(() => build(core.lock('url', 'db'), intruder)).to.throw(SlotIsLockedError, /"intruder".*"db".*"core"/);
  });

  it('restricts and tags through a slot', () => {
    const c = build(core.slot('url', (slot) => slot.mustBeTypeOf('string').tag('setting')));

    expect(c.get(tagged('setting'))).to.deep.equal(['sqlite:']);
    expect(() => c.set('url', 1)).to.throw(SlotRestrictionViolationError);
  });

  it('can be overridden, and registered', () => {
    expect(new ModularContainerBuilder([core.lock('url')]).override('url', 'test:').build().db.url).to.equal('test:');
    expect(new Container().register(core).db.url).to.equal('sqlite:');
  });

  it('requires the modules that it needs, and does not install them', () => {
    const shop = defineModule('shop').needs(core).needs<{ currency: string }>().needs(core);

    expect(shop.requires).to.deep.equal(['core']);
    expect(build(shop).keys()).to.deep.equal([]);
  });

  it('exports all that it defines, unless told which', () => {
    const module = core.share({ url: 'other:' }).scoped({ session: Db });

    expect(module.exports).to.deep.equal(['url', 'db', 'session']);
    expect(module.export('db').export('session').exports).to.deep.equal(['db', 'session']);
  });

  it('boots after what it needs, also when spread into a module with a life cycle', async () => {
    const seen: string[] = [];
    const patch = defineModule('patch')
      .needs(core)
      .extend('url', (url) => `${url}memory`);
    const app = new Application().add({ ...patch, run: (c: any) => seen.push(c.db.url) }).add(core);
    await app.boot();
    await app.stop();

    expect(seen).to.deep.equal(['sqlite:memory']);
    expect(app.report().map(({ id }) => id)).to.deep.equal(['core', 'patch']);
  });

  const loose: any = core;
  const refusals: [string, () => unknown][] = [
    ['defineModule takes a name', () => (defineModule as any)()],
    ['not an empty string', () => defineModule('')],
    ['share takes an object', () => loose.share('db', Db)],
    ['scoped takes an object', () => loose.scoped(Db)],
    ['factory takes an object', () => loose.factory(new Map([[Db, Db]]))],
    ['share takes an object', () => loose.share([Db])],
    ['one object as every "items"', () => loose.scoped({ items: [] })],
    ['circular import', () => loose.needs(undefined)],
    ['needs takes a module', () => loose.needs('settings')],
    ['extend takes a function', () => loose.extend('db')],
    ['slot takes a function', () => loose.slot('db')],
    ['lock takes at least one id', () => loose.lock()],
    ['lock takes a string or a symbol', () => loose.lock(['db'])],
    ['Module "core": cannot export "bd"', () => loose.export('bd')],
  ];
  for (const [message, call] of refusals) {
    it(`refuses at once: ${message}`, () => {
      expect(call).to.throw(ContainerError, message).with.property('code', 'INVALID_ARGUMENT');
    });
  }
});
