import type { Dispatcher } from './dispatch.js';
import { NotFoundError } from './errors.js';
import { fetchSource } from './fetch-source.js';
import { Lease } from './lease.js';
import { Reply, type Answer } from './results.js';
import { misplaced } from './set-up.js';
import type { HonoContext } from './types.js';

const ignore = (): void => {};

/** Holds `lease` until the body has ended, failed or been cancelled. Gives the Response to send in the place of `response`. */
export function holdForBody(response: Response, request: Request, lease: Lease): Response {
  const { body } = response;
  if (body === null) return response;
  // Deno always cancels a body that it gives up on, and prints a warning to whoever listens to its signal.
  const signal = 'Deno' in globalThis ? undefined : request.signal;
  const reader = body.getReader();
  let held = true;
  lease.hold();

  const finish = (): void => {
    if (!held) return;
    held = false;
    signal?.removeEventListener('abort', abort);
    lease.release();
  };
  let cancelling: Promise<void> | undefined;
  const cancel = (reason?: unknown): Promise<void> => (cancelling ??= reader.cancel(reason).finally(finish));
  const abort = (): void => void cancel(signal?.reason).catch(ignore);

  // Nobody reads or cancels the body of an answer to HEAD, or to a client that has gone.
  if (request.method === 'HEAD' || signal?.aborted) {
    abort();
    return new Response(null, response);
  }
  signal?.addEventListener('abort', abort);
  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    try {
      const { done, value } = await reader.read();
      if (cancelling) return controller.error(signal?.reason);
      if (!done) return controller.enqueue(value);
      controller.close();
    } catch (error) {
      controller.error(error);
    }
    finish();
  };
  // Reading two chunks ahead finds the end of a body that is one chunk, even if the caller never reads it.
  return new Response(new ReadableStream({ pull, cancel }, { highWaterMark: 2 }), response);
}

function toResponse(answer: Answer): Response {
  return answer instanceof Reply
    ? new Response(answer.body ?? null, { status: answer.status, headers: answer.headers })
    : answer;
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
