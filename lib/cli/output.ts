import type { Status } from '../files/generated-file.js';
import { print, printProblem } from './command.js';

/** Says what became of a generated file that holds `contents`, and gives the exit code. */
export function reportOutput(out: string, status: Status, contents: string): 0 | 1 {
  if (status === 'stale' || status === 'missing') {
    printProblem(
      `${out} ${status === 'stale' ? 'is out of date' : 'does not exist'}. Run the same command without --check.`,
    );
    return 1;
  }
  print(`${status === 'written' ? `Wrote ${out}` : `${out} is up to date`}: ${contents}.`);
  return 0;
}
