/** Decides which of the matched files are read for classes, and warns of those that cannot be. */
import fs from 'node:fs';
import { ContainerError } from '../core/index.js';
import { listSome, quote } from '../core/internal.js';
import { relativePath } from '../files/relative-path.js';
import { absolute, isDeclarationFile, isFile, stemOf } from './paths.js';
import type { Problems } from './problems.js';
import { compareText, MOST_NAMED } from './text.js';
import type { Workspace } from './workspace.js';

const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);
const isScript = (file: string): boolean => /\.[cm]?jsx?$/.test(file);

/** @param matches The files of each pattern. */
export function chooseSources(
  matches: ReadonlyMap<string, readonly string[]>,
  workspace: Workspace,
  problems: Problems,
  cwd: string,
): string[] {
  const files = withoutBuilt([...new Set([...matches.values()].flat())], workspace);
  const sources = files.filter((file) => isTypeScript(file) || (isScript(file) && workspace.main.options.allowJs));
  const scripts = workspace.main.options.allowJs ? [] : files.filter(isScriptWithClass);
  const allowJs = 'set "allowJs": true in the tsconfig';

  if (sources.length === 0) {
    const patterns = [...matches.keys()].map(quote).join(' or ') || 'the patterns';
    const advice = scripts.length > 0 ? `For JavaScript, ${allowJs}.` : 'Give a quoted glob such as "src/**/*.ts".';
    throw new ContainerError('NO_SOURCES', `No TypeScript file matches ${patterns} in ${cwd}. ${advice}`);
  }
  for (const [pattern, found] of matches) {
    // A file that a shell put there, and that a later pattern excludes, is meant to give nothing.
    if (found.length > 0 || isFile(absolute(cwd, pattern))) continue;
    problems.warn('UNUSED_PATTERN', `No file matches ${quote(pattern)}.`);
  }
  if (scripts.length > 0) {
    const names = listSome(scripts, MOST_NAMED, (file) => relativePath(cwd, file));
    problems.warn('CLASS_LEFT_OUT', `The classes of ${names} are not read. To wire them, ${allowJs}.`);
  }
  return sources.filter((file) => file !== workspace.out).sort(compareText);
}

/** A built file stands for its source, unless the patterns pick among the sources of its package themselves. */
function withoutBuilt(files: readonly string[], workspace: Workspace): string[] {
  const sources = files.filter((file) => isTypeScript(file) && !isDeclarationFile(file));
  const picked = new Set(sources.map((file) => workspace.packageOf(file)));
  const kept = files.flatMap((file) => {
    const source = workspace.sourceOf(file);
    if (source === undefined) return file;
    return picked.has(workspace.packageOf(file)) ? [] : source;
  });
  return [...new Set(kept)];
}

function isScriptWithClass(file: string): boolean {
  if (!isScript(file) || isFile(`${stemOf(file)}.ts`)) return false;
  return /^export\s+(default\s+)?class\b/m.test(fs.readFileSync(file, 'utf8'));
}
