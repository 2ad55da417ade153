import { expect } from 'chai';
import { Container } from 'slotbox';
import { trace } from 'slotbox/inspect';
import { stackOf } from '../../lib/core/resolve/build.js';
import { handleOf } from '../../lib/core/internal.js';
import { gate, needing, thrown, tick } from '../core/support.js';

const column = (recording, read) =>
  Object.fromEntries(recording.services.map((service) => [service.key, read(service)]));
const times = (recording) => column(recording, ({ ownTime, totalTime }) => [ownTime, totalTime]);

describe('trace', () => {
  let clock;
  beforeEach(() => {
    clock = 0;
    performance.now = () => clock;
  });
  afterEach(() => delete (performance as any).now);

  const taking =
    (ms, ...ids) =>
    (c) => {
      ids.forEach((id) => c[id]);
      return (clock += ms);
    };

  it('records who asked for what, with own and total time', () => {
    const c = new Container({
      url: 'x',
      app: taking(1, 'users', 'db'),
      users: taking(10, 'db'),
      db: taking(100, 'url'),
      unused: taking(5),
    });
    const recording = trace(c);
    c.get('app');

    expect(recording.stop().services).to.deep.equal([
      { key: 'app', builds: 1, ownTime: 1, totalTime: 111, askedFor: ['users', 'db'], missing: [], askedBy: [] },
      { key: 'users', builds: 1, ownTime: 10, totalTime: 110, askedFor: ['db'], missing: [], askedBy: ['app'] },
      { key: 'db', builds: 1, ownTime: 100, totalTime: 100, askedFor: ['url'], missing: [], askedBy: ['app', 'users'] },
    ]);
    expect(String(recording).split('\n')).to.deep.equal([
      '   own ms  total ms  builds  service',
      '   100.00    100.00       1  db, for app, users',
      '    10.00    110.00       1  users, for app',
      '     1.00    111.00       1  app',
    ]);
  });

  it('charges a wait to the async service that causes it, not to those that wait for it', async () => {
    const connected = gate();
    const c = new Container({
      db: async () => connected.promise,
      first: async (c) => {
        await c['db'];
        clock += 1;
      },
      second: async (c) => {
        await null;
        await c['db'];
      },
      app: needing('first', 'second'),
    });
    const recording = trace(c);
    const app = c.getAsync('app');
    await tick();
    clock += 50;
    connected.open();
    await app;

    expect(times(recording.stop())).to.deep.include({ db: [50, 50], first: [1, 51], app: [0, 51] });
    expect(times(recording).second[0]).to.be.at.most(1);
    expect(column(recording, ({ askedBy }) => askedBy).db).to.deep.equal(['first', 'second']);
  });

  it('hears of services that were built and linked before it began', () => {
    const c = new Container({ db: () => 1 });
    Object.assign(c, { leaf: c.factory(needing('db')), root: c.factory(needing('leaf', 'leaf')) });
    for (let i = 0; i < 3; i++) c.get('root');
    const recording = trace(c);
    for (let i = 0; i < 3; i++) c.get('root');

    expect(column(recording.stop(), ({ builds, askedFor }) => [builds, ...askedFor])).to.deep.equal({
      root: [3, 'leaf'],
      leaf: [6, 'db'],
    });
  });

  it('records failed builds, and the keys that they missed', () => {
    const c = new Container({ app: taking(1, 'theirs', 'gone') }, { fallback: new Map([['theirs', 1]]) });
    const recording = trace(c);
    thrown(() => c['app'], 'SERVICE_NOT_FOUND');

    expect(recording.stop().services[0]).to.deep.include({
      key: 'app',
      builds: 1,
      askedFor: ['theirs', 'gone'],
      missing: ['gone'],
    });
  });

  it("covers a container's scopes, but not a scope's siblings", () => {
    const c = new Container();
    c['session'] = c.scoped(() => 1);
    const [mine, other] = [c.createScope(), c.createScope()];
    const recordings = [trace(c), trace(mine)];
    [mine, other].forEach((scope) => scope.get('session'));

    expect(recordings.map((recording) => recording.stop().services[0].builds)).to.deep.equal([2, 1]);
  });

  it('stops without stopping another, and counts a build in flight up to then', async () => {
    const c = new Container({ slow: async () => gate().promise, later: () => 1 });
    const [first, second] = [trace(c), trace(c)];
    c.get('slow');
    clock += 5;
    first.stop().stop();
    clock += 5;
    c.get('later');

    expect(times(first)).to.deep.equal({ slow: [5, 5] });
    expect(times(second.stop())).to.deep.equal({ slow: [10, 10], later: [0, 0] });
  });

  it('gives the container its fast paths back', () => {
    const c = new Container({ db: () => 1 });
    const stack = stackOf(handleOf(c, 'the spec').scope);
    const recordings = [trace(c), trace(c)];

    expect(recordings.map((recording) => recording.stop() && stack.observers?.length)).to.deep.equal([1, undefined]);
  });
});
