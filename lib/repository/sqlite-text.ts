/** Finds the comparisons in a piece of SQL text, so that SQLite can be given each value in the form that fits. */
import { raw, sql, type Condition } from './expressions.js';
import { compare, exact, hasSpellings, isAnyOf, isBetween } from './sqlite-comparisons.js';
import { bindable } from './values.js';

// While the text is searched, each value stands in it as its index between two NULs, which SQL cannot contain.
const MARK = String.raw`\x00\d+\x00`;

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
/** The last four alternatives pass over whatever could hide something that looks like a comparison. */
const SCAN = new RegExp(`${COMPARISON}|(?<mark>${MARK})|${STRING}|${QUOTED}|${COMMENT}|${WORD}`, 'giu');

type Parts = Partial<Record<'mark' | 'left' | 'operator' | 'right' | 'not' | 'low' | 'high' | 'list', string>>;

/** Makes the expression of a text for the values of one query. */
type Outline = (values: readonly unknown[]) => Condition;
/** Makes a part of one: an expression, or a value to bind. */
type Gap = (values: readonly unknown[]) => unknown;

/** Searching a text takes about as long as a small query, and a program has few different ones. */
const outlines = new Map<string, Outline>();
const MAX_OUTLINES = 500;
const MAX_KEPT_LENGTH = 2000;

/** Like `raw`, but each value means what it does as a column value. */
export function rawForSqlite(fragments: readonly string[], values: readonly unknown[]): Condition {
  if (!values.some(hasSpellings) || fragments.some((fragment) => fragment.includes('\0')))
    return raw(fragments, values.map(exact));
  const text = fragments.reduce((whole, fragment, index) => `${whole}\0${index - 1}\0${fragment}`);
  let outline = outlines.get(text);
  if (outline === undefined) {
    outline = outlineOf(text);
    if (outlines.size === MAX_OUTLINES) outlines.clear();
    if (text.length <= MAX_KEPT_LENGTH) outlines.set(text, outline);
  }
  return outline(values);
}

function outlineOf(text: string): Outline {
  const fragments: string[] = [];
  const gaps: Gap[] = [];
  let copied = 0;
  for (const { 0: found, index, groups } of text.matchAll(SCAN)) {
    const parts = groups as Parts;
    if (!found.includes('\0')) continue;
    // A value inside quotes or a comment is no value to SQLite. It is left to report that.
    if ((parts.left ?? parts.mark) === undefined) return unsearched(text);
    fragments.push(text.slice(copied, index));
    copied = index + found.length;
    gaps.push(parts.mark ? loneValueOf(found, fragments.at(-1)!, text.slice(copied)) : comparisonOf(parts));
  }
  fragments.push(text.slice(copied));
  return (values) =>
    raw(
      fragments,
      gaps.map((gap) => gap(values)),
    );
}

function unsearched(text: string): Outline {
  const mark = new RegExp(MARK, 'g');
  const sides = text.match(mark)!.map(sideOf);
  return (values) =>
    raw(
      text.split(mark),
      sides.map((side) => exact(side(values))),
    );
}

function loneValueOf(mark: string, before: string, after: string): Gap {
  const valueIn = sideOf(mark);
  // In arithmetic a number stays real, so that `total / ?` keeps its fraction.
  const isArithmetic = /[-+*/%][\s(]*$/.test(before) || /^[\s)]*[-+*/%]/.test(after);
  return (values) => (isArithmetic ? bindable(valueIn(values), 'sqlite') : exact(valueIn(values)));
}

function comparisonOf(parts: Parts): Gap {
  const [left, right, low, high] = [parts.left, parts.right, parts.low, parts.high].map((term) => sideOf(term ?? ''));
  const operator = parts.operator?.toLowerCase().replace(/\s+/, ' ');
  if (operator) return (values) => compare(left(values), operator, right(values));
  const items = parts.list?.match(TERMS)?.map(sideOf);
  return (values) => {
    const list = items?.map((item) => item(values));
    const holds = list ? isAnyOf(left(values), list) : isBetween(left(values), low(values), high(values));
    return parts.not ? sql`(not ${holds})` : holds;
  };
}

function sideOf(term: string): Gap {
  if (!term.startsWith('\0')) return outlineOf(term);
  const index = Number(term.slice(1, -1));
  return (values) => values[index];
}
