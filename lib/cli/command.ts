import { styleText } from 'node:util';
import { ContainerError } from '../core/index.js';

export interface Option {
  type: 'string' | 'boolean';
  short?: string;
  /** May be given several times; the value is then an array. */
  multiple?: boolean;
  /** What the help calls the value: `file` in `--out <file>`. */
  value?: string;
  /** The only values allowed. */
  choices?: readonly string[];
  description: string;
}

export type Options = Record<string, Option>;

type ValueOf<O extends Option> = O['type'] extends 'boolean'
  ? boolean
  : O extends { choices: readonly (infer C)[] }
    ? C
    : string;

export type Values<O extends Options> = {
  [Name in keyof O]?: O[Name] extends { multiple: true } ? ValueOf<O[Name]>[] : ValueOf<O[Name]>;
};

/**
 * What a file in commands/ exports as `command`.
 * `--help`, unknown options and the number of arguments are handled for it.
 */
export interface Command<O extends Options = Options> {
  /** The arguments as the help shows them, such as `<config>`, and how many are allowed. */
  arguments: { usage: string; min: number; max: number };
  /** Paragraphs for the help, below the summary. */
  details?: string;
  options: O;
  /**
   * Gives 0, or 1 if it found problems. It may throw a `UsageError` (exit code 2) or any other error (1).
   * The process ends when it returns, whatever a user's module left open, so a watcher must not return.
   */
  run(args: string[], options: Values<O>): 0 | 1 | Promise<0 | 1>;
}

/** Infers the types of `run`'s options from their declaration. */
export function defineCommand<const O extends Options>(command: Command<O>): Command<O> {
  return command;
}

/** The command line itself is wrong. */
export class UsageError extends Error {}

/** Our errors and the system's say all there is to say. Any other comes from a user's code, where the stack helps. */
export function needsNoStack(error: unknown): error is Error {
  return error instanceof ContainerError || (error instanceof Error && 'syscall' in error);
}

/** Results go to stdout. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Errors and warnings go to stderr, so that a result can be piped. */
export function printProblem(text: string, label: 'error' | 'warning' = 'error'): void {
  process.stderr.write(`${paint(label === 'error' ? 'red' : 'yellow', `${label}:`, process.stderr)} ${text}\n`);
}

/** Colours text for a terminal, or where FORCE_COLOR asks for it, but never under NO_COLOR. */
export function paint(
  style: 'red' | 'yellow' | 'green' | 'bold' | 'dim',
  text: string,
  stream: { isTTY?: boolean } = process.stdout,
): string {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR === undefined ? stream.isTTY && TERM !== 'dumb' : !['0', 'false'].includes(FORCE_COLOR);
  return wanted && !NO_COLOR ? styleText(style, text, { validateStream: false }) : text;
}
