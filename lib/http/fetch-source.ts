// Reads a request of the Fetch API, or what Hono has kept of it.
import { alreadyRead, Chunks, cutShort, invalidJson } from './body.js';
import { charsetOf, isUtf8, unsupportedCharset } from './charsets.js';
import { HttpError } from './errors.js';
import { entriesOf, fieldsOf, REPLACEMENT } from './forms.js';
import type { Body, Source } from './source.js';
import type { HonoContext } from './types.js';

function refuseAsShort(cause: unknown): never {
  throw cutShort(cause);
}

async function readStream({ body, headers }: Request, limit: number): Promise<Body> {
  const chunks = new Chunks(limit, headers.get('content-length'));
  const reader = body?.getReader();
  try {
    while (reader) {
      const { done, value } = await reader.read().catch(refuseAsShort);
      if (done) break;
      chunks.add(value);
    }
  } finally {
    // Not cancelled: some servers would close the connection before the client has our answer.
    reader?.releaseLock();
  }
  return { bytes: chunks.join() };
}

/** What Hono keeps of a body, by the method through which a middleware has read it. */
interface BodyCache {
  arrayBuffer?: ArrayBuffer | Promise<ArrayBuffer>;
  blob?: Promise<Blob>;
  formData?: Promise<FormData>;
  json?: Promise<unknown>;
  text?: Promise<string>;
}

/** Hono decodes all as UTF-8, so its text and forms serve only where that has lost nothing. */
async function readCache(cache: BodyCache, contentType: string): Promise<Body> {
  const isInUtf8 = isUtf8(charsetOf(contentType));
  if (cache.formData && isInUtf8) {
    const form = await Promise.resolve(cache.formData).catch((cause) => {
      throw new HttpError(400, 'The body is not a valid form.', { cause });
    });
    return { parsed: fieldsOf(entriesOf(form)) };
  }
  const bytes = cache.arrayBuffer ?? cache.blob?.then((blob) => blob.arrayBuffer());
  if (bytes) return { bytes: new Uint8Array(await Promise.resolve(bytes).catch(refuseAsShort)) };
  if (cache.text) {
    const text = await cache.text.catch(refuseAsShort);
    const isUtf8Text = isInUtf8 && !/^multipart\//i.test(contentType);
    if (!isUtf8Text && text.includes(REPLACEMENT)) throw alreadyRead();
    return { bytes: new TextEncoder().encode(text) };
  }
  if (!cache.json && !cache.formData) throw alreadyRead();
  if (!isInUtf8) throw unsupportedCharset();
  return { parsed: await cache.json!.catch((cause) => Promise.reject(invalidJson(cause))) };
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
      if (!request.bodyUsed && !request.body?.locked) return readStream(request, limit);
      return readCache(hono?.bodyCache ?? {}, request.headers.get('content-type') ?? '');
    },
  };
}
