import { expect } from 'chai';
import { contract, defineModule, lazy, ModularContainerBuilder } from 'slotbox';
import { appOf, fail, OPTIONAL, quiet, rejected, warningsOf } from './support.js';

describe('a service that is built during boot', () => {
  const core = {
    id: 'core',
    services: (c) => ({
      policy: 'strict',
      between: c.factory(({ policy }) => policy),
      auth: ({ between }) => ({ between }),
      patient: c.share((policy) => ({ policy }), [lazy('policy')]),
      broken: ({ policy }) => policy && fail(),
    }),
  };
  const reader = (c) => c.auth;
  const boot = (...modules) =>
    warningsOf(() => {
      const { app } = quiet();
      for (const module of [core, ...modules]) app.add(module, { optional: module.optional });
      return app.boot();
    });

  for (const [done, members] of [
    ['replaced', { services: () => ({ policy: 'lax' }) }],
    ['extended', { extensions: () => ({ policy: () => 'lax' }) }],
    ['deleted', { postRegistration: (c) => c.delete('policy') }],
  ] as any) {
    it(`is reported, with both keys, when its dependency is then ${done}`, async () => {
      expect(await boot(reader, { id: 'late', ...members })).to.deep.equal([
        `SLOTBOX_BUILT_EARLY "auth" was built from "policy" before module "late" ${done} that. ` +
          'Read "auth" later, through lazy() or in run().',
      ]);
    });
  }

  it('is not reported if nothing stale remains', async () => {
    const change = (c) => c.set('policy', 'lax');
    const failing = (install) => ({ install, services: fail, ...OPTIONAL });
    const harmless = {
      'read afterwards': [change, reader],
      'read lazily': [(c) => c.patient, change],
      'replaced too': [reader, change, (c) => c.set('auth', 1)],
      'never built': [(c) => c.getAsync('broken').catch(() => {}), change],
      'the read was rolled back': [failing(reader), change],
      'the change was rolled back': [reader, failing(change)],
      'set-up started over': [reader, { install: change, extensions: () => ({ auth: fail }), ...OPTIONAL }],
      'only locked': [reader, { locks: ['policy'] }],
    };

    for (const [why, modules] of Object.entries(harmless)) expect(await boot(...modules), why).to.deep.equal([]);
  });
});

describe('a member that is nearly one of a module', () => {
  const boot = (module) => warningsOf(() => appOf(module).boot());

  it('is reported', async () => {
    const slips = { lock: 'locks', require: 'requires', override: 'overrides', export: 'exports' };
    const methods = { service: 'services', preboot: 'preBoot', setUp: 'setup', stpo: 'stop', extension: 'extensions' };
    for (const [name, meant] of Object.entries({ ...slips, ...methods })) {
      expect(await boot({ id: 'm', [name]: name in slips ? [] : () => {} })).to.deep.equal([
        `SLOTBOX_UNKNOWN_MEMBER Module "m" has "${name}", which slotbox ignores. Did you mean "${meant}"?`,
      ]);
    }
  });

  it('is found on a class, on its prototype, and on a loaded plugin', async () => {
    class Mail {
      static lock = ['a'];
      service() {}
      run() {}
    }
    const app = appOf();
    await app.boot();

    expect(await boot(Mail)).to.have.length(2);
    expect(await warningsOf(() => app.load({ id: 'p', export: ['a'] }))).to.have.length(1);
  });

  it('is told from the helpers and fields that a module may have', async () => {
    const helpers = { step() {}, store() {}, post() {}, lock() {}, logs: [], links: [], blocks: [], service: {} };
    const modules = [
      { id: 'm', ...helpers },
      { id: 'm', services: () => ({}), service() {} },
      Object.defineProperty({ id: 'm' }, 'lock', { get: fail }),
      { ...defineModule('m').share({ a: 1 }).lock('a'), run() {} },
    ];

    for (const module of modules) expect(await boot(module)).to.deep.equal([]);
  });
});

describe('locks on a module of the plain builder', () => {
  it('are reported once, unless install has locked the keys itself', async () => {
    const install = (c) => c.set('a', 1).set('b', 1).slot('a').lock();
    const builder = new ModularContainerBuilder([{ id: 'm', install, locks: ['a', 'b'] } as any]);
    const sound = new ModularContainerBuilder([{ install, locks: ['a'] } as any]);
    const warnings = await warningsOf(() => [builder.build(), builder.build(), sound.build()]);

    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain('SLOTBOX_IGNORED_LOCKS Module "m" lists "b" in locks');
  });
});

describe('a class or a contract as a computed key', () => {
  it('is refused in every table', async () => {
    for (const key of [class One {}, contract('Mailer')] as any[]) {
      for (const member of ['services', 'factories', 'extensions', 'getFactories', 'getExtensions']) {
        const { cause } = await rejected(appOf({ [member]: () => ({ [key]: () => 1 }) }).boot());

        expect([cause.code, cause.message.includes(`${member}()`)]).to.deep.equal(['INVALID_KEY', true]);
      }
    }
  });
});
