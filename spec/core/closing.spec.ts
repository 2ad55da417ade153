import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { PassThrough, Writable } from 'node:stream';
import zlib from 'node:zlib';
import { expect } from 'chai';
import fastify from 'fastify';
import { Container, keepOpen, lazy, ref, tagged } from 'slotbox';
import { useProjects } from '../support/project.js';
import { gate, needing, rejected, thrown, tick } from './support.js';
import { useWarnings } from './warnings.js';

let log;
const resource = (name, ...needs) => ({ needs, dispose: () => void log.push(name) });
const LINES = 'a line\n'.repeat(50_000);

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

describe('closing', () => {
  beforeEach(() => (log = []));

  describe('a stream', () => {
    const project = useProjects();

    it('flushes a file, also through a transform', async () => {
      const folder = project();
      const c = new Container({
        plain: () => fs.createWriteStream(folder.path('plain')),
        file: () => fs.createWriteStream(folder.path('zipped')),
        zipped: ({ file }) => {
          const gzip = zlib.createGzip();
          gzip.pipe(file);
          return gzip;
        },
      });
      for (const id of ['plain', 'zipped']) for (let i = 0; i < 5; i++) c[id].write(LINES);
      await c.dispose();
      expect(folder.read('plain')).to.have.length(LINES.length * 5);
      expect(zlib.gunzipSync(fs.readFileSync(folder.path('zipped')))).to.have.length(LINES.length * 5);
    });

    it('flushes a socket, and does not wait for a transform that nobody reads or a stream that is over', async () => {
      const received = gate();
      const server = net.createServer(async (socket) => received.open((await socket.toArray()).join('')));
      const port = await listening(server);
      const c = new Container({
        socket: () => net.connect(port, '127.0.0.1'),
        unread: () => new PassThrough(),
        over: () => new Writable().destroy(),
      });
      for (const id of ['socket', 'unread']) c[id].write(LINES);
      c.get('over');
      await c.dispose();
      expect(await received.promise).to.have.length(LINES.length);
      server.close();
    });

    it('reports a failure to flush', async () => {
      const full = new Error('the disk is full');
      const c = new Container({ log: () => new Writable({ final: (done) => done(full) }) });
      c.get('log');
      expect((await rejected(c.dispose())).errors).to.eql([full]);
    });

    it('leaves the ending to a disposer that the stream brings itself', async () => {
      class Report extends Writable {
        async [Symbol.asyncDispose]() {
          log.push(this.writableEnded);
        }
      }
      const c = new Container({
        report: () => new Report(),
        lookalike: () => ({ ...resource('lookalike'), writableEnded: false }),
      });
      Object.values(c);
      await c.dispose();
      expect(log).to.eql(['lookalike', false]);
    });

    it('does not take a file for standard input', async () => {
      const c = new Container({
        input: () => Object.assign(new PassThrough(), { fd: 0 }),
        output: () => process.stdout,
      });
      const { input } = { ...c } as any;
      await c.dispose();
      expect([input.destroyed, process.stdout.writableEnded]).to.eql([true, false]);
    });

    it("leaves the process's own alone", () => {
      const main = `const c = new (require('slotbox').Container)({ i: () => process.stdin, o: () => process.stdout, e: () => process.stderr });
        Object.values(c);
        c.dispose().then(() => { console.log('out', process.stdin.destroyed); console.error('err'); });`;
      expect(project({ 'main.js': main }).node('main.js')).to.eql({
        status: 0,
        stdout: 'out false\n',
        stderr: 'err\n',
      });
    });
  });

  describe('a server', () => {
    it('is no error if it is closed already, or never listened', async () => {
      const c = new Container({ closed: () => http.createServer(), idle: () => net.createServer() });
      await listening(c['closed']);
      await once(c['closed'].close(), 'close');
      c.get('idle');
      expect(await c.dispose()).to.equal(undefined);
    });

    it('comes first if it is a Fastify instance', async () => {
      const c = new Container({
        app: () => fastify().addHook('onClose', async () => log.push('app')),
        pool: () => resource('pool'),
      });
      await c['app'].listen({ port: 0, host: '127.0.0.1' });
      c.get('pool');
      await c.dispose();
      expect(log).to.eql(['app', 'pool']);
    });

    it('comes before what its requests may read, and they can read and build until it has closed', async () => {
      const [arrived, proceed] = [gate(), gate()];
      const c = new Container({ pool: () => resource('pool'), cache: () => resource('cache') });
      c['sockets'] = ({ server }) => resource('sockets', server);
      c['odd'] = () => ({
        get server() {
          throw new Error('not connected');
        },
      });
      c['server'] = () =>
        http.createServer(async (_, response) => {
          arrived.open();
          await proceed.promise;
          response.end(String([c['pool'], c.createScope({ user: 1 })['cache']].length));
        });
      const port = await listening(c['server'].on('close', () => log.push('server')));
      for (const id of ['sockets', 'pool', 'odd']) c.get(id);
      const answer = fetch(`http://127.0.0.1:${port}/`);
      await arrived.promise;

      const disposal = c.dispose();
      await tick();
      proceed.open();
      expect(await (await answer).text()).to.equal('2');
      await disposal;
      expect(log).to.eql(['sockets', 'server', 'cache', 'pool']);
    });
  });

  describe('a dependency that came through lazy', () => {
    const holder = (c, name, dependency) => c.share((read) => ({ ...resource(name), read }), [lazy(dependency)]);

    it('comes after its holder and what needs that, and before what it needs itself', async () => {
      const c = new Container({ app: (c) => resource('app', c['outbox']), link: (c) => resource('link', c['socket']) });
      Object.assign(c, {
        outbox: holder(c, 'outbox', 'link'),
        socket: () => resource('socket'),
        late: () => resource('late'),
      });
      c['app'].needs[0].read();
      c.get('late');
      await c.dispose();
      expect(log).to.eql(['late', 'app', 'outbox', 'link', 'socket']);
    });

    it('does so through an alias, a fresh service, a tag and a factory that asks for the function itself', async () => {
      const c = new Container({
        a: () => resource('a'),
        b: () => resource('b'),
        d: () => resource('d'),
        alias: ref('a'),
      });
      c.slot('b').tag('x');
      c['helper'] = c.factory(needing(lazy('d')));
      c['holder'] = (c) => ({
        ...resource('holder'),
        reads: [c.get(lazy('alias')), c.get(lazy(tagged('x'))), c['helper'].args[0], c.get(lazy('alias'))],
      });
      for (const read of c['holder'].reads) read();
      await c.dispose();
      expect(log).to.eql(['holder', 'd', 'b', 'a']);
    });

    it('comes first where it needs its holder', async () => {
      const c = new Container({ child: (c) => resource('child', c['parent']) });
      c['parent'] = holder(c, 'parent', 'child');
      c['parent'].read();
      await c.dispose();
      expect(log).to.eql(['child', 'parent']);
    });
  });

  describe('a disposer', () => {
    it('can read what has not been disposed, and what that builds is disposed too', async () => {
      const c = new Container({
        logger: () => resource('logger'),
        pool: () => ({}),
        settings: () => ({}),
        audit: async ({ logger }) => resource('audit', logger),
      });
      c.slot('pool').onDispose(() =>
        log.push(`pool, with ${[c['logger'], c['settings'], c['audit'], c['pool']].length}`),
      );
      for (const id of ['logger', 'pool', 'settings']) c.get(id);
      await c.dispose();
      expect(log).to.eql(['pool, with 4', 'audit', 'logger']);
    });

    it('cannot read what has, under any key', async () => {
      const c = new Container({
        first: () => ({}),
        db: () => resource('db'),
        same: ({ db }) => db,
        wrapped: () => resource('wrapped'),
      });
      c.extend('wrapped', () => ({}));
      c['user'] = c.factory(needing('db'));
      c.slot('first').onDispose(() =>
        log.push(['db', 'same', 'wrapped', 'user', 'user'].map((id) => thrown(() => c[id], 'DISPOSED').id)),
      );
      Object.values(c);
      await c.dispose();
      expect(log.at(-1)).to.eql(['db', 'same', 'wrapped', 'db', 'db']);
    });
  });

  describe('a build in flight', () => {
    it('can read through any container, however it was compiled', async () => {
      const c = new Container({
        db: () => tick().then(() => resource('db', c['config'])),
        config: () => resource('config'),
      });
      c.get('db');
      await c.dispose();
      expect(log).to.eql(['db', 'config']);
    });
  });

  describe('a late extension', () => {
    it('has its wrapper closed first, even if the service still held a promise', async () => {
      const c = new Container({ db: () => tick().then(() => resource('db')), repo: ({ db }) => resource('repo', db) });
      c.get('repo');
      await c.extend('repo', () => resource('wrapper')).dispose();
      expect(log).to.eql(['wrapper', 'repo', 'db']);
    });

    it('has what it gave the service closed after that', async () => {
      const c = new Container({
        logger: () => resource('logger'),
        file: () => resource('file'),
        pipe: () => resource('pipe'),
      });
      c.get('logger');
      await c.extend('logger', (logger, c) => void logger.needs.push(c['file'], c.get(lazy('pipe'))())).dispose();
      expect(log).to.eql(['logger', 'pipe', 'file']);
    });
  });

  describe('a service that holds a promise', () => {
    it('is still ours if it is assigned to another key before that settles', async () => {
      const c = new Container({ db: async () => resource('db'), repo: ({ db }) => resource('repo', db) });
      await c.set('other', c['repo']).dispose();
      expect(log).to.eql(['repo', 'db']);
    });
  });

  describe('a service that arrives when there was nothing to dispose', () => {
    it('is disposed then', async () => {
      const c = new Container({ a: (given) => (given.dispose(), resource('a')) });
      c.get('a');
      await tick();
      expect([log, await c.dispose()]).to.eql([['a'], undefined]);
    });
  });

  describe('a service that was replaced on its way', () => {
    it('keeps its place before what it reads lazily', async () => {
      const c = new Container({ file: () => resource('file') });
      c['a'] = c.share(async (read) => resource('a', read), [lazy('file')]);
      const promise = c['a'];
      c['a'] = 0;
      (await promise).needs[0]();
      await c.dispose();
      expect(log).to.eql(['a', 'file']);
    });
  });

  describe('a parent', () => {
    it('waits for all that a scope goes on to do, but not for one new scope after another', async () => {
      const c = new Container({ pool: () => resource('pool') });
      c['transaction'] = c.scoped(({ pool }) => ({ pool, dispose: () => tick().then(() => log.push('commit')) }));
      const scope = c.createScope();
      scope.get('transaction');
      keepOpen(
        scope,
        tick().then(() => void scope.dispose()),
      );
      const traffic = () =>
        log.includes('pool') ||
        keepOpen(
          c.createScope(),
          tick().then(() => void traffic()),
        );
      traffic();
      await c.dispose();
      expect(log).to.eql(['commit', 'pool']);
    });

    it('waits for a scope whose disposal is under way', async () => {
      const c = new Container({ pool: () => resource('pool') });
      c['transaction'] = c.scoped(({ pool }) => ({ pool, dispose: () => tick().then(() => log.push('commit')) }));
      const scope = c.createScope().createScope();
      scope.get('transaction');
      await Promise.all([scope.dispose(), c.dispose()]);
      expect(log).to.eql(['commit', 'pool']);
    });
  });

  describe('with a timeout', () => {
    const warnings = useWarnings();

    it('goes on past what is stuck, and names it at the end', async () => {
      const never = () => gate().promise;
      const c = new Container({
        db: () => resource('db'),
        broker: never,
        queue: () => ({ dispose: never }),
        bad: () => ({ dispose: () => expect.fail() }),
      });
      Object.values(c);
      const error = await rejected(c.dispose({ timeout: 5 }));
      expect(log).to.eql(['db']);
      expect(error.message)
        .to.include('Could not dispose "bad"')
        .and.include('5 ms on the build of "broker", the disposer of "queue"');
      expect(error.errors.map(({ code }) => code)).to.eql(['DISPOSE_TIMEOUT', undefined, 'DISPOSE_TIMEOUT']);
    });

    it('disposes a service that only holds the promise of a stuck build', async () => {
      const c = new Container({ broker: () => gate().promise, server: ({ broker }) => resource('server', broker) });
      c['session'] = c.scoped(({ broker }) => resource('session', broker));
      const scope = c.createScope();
      for (const id of ['server', 'session']) scope.get(id);
      await scope.dispose({ timeout: 5 });
      expect((await rejected(c.dispose({ timeout: 5 }))).errors).to.have.length(1);
      expect(log).to.eql(['session', 'server']);
    });

    it('disposes late services one at a time', async () => {
      const connecting = gate();
      const slow = (name) => ({ dispose: () => (log.push(`${name}…`), tick().then(() => log.push(name))) });
      const c = new Container({
        a: () => connecting.promise.then(() => slow('a')),
        b: () => connecting.promise.then(() => slow('b')),
      });
      Object.values(c);
      await rejected(c.dispose({ timeout: 5 }));
      connecting.open();
      while (log.length < 4) await tick();
      expect(log).to.eql(['b…', 'b', 'a…', 'a']);
    });

    it('disposes what a stuck build gives in the end', async () => {
      const connecting = gate();
      const c = new Container({ broker: () => connecting.promise });
      c.get('broker');
      await rejected(c.dispose({ timeout: 5 }));
      connecting.open({ dispose: () => expect.fail(String(log.push('broker'))) });
      await tick();
      expect([log, warnings.map(({ code }) => code)]).to.eql([['broker'], ['SLOTBOX_DISPOSAL_FAILED']]);
    });

    it('refuses one that is no time, and ignores any other argument', async () => {
      for (const argument of [
        'SIGTERM',
        0,
        null,
        new Error('x'),
        { other: 1 },
        Object.create(null),
        { timeout: Infinity },
        Object.assign(new net.Socket(), { timeout: 1 }),
      ]) {
        const c = new Container({
          slow: () => ({ dispose: () => new Promise((resolve) => setTimeout(resolve, 5)).then(() => log.push(1)) }),
        });
        c.get('slow');
        for (const timeout of ['5s', -1, NaN]) thrown(() => c.dispose({ timeout } as any), 'INVALID_ARGUMENT');
        await c.dispose(argument as any);
      }
      expect(log).to.have.length(8);
    });
  });
});
