// Keeps a request's scope until its response is over, on servers where only the body and the signal can tell.
import { cancelBody, CUT_OFF, NEVER_SENT } from './cancel.js';
import type { Lease } from './lease.js';

/** A copy of a body, which holds a lease until the original has ended, failed or been cancelled. */
class HeldBody {
  readonly stream: ReadableStream;
  readonly #reader: ReadableStreamDefaultReader;
  readonly #onEnd: () => void;
  #state: 'open' | 'cancelling' | 'ended' = 'open';
  #reason: unknown;

  constructor(body: ReadableStream, onEnd: () => void) {
    this.#reader = body.getReader();
    this.#onEnd = onEnd;
    this.stream = new ReadableStream(
      { pull: (controller) => this.#pull(controller), cancel: (reason) => this.cancel(CUT_OFF, reason) },
      // Reading two chunks ahead finds the end of a body that is one chunk, even if the caller never reads it.
      { highWaterMark: 2 },
    );
  }

  async #pull(controller: ReadableStreamDefaultController): Promise<void> {
    try {
      const { done, value } = await this.#reader.read();
      if (this.#state !== 'open') return controller.error(this.#reason);
      if (!done) return controller.enqueue(value);
      controller.close();
    } catch (error) {
      controller.error(error);
    }
    this.#end();
  }

  cancel(patience: number, reason?: unknown): void {
    if (this.#state !== 'open') return;
    this.#state = 'cancelling';
    this.#reason = reason;
    void cancelBody(this.#reader, patience, reason).then(() => this.#end());
  }

  #end(): void {
    if (this.#state === 'ended') return;
    this.#state = 'ended';
    this.#onEnd();
  }
}

/** The bodies of one request's responses. There are several if a middleware replaces one response by another. */
export class HeldBodies {
  readonly #open = new Set<HeldBody>();
  #newest: HeldBody | undefined;
  #signal: AbortSignal | undefined;

  constructor(private readonly lease: Lease) {}

  /** Takes `response` as the one that will be sent. Gives the Response to send in its place. */
  hold(response: Response): Response {
    const { body } = response;
    if (body === this.#newest?.stream) return response;
    if (body === null) {
      this.#cancelUnclaimed();
      return response;
    }
    const held: HeldBody = new HeldBody(body, () => this.#ended(held));
    this.lease.hold();
    this.#open.add(held);
    this.#newest = held;
    return new Response(held.stream, response);
  }

  /**
   * Follows the client from here on. Gives false, and cancels the bodies, if nobody is going to read or cancel them:
   * for HEAD, and if the client has gone.
   */
  sendTo(request: Request): boolean {
    // Deno always cancels a body that it gives up on, and prints a warning to whoever listens to its signal.
    const signal = 'Deno' in globalThis ? undefined : request.signal;
    if (request.method === 'HEAD' || signal?.aborted) {
      for (const held of this.#open) held.cancel(NEVER_SENT, signal?.reason);
      return false;
    }
    if (this.#open.size > 0) {
      this.#signal = signal;
      signal?.addEventListener('abort', this.#abort);
    }
    return true;
  }

  readonly #abort = (): void => {
    for (const held of this.#open) held.cancel(CUT_OFF, this.#signal?.reason);
  };

  #ended(held: HeldBody): void {
    this.#open.delete(held);
    // Until now, the newest might yet have read from those that it replaced.
    if (held === this.#newest) this.#cancelUnclaimed();
    if (this.#open.size === 0) this.#signal?.removeEventListener('abort', this.#abort);
    this.lease.release();
  }

  #cancelUnclaimed(): void {
    for (const held of this.#open) if (!held.stream.locked) held.cancel(NEVER_SENT);
  }
}
