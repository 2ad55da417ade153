/** Keys as text that is safe to print. */
import type { Key } from '../core/index.js';
import { nameOf } from '../core/internal.js';

/** Control characters, line breaks, marks that change the direction of text, and what XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Noncharacter_Code_Point}]/gu;

/** A key's name on one visible line. One that is empty, padded or has unprintable characters is quoted and escaped. */
export function printable(key: Key): string {
  const name = nameOf(key);
  if (name !== '' && name === name.trim() && name.search(UNPRINTABLE) < 0) return name;
  return JSON.stringify(name).replace(UNPRINTABLE, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}
