import { expect } from 'chai';
import { Container, lazy, optional, readOnly, ref, tagged } from 'slotbox';
import { needing, thrown } from './support.js';

/** Reads often enough for the fresh service to be linked to its dependencies. */
const linked = (c, id) => [c[id], c[id], c[id]][2];

describe('a fresh class that has been linked', () => {
  function setUp() {
    const c = new Container({ leaf: 'old' });
    return Object.assign(c, { middle: c.factory(needing('leaf')), top: c.factory(needing('middle')) });
  }
  const leafOf = (c) => linked(c, 'top').args[0].args[0];

  it('follows a dependency that is replaced, extended or deleted', () => {
    const c = setUp();
    expect(leafOf(c)).to.equal('old');
    expect(leafOf(c.set('leaf', () => 'new'))).to.equal('new');
    expect(leafOf(c.extend('leaf', (leaf) => `${leaf}er`))).to.equal('newer');
    delete c['leaf'];
    expect(thrown(() => c['top'], 'SERVICE_NOT_FOUND').path).to.eql(['top', 'middle', 'leaf']);
  });

  it('follows a dependency that a scope shadows, before or after it read', () => {
    const c = setUp();
    leafOf(c);
    const scope = c.createScope();
    const inner = scope.createScope();
    expect(leafOf(inner)).to.equal('old');
    scope['leaf'] = 'mine';
    expect([leafOf(scope), leafOf(inner), leafOf(c)]).to.eql(['mine', 'mine', 'old']);
  });

  it('is not linked to a definition that was replaced while it ran', () => {
    for (const isScope of [false, true]) {
      const c = new Container({
        a: 'A',
        b: 'B',
        swap: () => {
          c['top'] = c.factory(needing('a', 'b'));
        },
      });
      c['top'] = c.factory(needing('swap', 'a'));
      const reader = isScope ? c.createScope() : c;
      expect([reader['top'].args, linked(reader, 'top').args]).to.eql([
        [undefined, 'A'],
        ['A', 'B'],
      ]);
    }
  });

  it('obeys a restriction and finds a cycle that come later', () => {
    const c = setUp();
    leafOf(c);
    c.slot('middle').mustSatisfy(() => false);
    thrown(() => c['top'], 'SATISFY_RESTRICTION');
    const other = setUp();
    leafOf(other);
    other['leaf'] = ref('top');
    thrown(() => other['top'], 'CIRCULAR_DEPENDENCY');
  });

  it('follows its markers', () => {
    const c = new Container({ a: 1 });
    c['user'] = c.factory(needing(optional('b'), tagged('x'), ref('a'), lazy('a')));
    const args = () => linked(c, 'user').args.map((arg) => (typeof arg === 'function' ? arg() : arg));
    expect(args()).to.eql([undefined, [], 1, 1]);
    Object.assign(c, { a: 2, b: 3, c: c.factory(() => 4) });
    c.slot('b').tag('x');
    expect(args()).to.eql([3, [3], 2, 2]);
    c.slot('c').tag('x');
    expect(args()).to.eql([3, [3, 4], 2, 2]);
    expect(linked(readOnly(c), 'user').args[0]).to.equal(3);
  });

  it('passes any number of arguments in order, shared or fresh, to a class or a function', () => {
    for (let count = 0; count <= 14; count++) {
      const ids = Array.from({ length: count }, (_, i) => `s${i}`);
      for (const isFresh of [false, true]) {
        const c = new Container();
        for (const id of ids) c[id] = isFresh ? c.factory(() => id, []) : id;
        Object.assign(c, {
          object: c.factory(needing(...ids)),
          list: c.factory((...args) => args, ids),
          once: needing(...ids),
        });
        expect([linked(c, 'object').args, linked(c, 'list'), c['once'].args]).to.eql([ids, ids, ids]);
      }
    }
  });
});
