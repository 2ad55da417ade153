import v8 from 'node:v8';
import vm from 'node:vm';
import { expect } from 'chai';
import { Container } from 'slotbox';
import { needing, rejected, thrown, tick } from './support.js';

describe('a scope', () => {
  it('reads through to its parents, also what they define later, and keeps its writes', () => {
    const c = new Container({ a: 1 });
    const outer = c.createScope({ b: 2 });
    const inner = outer.createScope({ a: 'mine' });
    c['late'] = 3;
    expect([{ ...inner }, { ...outer }, { ...c }]).to.eql([
      { a: 'mine', late: 3, b: 2 },
      { a: 1, late: 3, b: 2 },
      { a: 1, late: 3 },
    ]);
    expect([inner.delete('a'), inner.delete('a'), inner['a']]).to.eql([true, false, 1]);
  });

  it("is judged by its parents' restrictions and its own", () => {
    const c = new Container();
    c.slot('user').mustBeTypeOf('string', 'number');
    const scope = c.createScope();
    scope.slot('user').mustBeTypeOf('string', 'null');
    for (const wrong of [1, null]) thrown(() => scope.createScope({ user: wrong }), 'TYPE_RESTRICTION');
    thrown(() => c.createScope({ user: () => null })['user'], 'TYPE_RESTRICTION');
    expect(c.set('user', 1)['user']).to.equal(1);
  });

  it('never changes its parent', () => {
    const make = () => 'a';
    const c = new Container({ a: make, b: 1 });
    const scope = c.createScope();
    scope.extend('a', (a) => `${a}!`);
    scope.slot('b').lock().tag('x');
    thrown(() => {
      scope['b'] = 2;
    }, 'SLOT_LOCKED');

    expect([
      scope['a'],
      scope.newInstance('a'),
      scope.raw('a'),
      scope.slot('b').get(),
      scope.slot('b').isDefined,
    ]).to.eql(['a!', 'a!', make, 1, true]);
    expect([c['a'], c.slot('b').isLocked, c.slot('b').tags, c.set('b', 2)['b']]).to.eql(['a', false, [], 2]);
  });
});

describe('lifetimes', () => {
  it('build a scoped service once per scope, and a fresh one against the scope that asks', () => {
    const c = new Container({ user: 'root' });
    Object.assign(c, { session: c.scoped(needing('user')), greeting: c.factory((given) => `Hi ${given['user']}`) });
    const [ann, bob] = [c.createScope({ user: 'ann' }), c.createScope({ user: 'bob' })];
    expect(ann['session']).to.equal(ann['session']).and.not.equal(ann.createScope()['session']);
    expect([ann.slot('session').isBuilt, bob.slot('session').isBuilt, c.slot('session').isBuilt]).to.eql([
      true,
      false,
      false,
    ]);
    expect([ann['session'].args, bob['session'].args, bob['greeting'], c['greeting']]).to.eql([
      ['ann'],
      ['bob'],
      'Hi bob',
      'Hi root',
    ]);
  });

  it('build a shared service against its own container, whoever asks first', () => {
    const c = new Container({ user: 'root', shared: needing('user', 'fresh') });
    c['fresh'] = c.factory((given) => given['user']);
    const scope = c.createScope({ user: 'ann' });
    expect([scope['shared'].args, scope.newInstance('shared').args]).to.eql([
      ['root', 'root'],
      ['root', 'root'],
    ]);
  });

  it("say so when a shared service asks for what may be a scope's value", () => {
    const scope = new Container({ handler: needing('request') }).createScope({ request: 1 });
    expect(thrown(() => scope['handler'], 'SERVICE_NOT_FOUND').message).to.include('define "handler" with c.scoped()');
  });

  it('do not mistake one fresh service in two containers for a cycle', () => {
    const c = new Container({ label: 'root', shared: needing('logger') });
    c['logger'] = c.factory(needing('label'));
    expect(c.createScope({ label: needing('shared') })['logger'].args[0].args[0]).to.equal(c['shared']);
  });

  it('give a scope the new scoped service after its parent replaces it', () => {
    const c = new Container();
    c['a'] = c.scoped(() => 1);
    const scope = c.createScope();
    expect(scope['a']).to.equal(1);
    c['a'] = c.scoped(() => 2);
    expect([scope.slot('a').isBuilt, scope['a']]).to.eql([false, 2]);
  });

  it('keep any number of scoped services apart', () => {
    const c = new Container();
    const ids = Array.from({ length: 40 }, (_, i) => `s${i}`);
    c['s0'] = c.scoped(() => 'replaced');
    const scope = c.createScope();
    scope.get('s0');
    for (const id of ids) c[id] = c.scoped(() => ({ id }));
    const first = ids.map((id) => scope[id]);
    expect(first).to.eql(ids.map((id) => ({ id })));
    expect(ids.map((id) => scope[id])).to.have.ordered.members(first);
  });

  it("extend a scope's own instance of a scoped service now", () => {
    const c = new Container();
    c['list'] = c.scoped(() => []);
    const scope = c.createScope();
    const list = scope['list'];
    scope
      .extend('list', (given) => {
        given.push(1);
      })
      .extend('list', (given) => {
        given.push(2);
      });
    expect([list, c.createScope()['list']]).to.eql([[1, 2], []]);
    expect(scope['list']).to.equal(list);
  });

  it('refuse a scoped service outside a scope', () => {
    const c = new Container();
    c['session'] = c.scoped(Map);
    for (const read of [() => c['session'], () => c.newInstance('session')])
      expect(thrown(read, 'SCOPE_REQUIRED').message).to.include('createScope');
  });

  it('refuse a scoped service to a shared one: directly, through fresh ones, or after an await', async () => {
    const c = new Container({
      direct: needing('session'),
      indirect: needing('fresh'),
      late: async (given) => {
        await tick();
        return given['fresh'];
      },
    });
    Object.assign(c, { session: c.scoped(Map), fresh: c.factory(needing('session')) });
    const scope = c.createScope();
    scope.get('fresh');
    expect(thrown(() => scope['direct'], 'SCOPE_REQUIRED').message).to.include(
      '"direct" is shared, so it cannot use "session"',
    );
    expect(thrown(() => scope['indirect'], 'SCOPE_REQUIRED').path).to.eql(['indirect', 'fresh', 'session']);
    expect((await rejected(scope['late'], 'SCOPE_REQUIRED')).path).to.eql(['late', 'fresh', 'session']);
  });

  it('allow a scoped service to a shared one that the scope defines, since both end together', () => {
    const c = new Container();
    c['session'] = c.scoped(Map);
    const scope = c.createScope({ handler: needing('session') });
    expect(scope.createScope()['handler'].args[0]).to.equal(scope['session']);
  });
});

describe('a container holds on to', () => {
  it('neither its scopes nor its fresh instances', async () => {
    v8.setFlagsFromString('--expose-gc');
    const gc = vm.runInNewContext('gc');
    const c = new Container({ db: async (given) => ({ given }), shared: (given) => Boolean(given['fresh']) });
    Object.assign(c, {
      fresh: c.factory(
        class {
          dispose() {}
        },
      ),
      session: c.scoped(async (given) => ({ db: await given['db'], shared: given['shared'] })),
    });
    const use = async () => {
      const scope = c.createScope({ request: {} });
      return [scope, scope['request'], await scope['session'], scope['fresh'], c['fresh'], c['fresh']].map(
        (object) => new WeakRef(object),
      );
    };
    const refs = await use();
    await tick();
    gc();
    expect(refs.map((weak) => weak.deref() === undefined)).to.eql(refs.map(() => true));
    expect(c.slot('db').isBuilt).to.equal(true);
  });
});
