// The router for node:http, Express and Connect.
import { cancelBody, CUT_OFF, NEVER_SENT } from './cancel.js';
import type { Dispatcher } from './dispatch.js';
import { NotFoundError, toError } from './errors.js';
import { Lease } from './lease.js';
import { isClosed, whenClosed } from './node-events.js';
import { NodeSource } from './node-source.js';
import { Reply, type Answer } from './results.js';
import { misplaced } from './set-up.js';
import type { Next, NodeRequest, NodeResponse } from './types.js';

function writeReply({ status, headers, body }: Reply, res: NodeResponse): void {
  // Storing it adds a property, which is slow on Express's response.
  if (res.statusCode !== status) res.statusCode = status;
  for (const name in headers) res.setHeader(name, headers[name]);
  res.end(body);
}

async function writeResponse({ status, headers, body }: Response, req: NodeRequest, res: NodeResponse): Promise<void> {
  // This fails for a locked stream, and an error page must not inherit the headers.
  const reader = body?.getReader();
  res.statusCode = status;
  for (const [name, value] of headers) {
    if (name === 'set-cookie') res.appendHeader(name, value);
    else res.setHeader(name, value);
  }
  if (reader) await pump(reader, req, res);
  res.end();
}

/** Copies a body no faster than the client takes it, until it ends or the client goes. */
async function pump(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  req: NodeRequest,
  res: NodeResponse,
): Promise<void> {
  if (isClosed(req, res)) return cancelBody(reader, NEVER_SENT);
  let wake = (): void => {};
  let cancelling: Promise<void> | undefined;
  res.on('drain', () => wake());
  whenClosed(req, res, () => {
    // This also ends a read that waits. If the stream has failed, that read reports it.
    cancelling = cancelBody(reader, CUT_OFF);
    wake();
  });
  res.flushHeaders();
  let flushing: ReturnType<typeof setTimeout> | undefined;
  const flush = (): void => {
    flushing = undefined;
    if (!isClosed(req, res)) res.flush!();
  };
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      // Each event gets through `compression()` at once, while chunks that come together are compressed together.
      if (res.flush) flushing ??= setTimeout(flush);
      if (!res.write(chunk.value) && !isClosed(req, res)) await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    clearTimeout(flushing);
  }
  await cancelling;
}

function write(answer: Answer, req: NodeRequest, res: NodeResponse): Promise<void> | void {
  return answer instanceof Reply ? writeReply(answer, res) : writeResponse(answer, req, res);
}

/** Serves Express and Connect, which give `next`, and node:http, which does not. */
export async function serveNode(
  dispatcher: Dispatcher,
  req: NodeRequest,
  res: NodeResponse,
  next: Next | undefined,
): Promise<void> {
  if (typeof res?.setHeader !== 'function')
    throw misplaced('router.node', 'router', "Node's request and response", req);
  const source = new NodeSource(req, req);
  let lease: Lease | undefined;
  try {
    const routing = dispatcher.route(source);
    lease = routing && Lease.take(req);
    const answer = routing && (await dispatcher.answer(source, routing, lease!, req));
    if (answer instanceof Reply) {
      writeReply(answer, res);
      // This saves the watch from asking Express's response, on which every read misses V8's caches.
      lease!.watch?.answer();
    } else if (answer) {
      await writeResponse(answer, req, res);
    } else if (!res.headersSent) {
      // Had they been sent, a controller would have answered through Express's own `req.res`.
      if (next) next();
      else await write(await dispatcher.refuse(new NotFoundError(), source), req, res);
    }
  } catch (error) {
    const isTooLate = res.headersSent;
    // Breaking the connection is the only way left to tell the client that the body is not whole.
    if (isTooLate && !res.writableEnded) res.destroy();
    if (next) return next(toError(error));
    const answer = await dispatcher.fail(error, source, req);
    if (!isTooLate)
      await Promise.resolve()
        .then(() => write(answer, req, res))
        .catch(() => res.destroy());
  } finally {
    // A scope middleware already waits for the response.
    if (lease?.watch) lease.release();
    else if (lease) whenClosed(req, res, lease.release);
  }
}
