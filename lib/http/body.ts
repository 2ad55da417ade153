// Collects a request's body within a limit, and parses it by its type.
import { ContainerError } from '../core/index.js';
import { charsetOf, decoderFor } from './charsets.js';
import { HttpError } from './errors.js';
import { parseMultipart, parseUrlEncoded } from './forms.js';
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
    'An earlier handler has read the body, or part of it, and kept no whole copy. ' +
      'Put the router before that handler; in Hono, use router.hono.',
  );
}

/** Collects a body, and refuses it as soon as it passes the limit. */
export class Chunks {
  readonly #chunks: Uint8Array[] = [];
  #length = 0;

  /** @param announced The Content-Length header, by which a body can be refused unread. */
  constructor(
    readonly limit: number,
    announced: string | null | undefined,
  ) {
    if (Number(announced) > limit) throw tooLarge(limit);
  }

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

export function invalidJson(cause: unknown): HttpError {
  return new HttpError(400, 'The body is not valid JSON.', { cause });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw invalidJson(cause);
  }
}

function parse(bytes: Uint8Array, contentType: string): unknown {
  const type = contentType.split(';')[0].trim().toLowerCase();
  const text = (): string => decoderFor(charsetOf(contentType))(bytes);
  if (/^application\/(.+\+)?json$/.test(type)) return parseJson(text());
  if (type === 'application/x-www-form-urlencoded') return parseUrlEncoded(bytes, contentType);
  if (type === 'multipart/form-data') return parseMultipart(bytes, contentType);
  if (type === 'text/plain') return text();
  throw new HttpError(
    415,
    'The Content-Type must be application/json, application/x-www-form-urlencoded, multipart/form-data or text/plain.',
  );
}

export async function readBody(source: Source, limit: number): Promise<unknown> {
  const body = await source.read(limit);
  if ('parsed' in body) return body.parsed;
  if (body.bytes.length > limit) throw tooLarge(limit);
  if (body.bytes.length === 0) return undefined;
  if (!/^(identity)?$/i.test(source.header('content-encoding') ?? ''))
    throw new HttpError(415, 'A compressed body is not supported. Send it without Content-Encoding.');
  return parse(body.bytes, source.header('content-type') ?? '');
}
