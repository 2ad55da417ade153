/** What outlives one run: parsed files to use again, and the paths that a watcher must follow. */
import type ts from 'typescript';

export class Session {
  readonly parsed = new Map<string, { settings: string; file: ts.SourceFile }>();
  readonly files = new Set<string>();
  readonly folders = new Set<string>();
}
