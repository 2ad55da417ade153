import { ContainerError } from '../core/index.js';
import { HttpError } from './errors.js';
import type { Source } from './source.js';

function tooLarge(limit: number): HttpError {
  return new HttpError(413, `The body is larger than ${limit} bytes.`);
}

export function cutShort(cause?: unknown): HttpError {
  return new HttpError(400, 'The body ended early.', { cause });
}

export function alreadyRead(): ContainerError {
  return new ContainerError(
    'BODY_ALREADY_READ',
    'An earlier handler has read the body and kept nothing of it. Put the router before that handler; in Hono, use router.hono.',
  );
}

/** Collects a body, and refuses it as soon as it passes the limit. */
export class Chunks {
  readonly #chunks: Uint8Array[] = [];
  #length = 0;

  constructor(readonly limit: number) {}

  add(chunk: Uint8Array): void {
    if (this.#length + chunk.length > this.limit) throw tooLarge(this.limit);
    this.#chunks.push(chunk);
    this.#length += chunk.length;
  }

  join(): Uint8Array {
    const bytes = new Uint8Array(this.#length);
    let offset = 0;
    for (const chunk of this.#chunks) {
      bytes.set(chunk, offset);
      offset += chunk.length;
    }
    return bytes;
  }
}

/** A form's fields by name. A name that comes more than once has an array. */
export function fieldsOf(form: {
  forEach(visit: (value: unknown, name: string) => void): void;
}): Record<string, unknown> {
  const fields = new Map<string, unknown[]>();
  form.forEach((value, name) => {
    if (!fields.get(name)?.push(value)) fields.set(name, [value]);
  });
  // `fromEntries` makes even `__proto__` an ordinary property.
  return Object.fromEntries([...fields].map(([name, values]) => [name, values.length === 1 ? values[0] : values]));
}

/** Gives what `parse` gives, or answers with `status` if it fails. */
async function orRefuse<T>(status: number, message: string, parse: () => T): Promise<Awaited<T>> {
  try {
    return await parse();
  } catch (cause) {
    throw new HttpError(status, message, { cause });
  }
}

async function decode(bytes: Uint8Array, contentType: string): Promise<string> {
  const charset = /;\s*charset="?([^";\s]+)/i.exec(contentType)?.[1] ?? 'utf-8';
  const decoder = await orRefuse(
    415,
    'The charset of the body is not supported. Send UTF-8.',
    () => new TextDecoder(charset, { fatal: true }),
  );
  return orRefuse(400, `The body is not valid ${decoder.encoding}.`, () => decoder.decode(bytes));
}

async function parse(bytes: Uint8Array, contentType: string): Promise<unknown> {
  const type = contentType.split(';')[0].trim().toLowerCase();
  if (/^application\/(.+\+)?json$/.test(type)) {
    const text = await decode(bytes, contentType);
    return orRefuse(400, 'The body is not valid JSON.', () => JSON.parse(text));
  }
  if (type === 'application/x-www-form-urlencoded')
    return fieldsOf(new URLSearchParams(await decode(bytes, contentType)));
  if (type === 'multipart/form-data') {
    const response = new Response(bytes as Uint8Array<ArrayBuffer>, { headers: { 'content-type': contentType } });
    return fieldsOf(await orRefuse(400, 'The body is not a valid multipart form.', () => response.formData()));
  }
  if (type === 'text/plain') return decode(bytes, contentType);
  throw new HttpError(
    415,
    'The Content-Type must be application/json, application/x-www-form-urlencoded, multipart/form-data or text/plain.',
  );
}

export async function readBody(source: Source, limit: number): Promise<unknown> {
  if (Number(source.header('content-length')) > limit) throw tooLarge(limit);
  const body = await source.read(limit);
  if ('parsed' in body) return body.parsed;
  if (body.bytes.length > limit) throw tooLarge(limit);
  if (body.bytes.length === 0) return undefined;
  if (!/^(identity)?$/i.test(source.header('content-encoding') ?? ''))
    throw new HttpError(415, 'A compressed body is not supported. Send it without Content-Encoding.');
  return parse(body.bytes, source.header('content-type') ?? '');
}
