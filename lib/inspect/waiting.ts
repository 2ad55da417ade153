/** A check must end with an answer, even if a user's promise never settles. */
import { ContainerError } from '../core/index.js';
import { describeValue } from '../core/internal.js';

export const DEFAULT_TIMEOUT = 30_000;

/** Whether `promise` is fulfilled in time. Its rejection passes through. The timer ends early once `givenUp` settles. */
export async function settlesWithin(
  promise: Promise<unknown>,
  timeout: number,
  givenUp: Promise<unknown> = promise,
): Promise<boolean> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, timeout, false);
  });
  try {
    return await Promise.race([promise.then(() => true), givenUp.then(() => false), late]);
  } finally {
    clearTimeout(timer);
  }
}

/** What goes wrong in `disposal`. It waits for builds in flight, so if one is among the problems `found`, a delay is no news. */
export async function disposalProblems(
  disposal: Promise<void>,
  timeout: number,
  found: readonly ContainerError[],
): Promise<ContainerError[]> {
  try {
    if ((await settlesWithin(disposal, timeout)) || found.some(({ code }) => code === 'BUILD_TIMEOUT')) return [];
    return [
      new ContainerError(
        'DISPOSAL_FAILED',
        `Disposal has not finished after ${timeout} ms. Look at what the disposers await.`,
      ),
    ];
  } catch (cause) {
    const { message, errors = [] } = cause as Partial<AggregateError>;
    const lines = [
      message,
      ...errors.map((error: unknown) => (error instanceof Error ? error.message : describeValue(error))),
    ];
    return [new ContainerError('DISPOSAL_FAILED', lines.join('\n  '), { cause })];
  }
}
