/** What the host grants a plugin: the options of `load`, checked and copied, since each reload uses them again. */
import type { Key } from '../../core/index.js';
import { assertKey, assertKeyList, assertOptions, assertTimeout } from '../../core/internal.js';
import { rowsOf } from '../tables.js';
import type { LoadOptions } from '../types.js';

const DEFAULT_TIMEOUT = 10_000;

export interface Terms {
  /** Absent if it may read everything. */
  readonly uses: readonly Key[] | undefined;
  readonly values: readonly [Key, unknown][];
  readonly timeout: number;
}

/** @param applicationTimeout The `timeout` of the application, if it has one. */
export function termsOf(options: LoadOptions, applicationTimeout: number | undefined): Terms {
  assertOptions(options, ['uses', 'values', 'timeout'], 'load');
  const { values = {}, timeout = applicationTimeout ?? DEFAULT_TIMEOUT } = options;
  if (options.uses !== undefined) assertKeyList(options.uses, 'The uses option', "{ uses: ['logger'] }");
  const uses = options.uses && [...options.uses];
  uses?.forEach((key) => assertKey(key));
  assertTimeout(timeout);
  return { uses, values: rowsOf(values, 'The values option'), timeout };
}
