/** Reads a condition well enough to find its `?` placeholders. */
import { ContainerError } from '../core/index.js';
import type { Dialect } from './database.js';

// A doubled quote needs no rule of its own: it reads as two literals side by side.
const COMMON = String.raw`'[^']*'|"[^"]*"|--[^\n]*|/\*|\?[?\d]?|[\p{L}_][\p{L}\p{M}\p{N}_$]*|[()'";]`;

/**
 * Matches whatever can hide a `?`, be one, or break out of a condition.
 * Words are matched so that a `$` or an `E` in one is passed over.
 */
const TOKENS = {
  sqlite: new RegExp(String.raw`\x60[^\x60]*\x60|\[[^\]]*\]|[:@$][\p{L}\p{N}_]+|[\x60[]|${COMMON}`, 'gu'),
  postgres: new RegExp(
    String.raw`[eE]'(?:[^'\\]|\\[^]|'')*'|(\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$)[^]*?\1|\$\d+|\$|${COMMON}`,
    'gu',
  ),
};

function malformed(condition: string, fault: string): ContainerError {
  return new ContainerError('INVALID_CRITERIA', `The condition ${JSON.stringify(condition)} ${fault}.`);
}

/** Where the comment that opens just before `start` ends. Comments nest in PostgreSQL only. */
function endOfComment(condition: string, start: number, dialect: Dialect): number {
  const marks = dialect === 'postgres' ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = start;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(condition);
    if (!mark) throw malformed(condition, 'has a comment that is never closed');
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return marks.lastIndex;
}

/**
 * Cuts a condition at its `?` placeholders, and puts the whole in parentheses. Comments are dropped and
 * parentheses must balance, so that nothing in it can reach a filter that is added after it.
 */
export function splitAtPlaceholders(condition: string, dialect: Dialect): string[] {
  const tokens = dialect === 'postgres' ? TOKENS.postgres : TOKENS.sqlite;
  const pieces: string[] = [];
  let piece = '(';
  let copied = 0;
  let depth = 0;
  tokens.lastIndex = 0;
  for (let match; (match = tokens.exec(condition));) {
    const [token] = match;
    piece += condition.slice(copied, match.index);
    if (token === '?') {
      // Without the spaces, `LIKE?` would become the word `LIKE$1`.
      pieces.push(`${piece} `);
      piece = ' ';
    } else if (token === '/*' || token.startsWith('--')) {
      if (token === '/*') tokens.lastIndex = endOfComment(condition, tokens.lastIndex, dialect);
      piece += ' ';
    } else if (token === '??' && dialect === 'postgres') {
      piece += '?';
    } else {
      if (token === '(') depth++;
      if (token === ')' && --depth < 0) throw malformed(condition, 'closes a parenthesis that it did not open');
      if (token === ';') throw malformed(condition, 'has a ";". Write one expression, as after WHERE');
      if (/^['"`[$]$/.test(token)) throw malformed(condition, `has a ${token} that is never closed`);
      if (/^[?:@$]/.test(token) && match[1] === undefined)
        throw malformed(condition, `has the placeholder ${token}. Write a plain ? for each value`);
      piece += token;
    }
    copied = tokens.lastIndex;
  }
  if (depth > 0) throw malformed(condition, 'has a parenthesis that is never closed');
  pieces.push(`${piece}${condition.slice(copied)})`);
  return pieces;
}
