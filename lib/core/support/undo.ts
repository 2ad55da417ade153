/** Changes that can be taken back. */

/** Takes back one change. */
export type Undo = () => void;

/** Takes back the changes of `log`, newest first, and empties it. */
export function undoAll(log: Undo[]): void {
  for (const undo of log.splice(0).reverse()) undo();
}

/**
 * Runs `work`, and takes back what it has logged if it throws.
 *
 * @param outer Gains the log if it succeeds.
 */
export function allOrNothing(outer: Undo[] | undefined, work: (log: Undo[]) => void): void {
  const log: Undo[] = [];
  // What others add to `outer` meanwhile follows from this work, and so is undone before it.
  const position = outer?.length ?? 0;
  try {
    work(log);
  } catch (error) {
    undoAll(log);
    throw error;
  }
  outer?.splice(position, 0, () => undoAll(log));
}
