// Turns the bytes of a body into text, in the charset that the client named. It refuses rather than guesses.
import { HttpError } from './errors.js';

export type Decode = (bytes: Uint8Array) => string;

/** The charset that a Content-Type names, if any. */
export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset="?([^";\s]+)/i.exec(contentType)?.[1];
}

export function isUtf8(charset = 'utf-8'): boolean {
  return /^utf-?8$/i.test(charset);
}

export function unsupportedCharset(cause?: unknown): HttpError {
  return new HttpError(415, 'The charset of the body is not supported. Send UTF-8.', { cause });
}

/** @param ignoreBOM Takes a byte order mark for text, as it is in the field of a form. */
export function decoderFor(charset = 'utf-8', ignoreBOM = false): Decode {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(charset, { fatal: true, ignoreBOM });
  } catch (cause) {
    throw unsupportedCharset(cause);
  }
  return (bytes) => {
    try {
      if (decoder.encoding === 'utf-8') return decoder.decode(bytes);
      // Unless it streams, Node 20 reads windows-1252 as ISO 8859-1, which loses the euro sign and curly quotes.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch (cause) {
      throw new HttpError(400, `The body is not valid ${decoder.encoding}.`, { cause });
    }
  };
}
