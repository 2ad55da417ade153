import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import type ts from 'typescript';
import { ContainerError } from '../core/index.js';
import { quote } from '../core/internal.js';
import { relativePath } from '../files/relative-path.js';
import { loadCompiler, type Compiler } from './compiler.js';
import { Problems } from './problems.js';
import { compareText } from './text.js';

export interface ProjectOptions {
  /** What the other paths are relative to. */
  readonly cwd: string;
  /** Globs, files or folders. */
  readonly patterns: readonly string[];
  readonly out: string;
  /** A tsconfig file or its folder. */
  readonly project?: string;
}

/** The user's code as the compiler sees it. */
export interface Project {
  readonly ts: Compiler;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  /** The files that the patterns match, by path. */
  readonly sources: readonly ts.SourceFile[];
  readonly cwd: string;
  readonly out: string;
  readonly problems: Problems;
}

/** What outlives one run: parsed files to use again, and the paths that a watcher must follow. */
export class Session {
  readonly parsed = new Map<string, { settings: string; file: ts.SourceFile }>();
  readonly files = new Set<string>();
  readonly folders = new Set<string>();
}

/** "No inputs", since the patterns give them, and "unknown option", since the project's own compiler may be newer. */
const HARMLESS_CONFIG_ERRORS = [18002, 18003, 5023, 5025];

export function compilerFor({ cwd, out, project }: ProjectOptions): Compiler {
  return loadCompiler(
    project === undefined ? path.dirname(path.resolve(cwd, out)) : path.dirname(configFile(cwd, project)),
  );
}

export function openProject(options: ProjectOptions, session: Session): Project {
  const { cwd, project } = options;
  const ts = compilerFor(options);
  const out = path.resolve(cwd, options.out);
  const matched = match(options, out);
  const file =
    project === undefined ? ts.findConfigFile(path.dirname(out), ts.sys.fileExists) : configFile(cwd, project);
  const config =
    file === undefined
      ? undefined
      : configFor(matched, readConfig(ts, file, cwd, session), (other) => readConfig(ts, other, cwd, session));
  const defaults = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 };
  // Without strictNullChecks the compiler forgets that `T | undefined` is optional.
  const compilerOptions = { ...(config?.options ?? defaults), strictNullChecks: true, noEmit: true };
  const names = matched.filter(
    (name) => /\.[cm]?tsx?$/.test(name) || (config?.options.allowJs && /\.[cm]?jsx?$/.test(name)),
  );
  if (names.length === 0) {
    throw new ContainerError(
      'NO_SOURCES',
      `No TypeScript file matches ${options.patterns.map(quote).join(' or ')} in ${cwd}. Give a quoted glob such as "src/**/*.ts".`,
    );
  }
  const program = ts.createProgram({
    rootNames: [...names, ...(config?.fileNames ?? [])],
    options: compilerOptions,
    projectReferences: config?.projectReferences,
    host: createHost(ts, compilerOptions, cwd, out, session),
  });
  const sources = names.flatMap((name) => program.getSourceFile(name) ?? []);
  const problems = new Problems(cwd);
  for (const source of sources) {
    // The first error is the cause; the rest are mostly its echoes.
    const [error] = program.getSyntacticDiagnostics(source);
    if (error)
      problems.addAt('INVALID_SOURCE', ts.flattenDiagnosticMessageText(error.messageText, ' '), source, error.start);
  }
  return { ts, program, checker: program.getTypeChecker(), sources, cwd, out, problems };
}

/** A backslash parts folders on every system. Only in a pattern that also has slashes may it escape a bracket. */
function withSeparators(pattern: string): string {
  return pattern.replace(pattern.includes('/') && path.sep === '/' ? /\\(?![()[\]{}])/g : /\\/g, '/');
}

function match({ cwd, patterns: written }: ProjectOptions, out: string): string[] {
  const patterns = written.map(withSeparators);
  // A shell may have expanded the glob already, and a real path such as app/[id]/page.ts is no pattern.
  const isFile = (pattern: string): boolean =>
    fs.existsSync(path.resolve(cwd, pattern)) && fs.statSync(path.resolve(cwd, pattern)).isFile();
  const globs = patterns.filter((pattern) => !isFile(pattern));
  const found = globs.some((glob) => !glob.startsWith('!'))
    ? globSync(globs, { cwd, absolute: true, ignore: ['**/node_modules/**'] })
    : [];
  const files = new Set([...patterns.filter(isFile), ...found].map((file) => path.resolve(cwd, file)));
  files.delete(out);
  return [...files].sort(compareText);
}

function configFile(cwd: string, project: string): string {
  const given = path.resolve(cwd, project);
  const file = fs.existsSync(given) && fs.statSync(given).isDirectory() ? path.join(given, 'tsconfig.json') : given;
  if (fs.existsSync(file)) return file;
  throw new ContainerError(
    'INVALID_PROJECT',
    `There is no ${relativePath(cwd, file)}. Give --project a tsconfig file or its folder.`,
  );
}

function readConfig(ts: Compiler, file: string, cwd: string, session: Session): ts.ParsedCommandLine {
  const refuse = (errors: readonly ts.Diagnostic[]): never => {
    const text = ts.formatDiagnostics(errors, {
      getCurrentDirectory: () => cwd,
      getCanonicalFileName: (name) => name,
      getNewLine: () => '\n  ',
    });
    throw new ContainerError('INVALID_PROJECT', `Cannot use ${relativePath(cwd, file)}:\n  ${text.trim()}`);
  };
  const config = ts.getParsedCommandLineOfConfigFile(file, undefined, {
    ...ts.sys,
    readFile(name) {
      session.files.add(name);
      return ts.sys.readFile(name);
    },
    onUnRecoverableConfigFileDiagnostic: (error) => refuse([error]),
  })!;
  const errors = ts
    .getConfigFileParsingDiagnostics(config)
    .filter(({ code }) => !HARMLESS_CONFIG_ERRORS.includes(code));
  if (errors.length > 0) refuse(errors);
  for (const folder of Object.keys(config.wildcardDirectories ?? {})) session.folders.add(folder);
  return config;
}

/** A tsconfig that only lists references, as Vite's does, stands for the one that has the sources. */
function configFor(
  sources: string[],
  config: ts.ParsedCommandLine,
  read: (file: string) => ts.ParsedCommandLine,
): ts.ParsedCommandLine {
  if (config.fileNames.length > 0) return config;
  const wanted = new Set(sources);
  const referenced = (config.projectReferences ?? []).map((reference) => read(configFile('', reference.path)));
  return referenced.find(({ fileNames }) => fileNames.some((name) => wanted.has(path.resolve(name)))) ?? config;
}

function createHost(
  ts: Compiler,
  options: ts.CompilerOptions,
  cwd: string,
  out: string,
  session: Session,
): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const libraries = host.getDefaultLibLocation!();
  const projectSettings = JSON.stringify(options);
  host.getCurrentDirectory = () => cwd;
  host.getSourceFile = (name, how) => {
    // The new output must not depend on the old.
    const isOutput = path.resolve(name) === out;
    const text = isOutput ? 'export {};' : host.readFile(name);
    if (text === undefined) return undefined;
    const isLibrary = name.startsWith(libraries);
    const isPackage = isLibrary || name.includes('/node_modules/');
    if (!isPackage && !isOutput) session.files.add(name);
    const parsing = typeof how === 'object' ? { ...how } : { languageVersion: how };
    // Only the project's own comments hold tags, and those of declaration files are most of their text.
    if (isPackage) parsing.jsDocParsingMode = ts.JSDocParsingMode?.ParseForTypeErrors;
    const settings = `${parsing.languageVersion} ${isLibrary ? '' : `${parsing.impliedNodeFormat} ${projectSettings}`}`;
    const known = session.parsed.get(name);
    if (known?.settings === settings && known.file.text === text) return known.file;
    const file = ts.createSourceFile(name, text, parsing);
    session.parsed.set(name, { settings, file });
    return file;
  };
  return host;
}

/** Whether a declaration is the project's own, rather than a package's or the standard library's. */
export function isOwn({ program }: Project, node: ts.Node): boolean {
  const file = node.getSourceFile();
  return (
    !program.isSourceFileDefaultLibrary(file) &&
    !program.isSourceFileFromExternalLibrary(file) &&
    !file.fileName.includes('/node_modules/')
  );
}
