import { expect } from 'chai';
import { autowire, ContainerAware } from 'slotbox/autowire';
import { extendByType } from 'slotbox/modules';
import { Food, Pork, Salt, wired } from './support.js';

describe("a scope's rule", () => {
  for (const lifetime of ['fresh', 'shared', 'scoped']) {
    it(`reaches a ${lifetime} class and its subclasses, whenever the parent reads them`, () => {
      for (const key of [Pork, Food]) {
        for (const when of ['never', 'before', 'after']) {
          const { c, rule } = wired({ cut: 'root' });
          rule(Pork, { lifetime });
          const outside = () => c.createScope().get(Pork).cut;
          const scope = c.createScope().createScope();
          if (when === 'before') outside();
          autowire(scope).rule(key, { args: { cut: 'scope' } });
          if (when === 'after') outside();
          expect([scope.createScope().get(Pork).cut, outside()], `${key.name}, ${when}`).to.deep.equal([
            'scope',
            'root',
          ]);
        }
      }
    });
  }

  it('leaves alone what it does not reach, and what the parent has assigned, extended or locked', () => {
    for (const hold of [(c) => c.set(Pork, Pork), (c) => c.extend(Pork, () => {}), (c) => c.slot(Pork).lock()]) {
      const { c } = wired({ cut: 'root' });
      const salt = c.get(Salt);
      const scope = c.createScope();
      hold(c);
      autowire(scope).rule(Pork, { args: ['scope'] });
      expect(scope.get(Pork)).to.equal(c.get(Pork));
      expect(scope.get(Salt)).to.equal(salt);
    }
  });

  it("never fails the parent's read", async () => {
    const { c } = wired({ cut: 'root' });
    const [closed, strict] = [c.createScope(), c.createScope()];
    for (const scope of [closed, strict]) autowire(scope).rule(Food, {});
    strict.slot(Pork).mustBeTypeOf('string');
    await closed.dispose();
    expect(c.get(Pork).cut).to.equal('root');
  });
});

describe('an autowired parent', () => {
  it('gains the class that a scope extends, without the extension', () => {
    const { c } = wired();
    const scope = c.createScope().extend(Salt, (salt) => ({ salt }));
    expect(c.has(Salt)).to.equal(true);
    expect(scope.get(Salt).salt).to.equal(c.get(Salt));
  });

  it("gives itself to a factory's product only through an extension by type", () => {
    class Aware {
      c;
      setContainer(c) {
        this.c = c;
      }
    }
    const { c } = wired({ aware: () => new Aware() });
    expect(c.aware.c).to.equal(undefined);
    extendByType(c, ContainerAware, (aware, c) => aware.setContainer(c));
    expect(c.aware.c).to.equal(c);
  });
});
