import { alreadyRead, Chunks, cutShort } from './body.js';
import type { Body, Source } from './source.js';
import type { NodeRequest } from './types.js';

function readStream(req: NodeRequest, limit: number): Promise<Body> {
  if (req.destroyed) return Promise.reject(cutShort());
  return new Promise((resolve, reject) => {
    const chunks = new Chunks(limit);
    const onData = (chunk: Uint8Array | string): void => {
      try {
        chunks.add(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
      } catch (error) {
        // The rest flows by unread. Closing the connection now could cost the client our answer.
        req.off('data', onData);
        reject(error);
      }
    };
    req.on('data', onData);
    req.on('end', () => resolve({ bytes: chunks.join() }));
    req.on('close', () => req.readableEnded || reject(cutShort()));
    req.resume();
  });
}

/** Express, Fastify and `URL` all find the same path after this origin. Express would escape `'`, `^` and `|` in it. */
const PLAIN_ORIGIN = /^https?:\/\/(?:[a-zA-Z\d.-]+|\[[\da-fA-F:.]+\])(?::\d{1,5})?(?=\/[^'^|]*$)/;

function withoutPlainOrigin(url: string): string {
  return url[0] === '/' ? url : url.replace(PLAIN_ORIGIN, '');
}

export class NodeSource implements Source {
  readonly method: string;
  url: string;
  routedUrl: string;

  /** @param parsed The object on which the framework leaves `body`. */
  constructor(
    private readonly req: NodeRequest,
    private readonly parsed: object,
  ) {
    this.method = req.method ?? 'GET';
    this.routedUrl = req.url ?? '/';
    this.url = withoutPlainOrigin(req.originalUrl ?? this.routedUrl);
  }

  header(name: string): string | undefined {
    const { headers } = this.req;
    const value = Object.hasOwn(headers, name) ? headers[name] : undefined;
    return Array.isArray(value) ? value.join(', ') : value;
  }

  async read(limit: number): Promise<Body> {
    // Express 4 sets `body` to {} without reading anything, so the stream is what tells.
    if (!this.req.readableEnded) return readStream(this.req, limit);
    const { body } = this.parsed as { body?: unknown };
    if (body instanceof Uint8Array) return { bytes: body };
    if (body === undefined && (this.header('transfer-encoding') || Number(this.header('content-length')) > 0))
      throw alreadyRead();
    return { parsed: body };
  }
}
