// The router for servers that take a Request and give a Response.
import type { Dispatcher } from './dispatch.js';
import { NotFoundError } from './errors.js';
import { fetchSource } from './fetch-source.js';
import { HeldBodies } from './held-body.js';
import { Lease } from './lease.js';
import { Reply, toResponse } from './results.js';
import { misplaced } from './set-up.js';
import type { HonoContext } from './types.js';

/** Holds `lease` until the body has ended, failed or been cancelled. Gives the Response to send. */
function holdForBody(response: Response, request: Request, lease: Lease): Response {
  // Behind `honoScope`, the response that Hono sends is followed, which need not be this one.
  if (response.body === null || lease.followsResponses) return response;
  const bodies = new HeldBodies(lease);
  const held = bodies.hold(response);
  return bodies.sendTo(request) ? held : new Response(null, response);
}

export async function serveFetch(dispatcher: Dispatcher, request: Request): Promise<Response> {
  if (typeof request?.headers?.get !== 'function')
    throw misplaced('router.fetch', 'router', "a Request such as new Request('http://localhost/books')", request);
  // A lease of our own is attached to nothing, since a caller may send one Request several times.
  const lease = Lease.of(request)?.hold() ?? new Lease();
  // Behind `honoScope` the carrier is Hono's request, which has the body if a middleware has read it.
  const source = fetchSource(request, lease.carrier as HonoContext['req'] | undefined);
  try {
    const routing = dispatcher.route(source);
    const answer =
      (routing && (await dispatcher.answer(source, routing, lease, request))) ??
      (await dispatcher.refuse(new NotFoundError(), source));
    return answer instanceof Reply || routing === undefined ? toResponse(answer) : holdForBody(answer, request, lease);
  } catch (error) {
    return toResponse(await dispatcher.fail(error, source, request));
  } finally {
    lease.release();
  }
}
