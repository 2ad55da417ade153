import { expect } from 'chai';
import fc from 'fast-check';
import { CircularDependencyError, Container, ServiceNotFoundError, lazy, optional, ref, tagged } from 'slotbox';
import { autowire, parameterNames } from 'slotbox/autowire';
import { describe as describeSlots, graph, validate } from 'slotbox/inspect';
import { needing, thrown } from '../core/support.js';
import { named, never, reasons, summary } from './support.js';

describe('validate', () => {
  it('reports every missing dependency as a read would, with a near match', () => {
    const c = new Container({
      logger: 1,
      a: needing('loger', 'x', 'x'),
      b: needing(lazy('y'), optional('z'), optional(lazy('z'))),
      alias: ref('gone'),
    });
    const result = validate(c);

    expect(summary(result)).to.deep.equal(
      ['a > loger', 'a > x', 'b > y', 'alias > gone'].map((path) => `SERVICE_NOT_FOUND ${path}`),
    );
    expect(result.problems[0])
      .to.be.instanceOf(ServiceNotFoundError)
      .with.property('message', thrown(() => c['a']).message);
  });

  it('reports each loop once, but none that a lazy read breaks', () => {
    const c = new Container({
      top: needing('a'),
      a: needing('b'),
      b: needing(optional('a'), 'c'),
      c: needing(tagged('t')),
      self: ref('self'),
      x: needing(lazy('y')),
      y: needing('x'),
    });
    c.slot('b').tag('t');
    const result = validate(c);

    expect(summary(result)).to.deep.equal(
      ['a > b > a', 'b > c > b', 'self > self'].map((path) => `CIRCULAR_DEPENDENCY ${path}`),
    );
    expect(result.problems[0]).to.be.instanceOf(CircularDependencyError);
  });

  it('blames the nearest shared service that reaches a scoped one', () => {
    const c = new Container({
      top: needing('direct'),
      direct: needing('session'),
      far: needing('alias'),
      alias: ref('fresh'),
      later: needing(lazy('session')),
    });
    Object.assign(c, {
      session: c.scoped(needing()),
      fresh: c.factory(needing('session')),
      fine: c.scoped(needing('fresh')),
    });
    const result = validate(c);

    expect(summary(result)).to.deep.equal(
      ['direct > session', 'far > alias > fresh > session', 'later > session'].map((path) => `SCOPE_REQUIRED ${path}`),
    );
    expect(result.problems[1].message).to.equal(thrown(() => c.createScope()['far']).message);
  });

  it('never counts a function that gets the container as checked', () => {
    const c = new Container(
      { opaque: never, extended: needing(), user: needing('opaque', 'theirs') },
      { fallback: { has: (key) => key === 'theirs', get: never } },
    );
    c['listed'] = c.share(never, ['opaque']);
    c.extend('extended', never);
    const result = validate(c);

    expect(result.problems).to.deep.equal([]);
    expect(result.checked).to.deep.equal(['user', 'listed']);
    expect(reasons(result)).to.deep.equal({ opaque: 'factory', extended: 'extension', theirs: 'fallback' });
  });

  it('reports a dependency that is no key, and a ref that throws, and goes on', () => {
    const c = new Container({ a: needing(undefined, 'x'), b: needing(ref(never)) });
    const result = validate(c);

    expect(summary(result)).to.deep.equal(['INVALID_KEY a', 'SERVICE_NOT_FOUND a > x', 'BUILD_FAILED b']);
    expect(result.problems[0].message).to.contain('circular import');
  });

  describe('with scopes', () => {
    function web() {
      const c = new Container({ cache: needing('user') });
      return Object.assign(c, {
        user: c.factory(needing('request')),
        page: c.scoped(needing('user')),
        plain: needing(optional('request')),
      });
    }

    it('takes scope keys for scoped services', () => {
      expect(summary(validate(web()))).to.deep.equal(['SERVICE_NOT_FOUND user > request']);
      expect(summary(validate(web(), { scopeKeys: ['request'] }))).to.deep.equal([
        'SCOPE_REQUIRED cache > user > request',
      ]);
    });

    it("knows that a shared service does not see a scope's values", () => {
      const result = validate(web().createScope({ request: 1 }));

      expect(summary(result)).to.deep.equal(['SERVICE_NOT_FOUND user > request']);
      expect(result.problems[0].message).to.contain('never sees a scope');
    });

    it("lets what a scope defines use scoped services, and wrap its parent's", () => {
      const c = new Container({ logger: needing('gone') });
      c['session'] = c.scoped(needing());
      const scope = c.createScope({ own: needing('session') }).extend('logger', never);

      expect(summary(validate(scope))).to.deep.equal(['SERVICE_NOT_FOUND logger > gone']);
    });
  });

  describe('with autowiring', () => {
    it('follows classes that were never registered, and defines none of them', () => {
      const Leaf = named('Leaf', 'gone');
      const Middle = named('Middle', Leaf);
      const c = new Container({
        top: needing(Middle),
        alias: ref(Leaf),
        unwanted: needing(optional(named('Unwanted', 'x'))),
      });
      c.extend('top', never);
      autowire(c);

      expect(summary(validate(c))).to.deep.equal(['SERVICE_NOT_FOUND Leaf > gone']);
      describeSlots(c);
      graph(c);
      expect(c.keys()).to.deep.equal(['top', 'alias', 'unwanted']);
      expect([Middle, Leaf].map((key) => c.delete(key))).to.deep.equal([false, false]);
    });

    it('reports what autowiring cannot provide', () => {
      class Named {
        constructor(
          readonly host,
          readonly port = 80,
        ) {}
      }
      class Unnamed {
        constructor(readonly first) {}
      }
      const byName = new Container({ named: Named, date: needing(Date) });
      autowire(byName, { parameterNames });
      const byList = new Container({ unnamed: Unnamed });
      autowire(byList);

      expect(summary(validate(byName))).to.deep.equal([
        'SERVICE_NOT_FOUND named > host',
        'SERVICE_NOT_FOUND date > Date',
      ]);
      expect(summary(validate(byList))).to.deep.equal(['UNRESOLVED_PARAMETER unnamed']);
    });
  });

  it('finds a problem exactly when some read fails', () => {
    const ids = ['a', 'b', 'c', 'd', 'e'];
    const dependency = fc
      .tuple(fc.constantFrom(...ids, ...ids, 'gone'), fc.constantFrom(String, String, optional, ref))
      .map(([id, mark]: any) => mark(id));
    const service = fc.record({
      how: fc.constantFrom('share', 'factory', 'scoped', 'alias', 'value'),
      inScope: fc.integer({ min: 0, max: 4 }),
      needs: fc.array(dependency, { maxLength: 2 }),
    });
    const outcomes = new Set();

    fc.assert(
      fc.property(fc.array(service, { minLength: 5, maxLength: 7 }), fc.boolean(), (services, usesScope) => {
        const c = new Container();
        const scope = c.createScope();
        services.forEach(({ how, inScope, needs }, i) => {
          const definition =
            how === 'value' ? 1 : how === 'alias' ? ref(ids[needs.length * 2]) : c[how](needing(...needs));
          (usesScope && inScope === 0 ? scope : c).set(ids[i % 5], definition);
        });
        const { problems } = validate(usesScope ? scope : c);
        const codes = ids.flatMap((id) => {
          try {
            return (scope.get(id), []);
          } catch (error: any) {
            return error.code;
          }
        });
        outcomes.add(codes[0]);
        expect(problems.length > 0).to.equal(codes.length > 0);
        expect(problems.map(({ code }) => code)).to.include.members(codes);
      }),
      { seed: 7, numRuns: 1500 },
    );
    expect(outcomes.size).to.equal(4);
  });

  it('takes chains, loops and aliases far deeper than the stack', () => {
    const size = 30_000;
    const Service = needing();
    const c = new Container();
    for (let i = 0; i < size; i++) {
      c[`s${i}`] = c.share(Service, [`s${(i + 1) % size}`, ...(i > 200 ? ['s0'] : [])]);
      c[`a${i}`] = i + 1 < size ? ref(`a${i + 1}`) : c.scoped(Service);
    }
    const { problems } = validate(c);

    expect(problems.map(({ code, path }) => [code, path.length])).to.deep.equal([['CIRCULAR_DEPENDENCY', size + 1]]);
    expect(describeSlots(c)[1]).to.include({ key: 'a0', lifetime: 'scoped' });
    expect(JSON.parse(graph(c, { format: 'json', focus: 'a0' })).nodes).to.have.length(size);
  });

  it('refuses wrong options', () => {
    expect(thrown(() => validate(new Container(), { scopekeys: [] } as any), 'INVALID_ARGUMENT').message).to.contain(
      'Did you mean "scopeKeys"?',
    );
    thrown(() => validate(new Container(), { scopeKeys: 'request' }), 'INVALID_ARGUMENT');
    thrown(() => validate(new Container(), null as any), 'INVALID_ARGUMENT');
  });
});
