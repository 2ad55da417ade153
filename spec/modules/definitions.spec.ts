import { expect } from 'chai';
import { CircularDependencyError, Container, contract, ref, SlotIsLockedError } from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { Application } from 'slotbox/modules';
import { appOf, counted, rejected, reportOf, thrown } from './support.js';

const append = (text) => (previous) => previous + text;

describe('the definitions of modules', () => {
  it('come from install, services and factories, as objects or Maps, and build nothing', async () => {
    const Clock = contract('Clock');
    const make = counted();
    const c = await appOf({
      install: (c) => {
        c.a = 1;
      },
      services: async (c) => ({ shared: make, handler: c.protect(make), get: "a member's name" }),
      factories: (c) =>
        new Map<any, any>([
          [Clock, Date],
          ['pair', c.share((a) => [a], ['a'])],
        ]),
    }).boot();

    expect(make.calls).to.equal(0);
    expect([c.shared === c.shared, c.handler, c.get('get')]).to.deep.equal([true, make, "a member's name"]);
    expect(c.get(Clock)).to.be.instanceOf(Date).and.not.equal(c.get(Clock));
    expect([c.pair, c.pair === c.pair]).to.deep.equal([[1], false]);
  });

  it('let the last one win, with its own lifetime', async () => {
    const c = await appOf(
      { services: () => ({ a: () => [] }), factories: () => ({ b: () => [] }) },
      { factories: () => ({ a: () => [2] }), services: () => ({ b: () => [2] }) },
    ).boot();

    expect([c.a, c.b, c.a === c.a, c.b === c.b]).to.deep.equal([[2], [2], false, true]);
  });

  it('are extended in module order, even by a module before the winner', async () => {
    const c = await appOf(
      { extensions: () => ({ word: append('a') }) },
      { services: () => ({ word: 'lost' }), extensions: async () => new Map([['word', append('b')]]) },
      { services: () => ({ word: () => '-', last: 'c' }), extensions: () => ({ word: (word, c) => word + c.last }) },
    ).boot();

    expect(c.word).to.equal('-abc');
  });

  const faults = {
    'services must be a method': { services: { a: 1 } },
    'The result of services() must be an object or a Map': { services() {} },
    'Move it to services()': { factories: () => ({ a: 1 }) },
    'extensions() on "a" takes a function': { extensions: () => ({ a: 1 }) },
    'setup() must return a service provider': { setup: () => ({ a: 1 }) },
    'locks must be an array of keys': { locks: 'a' },
    'one that holds undefined': { overrides: [undefined] },
    'Did you mean "logger"?': { services: () => ({ logger: 1 }), locks: ['loger'] },
  };
  for (const [advice, members] of Object.entries(faults)) {
    it(`can fail with: ${advice}`, async () => {
      expect((await rejected(appOf({ id: 'm', ...members }).boot(), 'MODULE_FAILED')).message)
        .to.contain('"m"')
        .and.contain(advice);
    });
  }
});

describe("a module's locks", () => {
  const core = {
    id: 'core',
    services: () => ({ word: '-' }),
    locks: ['word'],
    extensions: () => ({ word: append('b') }),
  };

  it("do not stop its own extensions or an earlier module's", async () => {
    expect((await appOf({ extensions: () => ({ word: append('a') }) }, core).boot()).word).to.equal('-ab');
  });

  const routes = {
    services: { services: () => ({ word: 'x' }) },
    delete: { install: (c) => delete c.word },
    extend: { install: (c) => c.extend('word', append('x')) },
    extensions: { extensions: () => ({ word: append('x') }) },
    provider: { getExtensions: () => ({ word: () => 'x' }) },
    preBoot: {
      preBoot: (c) => {
        c.word = 'x';
      },
    },
  };
  for (const [route, members] of Object.entries(routes)) {
    it(`stop a later module that uses ${route}`, async () => {
      const { cause, id } = await rejected(appOf(core, { id: 'late', ...members }).boot(), 'MODULE_FAILED');

      expect(cause).to.be.instanceOf(SlotIsLockedError);
      expect(cause.message).to.match(/^Module "late" cannot \w+ "word": module "core" locked it/);
      expect(id).to.equal('word');
    });
  }

  it('may be static on a class', async () => {
    class Core {
      static locks = ['a'];
      services() {
        return { a: 1 };
      }
    }

    expect(
      (
        await rejected(
          appOf(Core, (c) => {
            c.a = 2;
          }).boot(),
        )
      ).cause.code,
    ).to.equal('SLOT_LOCKED');
  });
});

describe('a module that is a class', () => {
  it('is built from what earlier modules define, configured, and is no key', async () => {
    class Mail {
      static id = 'mail';
      static inject = ['db'];
      from = '';
      constructor(readonly db) {}
      services() {
        return { sender: `${this.from} via ${this.db}` };
      }
    }
    const c = await appOf({ services: () => ({ db: async () => 'pg' }) })
      .add(Mail, async (mail) => {
        mail.from = 'shop';
      })
      .boot();

    expect([c.sender, c.keys()]).to.deep.equal(['shop via pg', ['db', 'sender']]);
  });

  it('is autowired once an earlier module turns that on, and is not credited with its dependencies', async () => {
    class Clock {}
    class Jobs {
      static inject = [Clock];
      constructor(readonly clock) {}
      services() {
        return { clock: this.clock };
      }
    }
    const app = appOf((c) => {
      autowire(c);
    }, Jobs);
    const c = await app.boot();

    expect(c.clock).to.equal(c.get(Clock));
    expect(reportOf(app, 'Jobs').defined).to.deep.equal(['clock']);
  });

  it('fails with the path to a dependency that only a later module defines', async () => {
    class Mail {
      static inject = ['db'];
    }

    expect(
      (
        await rejected(
          appOf(Mail, (c) => {
            c.db = 1;
          }).boot(),
          'MODULE_FAILED',
        )
      ).message,
    ).to.contain('needed by: Mail -> db');
  });
});

describe('a service provider', () => {
  const provider = {
    getFactories: () => ({ word: () => '-', list: () => [] }),
    getExtensions: () => ({
      word: (c, previous) => previous + c.list.length,
      nothing: (_c, previous) => ({ previous }),
    }),
  };

  for (const [how, module] of Object.entries({
    'added itself': provider,
    'returned by setup()': { setup: async () => provider },
  })) {
    it(`defines and extends when ${how}, with null for a key that nothing defines`, async () => {
      const c = await appOf(module).boot();

      expect([c.word, c.nothing, c.list === c.list, c.nothing === c.nothing]).to.deep.equal([
        '-0',
        { previous: null },
        true,
        true,
      ]);
    });
  }

  it('has a cycle through its async extension reported', async () => {
    const c = await appOf({
      getExtensions: () => ({
        a: async (c) => {
          await null;
          return c.a;
        },
      }),
    }).boot();

    expect(await rejected(c.getAsync('a'))).to.be.instanceOf(CircularDependencyError);
  });
});

describe('a parent', () => {
  const child = { extensions: () => ({ logger: (inner) => ({ inner }) }), services: () => ({ log: ref('logger') }) };
  const logger = {};
  const parents = {
    'a Map': () => new Map([['logger', logger]]),
    'a container': () => new Container({ logger }),
    'the result of boot()': () => appOf({ services: () => ({ logger }), locks: ['logger'] }).boot(),
  };
  for (const [kind, make] of Object.entries(parents)) {
    it(`can be ${kind}, and keeps its service when the child wraps it`, async () => {
      const parent = await make();
      const c: any = await new Application({ parent }).add(child).boot();

      expect(c.logger.inner).to.equal(logger);
      expect(c.log).to.equal(c.logger);
      expect(parent.get('logger')).to.equal(logger);
    });
  }

  it('can be a booted application, whose services the child does not dispose', async () => {
    const dispose = counted();
    const parent = appOf({ services: () => ({ db: () => ({ dispose }) }) });
    const app = new Application({ parent }).add({ services: () => ({ store: (c) => c.db }), run: (c) => c.store });

    await rejected(app.boot(), 'NOT_BOOTED');
    await parent.boot();
    await app.boot();
    await app.stop();
    expect(dispose.calls).to.equal(0);
    await parent.stop();
    expect(dispose.calls).to.equal(1);
  });
});

describe('app.override', () => {
  const core = (real) => ({
    id: 'core',
    install: (c) => c.slot('db').mustBeTypeOf('string'),
    services: () => ({ db: real }),
    locks: ['db'],
    extensions: () => ({ db: append('!') }),
  });

  it('takes the place of a locked definition and its extensions', async () => {
    const real = counted();

    expect((await appOf(core(real)).override('db', 'fake').boot()).db).to.equal('fake');
    expect(real.calls).to.equal(0);
  });

  it('is judged by restrictions, and must replace something', async () => {
    expect((await rejected(appOf(core('real')).override('db', 1).boot())).cause.name).to.equal(
      'SlotTypeRestrictionViolationError',
    );
    await rejected(appOf(core('real')).override('bd', 'fake').boot(), 'UNUSED_OVERRIDE');
    thrown(() => appOf().override(undefined, 1), 'INVALID_KEY');
  });
});

describe("overrides: 'error'", () => {
  const strict = (module) =>
    new Application({ overrides: 'error' })
      .add({
        id: 'core',
        install: (c) => {
          c.a = 0;
        },
        services: () => ({ a: 1 }),
      })
      .add({ id: 'late', ...module })
      .boot();

  it("refuses to replace or delete another module's key", async () => {
    for (const members of [
      { services: () => ({ a: 2 }) },
      { install: (c) => delete c.a },
      {
        preBoot: (c) => {
          c.a = 2;
        },
      },
    ]) {
      const { cause } = await rejected(strict(members));

      expect(cause.code).to.equal('UNLISTED_OVERRIDE');
      expect(cause.message).to.match(/^Module "late" cannot \w+ "a": module "core" defined it/);
    }
  });

  it('allows a listed key, and any extension', async () => {
    expect((await strict({ overrides: ['a'], services: () => ({ a: 2 }) })).a).to.equal(2);
    expect((await strict({ extensions: () => ({ a: append(2) }) })).a).to.equal(3);
  });
});
