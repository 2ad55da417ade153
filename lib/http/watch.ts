// Tells when Express or Fastify is done with a request.
import { isPromise } from '../core/internal.js';
import { Lease, type HandlerWatch } from './lease.js';
import { whenClosed } from './node-events.js';
import type { NodeRequest, NodeResponse } from './types.js';

/** The default of the option `abortTimeout`. */
export const ABORT_TIMEOUT = 30_000;

/**
 * Keeps a lease until Express or Fastify is done with the request. Neither stops its handlers when a client hangs up,
 * so a closed response is not enough: the application must have answered too, or have shown that it never will.
 */
export class Watch implements HandlerWatch {
  /** Counts the handlers that have started or passed the request on. */
  #turn = 0;
  /** Whether no more handlers are to be expected. */
  #answered = false;
  #stopWaiting: (() => void) | undefined;

  /** Takes over a hold on the lease. */
  private constructor(
    readonly lease: Lease,
    req: NodeRequest,
    res: NodeResponse,
    abortTimeout = ABORT_TIMEOUT,
  ) {
    whenClosed(req, res, () => {
      if (this.#answered || res.headersSent) lease.release();
      else this.#waitForAnswer(res, abortTimeout);
    });
  }

  /**
   * The request's lease, kept until the framework is done. Of several scope middlewares, the first starts the watch.
   */
  static lease(req: NodeRequest, res: NodeResponse, abortTimeout: number | undefined): Lease {
    const lease = Lease.take(req);
    if (lease.watch) lease.release();
    else lease.watch = new Watch(lease, req, res, abortTimeout);
    return lease;
  }

  static of(req: object): HandlerWatch | undefined {
    return Lease.of(req)?.watch;
  }

  #waitForAnswer(res: NodeResponse, abortTimeout: number): void {
    const timer = setTimeout(() => this.answer(), abortTimeout).unref();
    this.#stopWaiting = () => {
      this.#stopWaiting = undefined;
      clearTimeout(timer);
      // The code that answered has yet to return.
      queueMicrotask(this.lease.release);
    };
    // Node has no event for ending a response that is closed.
    const { end } = res;
    res.end = (...args) => {
      this.answer();
      return end.apply(res, args);
    };
  }

  answer(): void {
    this.#answered = true;
    this.#stopWaiting?.();
  }

  pass(): number {
    this.#answered = false;
    return ++this.#turn;
  }

  follow<T>(result: T, turn: number): T {
    if (!isPromise(result)) return result;
    const lease = this.lease.hold();
    result.then(
      () => {
        if (this.#turn === turn) this.answer();
        // The framework, which hears next, may yet serialise the result.
        void Promise.resolve().then(lease.release);
      },
      // The error handlers start next, and may hold the lease in their turn.
      () => setTimeout(lease.release),
    );
    return result;
  }
}
