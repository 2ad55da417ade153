// 100,000 requests, 100 at a time, some aborted. Counts scopes, mix-ups and the server's heap.
import http from 'node:http';
import { setImmediate as yieldToOthers, setTimeout as sleep } from 'node:timers/promises';
import { report } from '../harness.mjs';
import { isServer, serve, startServer } from './processes.mjs';

const TOTAL = 100_000;
const WARM_UP = 20_000;
const AT_A_TIME = 100;
const ABORT_EVERY = 25;

async function runServer() {
  const { default: express } = await import('express');
  const { Container } = await import('../../../dist/cjs/index.js');
  const { createRouter, expressScope } = await import('../../../dist/cjs/http/index.js');
  const counts = { opened: 0, disposed: 0, disposedTwice: 0, aborted: 0, wrong: 0 };

  class Ticket {
    static inject = ['request'];
    constructor(request) {
      counts.opened++;
      this.request = request;
    }
    dispose() {
      counts[this.isDisposed ? 'disposedTwice' : 'disposed']++;
      this.isDisposed = true;
    }
  }

  class TicketController {
    static inject = ['ticket'];
    constructor(ticket) {
      this.ticket = ticket;
    }
    setContainer(scope) {
      this.scope = scope;
    }
    async checkActionGet(id) {
      const { request } = this.ticket;
      if (id % ABORT_EVERY === 0) {
        // An interim response tells the client that the action runs, and that it is time to hang up.
        await new Promise((resolve) => request.res.on('close', resolve).writeProcessing());
        counts.aborted++;
      }
      await yieldToOthers();
      if (this.scope.ticket !== this.ticket || this.ticket.isDisposed || request.headers['x-id'] !== id) counts.wrong++;
      return request.headers['x-id'];
    }
  }

  const c = new Container();
  c['ticket'] = c.scoped(Ticket);
  const router = createRouter(c, [{ mount: '', handler: TicketController }]);
  const app = express()
    .use(expressScope(c), router.node)
    .use((_error, _req, res, _next) => res.status(500).end(String(counts.wrong++)));
  serve(app, async () => {
    await sleep(200);
    globalThis.gc();
    return { ...counts, heap: process.memoryUsage().heapUsed };
  });
}

async function runClient() {
  const server = await startServer();
  const agent = new http.Agent({ keepAlive: true });
  let sent = 0;
  let wrong = 0;

  const ask = (id) =>
    new Promise((resolve, reject) => {
      const request = http.get(
        `${server.url}/check/${id}`,
        { agent, headers: { 'x-id': id }, timeout: 20_000 },
        async (response) => {
          if ((await response.toArray()).join('') !== String(id)) wrong++;
          resolve();
        },
      );
      request
        .on('error', reject)
        .on('timeout', () => request.destroy(new Error(`Request ${id} got no answer.`)))
        .on('information', () => {
          resolve();
          request.destroy();
        });
    });

  async function sendUpTo(count) {
    await Promise.all(
      Array.from({ length: AT_A_TIME }, async () => {
        while (sent < count) await ask(++sent);
      }),
    );
    return server.stats();
  }

  const early = await sendUpTo(WARM_UP);
  const late = await sendUpTo(TOTAL);
  report({ ...late, sent, wrong: wrong + late.wrong, earlyCount: WARM_UP, earlyHeap: early.heap });
  agent.destroy();
  server.stop();
}

await (isServer ? runServer() : runClient());
