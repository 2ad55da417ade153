import { expect } from 'chai';
import { Container, optional, readOnly, ref } from 'slotbox';
import { needing, rejected, thrown } from './support.js';

describe('a fallback', () => {
  it('is asked only for what the container lacks', () => {
    const c = new Container(
      { a: 1, user: needing('a', 'b') },
      {
        fallback: new Map([
          ['a', 'theirs'],
          ['b', 'B'],
        ]),
      },
    );
    expect([c['user'].args, c['b'], c.createScope()['b'], 'b' in c, c.keys()]).to.eql([
      [1, 'B'],
      'B',
      'B',
      true,
      ['a', 'user'],
    ]);
    thrown(() => c['z'], 'SERVICE_NOT_FOUND');
    thrown(() => readOnly(c, ['a'])['b'], 'SERVICE_NOT_FOUND');
  });

  it('is asked again each time, also for an optional dependency of a fresh class', () => {
    const fallback = new Map();
    const c = new Container({}, { fallback });
    c['user'] = c.factory(needing(optional('b')));
    expect([c['user'].args, c['user'].args]).to.eql([[undefined], [undefined]]);
    fallback.set('b', 1);
    expect(c['user'].args).to.eql([1]);
  });

  it('keeps its own service when the container extends it', () => {
    const fallback = new Container({ name: () => 'a' });
    const c = new Container({ alias: ref('name') }, { fallback });
    c.extend('name', (name) => [name]);
    const other = new Container({ alias: ref('name') }, { fallback }).extend('alias', (name) => [name]);
    expect([c['name'], fallback['name']]).to.eql([['a'], 'a']);
    expect(c['name']).to.equal(c['alias']);
    expect(other['alias']).to.equal(other['alias']);
  });

  it('keeps a fresh service fresh when the container extends it', () => {
    const grandparent = new Container();
    grandparent['a'] = grandparent.factory(() => ({}));
    const c = new Container({}, { fallback: new Container({}, { fallback: grandparent }) }).extend('a', (a) => a);
    expect(c['a']).to.not.equal(c['a']);
  });

  it('has definitions that only it can rebuild or unwrap', () => {
    const c = new Container({}, { fallback: new Map([['a', 1]]) });
    thrown(() => c.newInstance('a'), 'NOT_BUILDABLE');
    c.extend('a', (a) => a + 1);
    expect(thrown(() => c.raw('a'), 'NOT_BUILDABLE').message).to.include('comes from the fallback');
  });

  for (const [name, make] of Object.entries({
    container: () => new Container({ db: async () => 'DB' }),
    Map: () => new Map([['db', Promise.resolve('DB')]]),
  })) {
    it(`can have async services (a ${name})`, async () => {
      const fallback: any = make();
      const c = new Container({ first: needing('db'), second: needing('db') }, { fallback });
      thrown(() => c['first'], 'ASYNC_DEPENDENCY');
      expect(c['db']).to.equal(fallback.get('db'));
      expect((await c.getAsync('first')).args).to.eql(['DB']);
      expect(c['second'].args).to.eql(['DB']);
    });
  }

  it('passes on a rejection', async () => {
    const error = new Error('down');
    const c = new Container(
      { user: needing('db') },
      { fallback: { has: () => true, get: () => Promise.reject(error) } },
    );
    expect(await rejected(c.getAsync('user'))).to.equal(error);
  });
});

describe('lockOnUse', () => {
  it('locks a shared service once it is built, and nothing else', () => {
    const c = new Container({ value: 1, shared: () => 1, unread: () => 1 }, { lockOnUse: true });
    c['fresh'] = c.factory(() => 1);
    c['session'] = c.scoped(() => 1);
    const scope = c.createScope();
    for (const id of ['value', 'shared', 'fresh', 'session']) scope.get(id);

    expect(c.keys().filter((key) => c.slot(key).isLocked)).to.eql(['shared']);
  });
});

describe('options', () => {
  it('are checked', () => {
    expect(thrown(() => new Container({}, { lockOnuse: true } as any), 'INVALID_ARGUMENT').message).to.include(
      'Did you mean "lockOnUse"?',
    );
    expect(thrown(() => new Container({}, { strict: true } as any), 'INVALID_ARGUMENT').message).to.include(
      'fallback, lockOnUse',
    );
    for (const options of [null, 1, [], new Map()]) thrown(() => new Container({}, options as any), 'INVALID_ARGUMENT');
    for (const fallback of [{}, null, { get() {} }])
      thrown(() => new Container({}, { fallback } as any), 'INVALID_ARGUMENT');
  });
});
