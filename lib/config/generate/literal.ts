/** Every id, name and value reaches generated code through this file, which is what keeps it data. */
import { Live } from '../read/data.js';
import type { Path } from '../types.js';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** JSON that is also safe in a line comment and in an inline script. */
export function json(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u2028\u2029]|<(?=[/!])/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Source text that gives `value` exactly, including what JSON loses: -0, NaN, undefined and bigints. */
export function literal(value: unknown, live?: (value: Live) => string): string {
  if (typeof value === 'string') return json(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Live) return live!(value);
  if (Array.isArray(value)) return list(value.map((item) => literal(item, live)));
  return map(Object.entries(value).map(([key, item]) => [key, literal(item, live)]));
}

export function list(items: string[]): string {
  return `[${items.join(', ')}]`;
}

export function map(entries: [key: string, code: string][]): string {
  // Unless it is computed, the key `__proto__` sets the prototype.
  const pairs = entries.map(([key, code]) => `${key === '__proto__' ? '["__proto__"]' : nameOrString(key)}: ${code}`);
  return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`;
}

export function nameOrString(name: string): string {
  return IDENTIFIER.test(name) ? name : json(name);
}

/** `owner.a["b c"][0]` */
export function access(owner: string, keys: Path): string {
  return (
    owner + keys.map((key) => (typeof key === 'string' && IDENTIFIER.test(key) ? `.${key}` : `[${json(key)}]`)).join('')
  );
}

/** Hands out identifiers, each once. */
export class Names {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(
    reserved: Iterable<string> = [],
    private readonly prefix = '',
  ) {
    this.#taken = new Set(reserved);
  }

  /** An unused identifier that looks like `hint`. */
  take(hint: string): string {
    const stem =
      this.prefix +
      (hint
        .slice(0, 40)
        .replace(/\W+/g, '_')
        .replace(/^(?=\d)/, '_') || '_');
    let name = stem;
    while (this.#taken.has(name)) {
      const count = (this.#counts.get(stem) ?? 1) + 1;
      this.#counts.set(stem, count);
      name = `${stem}_${count}`;
    }
    this.#taken.add(name);
    return name;
  }
}
