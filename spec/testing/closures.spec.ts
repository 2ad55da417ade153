import { expect } from 'chai';
import sinon from 'sinon';
import { Container, ModularContainerBuilder, readOnly } from 'slotbox';
import { fork, isolate } from 'slotbox/testing';
import { useProjects, outputOf } from '../support/project.js';
import { forbidden, hostOf, nextTurn, thrown } from './support.js';

describe('a factory that reads the original from its closure', () => {
  const project = useProjects();
  let c: Container;
  beforeEach(() => {
    c = new Container({ mailer: () => 'real' });
  });

  it("gets the fork's service, also where the original has built its own", async () => {
    const slot = c.slot('mailer');
    c['signUp'] = () => [c['mailer'], c.get('mailer'), slot.get()];
    c['later'] = () => c.getAsync('mailer');
    c.extend('signUp', (list) => [...list, c['mailer']]);
    expect(c['signUp'].join()).to.equal('real,real,real,real');
    const t = fork(c, { mailer: 'fake' });

    expect([t['signUp'].join(), await t['later'], c['mailer']]).to.eql(['fake,fake,fake,fake', 'fake', 'real']);
  });

  it('gets it on every build of a fresh class', () => {
    class Letter {
      mailer = c['mailer'];
    }
    c['letter'] = c.factory(Letter);
    const t = fork(c, { mailer: 'fake' });

    expect([1, 2, 3].map(() => t['letter'].mailer)).to.eql(['fake', 'fake', 'fake']);
  });

  it('gets it after an await, while the original and other forks build too', async () => {
    c['signUp'] = async () => {
      await nextTurn();
      return c['mailer'];
    };
    const building = [fork(c, { mailer: 'one' }), c, fork(c, { mailer: 'two' })].map((each) => each['signUp']);

    expect(c['mailer']).to.equal('real');
    expect(await Promise.all(building)).to.eql(['one', 'real', 'two']);
  });

  it('hears of a cycle after an await', async () => {
    c['hen'] = async () => (await null) ?? c['egg'];
    c['egg'] = async () => (await null) ?? c['hen'];

    expect(await fork(c)['hen'].catch((error) => error.code)).to.equal('CIRCULAR_DEPENDENCY');
  });

  it('gets it in a fork of a fork, and from the container that a module was given', async () => {
    const plugin = { id: 'mail', install: (c) => void c.set('mailer', () => 'real').set('signUp', () => c['mailer']) };
    const booted = await hostOf(plugin);

    expect(fork(fork(booted, { mailer: 'first' }), { mailer: 'second' })['signUp']).to.equal('second');
  });

  it('gets the stand-in under isolate', () => {
    c['signUp'] = () => ({ mailer: c['mailer'] });
    const { service, mocks } = isolate(c, 'signUp', { mock: sinon.stub });

    expect(service.mailer).to.equal(mocks.mailer);
    expect(c.slot('mailer').isBuilt).to.equal(false);
  });

  it("gets it even after the build, if the container came from isolate's builder", () => {
    const builder = new ModularContainerBuilder([
      (c) => void c.set('mailer', forbidden).set('signUp', () => ({ mailer: () => c['mailer'] })),
    ]);
    const { service, mocks } = isolate(builder, 'signUp', { mock: sinon.stub });

    expect(service.mailer()).to.equal(mocks.mailer);
  });

  for (const [way, reader] of Object.entries({
    'a view': (c) =>
      (
        (view) => () =>
          view['mailer']
      )(readOnly(c)),
    'a scope': (c) => () => c.createScope()['mailer'],
    newInstance: (c) => () => c.newInstance('mailer'),
  })) {
    it(`fails and says why, if it reads through ${way}`, () => {
      c['signUp'] = reader(c);
      const error = thrown(() => fork(c, { mailer: 'fake' })['signUp'], 'ORIGINAL_READ');

      expect(error.message).to.include('Use the container that the factory is given');
      expect([error.path, c.slot('mailer').isBuilt, c['signUp']]).to.eql([['signUp', 'mailer'], false, 'real']);
    });
  }

  it('leaves the original alone once the build has ended or failed', async () => {
    c['broken'] = async () => Promise.reject(new Error('offline'));
    c['timer'] = () => ({ fired: nextTurn().then(() => c['mailer']) });
    c['slow'] = () => nextTurn().then(nextTurn);
    const t = fork(c, { mailer: 'fake' });
    const slow = t['slow'];
    await t['broken'].catch(() => {});

    expect([await t['timer'].fired, c['mailer']]).to.eql(['real', 'real']);
    await slow;
  });

  it('is followed only up to its first await in a runtime with no AsyncLocalStorage', () => {
    const main = `
      delete process.getBuiltinModule;
      const c = new (require('slotbox').Container)({ mailer: 'real' });
      c.signUp = async () => [c.mailer, await null ?? c.mailer];
      require('slotbox/testing').fork(c, { mailer: 'fake' }).signUp.then((seen) => console.log(seen.join()));`;

    expect(outputOf(project({ 'main.js': main }).node('main.js'))).to.equal('fake,real\n');
  });
});
