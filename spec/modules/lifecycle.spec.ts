import { expect } from 'chai';
import { lazy } from 'slotbox';
import { ModuleError, typeId } from 'slotbox/modules';
import { setUpOnly } from '../../lib/modules/internal.js';
import {
  appOf,
  counted,
  fail,
  gate,
  logging,
  OPTIONAL,
  quiet,
  rejected,
  reportOf,
  statuses,
  thrown,
  tick,
} from './support.js';

const disposable = (log, name) => () => ({ dispose: () => log.push(`${name}.dispose`) });

describe('boot', () => {
  it('finishes each phase in every module before the next, and stop goes in reverse', async () => {
    const log = [];
    class Route {}
    class Page {
      static inject = ['db'];
    }
    class Router {
      async setup() {
        log.push('setup');
      }
      async process(instance) {
        await null;
        log.push(instance.constructor.name);
      }
      tearDown() {
        log.push('tearDown');
      }
    }
    const app = appOf(
      logging('a', log, { services: () => ({ db: disposable(log, 'db') }) }),
      logging('b', log, { middleware: Router }),
    )
      .register([Route, Page])
      .register([Route]);
    await app.boot();
    await app.stop();

    expect(log.join(' ')).to.equal(
      'a.install b.install a.preBoot b.preBoot a.preRegistration b.preRegistration setup Route Page tearDown ' +
        'a.postRegistration b.postRegistration a.run b.run b.stop a.stop db.dispose',
    );
  });

  it('gives run, stop and its caller a read-only container', async () => {
    const given = [];
    const app = appOf({
      preBoot: (c) => {
        c.a = 1;
      },
      run: (c) => given.push(c),
      stop: (c) => given.push(c),
    });
    const c = await app.boot();

    thrown(() => {
      c.a = 2;
    }, 'READ_ONLY');
    expect(c.a).to.equal(1);
    await app.stop();
    expect(given.map((view) => view === c)).to.deep.equal([true, true]);
  });

  it('moves each module through its statuses', async () => {
    const stop = counted();
    const app = appOf({ id: 'plain' }, { id: 'worker', run() {} }, { id: 'idle', run: async () => false, stop });

    expect(statuses(app)).to.deep.equal({ plain: 'added', worker: 'added', idle: 'added' });
    await app.boot();
    expect(statuses(app)).to.deep.equal({ plain: 'registered', worker: 'executed', idle: 'not-executed' });
    await app.stop();
    expect(statuses(app)).to.deep.equal({ plain: 'stopped', worker: 'stopped', idle: 'not-executed' });
    expect(stop.calls).to.equal(0);
  });

  it('can end after set-up, for tools that only look', async () => {
    const log = [];
    const { container, stop } = await setUpOnly(
      appOf(logging('a', log, { services: () => ({ n: 1 }), extensions: () => ({ n: (n) => n + 1 }) })),
    );

    expect([container.n, container.slot('n').isDefined]).to.deep.equal([2, true]);
    await stop();
    expect(log).to.deep.equal(['a.install']);
  });
});

describe('registration', () => {
  class Page {}
  class Router {
    static inject = ['routes'];
    prefix = '';
    constructor(readonly routes) {}
    process(page) {
      (typeof this.routes === 'function' ? this.routes() : this.routes).push([this.prefix, page]);
    }
  }
  const web = (middleware) => ({ id: 'web', middleware, services: () => ({ routes: [] }) });

  it('gives each middleware the instance that the container holds', async () => {
    const c = await appOf()
      .add(web(Router), (module) => module.id)
      .add({ middleware: Router })
      .register([Page])
      .boot();

    expect(c.routes.map(([, page]) => page === c.get(Page))).to.deep.equal([true, true]);
  });

  it("uses a module's definition of the class, or an override", async () => {
    const defined = await appOf(web(Router), (c) => {
      c.set(Page, async () => 'defined');
    })
      .register([Page])
      .boot();
    const overridden = await appOf(web(Router)).register([Page]).override(Page, 'fake').boot();

    expect([defined.routes, overridden.routes]).to.deep.equal([[['', 'defined']], [['', 'fake']]]);
  });

  it('passes the middleware to configure, building it early', async () => {
    const configure = (_web, router) => {
      router.prefix = '/api';
    };
    class LazyRouter extends Router {
      static override inject: any = [lazy('routes')];
    }

    expect((await appOf().add(web(LazyRouter), configure).register([Page]).boot()).routes[0][0]).to.equal('/api');
    expect((await rejected(appOf().add(web(Router), configure).boot())).message).to.contain(
      'Inject later services with lazy()',
    );
  });

  it('gives the next middleware what process returns, if that is an instance of the class', async () => {
    class Decorated extends Page {}
    const returning = (result, tearDown = () => {}) => ({
      middleware: class {
        process = async () => result;
        tearDown = tearDown;
      },
    });
    const decorated = new Decorated();
    const { app } = quiet();
    app.add(returning(decorated)).add(returning({})).add(returning(new Page(), fail), OPTIONAL).add(web(Router));
    const c = await app.register([Page]).boot();

    expect([c.routes[0][1] === decorated, c.get(Page) === decorated]).to.deep.equal([true, false]);
  });

  it('takes null for no middleware', async () => {
    let given;
    const app = appOf().add(web(null), (_web, middleware) => (given = [middleware]));

    expect([(await app.register([Page]).boot()).routes, given]).to.deep.equal([[], [undefined]]);
  });

  it('refuses a middleware that is no class or cannot process', async () => {
    expect((await rejected(appOf(web({ process() {} })).boot())).message).to.contain('must be a class');
    expect((await rejected(appOf(web(Page)).boot())).message).to.contain('Page needs a method process');
  });

  it('stops what has started when a class cannot be built', async () => {
    const log = [];
    await rejected(appOf(logging('a', log)).register([Router]).boot(), 'SERVICE_NOT_FOUND');

    expect(log.at(-1)).to.equal('a.stop');
  });
});

describe('a required module that fails', () => {
  const phases = {
    install: 'define',
    extensions: 'extend',
    preBoot: 'preBoot',
    preRegistration: 'preRegistration',
    postRegistration: 'postRegistration',
    run: 'run',
  };
  for (const [member, phase] of Object.entries(phases)) {
    it(`in ${member} rejects boot with the module, the phase and the cause`, async () => {
      const cause = new Error('broken');
      const { app, errors } = quiet();
      const error = await rejected(app.add({ id: 'm', [member]: () => Promise.reject(cause) }).boot(), 'MODULE_FAILED');

      expect(error)
        .to.be.instanceOf(ModuleError)
        .and.include({ module: 'm', phase, cause, message: `Module "m" failed in the ${phase} phase: broken` });
      expect(reportOf(app, 'm')).to.include({ status: 'failed', error });
      expect(errors).to.deep.equal([]);
    });
  }

  it('has boot stop only what had started, and dispose what was built', async () => {
    const log = [];
    const stop = (id) => () => log.push(`${id}.stop`);
    const app = appOf(
      { id: 'a', services: () => ({ db: disposable(log, 'db') }), run: (c) => c.db, stop: stop('a') },
      { id: 'b', run: fail, stop: stop('b') },
      { id: 'c', run() {}, stop: stop('c') },
      { id: 'd', preBoot() {}, run() {}, stop: stop('d') },
    );
    await rejected(app.boot());
    await app.stop();

    expect(log).to.deep.equal(['d.stop', 'a.stop', 'db.dispose']);
    expect(statuses(app)).to.deep.equal({ a: 'stopped', b: 'failed', c: 'registered', d: 'stopped' });
  });

  it('is not hidden by what goes wrong in cleaning up', async () => {
    const { app, errors } = quiet();
    app
      .add({ id: 'a', services: () => ({ db: () => ({ dispose: fail }) }), run: (c) => c.db, stop: fail })
      .add({ id: 'b', run: fail });

    expect(await rejected(app.boot())).to.include({ module: 'b', phase: 'run' });
    expect(errors.map(({ message }) => message.slice(0, 60))).to.deep.equal([
      'Module "a" failed in the stop phase: broken',
      'Module "b" failed in the stop phase: Could not dispose "db".',
    ]);
  });

  it('may throw anything', async () => {
    for (const [cause, text] of [
      [undefined, 'undefined'],
      ['text', 'text'],
      [Object.create(null), 'it threw an object.'],
    ]) {
      expect((await rejected(appOf({ id: 'm', run: () => Promise.reject(cause) }).boot())).message).to.equal(
        `Module "m" failed in the run phase: ${text}`,
      );
    }
  });
});

describe('an optional module that fails after set-up', () => {
  it('keeps its services, gets no further hook but stop, and lets the rest go on', async () => {
    const log = [];
    const { app, errors } = quiet();
    app
      .add(logging('a', log, { services: () => ({ n: 1 }), preRegistration: fail }), OPTIONAL)
      .add({ id: 'b', requires: ['a'], run: (c) => log.push(c.n) });
    await app.boot();

    expect(statuses(app)).to.deep.equal({ a: 'failed', b: 'executed' });
    await app.stop();
    expect(log).to.deep.equal(['a.install', 'a.preBoot', 1, 'a.stop']);
    expect([app.status('a'), errors.map(({ phase }) => phase)]).to.deep.equal(['failed', ['preRegistration']]);
  });

  it('prints a warning by default', async () => {
    const { warn } = console;
    const printed = [];
    console.warn = (text) => printed.push(text);
    await appOf()
      .add({ id: 'a', run: fail }, OPTIONAL)
      .boot()
      .finally(() => {
        console.warn = warn;
      });

    expect(printed).to.deep.equal(['slotbox: Module "a" failed in the run phase: broken']);
  });

  it('ends the boot if onError throws', async () => {
    const log = [];
    const { app } = quiet({ onError: (error) => Promise.reject(error) });

    await rejected(app.add(logging('a', log)).add({ run: fail }, OPTIONAL).boot(), 'MODULE_FAILED');
    expect(log.at(-1)).to.equal('a.stop');
  });
});

describe('stop', () => {
  it('does nothing before boot, waits for a boot in progress, and runs once', async () => {
    const { promise, open } = gate();
    const stop = counted();
    const app = appOf({ run: () => promise, stop });
    await app.stop();
    const [booting, ...stopping] = [app.boot(), app.stop(), app[Symbol.asyncDispose]()];
    await tick();

    expect(stop.calls).to.equal(0);
    open();
    await Promise.all(stopping);
    const c = await booting;
    expect(stop.calls).to.equal(1);
    thrown(() => c.get('a'), 'DISPOSED');
  });

  it('goes on past failures, rejects with the required ones, and warns of the optional', async () => {
    const log = [];
    const { app, errors } = quiet();
    app
      .add(logging('a', log, { services: () => ({ db: () => ({ dispose: fail }) }), run: (c) => c.db }))
      .add({ id: 'b', stop: fail })
      .add({ id: 'c', stop: fail }, OPTIONAL);
    await app.boot();
    const error = await rejected(app.stop());

    expect(error).to.be.instanceOf(AggregateError);
    expect(error.message).to.contain('Module "b" failed in the stop phase').and.contain('Could not dispose "db"');
    expect([error.errors.length, errors.map(({ module }) => module)]).to.deep.equal([2, ['c']]);
    expect(statuses(app)).to.deep.equal({ a: 'stopped', b: 'failed', c: 'failed' });
  });
});

describe('the report', () => {
  it('says what each module did, and builds nothing', async () => {
    const make = counted();
    class Widget {}
    const app = appOf(
      { id: 'core', services: () => ({ a: make, b: make, c: make }), locks: ['c'] },
      {
        id: 'plugin',
        install(c) {
          c.a = 1;
          c.passing = 1;
          delete c.passing;
          delete c.b;
        },
        services: () => ({ a: make, d: make }),
        extensions: () => ({ a() {}, missing() {}, [typeId(Widget)]() {} }),
        postRegistration(c) {
          c.e = 1;
        },
        run: () => new Promise((resolve) => setTimeout(resolve, 2)),
      },
    );
    const c = await app.boot();
    const [core, { time, ...plugin }] = app.report();

    expect(core).to.deep.include({ defined: ['a', 'b', 'c'], locked: ['c'], replaced: [] });
    expect(plugin).to.deep.equal({
      id: 'plugin',
      status: 'executed',
      optional: false,
      defined: ['d', 'e'],
      replaced: [{ key: 'a', module: 'core' }],
      deleted: [{ key: 'b', module: 'core' }],
      extended: ['a'],
      extendedTypes: [Widget],
      unused: ['missing'],
      locked: [],
      error: undefined,
      reason: undefined,
    });
    expect(time).to.be.above(0.5);
    expect([make.calls, c.has('missing')]).to.deep.equal([0, false]);
  });
});
