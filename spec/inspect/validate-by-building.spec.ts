import { expect } from 'chai';
import { Container, lazy } from 'slotbox';
import { autowire, parameterNames } from 'slotbox/autowire';
import { validateByBuilding } from 'slotbox/inspect';
import { counted, gate, needing, rejected } from '../core/support.js';
import { reasons, summary } from './support.js';

const failing = (message) => () => {
  throw new Error(message);
};

describe('validateByBuilding', () => {
  it('builds every lifetime, disposes the scope and leaves shared services built', async () => {
    const log: string[] = [];
    const c = new Container({ db: async () => ({ dispose: () => log.push('db') }), users: needing('db') });
    Object.assign(c, {
      fresh: c.factory(() => log.push('fresh')),
      session: c.scoped(() => ({ dispose: () => log.push('session') })),
    });

    expect(await validateByBuilding(c)).to.deep.equal({
      problems: [],
      checked: ['db', 'users', 'fresh', 'session'],
      unchecked: [],
    });
    expect(log).to.deep.equal(['fresh', 'session']);
    expect(c.slot('users').isBuilt).to.equal(true);
  });

  it('collects every kind of failure inside function factories', async () => {
    const c = new Container({
      typo: (c) => c['gone'],
      a: async (c) => {
        await null;
        return c['b'];
      },
      b: async (c) => c['a'],
      holder: (c) => c['session'],
      port: () => '80',
      rejects: async () => Promise.reject(new RangeError('no')),
      text: () => {
        throw 'plain text';
      },
    });
    c['session'] = c.scoped(() => 1);
    c.slot('port').mustBeTypeOf('integer');
    const result = await validateByBuilding(c);

    expect(summary(result)).to.deep.equal([
      'SERVICE_NOT_FOUND typo > gone',
      'CIRCULAR_DEPENDENCY a > b > a',
      'SCOPE_REQUIRED holder > session',
      'TYPE_RESTRICTION port',
      'BUILD_FAILED rejects',
      'BUILD_FAILED text',
    ]);
    expect(result.problems[4].cause).to.be.instanceOf(RangeError);
    expect(result.problems[5].message).to.contain('plain text');
  });

  it('reports a failure where it arises, and lists what it blocks', async () => {
    const c = new Container({
      app: (c) => c['users'],
      users: needing('db'),
      db: failing('refused'),
      twin: failing('refused'),
      a: (c) => c['gone'],
      b: (c) => c['gone'],
    });
    const result = await validateByBuilding(c);

    expect(summary(result)).to.deep.equal([
      'BUILD_FAILED db',
      'BUILD_FAILED twin',
      'SERVICE_NOT_FOUND a > gone',
      'SERVICE_NOT_FOUND b > gone',
    ]);
    expect(reasons(result)).to.deep.equal({ app: 'blocked', users: 'blocked' });
  });

  it('includes declared problems, even behind a lazy read, and none twice', async () => {
    const c = new Container({
      top: (c) => c['y'],
      later: needing(lazy('gone')),
      now: needing('gone', 'lost'),
      x: needing('y'),
      y: needing('x'),
      holder: needing('session'),
      bad: needing(undefined),
    });
    c['session'] = c.scoped(needing());

    expect(summary(await validateByBuilding(c))).to.deep.equal([
      'SERVICE_NOT_FOUND later > gone',
      'SERVICE_NOT_FOUND now > gone',
      'SERVICE_NOT_FOUND now > lost',
      'INVALID_KEY bad',
      'CIRCULAR_DEPENDENCY x > y > x',
      'SCOPE_REQUIRED holder > session',
    ]);
  });

  it('blames an autowired class that no one registered', async () => {
    class Broken {
      constructor() {
        throw new Error('broken');
      }
    }
    class Needy {
      constructor(readonly host) {}
    }
    const c = new Container({ top: (c) => c.get(Broken), needy: Needy });
    autowire(c, { parameterNames });

    expect(summary(await validateByBuilding(c))).to.deep.equal([
      'SERVICE_NOT_FOUND needy > host',
      'BUILD_FAILED Broken',
    ]);
  });

  it('skips what needs a scope key, and builds it when a scope has the value', async () => {
    const c = new Container();
    Object.assign(c, { user: c.scoped((c) => c['request'].user), page: c.scoped(needing('user')) });
    const skipped = await validateByBuilding(c, { scopeKeys: ['request'] });
    const built = await validateByBuilding(c.createScope({ request: { user: 'ann' } }), { scopeKeys: ['request'] });

    expect([skipped.problems, reasons(skipped)]).to.deep.equal([[], { user: 'scope', page: 'scope' }]);
    expect(built).to.deep.equal({ problems: [], checked: ['user', 'page', 'request'], unchecked: [] });
  });

  it('gives up on a service that never settles, and goes on', async () => {
    const c = new Container({
      app: needing('db'),
      db: async () => gate().promise,
      users: async (c) => c['db'],
      other: failing('no'),
    });
    c['session'] = c.scoped(async () => gate().promise);
    const result = await validateByBuilding(c, { timeout: 20 });

    expect(summary(result)).to.deep.equal(['BUILD_TIMEOUT db', 'BUILD_FAILED other', 'BUILD_TIMEOUT session']);
    expect(reasons(result)).to.deep.equal({ app: 'blocked', users: 'blocked' });
  });

  it('does not call the then of a service that has one', async () => {
    const then = counted();

    expect((await validateByBuilding(new Container({ query: () => ({ then }) }))).checked).to.deep.equal(['query']);
    expect(then.calls).to.equal(0);
  });

  it('reports a disposer that throws or hangs', async () => {
    for (const [dispose, text] of [
      [failing('cannot close'), 'cannot close'],
      [() => gate().promise, 'after 20 ms'],
    ]) {
      const c = new Container();
      c['session'] = c.scoped(() => ({ dispose }));
      const result = await validateByBuilding(c, { timeout: 20 });

      expect(summary(result)).to.deep.equal(['DISPOSAL_FAILED']);
      expect(result.problems[0].message).to.contain(text);
    }
  });

  it('refuses a wrong timeout, and a disposed container', async () => {
    const c = new Container();
    for (const timeout of [0, NaN, '5'] as any[])
      await rejected(validateByBuilding(c, { timeout }), 'INVALID_ARGUMENT');
    await c.dispose();
    await rejected(validateByBuilding(c), 'DISPOSED');
  });
});
