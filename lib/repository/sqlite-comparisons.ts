/**
 * Compares with dates and whole numbers on SQLite, where a column can hold one such value in several spellings.
 *
 * - A time is "2026-01-01 12:00:00" from CURRENT_TIMESTAMP, and "2026-01-01T12:00:00.000Z" from a repository.
 * - Drivers bind every number as a real one, so a text column holds 5 as "5.0" unless it was cast to an integer.
 *
 * A side of a comparison is a value to bind or an expression.
 */
import { listOf, sql, verbatim, type Condition } from './expressions.js';
import { bindable, isDate } from './values.js';

const DAY = 86_400_000;
const MIRRORED: Record<string, string> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** A boolean is stored as 1 or 0. */
export function isWhole(value: unknown): value is number | boolean {
  return typeof value === 'boolean' || Number.isSafeInteger(value);
}

export function hasSpellings(value: unknown): boolean {
  return isWhole(value) || isDate(value);
}

/** A value ready to bind, and a whole number as an integer. Without the +, SQLite would find 7 equal to "007". */
export function exact(value: unknown): unknown {
  return isWhole(value) ? sql`(+cast(${Number(value)} as integer))` : bindable(value, 'sqlite');
}

/** The usual ways in which a column holds a value, each ready to bind. */
export function spellingsOf(value: unknown): unknown[] {
  if (isWhole(value)) return [Number(value), exact(value)];
  if (!isDate(value)) return [exact(value)];
  const iso = value.toISOString();
  return [iso, iso.replace('T', ' ').replace(/(\.000)?Z/, '')];
}

/** `operator` is one of = == <> != < <= > >=, `is` and `is not`. */
export function compare(left: unknown, operator: string, right: unknown): Condition {
  if (!hasSpellings(right)) {
    if (hasSpellings(left)) return compare(right, MIRRORED[operator] ?? operator, left);
    return sql`(${exact(left)} ${verbatim(operator)} ${exact(right)})`;
  }
  const side = exact(left);
  if (Object.hasOwn(MIRRORED, operator)) {
    if (isDate(right)) return compareWithTime(side, operator, right);
    // As text, "5" sorts before "5.0". Each operator takes the spelling that puts both on the same side.
    const bound = operator === '>' || operator === '<=' ? Number(right) : exact(right);
    return sql`(${side} ${verbatim(operator)} ${bound})`;
  }
  const equal = isAnyOf(side, [right]);
  const holds = operator.startsWith('is') ? sql`(${equal} and ${side} is not null)` : equal;
  return ['=', '==', 'is'].includes(operator) ? holds : sql`(not ${holds})`;
}

export function isBetween(side: unknown, low: unknown, high: unknown): Condition {
  return sql`(${compare(side, '>=', low)} and ${compare(side, '<=', high)})`;
}

/** Takes one value or more. */
export function isAnyOf(side: unknown, values: readonly unknown[]): Condition {
  if (hasSpellings(side)) {
    const comparisons = values.map((value) => compare(side, '=', value));
    return listOf(comparisons, ' or ');
  }
  const left = exact(side);
  const numbers = values.filter(isWhole).map(Number);
  const times = values.filter(isDate).map(Number);
  const others = values.filter((value) => !hasSpellings(value)).map(exact);
  const alternatives: Condition[] = [];
  if (numbers.length > 0) alternatives.push(isAnyNumber(left, numbers));
  if (times.length > 0) alternatives.push(isAnyTime(left, times));
  if (others.length > 0) alternatives.push(sql`${left} in ${listOf(others)}`);
  return listOf(alternatives, ' or ');
}

function isAnyNumber(side: unknown, numbers: readonly number[]): Condition {
  if (numbers.length === 1) return sql`${side} in ${listOf(spellingsOf(numbers[0]))}`;
  // To bind each number twice would halve the longest list.
  return sql`${side} in (select case when whole then cast(column1 as integer) else column1 end
    from (values ${listOf(numbers, '), (')}), (select 0 as whole union all select 1))`;
}

function isAnyTime(side: unknown, times: readonly number[]): Condition {
  const first = times.reduce((one, other) => Math.min(one, other));
  const last = times.reduce((one, other) => Math.max(one, other));
  const match = sql`${timeOf(side)} in ${listOf(times.map((time) => timeOf(time)))}`;
  return listOf([...notLongBefore(side, first), ...notLongAfter(side, last), match], ' and ');
}

function compareWithTime(side: unknown, operator: string, date: Date): Condition {
  const time = date.getTime();
  const rough = operator.startsWith('>') ? notLongBefore(side, time) : notLongAfter(side, time);
  // SQLite has no year after 9999, and "~" sorts after every year that it has.
  const limit = date.getUTCFullYear() > 9999 ? '~' : date.toISOString();
  return listOf([...rough, sql`${timeOf(side)} ${verbatim(operator)} ${limit}`], ' and ');
}

/** The ISO 8601 text of a time in milliseconds, or of an expression. What is no time stays as it is. */
function timeOf(side: unknown): unknown {
  if (typeof side === 'number') return new Date(side).toISOString();
  return sql`coalesce(strftime('%Y-%m-%dT%H:%M:%fZ', ${side}), ${side})`;
}

// These two compare the stored text with a day, so that an index on it is used. The margin is for time zones.

function notLongBefore(side: unknown, time: number): Condition[] {
  const day = dayOf(time - DAY);
  return day === undefined ? [] : [sql`${side} >= ${day}`];
}

function notLongAfter(side: unknown, time: number): Condition[] {
  const day = dayOf(time + 2 * DAY);
  return day === undefined ? [] : [sql`${side} < ${day}`];
}

function dayOf(time: number): string | undefined {
  const date = new Date(time);
  const year = date.getUTCFullYear();
  return year >= 0 && year <= 9999 ? date.toISOString().slice(0, 10) : undefined;
}
