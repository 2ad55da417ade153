/** Small helpers for promises. */

/** Timers take no more than this. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Keeps a rejection from being reported as unhandled. Whoever awaits the promise still hears of it. */
export function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** Whether `work` is done within `timeout` milliseconds. With no timeout it waits. A rejection passes through. */
export async function isDoneWithin(work: unknown, timeout: number | undefined): Promise<boolean> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<boolean>((resolve) => {
    if (timeout !== undefined) timer = setTimeout(resolve, Math.min(timeout, LONGEST_TIMER), false);
  });
  try {
    return await Promise.race([Promise.resolve(work).then(() => true), late]);
  } finally {
    clearTimeout(timer);
  }
}
