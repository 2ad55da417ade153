/** Checks each form of criteria, and turns it into a condition. */
import type { ExpressionBuilder, SelectQueryBuilder } from 'kysely';
import { ContainerError } from '../core/index.js';
import { counted, describeValue, quote } from '../core/internal.js';
import { MAX_VALUES, type Dialect } from './database.js';
import { isExpression, raw, type Condition } from './expressions.js';
import { checkColumn, isPlainObject, show } from './names.js';
import { splitAtPlaceholders } from './placeholders.js';
import { hasSpellings, isAnyOf } from './sqlite-comparisons.js';
import { forSqlite } from './sqlite-expressions.js';
import { rawForSqlite } from './sqlite-text.js';
import { bindable, describeUnstorable, isSingle, isStorable } from './values.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- a repository knows its table only at run time */
export type Select = SelectQueryBuilder<any, any, any>;
type Builder = ExpressionBuilder<any, any>;
/* eslint-enable @typescript-eslint/no-explicit-any */

function invalidCriteria(message: string): ContainerError {
  return new ContainerError('INVALID_CRITERIA', message);
}

/**
 * Narrows a query to the rows that meet the criteria. Whatever they are, a further `where` narrows it more.
 *
 * @param numeric Columns that are known not to be text columns. A number is found faster in them.
 */
export function filter(
  select: Select,
  criteria: unknown,
  values: readonly unknown[],
  dialect: Dialect,
  numeric: ReadonlySet<string>,
): Select {
  if (typeof criteria === 'string' && criteria.trim() !== '') return select.where(fromText(criteria, values, dialect));
  if (values.length > 0)
    throw invalidCriteria(
      `Got ${counted(values.length, 'value')}, but only a condition with ? placeholders takes values.`,
    );
  if (criteria == null || typeof criteria === 'string') return select;
  if (typeof criteria === 'function') return select.where((eb) => enclosed(criteria(eb), dialect));
  if (isExpression(criteria)) return select.where(enclosed(criteria, dialect));
  if (!isPlainObject(criteria)) {
    throw invalidCriteria(
      `Criteria are a condition, an object of column values or a Kysely expression, not ${describeValue(criteria)}.`,
    );
  }
  for (const column of Object.keys(criteria))
    select = filterColumn(select, checkColumn(column), criteria[column], dialect, numeric.has(column));
  return select;
}

/** The error for `find(2)`, as other libraries have it. */
export function lacksValue(method: 'find' | 'findSoft', only: unknown): ContainerError {
  const key = typeof only === 'string' ? show(only) : typeof only === 'number' ? only : 'key';
  const advice = isPlainObject(only)
    ? `To read by criteria, call ${method.replace('find', 'getFirst')}(criteria).`
    : `To find by the key, call ${method}(null, ${key}).`;
  return invalidCriteria(`${method} takes a column and a value. ${advice}`);
}

/** The criteria of `find`. A list is refused: from a request, it would try many values where one was meant. */
export function columnEquals(column: unknown, value: unknown): Record<string, unknown> {
  const name = checkColumn(column);
  if (Array.isArray(value))
    throw invalidCriteria(
      `Cannot find by an array in ${quote(name)}. Pass one value, or use getAll({ ${name}: values }).`,
    );
  return { [name]: value };
}

function fromText(condition: string, values: readonly unknown[], dialect: Dialect): Condition {
  const pieces = splitAtPlaceholders(condition, dialect);
  if (pieces.length - 1 !== values.length) {
    const placeholders = counted(pieces.length - 1, 'placeholder');
    throw invalidCriteria(
      `The condition ${quote(condition)} has ${placeholders}, but got ${counted(values.length, 'value')}.`,
    );
  }
  const checked = [...values].map((value, index) => {
    // PostgreSQL takes an array or a JSON document as one value, as in `id = ANY(?)`, though IN never unpacks one.
    const takesWhole = dialect === 'postgres' && !(Array.isArray(value) && /\bin\s*\(?\s*$/i.test(pieces[index]));
    return checkValue(value, index, dialect, takesWhole);
  });
  return dialect === 'sqlite' ? rawForSqlite(pieces, checked) : raw(pieces, checked);
}

/** Kysely adds no parentheses, so the OR in sql`a OR b` would outrank a filter that follows. */
function enclosed(expression: unknown, dialect: Dialect): Condition {
  if (isExpression(expression)) return raw(['(', '\n)'], [checkValue(expression, 0, dialect)]);
  throw invalidCriteria(
    `A function given as criteria must return a Kysely expression, not ${describeValue(expression)}.`,
  );
}

function filterColumn(select: Select, column: string, value: unknown, dialect: Dialect, isNumeric: boolean): Select {
  if (value === null) return select.where(column, 'is', null);
  const isPlain = (item: unknown): boolean =>
    dialect !== 'sqlite' || (isNumeric && typeof item === 'number') || !hasSpellings(item);
  if (!Array.isArray(value) && isPlain(value))
    return select.where(column, '=', bindable(checkValue(value, column, dialect), dialect));

  const items: unknown[] = Array.isArray(value) ? value : [value];
  if (items.length > MAX_VALUES) {
    throw invalidCriteria(
      `The list for ${quote(column)} has ${items.length} values, and the most is ${MAX_VALUES}. ` +
        'Read in batches, or use a subquery.',
    );
  }
  const list: unknown[] = [];
  for (const item of items) if (item !== null) list.push(checkValue(item, column, dialect));
  const isInList = (eb: Builder): Condition => {
    if (!list.every(isPlain)) return isAnyOf(eb.ref(column), list);
    const bound = list.map((item) => bindable(item, dialect));
    return eb(column, 'in', bound);
  };
  // SQL's IN never matches NULL, and PostgreSQL has no empty list.
  return select.where((eb: Builder) =>
    eb.or([
      ...(list.length > 0 ? [isInList(eb)] : []),
      ...(list.length < items.length ? [eb(column, 'is', null)] : []),
    ]),
  );
}

/** `place` is the value's column, or its index among the values of a condition. */
function checkValue(value: unknown, place: string | number, dialect: Dialect, takesWhole = false): unknown {
  if (isExpression(value)) return dialect === 'sqlite' ? forSqlite(value) : value;
  const canHold = typeof value !== 'function' && isStorable(value, dialect);
  if (value !== undefined && canHold && (takesWhole || isSingle(value))) return value;
  const subject = typeof place === 'string' ? `The value for ${quote(place)}` : `Value ${place + 1} of the condition`;
  if (value === undefined)
    throw invalidCriteria(`${subject} is undefined. Pass null for NULL, or leave it out of the criteria.`);
  if (typeof value === 'object' && Symbol.iterator in value!) {
    const advice =
      typeof place === 'string'
        ? 'For IN, pass a flat array.'
        : 'Write a ? for each item, or pass criteria such as { id: [1, 2] }.';
    throw invalidCriteria(`${subject} is ${describeValue(value)}, not a single value. ${advice}`);
  }
  if (!canHold) throw invalidCriteria(`${subject} is ${describeUnstorable(value)}, which no column can hold.`);
  const advice =
    typeof place === 'string'
      ? `Criteria have no operators: write a condition, such as ('${place} > ?', [1]).`
      : 'Pass JSON as text.';
  throw invalidCriteria(`${subject} is ${describeValue(value)}, not a single value. ${advice}`);
}
