import { expect } from 'chai';
import { appOf, counted, fail, OPTIONAL, quiet, rejected, statuses } from './support.js';

class Core {
  id = 'core';
  locks = ['db'];
  services() {
    return { db: 1 };
  }
}
class Mail {
  id = 'mail';
  requires = ['core'];
  run() {}
}

const failure = async (app) => (await rejected(app.boot())).message;

describe('a class with id and requires on its instances', () => {
  it('goes by that id once it is built', async () => {
    const configure = counted();
    const app = appOf(Core)
      .add(Mail, configure)
      .add({ id: 'shop', requires: ['mail'] })
      .add({ id: 'banner' })
      .filter((modules) => modules.filter((m) => m.id !== 'banner'));
    await app.boot();

    expect(statuses(app)).to.deep.equal({
      core: 'registered',
      mail: 'executed',
      shop: 'registered',
      banner: 'skipped',
    });
    expect([app.status('mail'), configure.calls]).to.deep.equal(['executed', 1]);
    expect(
      await failure(
        appOf(Core, (c) => {
          c.db = 2;
        }),
      ),
    ).to.contain('module "core" locked it');
  });

  it('can take the place of a module that a filter removed', async () => {
    const app = appOf({ id: 'core' }, Mail).filter((modules) => modules.map((m) => (m.id === 'core' ? Core : m)));
    await app.boot();

    expect(app.report().map(({ id, status }) => [id, status])).to.deep.equal([
      ['core', 'registered'],
      ['mail', 'executed'],
    ]);
  });

  it('is skipped with what it requires, also when set-up starts over', async () => {
    for (const members of [{ install: fail }, { services: () => ({ n: 1 }), extensions: () => ({ n: fail }) }]) {
      const { app } = quiet();
      await app
        .add({ id: 'core', ...members }, OPTIONAL)
        .add(Mail)
        .add({ id: 'shop', requires: ['mail'] })
        .boot();

      expect(statuses(app)).to.deep.equal({ core: 'failed', mail: 'skipped', shop: 'skipped' });
    }
  });

  it('is told to write static where the order or a filter needed to know', async () => {
    expect(await failure(appOf(Mail, { id: 'core' }))).to.contain('write static requires = ["core"].');
    expect(await failure(appOf(Mail, Core))).to.contain('add it first or write static id.');
    expect(await failure(appOf({ id: 'shop', requires: ['core'] }, Core))).to.contain(
      'add it first or write static id.',
    );
    expect(await failure(appOf(Core).filter((modules) => modules.filter((m) => m.id !== 'core')))).to.contain(
      'Write static id = "core".',
    );
    expect(
      await failure(appOf(Core).filter((modules) => modules.map((m) => ({ ...m, optional: m.id === 'core' })))),
    ).to.contain('Write static id = "core".');
  });

  it('has them checked like any others', async () => {
    expect(await failure(appOf({ id: 'core' }, Core))).to.contain('Two different modules have the id "core"');
    expect(await failure(appOf(Mail))).to.contain('Module "mail" requires "core", which was not added.');
    expect(await failure(appOf(Core, { id: 'shop', requires: ['coer'] }))).to.contain('Did you mean "core"?');
    expect(
      await failure(
        appOf(
          class {
            id = 1;
          },
        ),
      ),
    ).to.contain('not a number');
    expect(
      await failure(
        appOf(
          class {
            requires = 'core';
          },
        ),
      ),
    ).to.contain('must be an array of module ids');
    expect(
      await failure(
        appOf(
          class {
            static id = 'a';
            id = 'b';
          },
        ),
      ),
    ).to.contain('Keep the static one.');
  });
});
