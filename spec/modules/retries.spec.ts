import { expect } from 'chai';
import { counted, fail, OPTIONAL, quiet, rejected, statuses } from './support.js';

const core = {
  id: 'core',
  install(c) {
    c.set('a', 1).set('n', 1).slot('n').mustBeTypeOf('number');
  },
};
const spoiling = { id: 'bad', extensions: () => ({ n: () => 'x' }) };

describe('a module that failed because of one that is rolled back later', () => {
  const obstacles = {
    lock: { locks: ['a'] },
    restriction: { install: (c) => c.slot('a').mustBeTypeOf('string') },
    deletion: { install: (c) => delete c.a },
    definition: { services: () => ({ a: null }) },
  };
  for (const [obstacle, members] of Object.entries(obstacles)) {
    for (const optional of [false, true]) {
      it(`boots without its ${obstacle}, when ${optional ? 'optional' : 'required'}`, async () => {
        const { app, errors } = quiet();
        app
          .add(core)
          .add({ ...spoiling, ...members }, OPTIONAL)
          .add(
            {
              id: 'good',
              install(c) {
                c.a = c.a.valueOf() + 1;
              },
            },
            { optional },
          )
          .add({ id: 'addon', requires: ['good'] });

        expect((await app.boot()).a).to.equal(2);
        expect(statuses(app)).to.deep.equal({
          core: 'registered',
          bad: 'failed',
          good: 'registered',
          addon: 'registered',
        });
        expect([errors.map(({ module }) => module), app.report()[2].error]).to.deep.equal([['bad'], undefined]);
      });
    }
  }

  for (const optional of [false, true]) {
    it(`extends the definition that is back, when ${optional ? 'optional' : 'required'}`, async () => {
      const { app, errors } = quiet();
      app
        .add(core)
        .add({ id: 'good', extensions: () => ({ a: (a) => a.toFixed(1) }) }, { optional })
        .add({ ...spoiling, install: (c) => c.set('a', null).a }, OPTIONAL);

      expect([(await app.boot()).a, errors.map(({ module }) => module)]).to.deep.equal(['1.0', ['bad']]);
    });
  }
});

describe('a failure that stands', () => {
  const sound = { id: 'sound', locks: ['a'], extensions: () => ({ n: (n) => n + 1 }) };

  it('is reported once, or ends the boot', async () => {
    const { app, errors } = quiet();
    app
      .add(core)
      .add(sound, OPTIONAL)
      .add(spoiling, OPTIONAL)
      .add({ id: 'first', install: fail }, OPTIONAL)
      .add({ id: 'second', services: () => ({ a: 2 }) });

    expect((await rejected(app.boot())).message).to.contain(
      'Module "second" cannot replace "a": module "sound" locked it',
    );
    expect(errors.map(({ module }) => module)).to.deep.equal(['bad', 'first']);
  });

  it('ends the boot at once if no earlier module can be rolled back', async () => {
    const install = counted();
    await rejected(quiet().app.add({ id: 'plain' }, OPTIONAL).add({ install: fail }).add({ install }, OPTIONAL).boot());

    expect(install.calls).to.equal(0);
  });

  it("does not make boot start over for ever, when modules spoil each other's keys", async () => {
    const { app, errors } = quiet();
    app.add(core);
    for (const id of ['x', 'y', 'z'])
      app.add({ id, services: () => ({ a: id }), extensions: () => ({ a: fail }) }, OPTIONAL);

    expect([(await app.boot()).a, errors.map(({ module }) => module).sort()]).to.deep.equal([1, ['x', 'y', 'z']]);
  });
});
