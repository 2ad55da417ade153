/** What the data of a config is made of, and the mistakes that every format can have. */
import { quote } from '../../core/internal.js';
import type { Path } from '../types.js';

/** Stands for what a JavaScript config holds that cannot be written as text: a class, a function, an instance. */
export class Live {
  readonly #value: unknown;
  readonly #path: Path;

  constructor(value: unknown, path: Path) {
    this.#value = value;
    this.#path = path;
  }

  get value(): unknown {
    return this.#value;
  }

  /** Where generated code finds it in the config. */
  get path(): Path {
    return this.#path;
  }
}

/** An object literal, also one of another realm. */
export function isMap(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === null ||
    (Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype as object, 'isPrototypeOf'))
  );
}

/** Whether it stands for itself at every depth: it has no directive, no escaped `@` and nothing live. */
export function isPlainData(data: unknown): boolean {
  if (typeof data === 'string') return !data.startsWith('@');
  if (Array.isArray(data)) return data.every(isPlainData);
  return isMap(data) ? Object.values(data).every(isPlainData) : !(data instanceof Live);
}

/** A copy of `data` with something else in the place of each `Live`. */
export function replaceLive(data: unknown, replace: (live: Live) => unknown): unknown {
  if (data instanceof Live) return replace(data);
  if (Array.isArray(data)) return data.map((item) => replaceLive(item, replace));
  return isMap(data)
    ? Object.fromEntries(Object.entries(data).map(([key, item]) => [key, replaceLive(item, replace)]))
    : data;
}

export const NO_BREAK_SPACE =
  'There is a no-break space here, as in text copied from a web page. ' +
  'Type an ordinary space, or put the text in quotes.';

export function repeatedKey(key: string): string {
  return `The key ${quote(key)} is given twice. Remove one.`;
}

/** What is wrong if `written` is a whole number that loses digits as `value`, as a long account number does. */
export function lostDigits(written: string, value: number): string | undefined {
  if (Number.isSafeInteger(value) || !/^[+-]?\d+$/.test(written) || String(value) === written) return undefined;
  if (Number.isFinite(value) && BigInt(value) === BigInt(written)) return undefined;
  return 'This whole number has more digits than JavaScript can keep. Put it in quotes to keep it as text.';
}
