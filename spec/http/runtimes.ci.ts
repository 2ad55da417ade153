import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import path from 'node:path';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { tool } from '../package/tools.js';
import { Folder, root } from '../support/project.js';
import { sendRaw, spellingsOf } from './spellings.js';
import { pause, post, summary, useServers } from './support.js';

const RUNTIMES = {
  'Bun.serve': ['bun', '--no-install'],
  'Deno.serve': ['deno', 'run', '--no-prompt', '--cached-only', '--allow-net=127.0.0.1'],
};

describe('a router behind', () => {
  const listen = useServers();
  let project: Folder;
  before(() => {
    project = new Folder();
    buildSync({
      entryPoints: [path.join(__dirname, 'served.mjs')],
      outfile: project.path('main.mjs'),
      alias: { slotbox: path.join(root, 'lib/index.ts'), 'slotbox/http': path.join(root, 'lib/http/index.ts') },
      bundle: true,
      format: 'esm',
    });
  });
  after(() => project.remove());

  for (const [title, [name, ...args]] of Object.entries(RUNTIMES)) {
    describe(title, () => {
      let server: ChildProcessWithoutNullStreams;
      let ports: Record<string, number>;
      let printed = '';
      const origin = (way: string) => `http://127.0.0.1:${ports[way]}`;
      const takeEvents = async () => (await fetch(`${origin('alone')}/events`)).json() as Promise<string[]>;

      async function expectEvents(...expected: string[]) {
        const events: string[] = [];
        for (let tries = 0; events.length < expected.length && tries < 200; tries++) {
          await pause();
          events.push(...(await takeEvents()));
        }
        expect(events).to.deep.equal(expected);
      }

      before(async () => {
        const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DENO_DIR: project.path('.deno'), DO_NOT_TRACK: '1' };
        // In a group of its own, since Deno's npm command only starts the real program, which must be stopped too.
        server = spawn(tool(name, name), [...args, 'main.mjs'], { cwd: project.dir, env, detached: true });
        server.stderr.on('data', (text) => (printed += text));
        const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'close')]);
        expect(server.exitCode, printed).to.equal(null);
        ports = JSON.parse(line);
      });
      after(() => void process.kill(-server.pid!));

      for (const way of ['alone', 'hono']) {
        describe(way === 'alone' ? 'as router.fetch' : 'in Hono', () => {
          const ask = (rest: string, init?: RequestInit) => fetch(`${origin(way)}/shop/books${rest}`, init);

          it('answers, redirects and disposes each scope', async () => {
            expect(await summary(ask('/index/'))).to.equal('200 héllo');
            expect((await ask('/missing')).status).to.equal(404);
            expect((await ask('/cookies')).headers.getSetCookie()).to.deep.equal(['a=1', 'b=2']);
            await expectEvents('disposed', 'disposed');
          });

          it('reads bodies in their charsets', async () => {
            const body = new FormData();
            body.append('a', 'é');
            const form = post('application/x-www-form-urlencoded; charset=windows-1252', 'a=%80');
            expect(await summary(ask('/echo', post('application/json', '["é"]')))).to.equal('200 ["é"]');
            expect(await summary(ask('/echo', { method: 'POST', body }))).to.equal('200 {"a":"é"}');
            expect(await summary(ask('/echo', form))).to.equal('200 {"a":"€"}');
            await expectEvents('disposed', 'disposed', 'disposed');
          });

          it('refuses a body that ends early', async () => {
            const headers = { 'content-type': 'text/plain', 'content-length': 100, expect: '100-continue' };
            const request = http.request(`${origin(way)}/shop/books/echo`, { method: 'POST', headers });
            await once(
              request.on('error', () => {}),
              'continue',
            );
            await new Promise((resolve) => request.write('half', resolve));
            await pause();
            request.destroy();
            await expectEvents('refused 400', 'disposed');
          });

          it('sends a clone, also for HEAD', async () => {
            expect(await summary(ask('/clone', { method: 'HEAD' }))).to.equal('200 ');
            expect(await summary(ask('/clone'))).to.equal('200 cached');
            await expectEvents('disposed', 'disposed');
          });

          it('sends on what fetch has received, whether or not that decompressed it', async () => {
            const bodies: Record<string, Buffer> = {
              gzip: gzipSync('text'),
              br: brotliCompressSync('text'),
              deflate: deflateSync('text'),
            };
            const upstream = await listen((req, res) => {
              const coding = req.url!.slice(1);
              res.setHeader('content-encoding', coding).end(bodies[coding]);
            });
            for (const coding in bodies)
              expect(await summary(ask(`/relay/${new URL(upstream).port}/${coding}`))).to.equal('200 text');
            await expectEvents('disposed', 'disposed', 'disposed');
          });

          it('cancels a body that the client leaves, or that answers HEAD', async () => {
            const reader = (await ask('/endless')).body!.getReader();
            await reader.read();
            expect(await takeEvents()).to.deep.equal([]);
            await reader.cancel();
            await expectEvents('cancelled', 'disposed');
            await ask('/endless', { method: 'HEAD' });
            await expectEvents('cancelled', 'disposed');
          });
        });
      }

      it('disposes the scope of a response that a Hono middleware replaces', async () => {
        expect(await summary(fetch(`${origin('hono')}/shop/books/endless?replace=1`))).to.equal('200 other');
        await expectEvents('cancelled', 'disposed');
      });

      it("lets no spelling of a path or of the Host header past Hono's guard", async () => {
        expect(await summary(fetch(`${origin('alone')}/shop/books/wipe`))).to.equal('200 wiped');
        await expectEvents('wiped', 'disposed');
        const hosts = fc.constantFrom('localhost', 'localhost', '', 'localhost?', 'localhost#', 'localhost/.', 'a\\b');
        await fc.assert(
          fc.asyncProperty(spellingsOf('/shop/books/wipe'), hosts, async (target, host) => {
            await sendRaw(origin('hono'), `GET ${target}`, host);
            expect(await takeEvents()).to.deep.equal([]);
          }),
          { seed: 17, numRuns: 300 },
        );
      });
    });
  }
});
