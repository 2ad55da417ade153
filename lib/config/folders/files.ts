/** Lists the files that the folder loaders take. */
import path from 'node:path';
import { ContainerError } from '../../core/index.js';
import { warnOnce } from '../../core/internal.js';
import { relativePath } from '../../files/relative-path.js';
import { lazily } from '../lazy.js';
import { isTypeScript, requiresTypeScript } from '../load-module.js';
import { namesIn, nearFile, pathArgument, shownPath, statOf } from '../paths.js';

/** What is in a folder, in name order. */
export function entriesOf(folder: string): string[] {
  if (statOf(folder)?.isDirectory()) return namesIn(folder).map((name) => path.join(folder, name));
  throw new ContainerError(
    'FOLDER_NOT_FOUND',
    `${shownPath(folder)} is not a folder. ${nearFile(folder) || 'A relative path starts at the working directory.'}`,
  );
}

/** What a glob matches, what is in a folder, or one file. */
export function entriesAt(where: string | URL): string[] {
  const full = pathArgument(where, 'The folder or glob');
  const found = statOf(full);
  if (found?.isFile()) return [full];
  if (found || !/[*?[{(]/.test(String(where))) return entriesOf(full);
  // The real folders at the start are no pattern, though their names may have brackets.
  let cwd = path.dirname(full);
  while (!statOf(cwd)) cwd = path.dirname(cwd);
  const options = { cwd, onlyFiles: false, expandDirectories: false, ignore: ['**/node_modules/**', '**/_*/**'] };
  const matches = lazily.glob().globSync(relativePath(cwd, full), options);
  return matches.map((match) => path.resolve(cwd, match)).sort();
}

function isHidden(file: string): boolean {
  return /^[._]|^node_modules$/.test(path.basename(file));
}

export function stemOf(file: string): string {
  return path.parse(file).name;
}

/** Those of `files` that are code to load. Where TypeScript has its compiled file beside it, only one of the two is. */
export function codeAmong(files: string[]): string[] {
  const code = files.filter(
    (file) =>
      /\.[cm]?[jt]s$/i.test(file) && !/\.(d|spec|test)\.\w+$/i.test(file) && !isHidden(file) && statOf(file)?.isFile(),
  );
  const all = new Set(code);
  const twinOf = (file: string): string => file.replace(/[jt](?=s$)/, (letter) => (letter === 'j' ? 't' : 'j'));
  return code.filter(
    (file) => twinOf(file) === file || !all.has(twinOf(file)) || isTypeScript(file) === requiresTypeScript(file),
  );
}

/** Says that a file or folder was passed over, as that is easily a mistake. */
export function warnSkipped(entry: string, why: string, code: string, advice: string): void {
  const message = `slotbox skipped ${shownPath(entry)}, ${why}.`;
  warnOnce(process, code, message, `${advice} Start the name with _ if it is meant to be skipped.`);
}

/** The code file with this name, less its extension, if `entry` is a folder that has one. */
export function fileIn(entry: string, stem: string): string | undefined {
  return isHidden(entry) || !statOf(entry)?.isDirectory()
    ? undefined
    : codeAmong(entriesOf(entry)).find((file) => stemOf(file) === stem);
}
