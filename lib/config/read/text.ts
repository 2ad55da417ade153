/** Reads and decodes a config file. */
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { codeOf, reasonOf } from '../errors.js';
import { nearFile } from '../paths.js';
import { MAX_BYTES, TOO_LARGE } from './limits.js';
import { Source } from './source.js';

export function readBytes(file: string): Buffer {
  let refusal: string;
  try {
    const stats = fs.statSync(file);
    if (stats.isFile() && stats.size <= MAX_BYTES) return fs.readFileSync(file);
    refusal = stats.isFile()
      ? TOO_LARGE
      : `This is ${stats.isDirectory() ? 'a folder' : 'a device or a pipe'}. Name a config file.`;
  } catch (error) {
    refusal =
      codeOf(error) === 'ENOENT'
        ? `There is no such file. ${nearFile(file)}`.trim()
        : `The file cannot be read: ${reasonOf(error)}`;
  }
  throw new Source(file).error(refusal);
}

/** By the byte-order mark, or else by the zero bytes of the first character, which in a config is ASCII. */
export function encodingOf(bytes: Buffer): 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32' {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|000000(?!00)..|(?!00)..000000)/.test(start)) return 'UTF-32';
  if (/^(fffe|(?!00)..00)/.test(start)) return 'UTF-16LE';
  return /^(feff|00(?!00)..)/.test(start) ? 'UTF-16BE' : 'UTF-8';
}

/** The text of a file, with no byte-order mark and with `\n` for every line ending. */
export function decode(file: string, bytes: Buffer): Source {
  const encoding = encodingOf(bytes);
  if (encoding === 'UTF-32') throw new Source(file).error('The file is in UTF-32. Save it as UTF-8.');
  const [text, invalidAt] = encoding === 'UTF-8' ? decodeUtf8(bytes) : decodeUtf16(bytes, encoding === 'UTF-16BE');
  if (invalidAt >= 0) {
    const guess =
      encoding === 'UTF-8' ? 'It may be in a legacy encoding such as Windows-1252' : 'It may be cut short or damaged';
    throw errorAfter(file, text.slice(0, invalidAt), `The file is not valid ${encoding}. ${guess}: save it as UTF-8.`);
  }
  const zeroAt = text.indexOf('\0');
  if (zeroAt >= 0)
    throw errorAfter(
      file,
      text.slice(0, zeroAt),
      `The file has a zero byte, so it is not ${encoding} text. Save it as UTF-8.`,
    );
  const source = new Source(file, tidy(text));
  if (/^\s*```/.test(source.text))
    throw source.error(
      'The file starts with a Markdown code fence. Remove the lines with ```.',
      source.text.indexOf('`'),
    );
  return source;
}

function tidy(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n');
}

function errorAfter(file: string, before: string, message: string): Error {
  const source = new Source(file, tidy(before));
  return source.error(message, source.text.length);
}

/** Each gives the text and the index of its first invalid character, or -1. */
function decodeUtf8(bytes: Buffer): [string, number] {
  const text = bytes.toString('utf8');
  if (isUtf8(bytes)) return [text, -1];
  // The file may also hold real replacement characters, so look for the first byte that decoding changed.
  const changedAt = Buffer.from(text).findIndex((byte, index) => byte !== bytes[index]);
  return [text, bytes.toString('utf8', 0, changedAt).replace(/\uFFFD$/, '').length];
}

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): [string, number] {
  const pairs = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const text = (isBigEndian ? pairs.swap16() : pairs).toString('utf16le');
  return [text, pairs.length < bytes.length ? text.length : text.search(/\p{Surrogate}/u)];
}
