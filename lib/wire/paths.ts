/** Questions about paths. Every path here is absolute and has slashes, as the compiler's do. */
import fs from 'node:fs';
import path from 'node:path';

export function absolute(...parts: string[]): string {
  return path.resolve(...parts).replaceAll(path.sep, '/');
}

export function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

export function isInside(folder: string, file: string): boolean {
  return file.startsWith(`${folder}/`);
}

export function isInstalled(file: string): boolean {
  return file.includes('/node_modules/');
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

/** The path without its ending, be that `.js`, `.mts` or `.d.ts`. */
export function stemOf(file: string): string {
  return file.replace(/(\.d(?=\.[cm]?ts$))?\.[cm]?[jt]sx?$/, '');
}

/** The folders that hold a file, nearest first. */
export function foldersAbove(file: string): string[] {
  const folder = path.dirname(file);
  return folder === file ? [] : [folder, ...foldersAbove(folder)];
}

/** The path with its links followed, as far as it exists. */
export function realPath(file: string): string {
  const existing = [file, ...foldersAbove(file)].find((each) => fs.existsSync(each));
  return existing === undefined ? file : absolute(fs.realpathSync(existing), path.relative(existing, file));
}
