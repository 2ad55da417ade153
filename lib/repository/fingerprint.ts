/** Keeps enough of a column's value to tell later whether it has changed, also if it was changed in place. */
import { isExpression } from './expressions.js';
import { bytesOf, isDate, tagOf } from './values.js';

/** Stands for an object. `content` is `undefined` if there is no telling, and then it always counts as changed. */
export class Fingerprint {
  readonly content: string | number | undefined;

  constructor(value: object) {
    try {
      this.content = isExpression(value) ? undefined : contentOf(value);
    } catch {
      // What cannot be serialised, such as a cycle, is for the driver to report.
      this.content = undefined;
    }
  }

  hasCamelCaseKey(): boolean {
    return typeof this.content === 'string' && /^(Object |\[)/.test(this.content) && /[A-Z]\w*":/.test(this.content);
  }
}

/** A primitive is its own fingerprint. */
export function fingerprintOf(value: unknown): unknown {
  return typeof value === 'object' && value !== null ? new Fingerprint(value) : value;
}

export function isSameFingerprint(one: unknown, other: unknown): boolean {
  if (!(one instanceof Fingerprint && other instanceof Fingerprint)) return Object.is(one, other);
  return one.content !== undefined && one.content === other.content;
}

/** It follows what a driver would write, so it also sees the private state of a class that can be stored. */
function contentOf(value: unknown): string | number {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return `${typeof value} ${String(value)}`;
  if (isDate(value)) return value.getTime();
  if (Array.isArray(value)) return `[${value.map(contentOf).join()}]`;
  const bytes = bytesOf(value);
  if (bytes) return `${bytes.length} bytes ${bytes.toString('latin1')}`;
  const custom = value as { toPostgres?(prepare: (inner: unknown) => unknown): unknown };
  if (typeof custom.toPostgres === 'function') return `custom ${contentOf(custom.toPostgres(contentOf))}`;
  return `${tagOf(value)} ${jsonOf(value)}`;
}

function jsonOf(value: object): string {
  try {
    return JSON.stringify(value);
  } catch {
    // A parser of the user's may have put BigInts in it. A replacer is too slow to use every time.
    return JSON.stringify(value, (_, inner: unknown) => (typeof inner === 'bigint' ? { bigint: `${inner}` } : inner));
  }
}
