/** Writes the relative paths of the output's imports, with the ending that suits the project. */
import path from 'node:path';
import type ts from 'typescript';
import { relativePath } from '../files/relative-path.js';
import type { Project } from './project.js';
import { followsNode } from './resolver.js';

type Ending = 'none' | 'js' | 'ts';

/** The modules that a file imports or exports from. */
export function specifiersIn({ ts }: Project, file: ts.SourceFile): ts.StringLiteral[] {
  return file.statements.flatMap((statement) => {
    const isRequire =
      ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference);
    const specifier =
      ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)
        ? statement.moduleSpecifier
        : isRequire
          ? (statement.moduleReference as ts.ExternalModuleReference).expression
          : undefined;
    return specifier && ts.isStringLiteral(specifier) ? [specifier] : [];
  });
}

/**
 * Gives the function that says how the output imports a file. The paths are relative, since tsc leaves
 * aliases as they are and Node then fails on them.
 */
export function importPaths(project: Project): (file: string) => string {
  const ending = endingOf(project);
  const keepsJsx = project.program.getCompilerOptions().jsx === project.ts.JsxEmit.Preserve;
  return (file) => {
    const [, stem, declared, format, language, x] = /^(.*?)(\.d)?\.([cm]?)([jt])s(x?)$/s.exec(
      relativePath(path.dirname(project.out), file),
    )!;
    const extension =
      ending === 'ts' && !declared
        ? `.${format}${language}s${x}`
        : ending === 'none' && !format
          ? ''
          : `.${format}js${keepsJsx ? x : ''}`;
    return `${stem.startsWith('../') ? '' : './'}${stem}${extension}`;
  };
}

/** The ending that the sources use most, as it must suit whatever runs them; else what the settings call for. */
function endingOf(project: Project): Ending {
  const { ts, program, sources, out } = project;
  const options = program.getCompilerOptions();
  const nodeNext = { module: ts.ModuleKind.NodeNext, moduleResolution: ts.ModuleResolutionKind.NodeNext };
  const isModule = ts.getImpliedNodeFormatForFile(out as ts.Path, undefined, ts.sys, nodeNext) === ts.ModuleKind.ESNext;
  const counts = { none: 0, js: 0, ts: 0 };
  for (const { text } of sources.flatMap((file) => specifiersIn(project, file))) {
    // Other endings, such as .mjs and .json, leave no choice and so show no habit.
    const extension = /\.([jt]s)x?$|\.([cm][jt]s|json|css)$/.exec(text);
    if (text.startsWith('.') && !extension?.[2]) counts[(extension?.[1] ?? 'none') as Ending]++;
  }
  const allowed: Ending[] = isModule ? (followsNode(ts, options) ? ['js'] : ['js', 'none']) : ['none', 'js'];
  if (options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions) allowed.unshift('ts');
  return allowed.reduce((best, ending) => (counts[ending] > counts[best] ? ending : best));
}
