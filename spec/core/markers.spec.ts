import { expect } from 'chai';
import { Container, contract, lazy, optional, ref, tagged } from 'slotbox';
import { counted, needing, thrown } from './support.js';

describe('optional', () => {
  it('gives the service, or undefined if it is not defined', () => {
    const c = new Container({
      a: 1,
      user: needing(optional('a'), optional('b'), optional(ref('b')), optional(tagged('none'))),
    });
    expect([c['user'].args, c.get(optional('b'))]).to.eql([[1, undefined, undefined, []], undefined]);
  });

  it('looks through lazy', () => {
    const c = new Container({ a: 1 });
    expect([c.get(optional(lazy('a')))!(), c.get(optional(lazy('b')))]).to.eql([1, undefined]);
  });

  it('does not hide what a defined service lacks', () => {
    const c = new Container({ a: needing('b') });
    expect(thrown(() => c.get(optional('a')), 'SERVICE_NOT_FOUND').path).to.eql(['a', 'b']);
  });
});

describe('lazy', () => {
  it('reads when it is called, which breaks a cycle', () => {
    const c = new Container({ a: needing(lazy('b')), b: needing('a') });
    const [readB] = c['a'].args;
    expect(c.slot('b').isBuilt).to.equal(false);
    expect(readB().args[0]).to.equal(c['a']);
  });
});

describe('tagged', () => {
  it('gives the tagged services in definition order', () => {
    const c = new Container();
    for (const id of ['c', 'undefined yet', 'a']) c.slot(id).tag('x', 'x');
    Object.assign(c, { a: () => 'A', b: 'B', c: 'C' });
    c.slot('b').tag('y');
    expect([c.get(tagged('x')), c.slot('a').tags]).to.eql([['A', 'C'], ['x']]);
  });

  it('sees what a scope shadows, adds or tags, and leaves the parent alone', () => {
    const c = new Container({ a: 'A', b: 'B', c: 'C' });
    c.slot('a').tag('x');
    c.slot('c').tag('x');
    const scope = c.createScope({ d: 'D', a: 'mine' });
    for (const id of ['a', 'b', 'd']) scope.slot(id).tag('x');
    expect([scope.get(tagged('x')), c.get(tagged('x')), c.createScope().get(tagged('x'))]).to.eql([
      ['mine', 'B', 'C', 'D'],
      ['A', 'C'],
      ['A', 'C'],
    ]);
  });

  it('can be assigned, and refuses what is no tag', () => {
    const c = new Container({ all: tagged('x'), a: 1 });
    c.slot('a').tag('x');
    expect([c['all'], c.newInstance('all')]).to.eql([[1], [1]]);
    thrown(() => tagged(1 as any), 'INVALID_ARGUMENT');
    thrown(() => c.slot('a').tag(['y'] as any), 'INVALID_ARGUMENT');
  });
});

describe('ref', () => {
  it('is an alias that follows its target', () => {
    const c = new Container({ alias: ref('target'), target: () => ({}) });
    expect(c.slot('alias').isBuilt).to.equal(false);
    expect(c['alias']).to.equal(c['target']).and.not.equal(c.newInstance('alias'));
    expect(c.slot('alias').isBuilt).to.equal(true);
    expect(c.createScope({ target: () => 'mine' }).newInstance('alias')).to.equal('mine');
    c['target'] = 2;
    expect([c['alias'], c['alias'], c.createScope({ target: 3 })['alias']]).to.eql([2, 2, 3]);
  });

  it('names a class that is declared later', () => {
    const First = needing(ref(() => Later));
    class Later {}
    const c = new Container({ first: First, alias: ref(Later) }).set(Later, Later);
    expect(c['first'].args[0]).to.equal(c['alias']).and.be.instanceOf(Later);
  });

  it('takes the lifetime of its target once it is extended', () => {
    const c = new Container({
      shared: () => ({}),
      toShared: ref('shared'),
      toFresh: ref('fresh'),
      toScoped: ref('session'),
      early: ref('late'),
    });
    Object.assign(c, { fresh: c.factory(() => ({})), session: c.scoped(() => ({})) });
    for (const id of ['toShared', 'toFresh', 'toScoped', 'early']) c.extend(id, (inner) => ({ inner }));
    thrown(() => c['early'], 'SERVICE_NOT_FOUND');
    c['late'] = () => ({});
    const scope = c.createScope();

    expect(c['toShared']).to.equal(c['toShared']);
    expect(c['early']).to.equal(c['early']);
    expect(c['toFresh'].inner).to.not.equal(c['toFresh'].inner);
    expect(scope['toScoped']).to.equal(scope['toScoped']).and.not.equal(c.createScope()['toScoped']);
    expect(scope['toScoped'].inner).to.equal(scope['session']);
  });

  it('stays fresh when it is extended and has no one target', () => {
    const c = new Container({ all: tagged('x'), maybe: optional('b') });
    for (const id of ['all', 'maybe']) c.extend(id, (value) => [value]);
    expect([c['all'], c['maybe']]).to.eql([[[]], [undefined]]);
    c.set('b', 1).slot('b').tag('x');
    expect([c['all'], c['maybe']]).to.eql([[[1]], [1]]);
  });

  it('runs an extension now if its target has been read', () => {
    const c = new Container({ target: () => ({}), alias: ref('target') });
    const extension = counted(() => undefined);
    c.get('alias');
    c.extend('alias', extension);
    expect(extension.calls).to.equal(1);
    c.get('alias');
    expect(extension.calls).to.equal(1);
  });

  it('reports a loop of aliases', () => {
    const c = new Container({ a: ref('b'), b: ref('a') });
    expect(c.slot('a').isBuilt).to.equal(false);
    c.extend('a', () => {});
    expect(thrown(() => c['a'], 'CIRCULAR_DEPENDENCY').path).to.eql(['a', 'b', 'a']);
    thrown(() => c.newInstance('b'), 'CIRCULAR_DEPENDENCY');
  });
});

describe('a contract', () => {
  it('tests a list of members or a predicate with instanceof', () => {
    const [Mailer, Even] = [contract('Mailer', ['send', 'from']), contract('Even', (n) => n % 2 === 0)];
    class Smtp {
      from = '';
      send() {}
    }
    expect([new Smtp(), { send() {} }, null, 'text'].map((value: any) => value instanceof Mailer)).to.eql([
      true,
      false,
      false,
      false,
    ]);
    expect([2, 3].map((value: any) => value instanceof Even)).to.eql([true, false]);
  });

  it('needs a name, and a shape to be tested', () => {
    thrown(() => contract(''), 'INVALID_ARGUMENT');
    thrown(() => contract(undefined as any), 'INVALID_ARGUMENT');
    thrown(() => contract('A', 'send' as any), 'INVALID_ARGUMENT');
    expect(thrown(() => ({}) instanceof contract('A'), 'INVALID_ARGUMENT').message).to.include('no shape');
  });
});
