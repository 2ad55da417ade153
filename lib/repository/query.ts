/** Checks the arguments of a read, and applies its options. */
import { ContainerError } from '../core/index.js';
import { assertOptions, describeValue, quote } from '../core/internal.js';
import type { Query, QueryOptions } from './contracts.js';
import type { Select } from './criteria.js';
import { isPlainObject, parseOrder, type OrderTerm } from './names.js';

/** The arguments of a read, sorted out, with the options checked. */
export interface Read {
  criteria: unknown;
  values: readonly unknown[];
  order: readonly OrderTerm[];
  limit: number | undefined;
  offset: number | undefined;
}

const OPTIONS = ['order', 'limit', 'offset'];

export function parseQuery([criteria, second, third]: Query): Read {
  const skipsValues = third === undefined && isPlainObject(second);
  const values = skipsValues ? [] : (second ?? []);
  const options = (skipsValues ? second : (third ?? {})) as QueryOptions;
  if (!Array.isArray(values))
    throw new ContainerError(
      'INVALID_CRITERIA',
      `The values of a condition go in an array, but got ${describeValue(values)}.`,
    );
  assertOptions(options, OPTIONS, 'a read', 'INVALID_QUERY_OPTION');
  const { order, limit, offset } = options;
  return {
    criteria,
    values,
    order: order === undefined ? [] : parseOrder(order),
    limit: checkCount(limit, 'limit'),
    offset: checkCount(offset, 'offset'),
  };
}

function checkCount(count: unknown, option: string): number | undefined {
  if (count === undefined || (Number.isSafeInteger(count) && (count as number) >= 0))
    return count as number | undefined;
  throw new ContainerError(
    'INVALID_QUERY_OPTION',
    `The ${option} must be a whole number, 0 or more, not ${typeof count === 'number' ? count : describeValue(count)}.`,
  );
}

/** A table may have a column named like an option, so only the database can tell if `getAll({ limit })` is a slip. */
export function explainingOptions<T>({ criteria }: Read, result: Promise<T>): Promise<T> {
  if (
    typeof criteria !== 'object' ||
    criteria === null ||
    !('limit' in criteria || 'order' in criteria || 'offset' in criteria)
  )
    return result;
  return result.catch((cause: unknown) => {
    const option = /column:? "?(order|limit|offset)\b(?!\$)/i.exec((cause as Error | undefined)?.message ?? '')?.[1];
    if (option === undefined || !isPlainObject(criteria)) throw cause;
    const message =
      `The criteria name ${quote(option)}, which is no column. ` +
      `Options come after the criteria: getAll(null, { ${option}: ... }).`;
    throw new ContainerError('INVALID_CRITERIA', message, { cause });
  });
}

/** Adds the order, the limit and the offset. */
export function arrange(select: Select, { order, limit, offset }: Read): Select {
  for (const { column, isDescending, nulls } of order) {
    const direction = isDescending ? 'desc' : 'asc';
    select = select.orderBy(
      column,
      nulls === undefined ? direction : (term) => term[direction]()[nulls === 'first' ? 'nullsFirst' : 'nullsLast'](),
    );
  }
  // SQLite takes no offset without a limit.
  if (offset) return select.limit(limit ?? Number.MAX_SAFE_INTEGER).offset(offset);
  return limit === undefined ? select : select.limit(limit);
}
