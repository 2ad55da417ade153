import path from 'node:path';
import ts from 'typescript';
import { root } from './project.js';

/** What a careful user of the package compiles with. */
const USER_OPTIONS = {
  target: 'es2022',
  lib: ['es2023', 'esnext.disposable'],
  module: 'nodenext',
  types: ['node'],
  typeRoots: [path.join(root, 'node_modules', '@types')],
  rewriteRelativeImportExtensions: true,
  skipLibCheck: true,
};

/** The usual options with `extra`, given as in a tsconfig.json, on top. They are always strict. */
export function compilerOptions(extra: object = {}): ts.CompilerOptions {
  return ts.convertCompilerOptionsFromJson({ ...USER_OPTIONS, ...extra, strict: true }, root).options;
}

// Parsing the standard library and @types/node is most of the cost of a small program.
const declarations = new Map<string, ts.SourceFile | undefined>();

/** What `tsc --strict` reports for `files`, one entry an error. */
export function typeErrors(files: string[], options = compilerOptions()): string[] {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!/\/node_modules\/.*\.d\.[cm]?ts$/.test(name)) return getSourceFile(name, ...rest);
    if (!declarations.has(name)) declarations.set(name, getSourceFile(name, ...rest));
    return declarations.get(name);
  };
  const program = ts.createProgram(files, { ...options, noEmit: true }, host);
  return ts.getPreEmitDiagnostics(program).map((diagnostic) => ts.formatDiagnostic(diagnostic, host).trim());
}
