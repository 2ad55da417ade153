/** Collects everything that is wrong or doubtful, so that one run reports it all. */
import type ts from 'typescript';
import { relativePath } from '../files/relative-path.js';
import { compareText } from './text.js';

export type ProblemCode =
  | 'AMBIGUOUS_DEPENDENCY'
  | 'CIRCULAR_DEPENDENCY'
  | 'CONFLICTING_NEED'
  | 'INVALID_BINDING'
  | 'INVALID_ROOT'
  | 'INVALID_SOURCE'
  | 'INVALID_TAG'
  | 'SCOPE_REQUIRED'
  | 'UNRESOLVED_TYPE'
  | 'UNSUPPORTED_PARAMETER';

export type WarningCode = 'CLASS_LEFT_OUT' | 'SOURCE_NOT_FOUND' | 'UNUSED_BINDING' | 'UNUSED_PATTERN';

export interface Problem<Code = ProblemCode> {
  readonly code: Code;
  readonly message: string;
  /** `file:line:column`. A mistake in an option has none. */
  readonly place?: string;
}

/** A doubt that does not keep the output from being written. */
export type Warning = Problem<WarningCode>;

export class Problems {
  readonly #found = new Map<string, Problem & { file: string; position: number }>();
  readonly #warnings = new Map<string, Warning>();
  readonly #nodes = new Set<ts.Node | undefined>();

  constructor(private readonly cwd: string) {}

  add(code: ProblemCode, message: string, node?: ts.Node): void {
    this.#nodes.add(node);
    this.addAt(code, message, node?.getSourceFile(), node?.getStart());
  }

  addAt(code: ProblemCode, message: string, file?: ts.SourceFile, position = 0): void {
    const place = file && this.#place(file, position);
    this.#found.set(`${place} ${message}`, { code, message, place, file: file?.fileName ?? '', position });
  }

  warn(code: WarningCode, message: string, node?: ts.Node): void {
    const place = node && this.placeOf(node);
    this.#warnings.set(`${place} ${message}`, { code, message, place });
  }

  warnings(): Warning[] {
    return [...this.#warnings.values()];
  }

  /** Whether a problem has been reported at the node. */
  isAt(node: ts.Node): boolean {
    return this.#nodes.has(node);
  }

  placeOf(node: ts.Node): string {
    return this.#place(node.getSourceFile(), node.getStart());
  }

  list(): Problem[] {
    const sorted = [...this.#found.values()].sort((a, b) => compareText(a.file, b.file) || a.position - b.position);
    return sorted.map(({ code, message, place }) => ({ code, message, place }));
  }

  #place(file: ts.SourceFile, position: number): string {
    const { line, character } = file.getLineAndCharacterOfPosition(position);
    return `${relativePath(this.cwd, file.fileName)}:${line + 1}:${character + 1}`;
  }
}
