/** Places in a config, and the problems that are reported at them. */
import { didYouMean } from '../../core/internal.js';
import { ConfigError, formatPlace, formatProblem, type ConfigProblem } from '../errors.js';
import { isMap } from '../read/data.js';
import { COST, type MemoryBudget } from '../read/memory.js';
import type { Parsed, Part, Source } from '../read/source.js';
import type { Path } from '../types.js';

/** Each search looks at every candidate, so thousands of problems would take quadratic time. */
const MAX_SUGGESTIONS = 100;

/** Collects all that is wrong with a config and its imports. */
export class Problems {
  readonly #found = new Map<string, ConfigProblem>();
  #cause: unknown;

  add(problem: ConfigProblem, cause?: unknown): void {
    // What YAML aliases repeat is still one mistake.
    this.#found.set(formatProblem(problem), problem);
    this.#cause ??= cause;
  }

  suggest(word: string, candidates: Iterable<string>): string {
    return this.#found.size < MAX_SUGGESTIONS ? didYouMean(word, candidates) : '';
  }

  assertNone(): void {
    if (this.#found.size === 0) return;
    const problems = [...this.#found.values()];
    const files = [...new Set(problems.map(({ file }) => file))];
    problems.sort(
      (a, b) =>
        files.indexOf(a.file) - files.indexOf(b.file) ||
        (a.line ?? 0) - (b.line ?? 0) ||
        (a.column ?? 0) - (b.column ?? 0),
    );
    throw new ConfigError(problems, this.#cause);
  }
}

export interface ConfigFile extends Parsed {
  readonly source: Source;
  /** Relative to the main config's folder. The name of a config object is empty. */
  readonly name: string;
  readonly folder: string;
  readonly problems: Problems;
  readonly budget: MemoryBudget;
}

/**
 * A value and where it is written. Reading through a place never fails on a wrong shape, which the schema has
 * reported already, so that one run also finds the problems next to it.
 */
export class Place {
  constructor(
    readonly file: ConfigFile,
    readonly value: unknown = undefined,
    private readonly parent?: Place,
    private readonly key?: string | number,
  ) {}

  get path(): Path {
    return this.parent ? [...this.parent.path, this.key!] : [];
  }

  get text(): string | undefined {
    return typeof this.value === 'string' && this.value !== '' ? this.value : undefined;
  }

  get isGiven(): boolean {
    return this.value !== undefined;
  }

  at(key: string | number): Place {
    const { value } = this;
    const isHeld = (Array.isArray(value) || isMap(value)) && Object.hasOwn(value, key);
    return new Place(this.file, isHeld ? (value as Record<string, unknown>)[key] : undefined, this, key);
  }

  /** The items of a list. Anything else counts as a list of one, or of none if it is absent. */
  items(): Place[] {
    if (Array.isArray(this.value)) return this.value.map((_, index) => this.at(index));
    return this.value == null ? [] : [this];
  }

  texts(): string[] {
    return this.items().flatMap(({ text }) => text ?? []);
  }

  report(message: string, { part = 'value', cause }: { part?: Part; cause?: unknown } = {}): undefined {
    this.file.budget.spend(COST.problem, this.file.source);
    this.file.problems.add(this.#problem(message.trim(), part), cause);
    return undefined;
  }

  /** `file:line:column` */
  toString(): string {
    return formatPlace(this.#problem('', 'value'));
  }

  #problem(message: string, part: Part): ConfigProblem {
    const { path } = this;
    return this.file.source.problem(message, this.file.offsetOf(path, part), path);
  }
}
