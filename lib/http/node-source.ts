// Reads a Node request, or what Express or Fastify has made of it.
import { isObject } from '../core/internal.js';
import { alreadyRead, Chunks, cutShort } from './body.js';
import type { Body, Source } from './source.js';
import type { NodeRequest } from './types.js';

function readStream(req: NodeRequest, chunks: Chunks): Promise<Uint8Array> {
  if (req.destroyed) return Promise.reject(cutShort());
  return new Promise((resolve, reject) => {
    const onData = (chunk: Uint8Array | string): void => {
      try {
        chunks.add(
          typeof chunk === 'string' ? Buffer.from(chunk, (req.readableEncoding ?? 'utf8') as BufferEncoding) : chunk,
        );
      } catch (error) {
        // The rest flows by unread. Closing the connection now could cost the client our answer.
        req.off('data', onData);
        reject(error);
      }
    };
    req.on('data', onData);
    req.on('end', () => resolve(chunks.join()));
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
    const { req } = this;
    const length = this.header('content-length');
    const wasTouched = req.readableDidRead === true;
    if (wasTouched || req.readableEnded) {
      const { body } = this.parsed as { body?: unknown };
      if (body !== undefined && body !== req && !this.#isPlaceholder(body)) return { parsed: body };
    }
    if (req.readableEnded) {
      if (wasTouched || this.header('transfer-encoding') || Number(length) > 0) throw alreadyRead();
      return { parsed: undefined };
    }
    // A handler may have put back what it took. Only the length can show that.
    if (wasTouched && length === undefined) throw alreadyRead();
    const bytes = await readStream(req, new Chunks(limit, length));
    if (wasTouched && bytes.length !== Number(length)) throw alreadyRead();
    return { bytes };
  }

  /** Express 4's parsers set `body` to {} even if they read nothing, and set `_body` if they do read. */
  #isPlaceholder(body: unknown): boolean {
    const { app, _body, readableDidRead } = this.req as NodeRequest & { app?: { _router?: object }; _body?: boolean };
    if (app?._router === undefined || _body || !readableDidRead || this.header('content-length') === '2') return false;
    return isObject(body) && Object.getPrototypeOf(body) === Object.prototype && Object.keys(body).length === 0;
  }
}
