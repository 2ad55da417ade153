// Cancels a response's body, and tells when its source no longer needs the request's scope.

/** How many milliseconds the source of a body that was never sent has to clean up. */
export const NEVER_SENT = 250;
/** The same for one that was cut off. It may be a generator, which stops only at its next `yield`. */
export const CUT_OFF = 30_000;

/**
 * Resolves when `body` has been cancelled, or after `patience`. There has to be a limit, because cancelling the body of
 * a `clone()` does not settle until the other copy is done with too, which for a cached Response is never.
 */
export function cancelBody(
  body: { cancel(reason?: unknown): Promise<void> },
  patience: number,
  reason?: unknown,
): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, patience);
    timer.unref?.();
    const settle = (): void => {
      clearTimeout(timer);
      resolve();
    };
    body.cancel(reason).then(settle, settle);
  });
}
