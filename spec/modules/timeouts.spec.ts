import { expect } from 'chai';
import { Application } from 'slotbox/modules';
import { appOf, disposable, hostOf, never, OPTIONAL, quiet, rejected, statuses, thrown, tick } from './support.js';

describe("an application's timeout", () => {
  class Stuck {
    process = never;
  }
  class Waiting {
    static inject = ['slow'];
    run() {}
  }
  const phases = {
    define: [{ install: never }, { services: never }, { setup: never }, { getFactories: never }, Waiting],
    extend: [{ extensions: never }, { extensions: () => ({ built: never }) }],
    preBoot: [{ preBoot: never }],
    registration: [{ middleware: Stuck }],
    run: [{ run: never }],
  };
  for (const [phase, modules] of Object.entries<any[]>(phases)) {
    it(`fails a module that hangs in the ${phase} phase`, async () => {
      for (const module of modules) {
        const { app } = quiet({ timeout: 5 });
        app.add((c) => c.set('slow', never()).set('built', () => ({})).built).register([class Page {}]);
        const error = await rejected(app.add(module).boot(), 'MODULE_FAILED');

        expect([error.phase, error.cause.code]).to.deep.equal([phase, 'MODULE_TIMEOUT']);
      }
    });
  }

  it('rolls back an optional module that hangs, and boots the rest', async () => {
    const { app } = quiet({ timeout: 5 });
    app
      .add({ id: 'core', install: (c) => c.set('port', 1).slot('port').mustBeTypeOf('number') })
      .add({ id: 'a', install: (c) => c.set('a', () => ({ dispose: never })).a && never() }, OPTIONAL)
      .add({ id: 'b', extensions: () => ({ port: never }) }, OPTIONAL);

    expect({ ...(await app.boot()) }).to.deep.equal({ port: 1 });
    expect(statuses(app)).to.deep.equal({ core: 'registered', a: 'failed', b: 'failed' });
  });

  it('lets the others stop when a stop or a disposer is stuck, and names the module', async () => {
    const log = [];
    const { app, errors } = quiet({ timeout: 5 });
    const stuck = (id) => ({ id, install: (c) => c.set(id, () => ({ dispose: never }))[id] });
    app
      .add({ install: (c) => c.set('db', disposable(log, 'db')).db, stop: () => log.push('stop') })
      .add({ id: 'a', stop: never })
      .add(stuck('b'))
      .add(stuck('c'), OPTIONAL);
    await app.boot();
    const failures = [...(await rejected(app.stop())).errors, ...errors];

    expect(log).to.deep.equal(['stop', 'db']);
    expect(failures.map(({ module, phase, cause }) => `${module} ${phase} ${cause.code}`)).to.deep.equal([
      'a stop MODULE_TIMEOUT',
      'b stop DISPOSE_TIMEOUT',
      'c stop DISPOSE_TIMEOUT',
    ]);
  });

  it('is none for added modules and 10 seconds for loaded ones, by default', async () => {
    const { setTimeout } = globalThis;
    const delays = [];
    globalThis.setTimeout = ((fn, delay, ...args) => delays.push(delay) && setTimeout(fn, delay, ...args)) as any;
    try {
      const app = appOf({ async run() {} });
      await app.boot();
      await app.load({ async run() {} });
    } finally {
      globalThis.setTimeout = setTimeout;
    }

    expect(delays).to.deep.equal([10_000]);
  });

  it('must be a number above 0', () => {
    thrown(() => new Application({ timeout: '5' as any }), 'INVALID_ARGUMENT');
  });
});

describe('the signal', () => {
  it('of a hook aborts when its time is up', async () => {
    const signals = [];
    const hang = (_c, { signal }) => signals.push(signal) && never();
    const { app } = quiet({ timeout: 5 });
    await app.add({ run: hang }, OPTIONAL).add({ stop: hang }, OPTIONAL).boot();
    await app.stop();

    expect(signals.map(({ reason }) => reason.code)).to.deep.equal(['MODULE_TIMEOUT', 'MODULE_TIMEOUT']);
  });

  it("of a run that has finished aborts when the module's turn to stop comes", async () => {
    const log = [];
    const moduleOf = (id) => ({
      id,
      run: (_c, { signal }) => signal.addEventListener('abort', () => log.push(`abort ${id}`)),
      stop: (_c, { signal }) => log.push(`stop ${id} ${signal.aborted}`),
    });
    const app = appOf(moduleOf('a'), moduleOf('b'));
    await app.boot();
    await app.load(moduleOf('c'));
    await app.stop();

    expect(log).to.deep.equal(['c', 'b', 'a'].flatMap((id) => [`abort ${id}`, `stop ${id} false`]));
  });

  it('is aborted already for a hook that looks at it late', async () => {
    let context;
    const app = appOf({ run: (_c, given) => (context = given) });
    await app.boot();
    await app.stop();

    expect(context.signal.reason.name).to.equal('AbortError');
  });

  it('lets stop end a boot that a run holds up', async () => {
    const serve = () => ({
      run: (_c, { signal }) => signal.aborted || new Promise((resolve) => signal.addEventListener('abort', resolve)),
    });
    for (const wait of [tick, () => {}]) {
      const app = appOf(serve(), serve());
      const booting = app.boot();
      await wait();
      await Promise.all([app.stop(), booting]);

      expect(Object.values(statuses(app))).to.deep.equal(['stopped', 'stopped']);
    }
  });

  it('ends the work of a plugin that has no stop, before a reload runs it again', async () => {
    const signals = [];
    const { app } = await hostOf();
    await app.load({
      id: 'p',
      run: (_c, { signal }) => signals.every(({ aborted }) => aborted) && signals.push(signal),
    });
    await app.reload('p');

    expect(signals.map(({ aborted }) => aborted)).to.deep.equal([true, false]);
  });
});
