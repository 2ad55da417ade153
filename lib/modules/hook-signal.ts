/** The signal of one call of `run` or `stop`. It is made when the hook asks for it, as most never do. */
import type { HookContext } from './types.js';

export class HookSignal {
  /** The hook's second argument. */
  readonly context: HookContext;
  #controller: AbortController | undefined;
  #aborted: { reason: unknown } | undefined;

  constructor() {
    const take = (): AbortSignal => this.#take();
    this.context = {
      get signal() {
        return take();
      },
    };
  }

  get isTaken(): boolean {
    return this.#controller !== undefined;
  }

  /** @param reason The default is the platform's `AbortError`. */
  abort(reason?: unknown): void {
    this.#aborted ??= { reason };
    this.#controller?.abort(reason);
  }

  #take(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#aborted) this.#controller.abort(this.#aborted.reason);
    return this.#controller.signal;
  }
}
