/** Saves what a command generates, and leaves alone a file that people wrote. */
import fs from 'node:fs';
import { ContainerError } from '../core/index.js';
import { writeAtomically } from './write-atomically.js';

export type Status = 'current' | 'written' | 'stale' | 'missing';

export interface GeneratedFile {
  readonly file: string;
  /** The path as the user should see it. */
  readonly shown: string;
  /** The command that writes it, and the line by which its output is known. */
  readonly command: string;
  readonly mark: RegExp;
}

/** The text of an earlier output, if there is one. It refuses anything else that is at the path. */
export function readGenerated({ file, shown, command, mark }: GeneratedFile): string | undefined {
  const stat = fs.statSync(file, { throwIfNoEntry: false });
  if (stat === undefined) return undefined;
  if (!stat.isFile())
    throw new ContainerError(
      'OUTPUT_NOT_GENERATED',
      `${shown} is ${stat.isDirectory() ? 'a folder' : 'not an ordinary file'}. Give --out the path of a file.`,
    );
  const old = fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  if (old.trim() === '' || mark.test(old)) return old;
  throw new ContainerError(
    'OUTPUT_NOT_GENERATED',
    `${shown} was not written by slotbox ${command}, so it is left alone. Give --out another path, or delete the file.`,
  );
}

/** Brings a command's output up to date, or with `check` only says whether it is. */
export function saveGenerated(output: GeneratedFile, code: string, check = false): Status {
  const old = readGenerated(output);
  // Git on Windows checks the file out with CRLF, which makes it neither stale nor in need of other line endings.
  const wanted = old?.includes('\r\n') ? code.replace(/\r?\n/g, '\r\n') : code;
  if (old?.replaceAll('\r\n', '\n') === code.replaceAll('\r\n', '\n')) return 'current';
  if (check) return old === undefined ? 'missing' : 'stale';
  writeAtomically(output.file, wanted);
  return 'written';
}
