import { expect } from 'chai';
import { optional } from 'slotbox';
import { Inject, injectInto, Named } from 'slotbox/autowire';
import { Salt, thrown, wired } from './support.js';

class Fixture {
  @Inject(Salt) salt: any = 'unset';
  @Inject(optional('retries')) retries = 3;
  @Named('port') #port = 0;
  calls = 0;
  @Inject() setUp() {
    this.calls++;
  }
  get port() {
    return this.#port;
  }
}

describe('injectInto', () => {
  it('fills the fields from an autowiring container, and calls no method', () => {
    const { c } = wired({ port: 80 });
    const fixture = new (class extends Fixture {})();
    expect(injectInto(fixture, c))
      .to.equal(fixture)
      .and.include({ salt: c.get(Salt), port: 80, retries: 3, calls: 0 });
  });

  it('reads any source with get and has, or a function that returns one', () => {
    const map = new Map<any, any>([
      [Salt, Salt],
      ['port', Promise.resolve(80)],
      ['retries', 5],
    ]);
    for (const source of [map, () => map, { get: (key) => map.get(key), has: (key) => map.has(key) }]) {
      expect(injectInto(new Fixture(), source)).to.include({ salt: Salt, port: map.get('port'), retries: 5 });
    }
  });

  it('changes no field if one key is missing', () => {
    for (const source of [wired().c, new Map([[Salt, 'salt']])]) {
      const fixture = new Fixture();
      expect(thrown(() => injectInto(fixture, source), 'SERVICE_NOT_FOUND').id).to.equal('port');
      expect(fixture.salt).to.equal('unset');
    }
  });

  it('lets an extractor find the injection points instead', () => {
    const extractor = (object) =>
      Object.fromEntries(
        Object.keys(object)
          .filter((name) => name === 'calls')
          .map((name) => [name, 'port']),
      );
    expect(injectInto(new Fixture(), new Map([['port', 80]]), { extractor })).to.include({ calls: 80, salt: 'unset' });
  });

  it('refuses bad arguments', () => {
    const bad: any[][] = [
      [null, new Map()],
      [{}, {}],
      [{}, () => undefined],
      [{}, new Map(), { extract() {} }],
      [{}, new Map(), { extractor: 1 }],
      [{}, new Map(), { extractor() {} }],
    ];
    for (const args of bad) thrown(() => (injectInto as any)(...args), 'INVALID_ARGUMENT');
  });
});
