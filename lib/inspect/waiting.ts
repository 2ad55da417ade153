/** A check must end with an answer, even if a user's promise never settles. */
import { ContainerError } from '../core/index.js';
import { describeValue } from '../core/internal.js';

export const DEFAULT_TIMEOUT = 30_000;

/** Whether disposal gave up on work in flight, and not on a disposer, whose error has its key. */
function isWorkInFlight(error: unknown): boolean {
  return error instanceof ContainerError && error.code === 'DISPOSE_TIMEOUT' && error.id === undefined;
}

/**
 * What goes wrong in a `disposal` that has a timeout.
 * It waits for builds in flight, so if one is among the problems `found`, giving up on it is no news.
 */
export async function disposalProblems(
  disposal: Promise<void>,
  found: readonly ContainerError[],
): Promise<ContainerError[]> {
  try {
    await disposal;
    return [];
  } catch (cause) {
    const { message, errors = [] } = cause as Partial<AggregateError>;
    const hasStuckBuild = found.some(({ code }) => code === 'BUILD_TIMEOUT');
    if (hasStuckBuild && errors.length > 0 && errors.every(isWorkInFlight)) return [];
    const lines = [
      message,
      ...errors.map((error: unknown) => (error instanceof Error ? error.message : describeValue(error))),
    ];
    return [new ContainerError('DISPOSAL_FAILED', lines.join('\n  '), { cause })];
  }
}
