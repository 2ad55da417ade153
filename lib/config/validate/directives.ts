/** Reads the values of a config, with the directives in them. */
import { compileFunction } from 'node:vm';
import { quote } from '../../core/internal.js';
import { reasonOf } from '../errors.js';
import { AROUND, CASTS, HELPERS, type CastName } from '../generate/helpers.js';
import { lazily } from '../lazy.js';
import { isPlainData, Live } from '../read/data.js';
import { MAX_DEPTH, TOO_DEEP } from '../read/limits.js';
import type { FunctionText } from './function.js';
import type { Place } from './place.js';

/** A value of a config with its directives read. */
export type Value =
  | { kind: 'data'; data: unknown }
  | { kind: 'list'; items: Value[] }
  | { kind: 'map'; entries: [string, Value][] }
  | { kind: 'env'; name: string; fallback?: string; cast?: CastName }
  | { kind: 'live'; place: Place }
  | ({ kind: 'func' } & FunctionText)
  | Reference;

export interface Reference {
  kind: 'id' | 'tagged';
  name: string;
  place: Place;
}

const DIRECTIVES = ['id', 'tagged', 'int', 'float', 'bool', 'json', 'func', 'env'];

/** What a directive with a problem leaves behind. No code is generated from it. */
const BROKEN: Value = { kind: 'data', data: undefined };

export function readValue(place: Place): Value {
  const { value } = place;
  if (typeof value === 'string') return readText(value, place) ?? BROKEN;
  if (value instanceof Live) return { kind: 'live', place };
  // A large table stays one value, which takes a fraction of the memory.
  if (isPlainData(value)) return { kind: 'data', data: value };
  if (Array.isArray(value)) return { kind: 'list', items: place.items().map(readValue) };
  return { kind: 'map', entries: Object.keys(value as object).map((key) => [key, readValue(place.at(key))]) };
}

/** A value and all the values inside it. */
export function partsOf(value: Value, parts: Value[] = []): Value[] {
  parts.push(value);
  if (value.kind === 'list') for (const item of value.items) partsOf(item, parts);
  if (value.kind === 'map') for (const [, item] of value.entries) partsOf(item, parts);
  return parts;
}

function split(text: string): { word: string; rest: string } | undefined {
  const match = /^@([A-Za-z]\w*)(\s*):/.exec(text);
  return match && (match[2] === '' || DIRECTIVES.includes(match[1]))
    ? { word: match[1], rest: text.slice(match[0].length).trim() }
    : undefined;
}

function unescape(text: string): string {
  return text.startsWith('@@') ? text.slice(1) : text;
}

function shown(text: string): string {
  return quote(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

function readText(text: string, place: Place): Value | undefined {
  const directive = split(text);
  if (directive === undefined) return { kind: 'data', data: unescape(text) };
  const { word, rest } = directive;
  switch (word) {
    case 'id':
    case 'tagged':
      return rest
        ? { kind: word, name: rest, place }
        : place.report(`"@${word}:" needs ${word === 'id' ? 'an id' : 'a tag'} after it.`);
    case 'env':
      return readEnv(rest, place);
    case 'func':
      return readFunc(rest, place);
    default: {
      if (Object.hasOwn(CASTS, word)) return readCast(word as CastName, rest, place);
      const advice =
        place.file.problems.suggest(
          `@${word}:`,
          DIRECTIVES.map((name) => `@${name}:`),
        ) || `The directives are @${DIRECTIVES.join(', @')}.`;
      return place.report(`Unknown directive "@${word}:". ${advice} For plain text, write "@@${word}:".`);
    }
  }
}

function readEnv(text: string, place: Place, cast?: CastName): Value | undefined {
  const at = text.indexOf('??');
  const name = at < 0 ? text : text.slice(0, at).trim();
  if (!/^[^\s=?|@$:{},%]+$/.test(name))
    return place.report(`${shown(place.text!)} names no variable. Write "@env: KEY" or "@env: KEY ?? default".`);
  if (at < 0) return { kind: 'env', name, cast };
  const fallback = text.slice(at + 2).trim();
  if (split(fallback))
    return place.report(
      'The default of "@env:" is plain text. Put a cast in front, as in "@int: @env: PORT ?? 80", or write @@ for @.',
    );
  if (cast && castNow(cast, fallback) === undefined)
    return place.report(`The default in ${shown(place.text!)} must be ${CASTS[cast].expected}.`);
  return { kind: 'env', name, fallback: unescape(fallback), cast };
}

function readFunc(text: string, place: Place): Value | undefined {
  try {
    const read = lazily.functions().readFunction(text);
    const name = read.free.find((each) => AROUND.includes(each));
    if (name === undefined) return { kind: 'func', ...read };
    return place.report(
      `"@func:" sees only globals, and ${quote(name)} is not one. ` +
        'Move the code to a file, and name that as a "factory".',
    );
  } catch (error) {
    return place.report(
      `"@func:" takes one function, such as (a) => a + 1. ${reasonOf(error).replace(/ \(\d+:\d+\)$/, '')}.`,
    );
  }
}

function readCast(cast: CastName, text: string, place: Place): Value | undefined {
  const inner = split(text);
  if (inner?.word === 'env') return readEnv(inner.rest, place, cast);
  const data = castNow(cast, text);
  if (data === undefined) return place.report(`${shown(place.text!)} must give ${CASTS[cast].expected}.`);
  return isDeeperThan(MAX_DEPTH - place.path.length, data) ? place.report(TOO_DEEP) : { kind: 'data', data };
}

function isDeeperThan(levels: number, data: unknown): boolean {
  return (
    typeof data === 'object' &&
    data !== null &&
    (levels <= 0 || Object.values(data).some((item) => isDeeperThan(levels - 1, item)))
  );
}

const casts: Partial<Record<CastName, (text: string) => unknown>> = {};

/** Runs the very function that generated code uses on a variable, so that the two cannot disagree. */
function castNow(cast: CastName, text: string): unknown {
  return (casts[cast] ??= compileFunction(`return ${HELPERS[CASTS[cast].helper]}`)() as (text: string) => unknown)(
    text,
  );
}
