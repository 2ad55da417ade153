import { expect } from 'chai';
import { Container, keepOpen, readOnly, start } from 'slotbox';
import { Application } from 'slotbox/modules';
import { counted, gate, needing, rejected, thrown, tick } from './support.js';
import { useWarnings } from './warnings.js';

describe('start', () => {
  const warnings = useWarnings();

  it('builds every shared service, independent ones together, and nothing else', async () => {
    const [db, cache, other] = [gate(), gate(), counted()];
    const c = new Container({
      app: needing('db', 'cache'),
      db: () => db.promise,
      cache: () => (db.open('DB'), cache.promise),
    });
    Object.assign(c, { fresh: c.factory(other), session: c.scoped(other) });
    db.promise.then(() => cache.open('CACHE'));
    await start(c);
    expect([c.slot('app').isBuilt, c['app'].args, other.calls]).to.eql([true, ['DB', 'CACHE'], 0]);
  });

  it('builds only the listed keys', async () => {
    const c = new Container({ a: () => 1, b: () => 2 });
    await start(c, { keys: new Set(['b']) });
    expect([c.slot('a').isBuilt, c.slot('b').isBuilt]).to.eql([false, true]);
  });

  it('lets a plain factory read a class once its async dependencies have settled', async () => {
    const c = new Container({ handler: ({ repo }) => repo.args, repo: needing('db'), db: async () => 'DB' });
    await start(c);
    expect(c['handler']).to.eql(['DB']);
    c['db'] = c.factory(async () => 'never settles for good');
    c['repo'] = c.factory(needing('db'));
    c['handler'] = ({ repo }) => repo;
    await rejected(start(c), 'ASYNC_DEPENDENCY');
  });

  it('disposes the container on a failure, also what was still being built, and rejects with the cause', async () => {
    const closed: string[] = [];
    const error = new Error('no such host');
    const c = new Container({
      log: () => ({ dispose: () => expect.fail(String(closed.push('log'))) }),
      broker: () => Promise.reject(error),
      db: () => tick().then(() => ({ dispose: () => closed.push('db') })),
    });
    expect(await rejected(start(c))).to.equal(error);
    expect([closed, warnings.map(({ code }) => code)]).to.eql([['db', 'log'], ['SLOTBOX_DISPOSAL_FAILED']]);
    thrown(() => c['log'], 'DISPOSED');
  });

  it('waits for a fallback that a plain factory needs through a class', async () => {
    const c = new Container(
      { handler: ({ repo }) => repo.args },
      { fallback: new Map([['db', tick().then(() => 'DB')]]) },
    );
    c['repo'] = c.factory(needing('db'));
    await start(c);
    expect(c['handler']).to.eql(['DB']);
  });

  it('does not let an optional module dispose the container', async () => {
    const plugin = (c) => start(c, { keys: ['missing'] });
    const c = await new Application({ onError() {} })
      .add((c) => c.set('a', 1))
      .add(plugin, { optional: true })
      .boot();
    expect(c['a']).to.equal(1);
  });

  it('leaves disposal to the owner of a view', async () => {
    const c = new Container({ a: 1, b: needing('missing') });
    await rejected(start(readOnly(c)), 'SERVICE_NOT_FOUND');
    expect(c['a']).to.equal(1);
  });

  it('lists what is still waiting, and for what, when time is up', async () => {
    const closed: string[] = [];
    const c = new Container({
      log: () => ({ dispose: () => closed.push('log') }),
      app: needing('db'),
      db: () => gate().promise,
    });
    const { message } = await rejected(start(c, { timeout: 5 }), 'START_TIMEOUT');
    expect(message)
      .to.include('5 ms')
      .and.include('"app" waits for "db"')
      .and.include('"db" waits for a promise of its own');
    expect([closed, warnings]).to.eql([['log'], []]);
  });

  it('shows a cycle that cannot be traced', async () => {
    const after = (id) => (c) => Promise.resolve().then(() => c[id]);
    const { message } = await rejected(
      start(new Container({ hen: after('egg'), egg: after('hen') }), { timeout: 5 }),
      'START_TIMEOUT',
    );
    expect(message)
      .to.include('"hen" waits for')
      .and.include('"egg" waits for')
      .and.match(/"egg", "hen" were asked for.*cycle/);
  });

  it('names a build that had begun before it', async () => {
    const c = new Container({ db: () => gate().promise });
    c.get('db');
    expect((await rejected(start(c, { timeout: 5 }), 'START_TIMEOUT')).message).to.include('"db" waits for');
  });

  it('refuses wrong arguments, and disposes nothing for them', async () => {
    const c = new Container({ a: 1 });
    for (const options of [{ keys: 'a' }, { timeout: 0 }, { timeOut: 1 }])
      await rejected(start(c, options as any), 'INVALID_ARGUMENT');
    expect(c['a']).to.equal(1);
  });
});

describe('keepOpen', () => {
  function setUp() {
    const closed: string[] = [];
    const c = new Container({ pool: () => ({ dispose: () => closed.push('pool') }) });
    c['mailer'] = c.scoped(({ pool }) => ({ pool, dispose: () => closed.push('mailer') }));
    return { closed, c, scope: c.createScope() };
  }

  it("makes the scope's disposal, and its parent's, wait for work that goes on reading", async () => {
    const { closed, c, scope } = setUp();
    const work = async () => {
      await tick();
      keepOpen(
        scope,
        tick().then(() => closed.push('more work')),
      );
      return Boolean(scope['mailer']);
    };
    const result = keepOpen(scope, work());
    await Promise.all([c.dispose(), scope.dispose()]);
    expect([await result, closed]).to.eql([true, ['more work', 'mailer', 'pool']]);
  });

  it('passes a failure to its caller, and not to the disposal', async () => {
    const { scope } = setUp();
    const error = new Error('no');
    const work = rejected(
      keepOpen(
        scope,
        tick().then(() => Promise.reject(error)),
      ),
    );
    await scope.dispose();
    expect(await work).to.equal(error);
  });

  it('is named when it runs out of time', async () => {
    const { scope } = setUp();
    keepOpen(scope, gate().promise);
    expect((await rejected(scope.dispose({ timeout: 5 }))).message).to.include('keepOpen');
  });

  it('is what a disposed scope points to, and comes too late then', async () => {
    const { scope } = setUp();
    for (const work of [() => tick(), undefined]) thrown(() => keepOpen(scope, work as any), 'INVALID_ARGUMENT');
    await scope.dispose();
    expect(thrown(() => scope['mailer'], 'DISPOSED').message).to.include('keepOpen(scope, promise)');
    thrown(() => keepOpen(scope, tick()), 'DISPOSED');
  });
});
