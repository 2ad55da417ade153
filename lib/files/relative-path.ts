/** The way from a folder to a file, with slashes on every system. */
import path from 'node:path';

export function relativePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, '/');
}
