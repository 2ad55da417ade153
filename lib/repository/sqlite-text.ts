/** Finds the comparisons in a piece of SQL text, so that SQLite can be given each value in the form that fits. */
import { raw, sql, type Condition } from './expressions.js';
import { compare, exact, hasSpellings, isAnyOf, isBetween } from './sqlite-comparisons.js';
import { bindable } from './values.js';

// While the text is searched, each value stands in it as its index between two NULs, which SQL cannot contain.
const MARK = String.raw`\x00\d+\x00`;
const MARKS = new RegExp(`(${MARK})`);

const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_$]*`;
const STRING = String.raw`(?:'[^']*')+`;
const QUOTED = String.raw`(?:"[^"]*")+|\x60[^\x60]*\x60|\[[^\]]*\]`;
const COMMENT = String.raw`--[^\n]*|/\*[^]*?\*/`;
const OPENERS = 'and|or|not|when|then|else|where|on|having|select';
const CLOSERS = 'and|or|when|then|else|end|where|order|group|limit|union|except|intersect|join|left|inner';

function parentheses(depth: number): string {
  const nested = depth > 1 ? `|${parentheses(depth - 1)}` : '';
  return String.raw`\((?:[^()'"]|'[^']*'|"[^"]*"${nested})*\)`;
}

const NAME = String.raw`(?:(?!(?:${OPENERS})\b)${WORD}|${QUOTED})`;
const GROUP = parentheses(4);
/** A value, a literal, a column, a call, or anything in parentheses. */
const TERM = String.raw`(?:${MARK}|${STRING}|-?\d+(?:\.\d+)?|${NAME}(?:\.${NAME})*(?:\s*${GROUP})?|${GROUP})`;
const TERMS = new RegExp(TERM, 'giu');

// A comparison counts only if nothing beside it binds more tightly, as the + does in `a + b < ?`.
const COMPARISON = [
  String.raw`(?<=(?:^|[(,]|\b(?:${OPENERS})\b)\s*)(?<left>${TERM})\s*(?:`,
  String.raw`(?<operator>[<>!=]=|<>|[<>=]|\bis(?:\s+not)?\b)\s*(?<right>${TERM})`,
  String.raw`|\b(?<not>not\s+)?(?:between\b\s*(?<low>${TERM})\s*\band\b\s*(?<high>${TERM})`,
  String.raw`|in\s*\((?<list>\s*${TERM}(?:\s*,\s*${TERM})*)\s*\))`,
  String.raw`)(?=\s*(?:$|[),]|--|/\*|\b(?:${CLOSERS})\b))`,
].join('');
/** The other alternatives pass over whatever could hide something that looks like a comparison. */
const SCAN = new RegExp(`${COMPARISON}|${STRING}|${QUOTED}|${COMMENT}|${WORD}`, 'giu');

type Parts = Partial<Record<'left' | 'operator' | 'right' | 'not' | 'low' | 'high' | 'list', string>>;

/** Like `raw`, but each value means what it does as a column value. */
export function rawForSqlite(fragments: readonly string[], values: readonly unknown[]): Condition {
  if (!values.some(hasSpellings) || fragments.some((fragment) => fragment.includes('\0')))
    return raw(fragments, values.map(exact));
  const text = fragments.reduce((whole, fragment, index) => `${whole}\0${index - 1}\0${fragment}`);
  return rewrite(text, [...values]);
}

/** Each comparison that is found is added to `values`, and its mark takes its place in the text. */
function rewrite(text: string, values: unknown[]): Condition {
  let rewritten = '';
  let copied = 0;
  for (const match of text.matchAll(SCAN)) {
    const parts = match.groups as Parts;
    if (parts.left === undefined || !match[0].includes('\0')) continue;
    const comparison = comparisonOf(parts, values);
    rewritten += `${text.slice(copied, match.index)}\0${values.push(comparison) - 1}\0`;
    copied = match.index + match[0].length;
  }
  return withValues(rewritten + text.slice(copied), values);
}

function comparisonOf({ left, operator, right, not, low, high, list }: Parts, values: unknown[]): Condition {
  const sideOf = (term = ''): unknown => {
    if (term.startsWith('\0')) return valueAt(term, values);
    return term.includes('\0') ? rewrite(term, values) : raw([term], []);
  };
  if (operator) return compare(sideOf(left), operator.toLowerCase().replace(/\s+/, ' '), sideOf(right));
  const items = list?.match(TERMS)?.map((term) => sideOf(term));
  const holds = items ? isAnyOf(sideOf(left), items) : isBetween(sideOf(left), sideOf(low), sideOf(high));
  return not ? sql`(not ${holds})` : holds;
}

function valueAt(mark: string, values: readonly unknown[]): unknown {
  return values[Number(mark.slice(1, -1))];
}

function withValues(text: string, values: readonly unknown[]): Condition {
  const pieces = text.split(MARKS);
  const fragments = [pieces[0]];
  const bound: unknown[] = [];
  for (let index = 1; index < pieces.length; index += 2) {
    const value = valueAt(pieces[index], values);
    // In arithmetic a number stays real, so that `total / ?` keeps its fraction.
    const isArithmetic = /[-+*/%][\s(]*$/.test(pieces[index - 1]) || /^[\s)]*[-+*/%]/.test(pieces[index + 1]);
    bound.push(isArithmetic ? bindable(value, 'sqlite') : exact(value));
    fragments.push(pieces[index + 1]);
  }
  return raw(fragments, bound);
}
