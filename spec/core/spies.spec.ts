import { expect } from 'chai';
import { ModuleMocker } from 'jest-mock';
import { Container, ContainerError, readOnly } from 'slotbox';

describe('a spy on a container', () => {
  const send = () => 'real';
  const containers = {
    container: (c) => c,
    scope: (c) => c.createScope(),
    view: (c) => readOnly(c),
  };
  const spies: [string, string?][] = [['send'], ['locked'], ['send', 'get'], ['send', 'set'], ['get'], ['inFallback']];

  for (const [kind, holderOf] of Object.entries(containers)) {
    for (const spy of spies) {
      it(`is refused for ${spy.join(', ')} of a ${kind}, and can be restored all the same`, () => {
        const jest: any = new ModuleMocker(globalThis);
        const c = new Container(
          { send: () => send, locked: () => send },
          { fallback: new Map([['inFallback', send]]) },
        );
        for (const id of ['locked', 'inFallback']) c.slot(id).lock();
        const holder = holderOf(c);

        expect(() => jest.spyOn(holder, ...spy)).to.throw(ContainerError);
        jest.restoreAllMocks();
        expect([holder['send'], holder.get('locked'), holder['inFallback']]).to.eql([send, send, send]);
      });
    }
  }

  it("lets no other accessor in: not another id's, nor another container's", () => {
    const [c, other] = [1, 2].map(() => new Container({ a: 1, b: 2 }));
    const { a } = Object.getOwnPropertyDescriptors<any>(c);
    Object.keys(other);

    expect(() => Object.defineProperty(c, 'b', a)).to.throw('can only be defined with a value');
    expect(() => Object.defineProperty(other, 'a', a)).to.throw('can only be defined with a value');
  });

  it('does not keep an id from being deleted that has since been assigned', () => {
    const c = new Container({}, { fallback: new Map([['port', 80]]) });
    expect([Object.hasOwn(c, 'port'), Object.hasOwn(c, 'toString'), Object.hasOwn(c, 'none')]).not.to.include(true);
    c['port'] = 81;
    delete c['port'];

    expect(c['port']).to.equal(80);
  });
});
