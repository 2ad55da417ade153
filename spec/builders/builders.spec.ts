import { expect } from 'chai';
import { BootstrapContainerBuilder, ModularContainerBuilder } from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { counted, needing, rejected, thrown, tick } from '../core/support.js';

function core(c) {
  c['logger'] = () => ({ lines: [] });
  c.slot('logger').mustBeTypeOf('object').lock();
}

describe('BootstrapContainerBuilder', () => {
  it('makes an independent container each time', async () => {
    const builder = new BootstrapContainerBuilder(core, { fallback: new Map([['a', 1]]) });
    expect(builder.build()['logger']).to.not.equal((await builder.buildAsync())['logger']);
    expect(builder.build()['a']).to.equal(1);
  });

  it('needs a function', () => {
    thrown(() => new BootstrapContainerBuilder({} as any), 'INVALID_ARGUMENT');
  });
});

describe('ModularContainerBuilder', () => {
  it('installs functions and objects in order, and is not changed by add', () => {
    const base = new ModularContainerBuilder().add((c) => {
      c['a'] = 1;
    });
    const more = base.add({
      value: 2,
      install(c) {
        c['a'] = this.value;
      },
    } as any);
    expect([base.build()['a'], more.build()['a']]).to.eql([1, 2]);
  });

  it('names the module that locked a slot and the one that ran into it', () => {
    const replace = (c) => {
      c['logger'] = {};
    };
    class Analytics {
      install = replace;
    }
    const modules = {
      analytics: { id: 'analytics', install: replace },
      Analytics: new Analytics(),
      replace,
      '#2': { install: replace },
    };
    for (const [id, module] of Object.entries(modules)) {
      expect(thrown(() => new ModularContainerBuilder([core, module]).build(), 'SLOT_LOCKED').message).to.include(
        `Module "${id}" cannot replace "logger": module "core" locked it.`,
      );
    }
    expect(thrown(() => replace(new ModularContainerBuilder([core]).build())).message).to.include(
      'Cannot replace "logger": module "core" locked it.',
    );
  });

  it('lets only the module that locked a slot restrict it or set its disposer', () => {
    const chained = (c) => {
      c.set('a', () => 1)
        .slot('a')
        .lock()
        .mustBeTypeOf('number')
        .onDispose(() => {});
    };
    for (const change of [(slot) => slot.mustBeTypeOf('string'), (slot) => slot.onDispose(() => {})]) {
      thrown(() => new ModularContainerBuilder([core, (c) => change(c.slot('logger'))]).build(), 'SLOT_LOCKED');
    }
    expect(new ModularContainerBuilder([chained, (c) => c.slot('a').tag('x')]).build()['a']).to.equal(1);
  });

  it('names the module whose service breaks a restriction', () => {
    const base = new ModularContainerBuilder([(c) => c.slot('port').mustBeTypeOf('integer')]);
    for (const port of ['80', () => '80']) {
      expect(
        thrown(() => base.add({ id: 'web', install: (c) => c.set('port', port) }).build()['port'], 'TYPE_RESTRICTION')
          .message,
      ).to.include('Module "web" must give');
    }
  });

  it('awaits async modules in buildAsync, and refuses them by name in build', async () => {
    const slow = async (c) => {
      await tick();
      c['a'] = 1;
    };
    const builder = new ModularContainerBuilder([
      slow,
      (c) => {
        c['b'] = c['a'];
      },
    ]);
    expect((await builder.buildAsync())['b']).to.equal(1);
    expect(thrown(() => builder.build(), 'ASYNC_MODULE').message)
      .to.include('"slow"')
      .and.include('buildAsync');
    const failing = new ModularContainerBuilder([() => Promise.reject(new Error('down'))]);
    thrown(() => failing.build(), 'ASYNC_MODULE');
    expect((await rejected(failing.buildAsync())).message).to.equal('down');
  });

  it('refuses what is no module', () => {
    expect(thrown(() => new ModularContainerBuilder([core, undefined as any]), 'INVALID_ARGUMENT').message).to.include(
      'Module #2 is undefined',
    );
    expect(thrown(() => new ModularContainerBuilder([class Mail {} as any]), 'INVALID_ARGUMENT').message).to.include(
      'new Mail()',
    );
    expect(thrown(() => new ModularContainerBuilder([{ run() {} } as any]), 'INVALID_ARGUMENT').message).to.include(
      'needs an Application',
    );
    thrown(() => new ModularContainerBuilder(core as any), 'INVALID_ARGUMENT');
  });
});

describe('an override', () => {
  it("takes the place of the modules' assignments and extensions, even where they lock", () => {
    const real = counted();
    const base = new ModularContainerBuilder([
      (c) => {
        if (!c.has('mailer')) c['mailer'] = real;
        c.extend('mailer', real);
        c['early'] = c['mailer'];
        c['shop'] = needing('mailer');
        c.slot('mailer').lock();
      },
    ]);
    const fake = {};
    const c = base.override('mailer', 'first').override('mailer', fake).build();
    expect([c['early'] === fake, c['shop'].args[0] === fake, real.calls, c.slot('mailer').isLocked]).to.eql([
      true,
      true,
      0,
      true,
    ]);
    expect(base.build()['mailer']).to.not.equal(fake);
  });

  it('is built once, however often the modules assign its key', () => {
    const use = (c) => {
      c['a'] = 1;
      c[`seen ${c.keys().length}`] = c['a'];
    };
    const c = new ModularContainerBuilder([use, use]).override('a', () => ({})).build();
    expect(new Set(Object.values(c)).size).to.equal(1);
  });

  it('is an ordinary entry once the container is built', () => {
    const c = new ModularContainerBuilder([
      (c) => {
        c['a'] = 1;
      },
    ])
      .override('a', 2)
      .build();
    expect([c.extend('a', (a) => a + 1)['a'], c.set('a', 5)['a']]).to.eql([3, 5]);
  });

  it('is judged by restrictions, whenever they were added', () => {
    const before = (c) => {
      c.slot('logger').mustBeTypeOf('object');
      c['logger'] = {};
    };
    const afterRead = (c) => {
      c['logger'] = {};
      c.slot('logger').get();
      c.slot('logger').mustBeTypeOf('object');
    };
    for (const module of [core, before, afterRead]) {
      const base = new ModularContainerBuilder([module]);
      thrown(() => base.override('logger', 'text').build(), 'TYPE_RESTRICTION');
      thrown(() => base.override('logger', () => 'text').build()['logger'], 'TYPE_RESTRICTION');
      expect(base.override('logger', () => ({ fake: true })).build()['logger']).to.eql({ fake: true });
    }
  });

  it('replaces an autowired class, whether or not a module has asked for it', () => {
    class Mailer {}
    const Shop = needing(Mailer);
    for (const use of [() => {}, (c) => c.get(Shop), (c) => c.slot(Mailer).lock()]) {
      const c = new ModularContainerBuilder([
        (c) => {
          autowire(c);
        },
        use,
      ])
        .override(Mailer, 'fake' as any)
        .build();
      expect(c.get(Shop).args).to.eql(['fake']);
    }
  });

  it('must replace something', () => {
    const base = new ModularContainerBuilder([core]);
    expect(thrown(() => base.override('loger', {}).build(), 'UNUSED_OVERRIDE').message).to.include(
      'Did you mean "logger"?',
    );
    expect(thrown(() => base.override('mailer', {}).build(), 'UNUSED_OVERRIDE').message).to.include('Add the module');
    thrown(() => base.override(undefined as any, {}), 'INVALID_KEY');
  });
});
