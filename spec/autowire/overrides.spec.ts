import { expect } from 'chai';
import { ModularContainerBuilder } from 'slotbox';
import { autowire, parameterNames } from 'slotbox/autowire';
import { Application } from 'slotbox/modules';
import { thrown } from './support.js';

class Mailer {
  url;
  constructor(public host) {}
  connect(url) {
    this.url = url;
  }
}

const mail =
  (key, args: any = { host: 'smtp' }) =>
  (c) => {
    autowire(c, { parameterNames }).rule(key, { args, calls: [['connect', { url: 'tls' }]] });
    c.set('log', 'log').set(key, Mailer);
  };
const build = (key, Double, args?): any => new ModularContainerBuilder([mail(key, args)]).override(key, Double).build();

describe('an override of a key that has rules', () => {
  for (const key of ['mailer', Mailer] as any[]) {
    it(`goes without what it has no place for, under ${typeof key === 'string' ? 'an id' : 'a class'}`, async () => {
      class Fake {}
      const booted = await new Application().add(mail(key)).override(key, Fake).boot();

      for (const fake of [booted.get(key), build(key, Fake).get(key), autowire(build(key, Fake)).make(key)])
        expect(fake).to.be.instanceOf(Fake);
    });
  }

  it('takes what fits', () => {
    class Quiet extends Mailer {
      override connect() {
        this.url = 'none';
      }
    }
    class Spy {
      calls = 0;
      connect = () => {
        this.calls++;
      };
      constructor(public host) {}
    }

    expect({ ...build('mailer', Quiet).mailer }).to.deep.equal({ host: 'smtp', url: 'none' });
    expect(build('mailer', Spy).mailer).to.include({ host: 'smtp', calls: 1 });
  });

  it('keeps the dependencies that it lists itself', () => {
    class Logging {
      static inject = ['log'];
      constructor(public log) {}
    }

    expect(build('mailer', Logging, ['smtp']).mailer.log).to.equal('log');
  });

  it('must fit a rule that is added after the build', () => {
    const c = build('mailer', class Fake {});
    autowire(c).rule('mailer', { args: { port: 1 } });

    thrown(() => c.mailer, 'UNKNOWN_PARAMETER');
  });
});
