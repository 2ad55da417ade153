/** Finds the files that the command's patterns match. */
import path from 'node:path';
import { escapePath, globSync } from 'tinyglobby';
import { relativePath } from '../files/relative-path.js';
import { absolute, isFile, isInstalled, realPath } from './paths.js';

/** The files of each pattern that adds some, by the pattern as it was written. */
export function matchPatterns(written: readonly string[], cwd: string): Map<string, string[]> {
  const patterns = written.map(withSeparators);
  const matches = new Map<string, string[]>();
  patterns.forEach((pattern, position) => {
    if (isExclusion(pattern)) return;
    const file = absolute(cwd, pattern);
    // A shell may have expanded the glob already, and a real path such as app/[id]/page.ts is no pattern.
    // A file that is named after an exclusion is an exception to it.
    const found = isFile(file)
      ? unlessExcluded(file, exclusionsIn(patterns.slice(position)), cwd)
      : glob(pattern, ['**/node_modules/**', ...exclusionsIn(patterns)], cwd);
    matches.set(
      written[position],
      found.map((each) => (isInstalled(each) ? realPath(each) : each)),
    );
  });
  return matches;
}

/** A backslash parts folders on every system. Only in a pattern that also has slashes may it escape a bracket. */
function withSeparators(pattern: string): string {
  return pattern.replace(pattern.includes('/') && path.sep === '/' ? /\\(?![()[\]{}])/g : /\\/g, '/');
}

/** `!(a|b)` is a glob of its own. */
function isExclusion(pattern: string): boolean {
  return /^!(?!\()/.test(pattern);
}

function exclusionsIn(patterns: readonly string[]): string[] {
  return patterns.filter(isExclusion).map((pattern) => pattern.slice(1));
}

function unlessExcluded(file: string, exclusions: readonly string[], cwd: string): string[] {
  return exclusions.length === 0 ? [file] : glob(escapePath(relativePath(cwd, file)), exclusions, cwd);
}

function glob(pattern: string, exclusions: readonly string[], cwd: string): string[] {
  // A leading ** does not match "..", so it is repeated for the folder that the pattern climbs to.
  const [climb] = /^(\.\.(\/|$))*/.exec(relativePath(cwd, path.resolve(cwd, pattern)))!;
  const anywhere = exclusions.filter((exclusion) => exclusion.startsWith('**/'));
  const ignore = [...exclusions, ...anywhere.map((exclusion) => path.posix.join(climb, exclusion))];
  return globSync(pattern, { cwd, absolute: true, ignore }).map((file) => absolute(file));
}
