/** Writes a file so that a reader sees all of the old content or all of the new, however many write at once. */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

export function writeAtomically(file: string, content: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const temporary = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(temporary, content);
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
