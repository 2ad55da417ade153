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

/** @param parsed The object on which the framework leaves `body`. */
export function nodeSource(req: NodeRequest, parsed: object): Source {
  return {
    method: req.method ?? 'GET',
    url: req.originalUrl ?? req.url ?? '/',
    routedUrl: req.url ?? '/',
    header(name) {
      const value = Object.hasOwn(req.headers, name) ? req.headers[name] : undefined;
      return Array.isArray(value) ? value.join(', ') : value;
    },
    async read(limit) {
      // Express 4 sets `body` to {} without reading anything, so the stream is what tells.
      if (!req.readableEnded) return readStream(req, limit);
      const { body } = parsed as { body?: unknown };
      if (body instanceof Uint8Array) return { bytes: body };
      if (body === undefined && (req.headers['transfer-encoding'] || Number(req.headers['content-length']) > 0)) throw alreadyRead();
      return { parsed: body };
    },
  };
}
