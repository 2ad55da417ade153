// Sets the response of a Hono context, and follows whichever response is sent in the end.
import { HeldBodies } from './held-body.js';
import type { Lease } from './lease.js';
import { whenClosed } from './node-events.js';
import { mergeHeaders } from './results.js';
import type { HonoContext } from './types.js';

/** Calls Hono's own setter, past the one that `followResponses` adds. */
function setInHono(context: HonoContext, response: Response | undefined): void {
  Reflect.set(Object.getPrototypeOf(context), 'res', response, context);
}

/** Hono copies the old response's headers over the new one's, cookies included, unless there is no old one. */
function replaceInHono(context: HonoContext, response: Response): void {
  setInHono(context, undefined);
  setInHono(context, response);
}

/** Answers with `response`, added to the headers and cookies that earlier middleware has set. */
export function respondWith(context: HonoContext, response: Response): void {
  // Hono keeps those in two places, and this joins them.
  setInHono(context, context.newResponse(null, 200));
  const headers = mergeHeaders(context.res.headers, response.headers);
  setInHono(context, undefined);
  context.res = new Response(response.body, { status: response.status, headers });
}

/**
 * Holds `lease` until the response is over, whichever middleware sets it. That may be an outer one, which replaces the
 * handler's response or, like `timeout`, answers while the handler still runs.
 *
 * @returns A function to call when the handlers have settled, if one is needed.
 */
export function followResponses(context: HonoContext, lease: Lease): (() => void) | undefined {
  if (lease.followsResponses) return undefined;
  lease.followsResponses = true;
  const { incoming, outgoing } = context.env ?? {};
  if (typeof outgoing?.on === 'function' && incoming?.socket) {
    // Hono's Node server shows its socket, so the body needs no wrapping and keeps its length.
    whenClosed(incoming, outgoing, lease.hold().release);
    return undefined;
  }

  const bodies = new HeldBodies(lease);
  let willBeRead = true;
  // Hono has no event for a new response.
  Object.defineProperty(context, 'res', {
    configurable: true,
    get: () => Reflect.get(Object.getPrototypeOf(context), 'res', context),
    set(response: Response | undefined) {
      setInHono(context, response);
      if (!response || !willBeRead || !lease.isHeld) return;
      const held = bodies.hold(context.res);
      if (held !== context.res) replaceInHono(context, held);
    },
  });
  return () => {
    willBeRead = bodies.sendTo(context.req.raw);
    if (!willBeRead && context.finalized) replaceInHono(context, new Response(null, context.res));
  };
}
