/** Paths as callers, configs and messages write them. */
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeValue, didYouMean, invalidArgument } from '../core/internal.js';

export function withSlashes(written: string): string {
  return written.replaceAll('\\', '/');
}

/** A path or file URL that a caller passed, made absolute. */
export function pathArgument(given: unknown, what: string): string {
  if (given instanceof URL || (typeof given === 'string' && given.startsWith('file:')))
    return path.resolve(fileURLToPath(given));
  if (typeof given === 'string' && given !== '') return path.resolve(withSlashes(given));
  throw invalidArgument(
    `${what} must be a path or a file URL, not ${given === '' ? 'an empty string' : describeValue(given)}.`,
  );
}

/**
 * Where a path leads that is written in the folder `from`. Both `from` and the result are relative to the main
 * config's folder, which is how the cache keeps them, unless the config itself spells out an absolute path.
 */
export function follow(from: string, written: string): string {
  const target = withSlashes(written);
  return path.isAbsolute(target) ? target : path.posix.join(from, target);
}

/** Whether an import names a file, and not a package. */
export function isPath(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier) || path.isAbsolute(specifier);
}

/** A path in the form that an import needs, so that it is not taken for a package. */
export function asSpecifier(file: string): string {
  return isPath(file) ? file : `./${file}`;
}

/** A file as messages show it. */
export function shownPath(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return relative === '' || relative.startsWith('..') ? file : relative;
}

export function extensionOf(file: string): string {
  return path.extname(file).toLowerCase();
}

/** What is at a path, or `undefined` if there is nothing that can be reached. */
export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function namesIn(folder: string): string[] {
  return statOf(folder)?.isDirectory() ? fs.readdirSync(folder).sort() : [];
}

/** A near match for a missing file, among its neighbours. */
export function nearFile(file: string): string {
  return didYouMean(path.basename(file), namesIn(path.dirname(file)));
}

/** The nearest folder with a package.json, from `folder` upward. */
export function packageFolder(folder: string): string | undefined {
  if (statOf(path.join(folder, 'package.json'))) return folder;
  return path.dirname(folder) === folder ? undefined : packageFolder(path.dirname(folder));
}

/** Whether a file runs as an ES module, by its extension or else by its package. */
export function runsAsModule(file: string): boolean {
  const kind = /\.([cm])[jt]s$/i.exec(file)?.[1].toLowerCase();
  const folder = kind ? undefined : packageFolder(path.dirname(file));
  return (
    kind === 'm' ||
    (folder !== undefined && /"type"\s*:\s*"module"/.test(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')))
  );
}
