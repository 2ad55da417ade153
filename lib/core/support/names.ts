/** How keys and values are spoken of in messages. */
import type { Key } from '../types/index.js';

export type { Key };

/** A key as people know it. */
export function nameOf(key: Key): string {
  return typeof key === 'string' || typeof key === 'symbol' ? String(key) : String(key.name || '(anonymous class)');
}

/** A key inside a sentence: string ids are quoted, the others are not. */
export function quote(key: Key): string {
  return typeof key === 'string' ? JSON.stringify(key) : nameOf(key);
}

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** What kind of thing a value is. Never its content, which may be a secret. */
export function describeValue(value: unknown): string {
  if (value == null) return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (Array.isArray(value)) return 'an array';
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'an object';
}

/** `1 value`, `2 values`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** `a, b and 3 more`. */
export function listSome<T>(items: readonly T[], most: number, show: (item: T) => string = String): string {
  return items.slice(0, most).map(show).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

/** `Did you mean "x"?` for the candidate nearest to `word`, or an empty string if none is near. */
export function didYouMean(word: Key, candidates: Iterable<Key>): string {
  const wanted = nameOf(word).toLowerCase();
  let limit = Math.min(3, Math.floor((wanted.length + 1) / 3)) + 1;
  let advice = '';
  for (const candidate of candidates) {
    const name = nameOf(candidate).toLowerCase();
    if (candidate === word || Math.abs(name.length - wanted.length) >= limit) continue;
    const edits = distance(wanted, name);
    if (edits >= limit) continue;
    limit = edits;
    advice =
      quote(candidate) === quote(word)
        ? 'A different key has the same name: is its file loaded twice?'
        : `Did you mean ${quote(candidate)}?`;
  }
  return advice;
}

/** The number of edits between two words, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2] + 1 : Infinity;
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]), swap);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}
