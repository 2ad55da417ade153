/** The text of a config, and what a parser makes of it. */
import { ConfigError, type ConfigProblem } from '../errors.js';
import { shownPath } from '../paths.js';
import type { Path } from '../types.js';

/** Whether a problem is with a map's key or with the value under it. */
export type Part = 'key' | 'value';

export interface Parsed {
  data: unknown;
  /** Where in the text the value at `path` starts, or the nearest thing around it. */
  offsetOf(path: Path, part: Part): number | undefined;
}

/** The text of a config, which turns offsets into lines and columns. A config object has neither file nor text. */
export class Source {
  #lineStarts: number[] | undefined;

  constructor(
    readonly file?: string,
    readonly text = '',
  ) {}

  problem(message: string, offset?: number, path: Path = []): ConfigProblem {
    return {
      ...(this.file === undefined ? {} : { file: shownPath(this.file) }),
      ...(offset === undefined ? {} : this.#position(offset)),
      path,
      message,
    };
  }

  error(message: string, offset?: number, path?: Path): ConfigError {
    return new ConfigError([this.problem(message, offset, path)]);
  }

  #position(offset: number): { line: number; column: number } {
    const starts = (this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)]);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }
}
