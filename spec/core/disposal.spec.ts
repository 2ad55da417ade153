import { expect } from 'chai';
import { Container, readOnly, ref } from 'slotbox';
import { gate, needing, rejected, thrown, tick } from './support.js';

describe('dispose', () => {
  let log;
  beforeEach(() => {
    log = [];
  });
  const resource = (name, ..._needs) => ({
    dispose() {
      log.push(name);
    },
  });

  it('goes from dependents to dependencies, one at a time', async () => {
    const slow = (name, ..._needs) => ({
      async dispose() {
        log.push(`${name}…`);
        await tick();
        log.push(name);
      },
    });
    const c = new Container({ app: (c) => slow('app', c['db']), db: () => slow('db'), unread: () => slow('unread') });
    c.get('app');
    await c.dispose();
    expect(log).to.eql(['app…', 'app', 'db…', 'db']);
  });

  it('keeps that order for services that were only handed a promise', async () => {
    const c = new Container({
      app: (c) => resource('app', c['repo']),
      repo: (c) => resource('repo', c['db']),
      db: async (c) => {
        await tick();
        return resource('db', c['config']);
      },
      config: () => resource('config'),
    });
    c.get('repo');
    c.get('app');
    await c.dispose();
    expect(log).to.eql(['app', 'repo', 'db', 'config']);
  });

  it('prefers onDispose, then Symbol.asyncDispose, Symbol.dispose and dispose()', async () => {
    const sync = { ...resource('no'), [Symbol.dispose]: () => log.push('sync') };
    const both = { ...sync, [Symbol.asyncDispose]: () => log.push('async') };
    const c = new Container({
      a: () => sync,
      b: () => both,
      c: () => ({ ...both }),
      fd: () => 3,
      twin: () => 3,
      inert: () => ({ dispose: true }),
      none: () => null,
    });
    c.slot('c').onDispose(() => log.push('slot'));
    for (const id of ['fd', 'twin']) c.slot(id).onDispose((fd) => log.push(fd));
    Object.values(c);
    await c.dispose();
    expect(log).to.eql([3, 3, 'slot', 'async', 'sync']);
  });

  it('is what await using calls, and uses the nearest onDispose in a scope', async () => {
    const c = new Container();
    Object.assign(c, { a: c.scoped(() => 'a'), b: c.scoped(() => 'b') });
    for (const id of ['a', 'b']) c.slot(id).onDispose((service) => log.push(`host ${service}`));
    {
      await using scope = c.createScope();
      scope.slot('b').onDispose((service) => log.push(`scope ${service}`));
      Object.values(scope);
    }
    expect(log).to.eql(['scope b', 'host a']);
  });

  it("leaves values, fresh instances and a parent's services alone, even when a factory or alias returns one", async () => {
    const c = new Container(
      { given: resource('given'), shared: () => resource('shared'), promised: Promise.resolve(resource('promised')) },
      { fallback: new Map([['theirs', resource('theirs')]]) },
    );
    Object.assign(c, {
      fresh: c.factory(() => resource('fresh')),
      linked: c.factory(() => resource('linked'), []),
      asyncFresh: c.factory(async () => resource('async fresh')),
    });
    c.get('linked');
    const scope = c.createScope({ own: resource('own') });
    for (const id of ['given', 'shared', 'promised', 'theirs', 'fresh', 'linked', 'asyncFresh', 'own']) {
      for (const target of id === 'own' || id === 'shared' ? [scope] : [c, scope]) {
        Object.assign(target, {
          [`via ${id}`]: (given) => given[id],
          [`await ${id}`]: async (given) => {
            await tick();
            return given[id];
          },
          [`alias ${id}`]: ref(id),
        });
        for (const way of ['via', 'await', 'alias']) await target[`${way} ${id}`];
      }
    }
    c.set('anew', (given) => given.newInstance('shared')).get('anew');
    await scope.dispose();
    expect(log).to.eql([]);
    await c.dispose();
    expect(log).to.eql(['shared']);
  });

  it('disposes an object held under several keys once', async () => {
    const c = new Container({ a: () => resource('a'), b: (c) => c['a'], x: () => resource('no'), y: (c) => c['x'] });
    c['handedBack'] = c['b'];
    c.slot('y')
      .onDispose(() => log.push('y'))
      .get();
    await c.dispose();
    expect(log).to.eql(['y', 'a']);
  });

  it('cleans up what was replaced, deleted or wrapped', async () => {
    const c = new Container({
      replaced: () => resource('replaced'),
      deleted: () => resource('deleted'),
      early: () => resource('early'),
      late: () => resource('late'),
      value: resource('value'),
    });
    for (const id of ['early', 'value']) c.extend(id, () => resource(`${id} wrapper`));
    Object.values(c);
    c.set('replaced', 1)
      .extend('late', () => resource('late wrapper'))
      .delete('deleted');
    await c.dispose();
    expect(log).to.eql(['late wrapper', 'value wrapper', 'late', 'early wrapper', 'early', 'deleted', 'replaced']);
  });

  it('cleans up what an extension failed on, or a restriction refused', async () => {
    const c = new Container({ failed: () => resource('failed'), refused: async () => resource('refused') });
    c.extend('failed', () => resource('wrapper')).extend('failed', () => {
      throw new Error('no');
    });
    c.slot('refused').mustBeTypeOf('string');
    thrown(() => c['failed']);
    await rejected(c['refused'], 'TYPE_RESTRICTION');
    await c.dispose();
    expect(log).to.eql(['refused', 'wrapper', 'failed']);
  });

  it('disposes a scope that a factory opened, but not the container or a view of it', async () => {
    const c = new Container({
      self: (given) => given,
      view: (given) => readOnly(given),
      child: (given) => given.createScope(),
    });
    c['a'] = c.scoped(() => resource('a'));
    c['parent'] = c.scoped(() => c);
    const scope = c.createScope();
    scope.get('parent');
    await scope.dispose();
    for (const id of ['self', 'view']) c.get(id);
    c['child'].get('a');
    await c.dispose();
    expect(log).to.eql(['a']);
  });

  it('goes on after a disposer throws, and reports every error at once', async () => {
    const errors = [new Error('getter'), new Error('rejects'), new Error('throws')];
    const c = new Container({
      getter: () => ({
        get dispose() {
          throw errors[0];
        },
      }),
      ok: () => resource('ok'),
      rejects: () => ({ dispose: () => Promise.reject(errors[1]) }),
      throws: () => ({
        dispose() {
          throw errors[2];
        },
      }),
    });
    Object.values(c);
    const error = await rejected(c.dispose());
    expect(error).to.be.instanceOf(AggregateError);
    expect([error.errors, log]).to.eql([errors.reverse(), ['ok']]);
    expect(error.message).to.include('"throws", "rejects", "getter"');
  });

  it('waits for builds in flight, which may still read, and a second call waits for the first', async () => {
    const connecting = gate();
    const c = new Container({
      db: async (c) => {
        await connecting.promise;
        return resource('db', c['config']);
      },
      config: () => resource('config'),
    });
    Object.assign(c, {
      failing: async () => {
        await tick();
        throw new Error('down');
      },
      never: gate().promise,
      holder: (given) => [given['never']],
    });
    for (const id of ['db', 'failing', 'holder']) c.get(id);
    const calls = [c.dispose(), c.dispose()].map((promise) => promise.then(() => [...log]));
    thrown(() => c.set('db', 1), 'DISPOSED');
    await tick();
    await tick();
    connecting.open();
    expect(await Promise.all(calls)).to.eql([
      ['db', 'config'],
      ['db', 'config'],
    ]);
  });

  it('makes every later use an error, also through a scope, a view or a Slot', async () => {
    const c = new Container({ a: 1 });
    c['fresh'] = c.factory(needing('a'));
    const [scope, view, slot] = [c.createScope({ own: 1 }), readOnly(c), c.slot('a')];
    const uses = [
      () => c['a'],
      () => c.get('fresh'),
      () => c.get(ref('a')),
      () => c.newInstance('fresh'),
      () => scope['a'],
      () => scope['own'],
      () => view['a'],
      () => slot.get(),
      () => c.createScope(),
      () => c.set('b', 1),
    ];
    for (const use of [...uses, ...uses]) use();
    await c.dispose();
    for (const use of uses) expect(thrown(use, 'DISPOSED').message).to.include('the container is disposed');
    await rejected(c.getAsync('a'), 'DISPOSED');
    expect(String(c)).to.include('a: value');
  });

  it('of a scope leaves its parent and siblings open', async () => {
    const c = new Container({ a: 1 });
    const [scope, sibling] = [c.createScope(), c.createScope()];
    await scope.dispose();
    expect(thrown(() => scope['a'], 'DISPOSED').message).to.include('the scope is disposed');
    expect([c['a'], sibling['a']]).to.eql([1, 1]);
  });
});
