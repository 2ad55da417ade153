// node throughput.mjs <app>: requests a second, and the server's CPU time for each.
import assert from 'node:assert';
import { report } from '../harness.mjs';
import { isServer, serve, startServer } from './processes.mjs';

const WARM_UP = 8_000;
const MEASURED = 12_000;

if (isServer) {
  const { apps } = await import('./apps.mjs');
  const app = await apps[process.argv[2]]();
  // The router computes no ETag, so nobody does.
  serve(app.set('etag', false), () => ({ cpu: process.cpuUsage().user + process.cpuUsage().system }));
} else {
  const { default: autocannon } = await import('autocannon');
  const server = await startServer();
  const expectBody = JSON.stringify({
    book: { id: 42, title: 'The Hobbit', author: 'J. R. R. Tolkien' },
    visitor: 'Ann',
  });

  async function load(amount) {
    const { cpu } = await server.stats();
    const start = performance.now();
    let end;
    const run = autocannon({
      url: `${server.url}/books/view/42`,
      headers: { 'x-visitor': 'Ann' },
      connections: 50,
      amount,
      expectBody,
      bailout: 1,
      timeout: 60,
      sampleInt: 50,
    });
    const result = await run.on('response', () => {
      end = performance.now();
    });
    assert.deepStrictEqual([result['2xx'], result.mismatches, result.errors], [amount, 0, 0]);
    return { perSecond: (amount * 1000) / (end - start), cpu: ((await server.stats()).cpu - cpu) / amount };
  }

  await load(WARM_UP);
  report(await load(MEASURED));
  server.stop();
}
