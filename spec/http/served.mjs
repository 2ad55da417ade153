// A program for Bun and Deno: serves a router on loopback, alone and behind Hono, and prints the two ports.
import { Hono } from 'hono';
import { Container } from 'slotbox';
import { createRouter, honoScope, HttpRequest } from 'slotbox/http';

const events = [];
const cached = new Response('cached');
const bytes = (text) => new TextEncoder().encode(text);
const c = new Container();
c['work'] = c.scoped(() => ({ dispose: () => events.push('disposed') }));

class Events {
  indexAction() {
    return [events.splice(0)];
  }
}

class Shop {
  static inject = [HttpRequest, 'work'];
  constructor(request) {
    this.request = request;
  }
  indexActionGet() {
    return 'héllo';
  }
  async echoActionPost() {
    const body = await this.request.body().catch((error) => {
      events.push(`refused ${error.status}`);
      throw error;
    });
    return [body];
  }
  cookiesAction() {
    return new Response('ok', {
      headers: [
        ['set-cookie', 'a=1'],
        ['set-cookie', 'b=2'],
      ],
    });
  }
  cloneAction() {
    return cached.clone();
  }
  relayAction(port, coding) {
    return fetch(`http://127.0.0.1:${Number(port)}/${coding}`);
  }
  endlessAction() {
    let timer;
    const start = (controller) => void (timer = setInterval(() => controller.enqueue(bytes('tick')), 10));
    const cancel = () => (clearInterval(timer), void events.push('cancelled'));
    return new Response(new ReadableStream({ start, cancel }));
  }
  wipeAction() {
    events.push('wiped');
    return 'wiped';
  }
}

const router = createRouter(c, [
  { mount: 'shop/books', handler: Shop },
  { mount: 'events', handler: Events },
]);

const hono = new Hono()
  .use('/shop/books/wipe', async (context) => context.body(null, 401))
  .use(async (context, next) => {
    await next();
    if (context.req.query('replace')) context.res = new Response('other');
  })
  .use(honoScope(c), router.hono);

function serve(fetch) {
  const options = { hostname: '127.0.0.1', port: 0 };
  if (globalThis.Bun) return globalThis.Bun.serve({ ...options, fetch }).port;
  return globalThis.Deno.serve({ ...options, onListen() {} }, fetch).addr.port;
}

console.log(JSON.stringify({ alone: serve(router.fetch), hono: serve(hono.fetch) }));
