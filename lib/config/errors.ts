/** The error of a config that cannot be used, and how its problems are shown. */
import { inspect, stripVTControlCharacters } from 'node:util';
import { ContainerError } from '../core/index.js';
import type { Path } from './types.js';

/** One thing that is wrong with a config. */
export interface ConfigProblem {
  /** Relative to the working directory if it lies there. Absent for a config object. */
  readonly file?: string;
  /** Both start at 1. Absent where there is no text to point to. */
  readonly line?: number;
  readonly column?: number;
  /** The keys and indexes that lead to the value. */
  readonly path: readonly (string | number)[];
  readonly message: string;
}

/** A config cannot be used. The message has a line for each of its `problems`. */
export class ConfigError extends ContainerError {
  declare readonly problems: readonly ConfigProblem[];

  static {
    this.prototype.name = 'ConfigError';
  }

  constructor(problems: readonly ConfigProblem[], cause?: unknown) {
    const lines = problems.map(formatProblem);
    const message = lines.length === 1 ? lines[0] : `The config has ${lines.length} problems:\n  ${lines.join('\n  ')}`;
    super('INVALID_CONFIG', message, cause === undefined ? {} : { cause });
    // Not enumerable, or Node would print every problem a second time below an uncaught error.
    Object.defineProperty(this, 'problems', { value: problems });
  }
}

export function formatProblem(problem: ConfigProblem): string {
  return `${formatPlace(problem)}: ${problem.message}`;
}

export function formatPlace({ file = 'config object', line, column, path }: Omit<ConfigProblem, 'message'>): string {
  if (line !== undefined) return `${file}:${line}:${column}`;
  return path.length > 0 ? `${file}, at ${formatKeys(path)}` : file;
}

function formatKeys(path: Path): string {
  const steps = path
    .slice(0, 12)
    .map((step) => (typeof step === 'string' && /^[\w$]+$/.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`));
  return steps.join('').replace(/^\./, '') + (path.length > 12 ? '…' : '');
}

/** The first line of what was thrown. Node adds a stack of importers below its own messages. */
export function reasonOf(error: unknown): string {
  // What a loader's thread throws may arrive with no message and no prototype.
  const reason: unknown = (error as Error | undefined)?.message ?? error;
  return stripVTControlCharacters(
    typeof reason === 'string' ? reason : inspect(reason, { breakLength: Infinity }),
  ).split('\n')[0];
}

export function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}
