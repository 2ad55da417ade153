import { expect } from 'chai';
import { defineModule, keepOpen, lazy, optional, tagged } from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { ModuleError } from 'slotbox/modules';
import { handleOf, slotsOf } from '../../lib/core/internal.js';
import {
  counted,
  disposable,
  fail,
  gate,
  hostOf,
  logging,
  never,
  OPTIONAL,
  quiet,
  rejected,
  reportOf,
  statuses,
  thrown,
  tick,
} from './support.js';

const exporting = (id, services, members = {}) => ({
  id,
  services: () => services,
  exports: Object.keys(services),
  ...members,
});

describe('a loaded plugin', () => {
  it('puts its exports in the host with their tags, and keeps its other keys to itself', async () => {
    const { app, c } = await hostOf({ logger: 'log' });
    const pluginOf = (id) => ({
      id,
      install(c) {
        c.parser = id;
        c[`render.${id}`] = ({ parser, logger, config }) => ({ parts: [parser, logger, config] });
        c.slot(`render.${id}`).tag('renderer');
      },
      exports: [`render.${id}`],
    });

    expect(await app.load(pluginOf('md'), { uses: ['logger'], values: { config: 1 } })).to.equal('md');
    await app.load(pluginOf('rst'), { values: new Map([['config', 2]]) });
    expect(c.keys()).to.deep.equal(['logger', 'render.md', 'render.rst']);
    expect(c.get(tagged('renderer')).map(({ parts }) => parts.join())).to.deep.equal(['md,log,1', 'rst,log,2']);
    expect(c['render.md']).to.equal(c['render.md']);
  });

  it('goes through every hook, and its exports appear only after run', async () => {
    const log = [];
    const { app, c } = await hostOf();
    const run = (own) => log.push([own.a, c.has('a'), thrown(() => own.set('b', 1)).code].join());
    await app.load(logging('p', log, exporting('p', { a: 1 }, { run })));

    expect(log.join(' ')).to.equal('p.install p.preBoot p.preRegistration p.postRegistration 1,false,READ_ONLY');
    expect(reportOf(app, 'p')).to.deep.include({ status: 'executed', loaded: true, exports: ['a'], defined: ['a'] });
  });

  it('keeps the lifetime of an export, and may export an async one', async () => {
    const { app, c } = await hostOf();
    await app.load({
      install: (c) => Object.assign(c, { fresh: c.factory(() => ({})), later: async () => 7 }),
      exports: ['fresh', 'later'],
    });

    expect([c.fresh === c.fresh, await c.getAsync('later'), await c.later]).to.deep.equal([false, 7, 7]);
  });

  it('changes only its own view of the host, whatever it assigns, extends, deletes or locks', async () => {
    const { app, c, host } = await hostOf({ a: 1, b: 2, c: 3 });
    await app.load({
      install: (c) => [c.set('a', 10), c.delete('c'), c.slot('c').tag('t').mustBeTypeOf('number').lock()],
      extensions: () => ({ b: (b) => b * 10 }),
      services: () => ({ seen: ({ a, b }) => [a, b] }),
      exports: ['seen'],
    });
    host.c = 'free';

    expect([{ ...c }, c.get(tagged('t'))]).to.deep.equal([{ a: 1, b: 2, c: 'free', seen: [10, 20] }, []]);
  });

  it('reads only what uses lists, now and later', async () => {
    const { app, c } = await hostOf({ logger: 1, secret: 2, db: ({ secret }) => ({ secret }) });
    await app.load(exporting('p', { good: ({ db }) => db.secret, bad: ({ secret }) => secret }), { uses: ['db'] });
    const early = await rejected(app.load({ id: 'q', install: (c) => c.secret }, { uses: [] }), 'MODULE_FAILED');

    expect(c.good).to.equal(2);
    expect(thrown(() => c.bad, 'SERVICE_NOT_FOUND').message).to.match(/"secret".*Plugin "p" may read "db"/);
    expect(early.message).to.match(/"secret".*Plugin "q" may read nothing/);
  });

  it('never gets a handle that can change or dispose the host', async () => {
    const { app, c, host } = await hostOf({ a: 1 });
    host.self = (c) => c;
    let own;
    await app.load((c) => (own = c));

    thrown(() => own.self.set('a', 2), 'READ_ONLY');
    thrown(() => own.dispose(), 'READ_ONLY');
    thrown(() => own.set('mine', (c) => c).mine.dispose(), 'READ_ONLY');
    expect(c.a).to.equal(1);
  });

  it('has its own classes autowired in its scope, by the rules of the host', async () => {
    const log = [];
    class Helper {
      static inject = ['config'];
      constructor(readonly config) {}
      dispose() {
        log.push('disposed');
      }
    }
    const { app, c, host } = await hostOf();
    autowire(host).rule(Helper, { properties: { ruled: true } });
    await app.load(exporting('p', { a: (c) => ({ ...c.get(Helper) }) }), { values: { config: 1 } });

    expect([c.a, c.keys()]).to.deep.equal([{ config: 1, ruled: true }, ['a']]);
    await app.unload('p');
    expect(log).to.deep.equal(['disposed']);
  });

  it('reads a class that uses lists from the host, though autowiring has yet to supply it', async () => {
    class Db {}
    const { app, c, host } = await hostOf();
    autowire(host);
    await app.load(exporting('p', { a: (c) => [c.get(Db)] }), { uses: [Db] });

    expect(c.a[0]).to.equal(c.get(Db));
  });

  it('may be a class, with its names on the instance', async () => {
    class Mail {
      static inject = ['from'];
      id = 'mail';
      requires = ['base'];
      exports = ['sender'];
      constructor(readonly from) {}
      services() {
        return { sender: ({ domain }) => `${this.from}@${domain}` };
      }
    }
    const { app, c } = await hostOf();
    await app.load(exporting('base', { domain: 'example.com' }));

    expect(await app.load(Mail, { uses: [], values: { from: 'shop' } })).to.equal('mail');
    await app.reload('mail');
    expect(c.sender).to.equal('shop@example.com');
  });

  it('may come from defineModule', async () => {
    const { app, c } = await hostOf();
    const base = defineModule('base').share({ n: 2 });
    await app.load(base);
    const top = defineModule('top')
      .needs(base)
      .share({ hidden: (c) => c.n * 2 })
      .share({ shown: (c) => c.hidden + 1 });
    await app.load(top.lock('hidden').export('shown'), { uses: [] });

    expect({ ...c }).to.deep.equal({ n: 2, shown: 5 });
  });

  it('has its middleware process the registered classes that it may read', async () => {
    const seen = [];
    class Home {}
    class Admin {}
    class Router {
      process = (page) => seen.push(page.constructor.name);
    }
    const { app } = quiet();
    await app.register([Home, Admin]).boot();
    await app.load({ middleware: Router }, { uses: [Home] });

    expect(seen).to.deep.equal(['Home']);
  });

  it('gets an id that no other has, unless it has chosen one', async () => {
    const { app } = await hostOf();
    const plugins = [{ run() {} }, { run() {} }, function core() {}, function core() {}];
    const ids = await Promise.all(plugins.map((plugin) => app.load(plugin)));

    expect(ids).to.deep.equal(['#1', '#2', 'core#2', 'core#3']);
    for (const again of [plugins[0], { id: 'core' }, { id: '#2' }])
      expect((await rejected(app.load(again))).cause.code).to.equal('DUPLICATE_MODULE');
  });
});

describe('a load that fails', () => {
  const failures = {
    'throws while defining': [{ services: fail }, 'define', 'broken'],
    'throws in run': [{ run: fail }, 'run', 'broken'],
    'hangs in a hook': [{ preBoot: never }, 'preBoot', 'preBoot() has not finished after 20 ms'],
    'shadows a locked key': [{ services: () => ({ locked: 1 }) }, 'define', 'module "core" locked it'],
    'extends a locked key': [{ extensions: () => ({ locked: () => 1 }) }, 'extend', 'module "core" locked it'],
    'exports a key of the host': [exporting('p', { open: 1 }), 'export', 'module "core" has that key already'],
    'exports what it lacks': [{ exports: ['owm'] }, 'export', 'does not define it. Did you mean "own"?'],
    'exports what only the host has': [{ exports: ['open'] }, 'export', 'does not define it'],
    'has no list of exports': [{ exports: 'own' }, 'export', 'must be an array of keys'],
    'exports a scoped service': [{ services: (c) => ({ s: c.scoped(fail) }), exports: ['s'] }, 'export', 'scoped'],
    'exports a value that misfits': [exporting('p', { port: 'x' }), 'define', 'must be of type number'],
    'exports a factory that misfits': [exporting('p', { port: () => 'x' }), 'export', 'must be of type number'],
  };
  for (const [how, [members, phase, text]] of Object.entries<any>(failures)) {
    it(`because it ${how} leaves the host as it was, and disposes what it built`, async () => {
      const log = [];
      const { app, c, host, errors } = await hostOf({ locked: 0, open: 0 });
      host.slot('locked').lock();
      host.slot('port').mustBeTypeOf('number');
      let own;
      const install = (c) => [(own = c).set('own', disposable(log, 'own')).own, c.slot('own').tag('t')];
      const error = await rejected(app.load({ id: 'p', install, exports: ['own'], ...members }, { timeout: 20 }));

      expect(error).to.be.instanceOf(ModuleError).and.include({ module: 'p', phase });
      expect(error.message).to.contain(text);
      expect([{ ...c }, c.get(tagged('t')), log, errors]).to.deep.equal([{ locked: 0, open: 0 }, [], ['own'], []]);
      expect(statuses(app)).to.deep.equal({ core: 'registered' });
      expect(thrown(() => own.set('late', 1)).code).to.be.oneOf(['READ_ONLY', 'DISPOSED']);
    });
  }

  it('calls stop if the plugin had started', async () => {
    const log = [];
    const { app } = await hostOf();
    await rejected(app.load({ preBoot() {}, run: fail, stop: () => log.push('started') }));
    await rejected(app.load({ run: fail, stop: () => log.push('not started') }));

    expect(log).to.deep.equal(['started']);
  });

  it('calls no further hook of a plugin that answers too late', async () => {
    const { promise, open } = gate();
    const services = counted();
    const { app } = await hostOf({}, { timeout: 10 });
    const error = await rejected(app.load({ install: () => promise, services }));
    open();
    await tick();

    expect([error.cause.code, services.calls]).to.deep.equal(['MODULE_TIMEOUT', 0]);
  });

  it('is refused a key that the host took while it ran', async () => {
    const { app, c, host } = await hostOf();
    await rejected(app.load(exporting('p', { a: 1, b: 1 }, { run: () => host.set('b', 2) })), 'MODULE_FAILED');

    expect({ ...c }).to.deep.equal({ b: 2 });
  });

  it('says which required module is not there', async () => {
    const { app } = quiet();
    await app.add({ id: 'broken', install: fail }, OPTIONAL).add({ id: 'sound' }).boot();
    await app.load({ id: 'base', requires: ['sound'] });
    const messageFor = async (id) => (await rejected(app.load({ id: 'p', requires: [id] }))).message;

    expect(await messageFor('broken')).to.contain('order phase: Plugin "p" requires "broken", which failed');
    expect(await messageFor('bsae')).to.contain('is not loaded. Did you mean "base"?');
  });

  it('is told from a call that is wrong', async () => {
    const { app } = await hostOf();
    class Key {}
    const calls = [
      () => app.load(42),
      () => app.load({ id: '' }),
      () => app.load(fail, { use: [] }),
      () => app.load(fail, { uses: 'logger' }),
      () => app.load(fail, { values: [] }),
      () => app.load(fail, { timeout: 0 }),
      () => app.load(fail, {}, {}),
      () => app.unload({ id: 'p' }),
      () => app.reload('p', null),
      () => app.reload('p', fail, {}),
    ];

    for (const call of calls) await rejected(call(), 'INVALID_ARGUMENT');
    await rejected(app.load(fail, { values: { [Key as any]: 1 } }), 'INVALID_KEY');
    await rejected(quiet().app.load(fail), 'NOT_BOOTED');
    expect((await rejected(app.unload('core'), 'MISSING_MODULE')).message).to.contain('was added');
    await rejected(app.reload('nobody'), 'MISSING_MODULE');
  });
});

describe("a plugin's export", () => {
  it('is built again by newInstance, with the arguments, for the host and for a plugin that requires it', async () => {
    const { app, c, host } = await hostOf();
    const services = { card: (_, name) => ({ name }), later: async (_, name) => name, size: 3 };
    await app.load(exporting('p', services));
    await app.load(exporting('q', { mine: (c) => c.newInstance('card', ['Bo']) }, { requires: ['p'] }));
    host.holder = (c) => c.newInstance('card');

    expect(c.newInstance('card')).not.to.equal(c.card);
    expect([c.newInstance('card', ['Ada']), c.mine]).to.eql([{ name: 'Ada' }, { name: 'Bo' }]);
    expect(await c.newInstance('later', ['Cy'])).to.equal('Cy');
    expect(c.card).to.eql({ name: undefined });
    expect(() => c.newInstance('size')).to.throw('"size" is a value');
    expect(() => c.holder).to.throw('Inject it with lazy()');
  });

  it("is named once in an error's path", async () => {
    const { app, c, host } = await hostOf();
    await app.load(exporting('p', { render: ({ missing }) => missing }));
    host.page = host.factory(({ render }) => render);

    expect(() => c.page)
      .to.throw('needed by: page -> render -> missing')
      .with.deep.property('path', ['page', 'render', 'missing']);
  });

  it("cannot be built into one of the host's shared services, by any route", async () => {
    const { app, c, host } = await hostOf();
    await app.load({
      id: 'p',
      install: (c) =>
        c
          .set('a', () => ({}))
          .slot('a')
          .tag('t'),
      exports: ['a'],
    });
    host.between = host.factory(({ a }) => ({ a }));
    const routes = {
      direct: ({ a }) => a,
      fresh: ({ between }) => between,
      tagged: host.share((all) => all, [tagged('t')]),
      optional: host.share((a) => a, [optional('a')]),
      async: async (c) => (await tick(), c.a),
    };
    expect(c.between.a).to.equal(c.between.a);

    for (const [key, definition] of Object.entries(routes)) {
      const error = await rejected(host.set(key, definition).getAsync(key), 'CAPTIVE_EXPORT');
      expect(error.message).to.contain(`"${key}" is shared, so it cannot use "a"`).and.contain('lazy()');
    }
  });

  it('reaches shared services through lazy, and scoped ones directly, and stays its own to dispose', async () => {
    const log = [];
    const { app, c, host } = await hostOf();
    host.menu = host.share((read) => ({ read }), [lazy(optional('a'))]);
    host.page = host.scoped(({ a }) => a);
    host.slow = host.scoped(async ({ b }) => await b);
    await app.load(exporting('p', { a: disposable(log, 'a'), b: async () => disposable(log, 'b')() }));
    const scope = c.createScope();

    expect([c.menu.read() === c.a, scope.page === c.a, (await scope.slow) === (await c.b)]).to.not.include(false);
    await scope.dispose();
    expect(log).to.deep.equal([]);
    await app.unload('p');
    expect([c.menu.read(), log.sort()]).to.deep.equal([undefined, ['a', 'b']]);
  });

  it('can be built into a plugin only if that requires it', async () => {
    const { app, c } = await hostOf();
    await app.load({
      id: 'base',
      install: (c) =>
        c
          .set('a', () => 1)
          .slot('a')
          .tag('t'),
      exports: ['a'],
    });
    await app.load(exporting('stranger', { b: ({ a }) => a }));
    await app.load(exporting('friend', { c: (c) => [c.a, c.get(tagged('t'))] }, { requires: ['base'] }), { uses: [] });

    expect(thrown(() => c.b, 'CAPTIVE_EXPORT').message).to.contain('have plugin "stranger" require "base"');
    expect(c.c).to.deep.equal([1, [1]]);
  });

  it('cannot be deleted by the plugin', async () => {
    const { app } = await hostOf();
    let own;
    await app.load(exporting('p', { a: 1 }, { install: (c) => (own = c) }));

    thrown(() => own.delete('a'), 'INVALID_EXPORT');
  });
});

describe('unload', () => {
  it('withdraws the exports, stops and disposes, those that require the plugin first', async () => {
    const log = [];
    const { app, c } = await hostOf();
    const pluginOf = (id, ...requires) =>
      exporting(
        id,
        { [id]: disposable(log, `dispose ${id}`) },
        { requires, run: (c) => c[id], stop: (own) => log.push(`stop ${id} ${c.has(id)} ${own.has(id)}`) },
      );
    for (const plugin of [pluginOf('a'), pluginOf('b', 'a'), pluginOf('x'), pluginOf('c', 'b')]) await app.load(plugin);
    await app.unload('a');

    expect(log).to.deep.equal(['c', 'b', 'a'].flatMap((id) => [`stop ${id} false true`, `dispose ${id}`]));
    expect([c.keys(), statuses(app)]).to.deep.equal([['x'], { core: 'registered', x: 'executed' }]);
  });

  it("leaves the host's rules on the key, and a definition that the host has put there since", async () => {
    const { app, c, host } = await hostOf();
    host.slot('a').tag('host');
    const install = (c) => c.slot('a').tag('host', 'own');
    await app.load(exporting('p', { a: 1, b: 1, c: 1, d: 1 }, { install }));
    host.slot('b').mustBeTypeOf('number').lock();
    host.slot('c').onDispose(() => {});
    host.d = 'taken';
    await app.unload('p');

    expect([{ ...c }, host.slot('a').tags, host.slot('b').isLocked]).to.deep.equal([{ d: 'taken' }, ['host'], false]);
    thrown(() => host.set('b', 'text'), 'TYPE_RESTRICTION');
  });

  it('keeps only a bounded number of empty slots, and none that is in use again is lost', async () => {
    const { app, c, host } = await hostOf();
    const passThrough = async (key) => app.unload(await app.load(exporting('p', { [key]: 1 })));
    for (const key of ['assigned', 'restricted']) await passThrough(key);
    host.set('assigned', 2).slot('restricted').mustBeTypeOf('number');
    for (let i = 0; i < 400; i++) await passThrough(`key${i}`);

    expect([{ ...c }, slotsOf(handleOf(c, 'spec').scope).length]).to.deep.equal([{ assigned: 2 }, 258]);
    thrown(() => host.set('restricted', 'text'), 'TYPE_RESTRICTION');
  });

  it('goes on past a stop and a disposer that fail or hang, and tells onError', async () => {
    const log = [];
    const { app, c, errors } = await hostOf();
    const services = { a: disposable(log, 'a'), b: () => ({ dispose: never }) };
    await app.load(exporting('p', services, { run: (c) => [c.a, c.b], stop: never }), { timeout: 10 });
    await app.unload('p');

    expect([c.keys(), log]).to.deep.equal([[], ['a']]);
    expect(errors.map(({ module, phase }) => [module, phase].join())).to.deep.equal(['p,stop', 'p,stop']);
    expect(errors[1].message).to.contain('the disposer of "b"');
  });

  it('does not leave the host waiting for work of the plugin that never ends', async () => {
    const { app, c, host } = await hostOf();
    const install = (c) => {
      Object.assign(c, { shared: async () => never(), fresh: c.factory(async () => never()) });
      void keepOpen(c, never());
    };
    await app.load({ id: 'p', install, exports: ['shared', 'fresh'] }, { timeout: 10 });
    const { promise, open } = gate();
    const reads = [c.getAsync('shared'), c.getAsync('fresh'), c.shared].map((read) => rejected(read, 'DISPOSED'));
    const log = [];
    void keepOpen(host, promise);
    const stopping = app.stop().then(() => log.push('stopped'));
    await Promise.all(reads);
    await tick();

    expect(log, "the host's own work still counts").to.deep.equal([]);
    open();
    await stopping;
  });
});

describe('reload', () => {
  /** `a` has a version, and `b` requires it. Each logs its hooks. */
  async function pair() {
    const log = [];
    const hooks = (name) => ({ run: () => log.push(`run ${name}`), stop: () => log.push(`stop ${name}`) });
    const version = (n, members = {}) =>
      exporting(
        'a',
        { a: ({ unit }) => ({ n, unit, dispose: () => log.push(`dispose a${n}`) }) },
        { ...hooks(`a${n}`), ...members },
      );
    const setting = await hostOf();
    const b = exporting('b', { b: ({ a }) => a.n.toFixed(0) }, { requires: ['a'], ...hooks('b'), preBoot: (c) => c.b });
    await setting.app.load(version(1), { values: { unit: 'kg' } });
    await setting.app.load(b, { uses: [] });
    log.length = 0;
    return { ...setting, log, version };
  }

  it('swaps in the new version on the same terms, and brings back those that require it', async () => {
    const { app, c, log, version } = await pair();
    await app.reload('a', version(2));

    expect([c.a.n, c.a.unit, c.b]).to.deep.equal([2, 'kg', '2']);
    expect(log).to.deep.equal(['run a2', 'stop b', 'run b', 'stop a1', 'dispose a1']);
  });

  it('stops a module that is used again before it runs again', async () => {
    const { app, c, log } = await pair();
    const old = c.a;
    await app.reload('a');

    expect([c.a === old, log]).to.deep.equal([false, ['stop b', 'stop a1', 'run a1', 'run b', 'dispose a1']]);
  });

  for (const [how, members] of Object.entries({
    'cannot install': { install: fail },
    'cannot run': { run: fail },
    'has another id': { id: 'z' },
    'requires its dependent': { requires: ['b'] },
    'exports what it lacks': { exports: ['nothing'] },
  })) {
    it(`disturbs nothing if the new version ${how}`, async () => {
      const { app, c, log, version } = await pair();
      const old = c.a;
      await rejected(app.reload('a', version(2, members)), 'MODULE_FAILED');

      expect([c.a === old, c.b, log]).to.deep.equal([true, '1', []]);
      expect(statuses(app)).to.deep.equal({ core: 'registered', a: 'executed', b: 'executed' });
    });
  }

  it('goes back to the old versions if a dependent fails on the new one', async () => {
    const { app, c, log, version } = await pair();
    const error = await rejected(app.reload('a', version('x')));

    expect([error.module, c.a.n, c.b, app.status('b')]).to.deep.equal(['b', 1, '1', 'executed']);
    expect(log).to.deep.equal(['run ax', 'stop b', 'stop ax', 'dispose ax', 'run b']);
  });

  it("refuses a version that takes a dependent's export", async () => {
    const { app, c, version } = await pair();
    const error = await rejected(app.reload('a', version(2, { install: (c) => c.set('b', 0), exports: ['a', 'b'] })));

    expect([error.cause.code, c.b]).to.deep.equal(['INVALID_EXPORT', '1']);
  });

  it('unloads an old version that was stopped and cannot run again', async () => {
    const { app, c, errors } = await hostOf();
    const run = counted(() => run.calls === 1 || fail());
    await app.load(exporting('p', { a: 1 }, { run, stop() {} }));
    await app.load(exporting('q', { b: 1 }, { requires: ['p'], stop() {} }));
    await rejected(app.reload('p'), 'MODULE_FAILED');

    expect([c.keys(), Object.keys(statuses(app)), errors.length]).to.deep.equal([[], ['core'], 1]);
  });

  it('still stops, in the end, a dependent with no run that a failed reload had stopped', async () => {
    const { app } = await hostOf();
    const stop = counted();
    await app.load(exporting('p', { a: 'text' }));
    await app.load({ id: 'q', requires: ['p'], install: (c) => c.a.trim(), stop });
    await rejected(app.reload('p', exporting('p', { a: 1 })), 'MODULE_FAILED');

    expect([app.status('q'), stop.calls]).to.deep.equal(['registered', 1]);
    await app.stop();
    expect(stop.calls).to.equal(2);
  });

  it('keeps the order of tagged services, and leaves no moment without the export', async () => {
    const { app, c } = await hostOf();
    const seen = [];
    const look = () => seen.push(c.get(tagged('t')).join());
    const pluginOf = (id, n) => ({
      id,
      install: (c) =>
        c
          .set(id, id + n)
          .slot(id)
          .tag('t'),
      exports: [id],
    });
    await app.load({ ...pluginOf('a', 1), stop: look });
    await app.load(pluginOf('b', 1));
    await app.reload('a', { ...pluginOf('a', 2), run: look });

    expect(seen).to.deep.equal(['a1,b1', 'a2,b1']);
  });
});

describe('calls that overlap', () => {
  it('run one at a time, in order, and stop comes after them and unloads the plugins first', async () => {
    const log = [];
    const { app } = quiet();
    await app.add({ id: 'core', stop: () => log.push('core.stop') }).boot();
    const slow = (id, requires = []) => ({
      id,
      requires,
      install: () => tick().then(() => log.push(`${id}.install`)),
      stop: () => tick().then(() => log.push(`${id}.stop`)),
    });
    const calls = [app.load(slow('a')), app.load(fail), app.load(slow('b', ['a'])), app.unload('b')];
    const results = await Promise.allSettled([...calls, app.load(slow('c')), app.stop(), app.load(slow('d'))]);

    expect(log.join(' ')).to.equal('a.install b.install b.stop c.install c.stop a.stop core.stop');
    expect(results.flatMap((result: any) => result.reason?.code ?? [])).to.deep.equal(['MODULE_FAILED', 'NOT_BOOTED']);
  });

  it('may come from onError', async () => {
    const { app, c } = await hostOf({}, { onError: () => app.load(exporting('spare', { spare: 1 })) });
    await app.load({ id: 'p', stop: fail });
    await app.unload('p');

    expect(c.keys()).to.deep.equal(['spare']);
  });

  it("may come from a module's run, and are undone if boot then fails", async () => {
    const log = [];
    const { app } = quiet();
    app.add({ run: () => app.load({ stop: () => log.push('unloaded') }) }).add({ id: 'last', run: fail });

    expect([(await rejected(app.boot())).module, log]).to.deep.equal(['last', ['unloaded']]);
  });

  it('are told through their signal that the application is stopping', async () => {
    const { app } = await hostOf();
    const waiting = () => ({
      run: (_c, { signal }) => signal.aborted || new Promise((resolve) => signal.addEventListener('abort', resolve)),
    });
    const loads = [app.load(waiting()), app.load(waiting())];
    await tick();
    await app.stop();

    expect(await Promise.all(loads)).to.deep.equal(['#1', '#2']);
  });
});
