import { expect } from 'chai';
import { Container, lazy, optional, ref, tagged } from 'slotbox';
import { needing, thrown, tick } from './support.js';

const lockedIn = (c) => c.keys().filter((key) => c.slot(key).isLocked);

describe('a deep lock', () => {
  function setUp() {
    const c = new Container({
      unrelated: 0,
      salt: 1,
      rule: 2,
      audit: needing('sink'),
      sink: 3,
      suffix: 4,
      alias: ref('policy'),
    });
    c['hasher'] = c.factory(({ salt }) => ({ salt }));
    c['policy'] = ({ hasher }) => ({ hasher });
    c['auth'] = needing('alias', tagged('rule'), lazy('audit'), optional('absent'));
    c.slot('rule').tag('rule');
    return c.extend('auth', (_, { suffix }) => void suffix);
  }
  const ALL = ['salt', 'rule', 'audit', 'sink', 'suffix', 'alias', 'hasher', 'policy', 'auth'];

  it('builds the service, and locks every key that it was built from, by any route', () => {
    const c = setUp();
    c.slot('auth').lock({ deep: true });
    expect([c.slot('auth').isBuilt, c.slot('audit').isBuilt, lockedIn(c)]).to.eql([true, false, ALL]);
    thrown(() => c.set('salt', 2), 'SLOT_LOCKED');
  });

  it('does the same for a service that was built and locked before', () => {
    const c = setUp();
    c.slot('auth').lock().get();
    c.slot('auth').lock({ deep: true }).lock({ deep: true }).lock();
    expect(lockedIn(c)).to.eql(ALL);
  });

  it('locks what an async factory reads later, from the moment that it does', async () => {
    const c = new Container({ url: 1, token: ({ secret }) => secret, secret: 2, repo: needing('db') });
    c['db'] = async (given) => {
      await tick();
      return [given['url'], given['token'], lockedIn(c)];
    };
    c.slot('repo').lock({ deep: true });
    expect(lockedIn(c)).to.eql(['repo', 'db']);
    expect((await c['db'])[2]).to.eql(['url', 'token', 'secret', 'repo', 'db']);
  });

  it('follows a factory that reads very many keys', () => {
    const ids = Array.from({ length: 400 }, (_, i) => `s${i}`);
    const c = new Container(Object.fromEntries(ids.map((id) => [id, 1])));
    c['sum'] = (given) => [...ids, ...ids].map(given.get);
    c.slot('sum').lock({ deep: true });
    expect(lockedIn(c)).to.have.length(401);
  });

  it('keeps a key of the fallback from being shadowed', () => {
    const c = new Container({ a: ({ theirs }) => theirs }, { fallback: new Map([['theirs', 1]]) });
    c.slot('a').lock({ deep: true });
    thrown(() => c.set('theirs', 2), 'SLOT_LOCKED');
  });

  it('binds only the scope that takes it', async () => {
    const c = new Container({ url: 1 });
    c['session'] = c.scoped(async (given) => (await tick(), given['url']));
    const scope = c.createScope();
    await scope.slot('session').lock({ deep: true }).get();
    await tick();
    expect([lockedIn(scope), lockedIn(c)]).to.eql([['url', 'session'], []]);
  });

  it("reaches the needs of a parent's service that the scope extends", () => {
    const c = new Container({ rounds: 12 });
    c['auth'] = c.factory(({ rounds }) => ({ rounds }));
    const scope = c.createScope().extend('auth', (auth) => auth);
    scope.slot('auth').lock({ deep: true });
    expect(lockedIn(scope)).to.eql(['rounds', 'auth']);
  });

  it('locks nothing if the build fails, and refuses a misspelt option', () => {
    const c = new Container({ a: needing('b', 'missing'), b: 1 });
    thrown(() => c.slot('a').lock({ deep: true }), 'SERVICE_NOT_FOUND');
    thrown(() => c.slot('a').lock({ depe: true } as any), 'INVALID_ARGUMENT');
    expect(lockedIn(c)).to.eql([]);
  });
});
