import { expect } from 'chai';
import { autowire } from 'slotbox/autowire';
import { describe as describeSlots } from 'slotbox/inspect';
import { extendByType } from 'slotbox/modules';
import { GUESSED_ID } from '../../lib/builders/module.js';
import { appOf, fail, OPTIONAL, quiet, rejected, statuses, thrown, warningsOf } from './support.js';

const core = { id: 'core', services: () => ({ auth: () => ({}), open: () => [] }), locks: ['auth'] };

/** Each way in which a module comes by a container. `keep` is given it, at the latest when "mine" or "open" is read. */
const ROUTES = {
  install: (keep) => ({ install: keep }),
  hook: (keep) => ({ preBoot: keep }),
  factory: (keep) => ({ services: () => ({ mine: (c) => void keep(c) }) }),
  'async factory': (keep) => ({ services: () => ({ mine: async (c) => void keep(c) }) }),
  extension: (keep) => ({ extensions: () => ({ open: (_open, c) => void keep(c) }) }),
  'extension by type': (keep) => ({ install: (c) => extendByType(c, Array, (_open, c) => void keep(c)) }),
  'assigned class': (keep) => ({ install: (c) => autowire(c) && c.set('mine', awareOf(keep)) }),
};

function awareOf(keep) {
  return class Aware {
    setContainer(c) {
      keep(c);
    }
  };
}

async function keptBy(moduleOf) {
  let kept;
  const { app } = quiet({ overrides: 'error' });
  const c = await app
    .add(core)
    .add({ id: 'plugin', ...moduleOf((c) => (kept = c)) }, OPTIONAL)
    .boot();
  for (const key of c.keys()) await c.getAsync(key);
  return kept;
}

function expectRulesToHold(kept, name) {
  const refusals = [
    thrown(() => kept.slot('auth').mustBeTypeOf('string'), 'SLOT_LOCKED'),
    thrown(() => kept.slot('auth').onDispose(fail), 'SLOT_LOCKED'),
    thrown(() => kept.set('open', 1), 'UNLISTED_OVERRIDE'),
    thrown(() => kept.dispose(), 'READ_ONLY'),
  ];
  for (const { message } of refusals) expect(message).to.contain(`Module "${name}" cannot`);
}

describe('the container that an optional module keeps after boot', () => {
  for (const [route, moduleOf] of Object.entries(ROUTES)) {
    it(`from its ${route} follows the rules of boot`, async () => expectRulesToHold(await keptBy(moduleOf), 'plugin'));
  }

  it('from a class that autowiring supplies later follows them too', async () => {
    const moduleOf = (keep) => ({ install: (c) => autowire(c) && c.set('mine', (c) => c.get(awareOf(keep))) });

    expectRulesToHold(await keptBy(moduleOf), '(application)');
  });

  it('from a class that autowiring supplied in its turn is read-only after a rollback', async () => {
    const kept = await keptBy((keep) => ({ install: (c) => autowire(c) && c.get(awareOf(keep)) && fail() }));

    thrown(() => kept.set('late', 1), 'READ_ONLY');
  });

  it('does not make such a class its own', async () => {
    class Clock {}
    const { app } = quiet({ overrides: 'error' });
    app.add((c) => autowire(c) && c.get(Clock), OPTIONAL);

    expect(describeSlots(await app.boot()).map(({ module }) => module)).to.deep.equal([undefined]);
  });
});

describe('modules whose ids were only guessed', () => {
  const named = (name) => ({ [name]: () => {} })[name];

  it('are numbered where they would collide, and an id that was chosen stays', async () => {
    const [first, second] = [named('default'), named('default')];
    const fromFolder = () => ({ id: 'auth', [GUESSED_ID]: true });
    const app = appOf(first, second, second, named('mail'), { id: 'mail' }, fromFolder(), fromFolder());
    await app.filter((modules) => [...modules, named('default')]).boot();

    expect(Object.keys(statuses(app)).join(' ')).to.equal('default default#2 mail#3 mail auth auth#6 default#7');
  });

  it('give way to the id that a class turns out to have', async () => {
    class Mail {
      id = 'mail';
      run() {}
    }
    const app = appOf(named('mail'), Mail);
    await app.boot();

    expect(statuses(app)).to.deep.equal({ 'mail#1': 'registered', mail: 'executed' });
  });

  it('are reported when another module requires the name that they share', async () => {
    const boot = (...modules) => warningsOf(() => appOf(...modules, { id: 'shop', requires: ['db'] }).boot());

    expect((await boot(named('db'), named('db'))).join()).to.match(/^SLOTBOX_AMBIGUOUS_MODULE .*"shop".*"db#2"/);
    expect(await boot(named('db'), { id: 'db' })).to.deep.equal([]);
  });

  it('are named in errors by those numbers', async () => {
    const failing = { default: () => fail() }.default;

    expect((await rejected(appOf(named('default'), failing).boot())).module).to.equal('default#2');
  });
});
