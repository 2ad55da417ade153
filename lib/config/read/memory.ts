/**
 * Refuses a config that the process has too little memory to compile. A file below the size limit can hold millions of
 * values, and running out of memory ends a process with no message that names the cause.
 */
import { getHeapStatistics } from 'node:v8';
import { isMap, isPlainData } from './data.js';
import type { Source } from './source.js';

/** Bytes of heap at the peak, for the costliest shape of each. `spec/config/memory.ci.ts` tries those shapes. */
export const COST = {
  jsonNode: 130,
  yamlToken: 400,
  yamlSpace: 120,
  problem: 1300,
  /** A value with no directive at any depth, and each key or value in it. */
  table: 250,
  cell: 120,
  /** Any other value. */
  structure: 1200,
  character: 12,
  /** One in the text of a `@func:` or a `@json:`, which is parsed in its turn. */
  parsedCharacter: 250,
};

/** What any config may use, however full the heap looks: most of that may be garbage. */
const ALWAYS_ALLOWED = 32 * 2 ** 20;

/** The most that V8 sets aside for new objects. It counts towards the heap's limit, but keeps nothing for long. */
const NEW_SPACE = 192 * 2 ** 20;

/** What one config and its imports may still use. */
export class MemoryBudget {
  #left: number;

  constructor() {
    const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
    this.#left = Math.max(ALWAYS_ALLOWED, (limit - NEW_SPACE - used) * 0.9);
  }

  /** Call it before the memory is taken. */
  spend(bytes: number, source: Source): void {
    this.#left -= bytes;
    if (this.#left >= 0) return;
    throw source.error(
      'This has too many values for the memory that the process has. ' +
        'Have a factory read the data, or give Node more with --max-old-space-size.',
    );
  }
}

/** The memory needed to validate parsed data and to write its code. */
export function costOfCompiling(data: unknown): number {
  return (
    COST.structure +
    costOfContent(data, (child, key) => {
      if (key === 'value' || String(key).startsWith('x-')) return costOfValue(child);
      return key === 'new' || key === 'params' ? costOfContent(child, costOfValue) : costOfCompiling(child);
    })
  );
}

function costOfValue(data: unknown): number {
  if (isPlainData(data)) return COST.table + costOfTable(data);
  const isParsed = typeof data === 'string' && /^@(func|json)\b/.test(data);
  return COST.structure + costOfContent(data, costOfValue) + (isParsed ? data.length * COST.parsedCharacter : 0);
}

function costOfTable(data: unknown): number {
  return COST.cell + costOfContent(data, costOfTable);
}

/** The cost of a text, or of what a list or a map holds. */
function costOfContent(data: unknown, costOf: (child: unknown, key?: string) => number): number {
  if (typeof data === 'string') return data.length * COST.character;
  if (Array.isArray(data)) return data.reduce((sum: number, item) => sum + costOf(item), 0);
  if (!isMap(data)) return 0;
  return Object.keys(data).reduce((sum, key) => sum + costOfTable(key) + costOf(data[key], key), 0);
}
