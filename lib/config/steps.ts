/** Lets one procedure run either synchronously or asynchronously. */
import type { Importer } from './types.js';

/** Work that has a synchronous and an asynchronous way, such as loading a module. */
export interface Task<T> {
  /** @param asyncWay What to tell the user to use if the work cannot be done at once. */
  now(asyncWay: string): T;
  /** @param importer The caller's own way to load modules, if it gave one. */
  later(importer?: Importer): Promise<T>;
}

/** A procedure that yields its tasks, so that one text serves both `build` and `buildAsync`. */
export type Steps<T> = Generator<Task<unknown>, T, unknown>;

export function* perform<T>(task: Task<T>): Steps<T> {
  return (yield task) as T;
}

export function runNow<T>(steps: Steps<T>, asyncWay: string): T {
  let step = steps.next();
  while (!step.done) {
    let result: unknown;
    try {
      result = step.value.now(asyncWay);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}

export async function runLater<T>(steps: Steps<T>, importer?: Importer): Promise<T> {
  let step = steps.next();
  while (!step.done)
    step = await step.value.later(importer).then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  return step.value;
}
