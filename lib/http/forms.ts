// Reads the fields of a form. `URLSearchParams` and `formData()` take every form for UTF-8, and replace what is not.
import { charsetOf, decoderFor, isUtf8, unsupportedCharset } from './charsets.js';
import { HttpError } from './errors.js';

type Fields = Record<string, unknown>;

/** A browser fills in a hidden field of this name with the form's charset. */
const CHARSET_FIELD = '_charset_';
/** What a lenient decoder puts in the place of bytes that it cannot read. */
export const REPLACEMENT = '\ufffd';

/** A form's fields by name. A name that comes more than once has an array. */
export function fieldsOf(form: Iterable<[name: string, value: unknown]>): Fields {
  const fields = new Map<string, unknown[]>();
  for (const [name, value] of form) {
    if (!fields.get(name)?.push(value)) fields.set(name, [value]);
  }
  // `fromEntries` makes even `__proto__` an ordinary property.
  return Object.fromEntries([...fields].map(([name, values]) => [name, values.length === 1 ? values[0] : values]));
}

export function entriesOf(form: FormData): [name: string, value: unknown][] {
  const entries: [string, unknown][] = [];
  form.forEach((value, name) => entries.push([name, value]));
  return entries;
}

/** A string with one character for each byte, in which a form can be taken apart before it is decoded. */
function toByteString(bytes: Uint8Array): string {
  let text = '';
  for (let i = 0; i < bytes.length; i += 8192) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(i, i + 8192));
  }
  return text;
}

function fieldDecoder(charset: string | undefined): (byteString: string) => string {
  const decode = decoderFor(charset, true);
  return (byteString) => {
    const bytes = new Uint8Array(byteString.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = byteString.charCodeAt(i);
    return decode(bytes);
  };
}

function unescapeBytes(text: string): string {
  return text.replaceAll('+', ' ').replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

export function parseUrlEncoded(bytes: Uint8Array, contentType: string): Fields {
  const pairs = toByteString(bytes)
    .replace(/^\xef\xbb\xbf/, '')
    .split('&')
    .filter((pair) => pair !== '')
    .map((pair) => /^([^=]*)=?(.*)$/s.exec(pair)!.slice(1).map(unescapeBytes));
  const charset = charsetOf(contentType) ?? (pairs.find(([name]) => name === CHARSET_FIELD)?.[1] || undefined);
  const decode = fieldDecoder(charset);
  // The separators are found as single bytes, which they are not in UTF-16.
  if (decode('&=') !== '&=') throw unsupportedCharset();
  return fieldsOf(pairs.map(([name, value]) => [decode(name), decode(value)]));
}

/** The headers and the content of each part of a valid multipart body, as byte strings. */
function partsOf(bytes: Uint8Array, contentType: string): { headers: string; content: string }[] {
  const [, quoted, bare] = /;\s*boundary=(?:"([^"]*)"|([^;\s]*))/i.exec(contentType) ?? [];
  const parts = `\r\n${toByteString(bytes)}`.split(`\r\n--${quoted ?? bare}`).slice(1, -1);
  return parts.map((part) => {
    const end = part.indexOf('\r\n\r\n');
    return { headers: part.slice(0, end), content: part.slice(end + 4) };
  });
}

/** Whether a name or a text might read otherwise in another charset than UTF-8. */
function dependsOnCharset(value: unknown): boolean {
  return typeof value === 'string' && /[^\t\n\r -~]/.test(value);
}

export async function parseMultipart(bytes: Uint8Array, contentType: string): Promise<Fields> {
  const response = new Response(bytes as Uint8Array<ArrayBuffer>, { headers: { 'content-type': contentType } });
  const form = await response.formData().catch((cause) => {
    throw new HttpError(400, 'The body is not a valid multipart form.', { cause });
  });
  const entries = entriesOf(form);
  if (!entries.flat().some(dependsOnCharset)) return fieldsOf(entries);

  const named = form.get(CHARSET_FIELD);
  const charset = charsetOf(contentType) ?? (typeof named === 'string' && named !== '' ? named : undefined);
  const parts = partsOf(bytes, contentType);
  if (parts.length !== entries.length) throw new HttpError(400, 'The body is not a valid multipart form.');
  return fieldsOf(
    entries.map(([name, value], i) => {
      if (name.includes(REPLACEMENT) || (dependsOnCharset(name) && !isUtf8(charset))) throw unsupportedCharset();
      const { headers, content } = parts[i];
      // `formData()` has undone the base64 of such a part, so its content is not the text's bytes.
      if (!dependsOnCharset(value) || /^content-transfer-encoding:\s*base64/im.test(headers)) return [name, value];
      const ownCharset = charsetOf(/^content-type:.*/im.exec(headers)?.[0] ?? '');
      return [name, fieldDecoder(ownCharset ?? charset)(content)];
    }),
  );
}
