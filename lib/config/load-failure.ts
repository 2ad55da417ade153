/** Explains why a module did not load. */
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { reasonOf } from './errors.js';
import { lazily } from './lazy.js';
import { isTypeScript } from './load-module.js';
import { shownPath, statOf } from './paths.js';
import { Source } from './read/source.js';

/** Why `file` did not load, in one line, with the place of a syntax error. */
export function loadFailure(error: unknown, file: string | undefined): string {
  const { name, stack, diagnosticText } = Object(error) as Partial<Error> & { diagnosticText?: unknown };
  // The first line of ts-node's message is only a heading.
  if (typeof diagnosticText === 'string') return reasonOf(diagnosticText);
  const place = name === 'SyntaxError' ? (placeInStack(String(stack)) ?? placeInText(file)) : undefined;
  return place ? `${reasonOf(error)} (${place})` : reasonOf(error);
}

/** Node puts it above the stack, also for a file that the named one loads, but not for every ES module. */
function placeInStack(stack: string): string | undefined {
  const [, where, line] = /^(.+):(\d+)\n/.exec(stack) ?? [];
  const file = where?.startsWith('file:') ? fileURLToPath(where) : where;
  return file && statOf(file) ? `${shownPath(file)}:${line}` : undefined;
}

function placeInText(file: string | undefined): string | undefined {
  if (file === undefined || isTypeScript(file) || file.endsWith('.json')) return undefined;
  const source = new Source(file, fs.readFileSync(file, 'utf8'));
  const { line } = source.problem('', lazily.scriptPositions().offsetOfError(source, undefined));
  return line === undefined ? undefined : `${shownPath(file)}:${line}`;
}
