import { alreadyRead, Chunks, cutShort, fieldsOf } from './body.js';
import type { Body, Source } from './source.js';
import type { HonoContext } from './types.js';

async function readStream(stream: Request['body'], limit: number): Promise<Body> {
  const chunks = new Chunks(limit);
  const reader = stream?.getReader();
  try {
    while (reader) {
      const { done, value } = await reader.read().catch((cause) => Promise.reject(cutShort(cause)));
      if (done) break;
      chunks.add(value);
    }
  } finally {
    // Not cancelled: some servers would close the connection before the client has our answer.
    reader?.releaseLock();
  }
  return { bytes: chunks.join() };
}

/** Deno and Bun build the URL from the Host header as it came, which may be empty or hold what starts a path. */
const PLAIN_ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/\\?#]+(?=\/)/;

/** @param hono Hono's request, which keeps a body that has been read through it. */
export function fetchSource(request: Request, hono?: HonoContext['req']): Source {
  const url = request.url.replace(PLAIN_ORIGIN, '');
  return {
    method: request.method,
    url,
    routedUrl: url,
    header: (name) => request.headers.get(name) ?? undefined,
    async read(limit) {
      if (!request.bodyUsed) return readStream(request.body, limit);
      if (hono === undefined || Object.keys(hono.bodyCache).length === 0) throw alreadyRead();
      return 'formData' in hono.bodyCache
        ? { parsed: fieldsOf(await hono.formData()) }
        : { bytes: new Uint8Array(await hono.arrayBuffer()) };
    },
  };
}
