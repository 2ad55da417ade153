/** Keeps a user's code from ending a command before it has given its answer. */
import { syncBuiltinESMExports } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import { ContainerError } from '../core/index.js';
import { describeValue } from '../core/internal.js';

/** The real one, for the command itself. */
export const exit: (code: number) => never = process.exit.bind(process);

/** From its making until the process ends, `process.exit()` throws, and an uncaught error is noted. */
export class Guard {
  readonly #strays = new Set<ContainerError>();
  readonly #first: Promise<ContainerError>;

  constructor() {
    let isHandling = false;
    let onFirst: (stray: ContainerError) => void;
    this.#first = new Promise((resolve) => {
      onFirst = resolve;
    });
    const note = (stray: ContainerError): ContainerError => {
      this.#strays.add(stray);
      onFirst(stray);
      return stray;
    };
    process.exit = ((code?: unknown) => {
      // Node gives up if a handler of uncaught errors throws, and a user's handler is likely to exit.
      if (!isHandling) throw note(exitError(code));
    }) as typeof process.exit;
    syncBuiltinESMExports();
    process.on('uncaughtException', (error: unknown) => {
      isHandling = true;
      process.nextTick(() => {
        isHandling = false;
      });
      if (!this.#strays.has(error as ContainerError)) note(uncaughtError(error));
    });
  }

  /** Waits for modules to load. That fails at the first stray, which may be why it would never end. */
  async loading<T>(work: Promise<T>): Promise<T> {
    // The loader's own failure says more, so it gets a moment to arrive.
    const result = await Promise.race([
      work,
      this.#first.then(async (stray) => {
        throw await setTimeout(50, stray);
      }),
    ]);
    const [stray] = this.#strays;
    if (stray) throw stray;
    return result;
  }

  /** The exits and uncaught errors so far that none of the `known` problems tells of. Timers that are due run first. */
  async strays(known: readonly Error[]): Promise<ContainerError[]> {
    await setTimeout(1);
    const told = new Set<unknown>(known);
    for (const error of told) if (error instanceof Error) told.add(error.cause);
    const messages = new Set([...this.#strays].filter((stray) => told.has(stray)).map(({ message }) => message));
    return [...this.#strays].filter(({ message }) => !messages.has(message) && messages.add(message));
  }
}

/** The line of a stack that tells where an error was made, after `skip` others. */
export function frameOf(error: unknown, skip = 0): string {
  const frame = error instanceof Error ? error.stack?.match(/^\s+at .*$/gm)?.[skip] : undefined;
  return frame ? `\n  ${frame.trim()}` : '';
}

function exitError(code: unknown): ContainerError {
  const advice = 'Keep the wiring apart from the code that starts the program, and throw an error in a factory.';
  return new ContainerError(
    'PROCESS_EXIT',
    `Your code called process.exit(${String(code ?? '')}). ${advice}${frameOf(new Error(), 2)}`,
  );
}

function uncaughtError(cause: unknown): ContainerError {
  const what =
    cause instanceof Error
      ? `${cause.name}: ${cause.message}`
      : typeof cause === 'string'
        ? cause
        : describeValue(cause);
  return new ContainerError(
    'UNCAUGHT_ERROR',
    `Nothing caught an error from a timer, a callback or a promise: ${what}${frameOf(cause)}`,
    { cause },
  );
}
