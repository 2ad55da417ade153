/** Opens the user's code with the compiler. */
import path from 'node:path';
import type ts from 'typescript';
import { relativePath } from '../files/relative-path.js';
import { loadToolchain, type Compiler, type Toolchain } from './compiler.js';
import { createHost } from './host.js';
import { absolute, isDeclarationFile, isInstalled } from './paths.js';
import { matchPatterns } from './patterns.js';
import { Problems } from './problems.js';
import { Resolver } from './resolver.js';
import { Session } from './session.js';
import { chooseSources } from './sources.js';
import { configFile, Configs } from './tsconfig.js';
import { Workspace } from './workspace.js';

export { Session };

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
  /** Whether the project's own compiler, which must parse the output, is TypeScript 4 or older. */
  readonly hasOldCompiler: boolean;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly workspace: Workspace;
  readonly resolver: Resolver;
  /** The files that the patterns match, by path. */
  readonly sources: readonly ts.SourceFile[];
  readonly cwd: string;
  readonly out: string;
  readonly problems: Problems;
}

export function toolchainFor({ cwd, out, project }: ProjectOptions): Toolchain {
  return loadToolchain(path.dirname(project === undefined ? absolute(cwd, out) : configFile(cwd, project)));
}

export function openProject(given: ProjectOptions, session: Session): Project {
  const { cwd } = given;
  const toolchain = toolchainFor(given);
  const { ts } = toolchain;
  const out = absolute(cwd, given.out);
  const problems = new Problems(cwd);

  const matches = matchPatterns(given.patterns, cwd);
  const matched = [...matches.values()].flat();
  const configs = new Configs(toolchain, cwd, session);
  const file =
    given.project === undefined
      ? ts.findConfigFile(path.dirname(out), ts.sys.fileExists)
      : configFile(cwd, given.project);
  const workspace = new Workspace(configs, configs.main(file, matched), out, matched);
  const names = chooseSources(matches, workspace, problems, cwd);

  const resolver = new Resolver(toolchain, workspace);
  // Without strictNullChecks the compiler forgets that `T | undefined` is optional.
  const options = { ...workspace.main.options, strictNullChecks: true, noEmit: true };
  // It gets no project references, since it would swap their sources for built files.
  const program = ts.createProgram({
    rootNames: [...names, ...workspace.main.files, ...filesOfSiblings(names, workspace, resolver)],
    options,
    host: createHost({ toolchain, options, resolver, cwd, out, session }),
  });
  const project: Project = {
    ts,
    hasOldCompiler: toolchain.older !== undefined,
    program,
    checker: program.getTypeChecker(),
    workspace,
    resolver,
    sources: names.flatMap((name) => program.getSourceFile(name) ?? []),
    cwd,
    out,
    problems,
  };
  checkSyntax(project);
  warnOfBuiltCopies(project);
  return project;
}

/** Whether a declaration is the project's own, rather than a package's or the standard library's. */
export function isOwn({ program, workspace }: Project, node: ts.Node): boolean {
  const file = node.getSourceFile();
  if (program.isSourceFileDefaultLibrary(file) || isInstalled(file.fileName)) return false;
  if (!program.isSourceFileFromExternalLibrary(file)) return true;
  return !file.isDeclarationFile && workspace.isInMatchedSibling(file.fileName);
}

/** What no import may lead to: the entry points by which the output can reach a sibling, and its global types. */
function filesOfSiblings(sources: readonly string[], workspace: Workspace, resolver: Resolver): string[] {
  const entries = [...workspace.matched].flatMap((sibling) => resolver.entriesOf(sibling));
  const configs = new Set(sources.map((file) => workspace.configOf(file) ?? workspace.main));
  configs.delete(workspace.main);
  return [
    ...entries.map(({ module }) => module.resolvedFileName).filter((file) => !isDeclarationFile(file)),
    ...[...configs].flatMap(({ files }) => [...files].filter((file) => workspace.isWrittenByHand(file))),
  ];
}

function checkSyntax({ ts, program, sources, problems }: Project): void {
  for (const source of sources) {
    // The first error is the cause; the rest are mostly its echoes.
    const [error] = program.getSyntacticDiagnostics(source);
    if (!error) continue;
    problems.addAt('INVALID_SOURCE', ts.flattenDiagnosticMessageText(error.messageText, ' '), source, error.start);
  }
}

/** A built file whose source is not found declares the matched classes and interfaces a second time. */
function warnOfBuiltCopies({ workspace, resolver, problems, cwd }: Project): void {
  for (const { specifier, module, sibling } of resolver.crossings) {
    const file = module.resolvedFileName;
    if (!workspace.matched.has(sibling) || !isDeclarationFile(file) || workspace.isWrittenByHand(file)) continue;
    problems.warn(
      'SOURCE_NOT_FOUND',
      `"${specifier}" leads to ${relativePath(cwd, file)}, whose source is not known, so its types do not count as ` +
        `the matched ones.\n  Name it after its source, or map "${specifier}" to that in the tsconfig's "paths".`,
    );
  }
}
