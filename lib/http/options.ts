// The options of routers and scope middleware, and the reporting of errors.
import { assertOptions, invalidArgument } from '../core/internal.js';
import type { HttpError } from './errors.js';
import type { HttpRequest } from './request.js';
import type { ActionResult } from './results.js';

/** Is given the error and the scope's `request`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type ErrorListener = (error: unknown, request: any) => unknown;

export interface ScopeOptions {
  /** Hears of an error from disposing a request's scope. By default it is printed. */
  onError?: ErrorListener;
  /**
   * After a client has hung up, how many milliseconds Express and Fastify wait for a handler that gives no promise
   * and never answers, before its scope is disposed. The default is 30,000. It is also how long Fastify's late
   * hooks have to call `done`.
   */
  abortTimeout?: number;
}

export interface RouterOptions {
  /** What `setApp` is given. By default it is the container. */
  app?: unknown;
  /** The most bytes that `HttpRequest.body()` reads, by default 1,048,576. A framework's parser has its own limit. */
  bodyLimit?: number;
  /** Makes the body of an error response, from what an action may return. By default it is the message, as text. */
  renderError?: (error: HttpError, request: HttpRequest) => ActionResult | Promise<ActionResult>;
  /**
   * Hears of each error that no framework can take, and of errors from disposing a scope. By default they are printed.
   */
  onError?: ErrorListener;
}

type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean];

const A_FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];
const upTo =
  (most: number) =>
  (value: unknown): boolean =>
    typeof value === 'number' && value >= 0 && value <= most;

export const SCOPE_OPTIONS: Record<keyof ScopeOptions, Rule> = {
  onError: A_FUNCTION,
  // A longer timer would fire at once.
  abortTimeout: ['a number of milliseconds from 0 to 2147483647', upTo(2 ** 31 - 1)],
};

export const ROUTER_OPTIONS: Record<keyof RouterOptions, Rule> = {
  app: ['anything', () => true],
  bodyLimit: ['a number of bytes, 0 or more', /* @__PURE__ */ upTo(Infinity)],
  renderError: A_FUNCTION,
  onError: A_FUNCTION,
};

export function assertOptionValues(options: object, rules: Record<string, Rule>, caller: string): void {
  assertOptions(options, Object.keys(rules), caller);
  for (const [name, value] of Object.entries(options)) {
    const [wanted, accepts] = rules[name];
    if (value !== undefined && !accepts(value))
      throw invalidArgument(`The option ${name} of ${caller} must be ${wanted}.`);
  }
}

/** Tells `listener` of an error that has nowhere else to go. A listener that fails must not end the process. */
export async function report(listener: ErrorListener | undefined, error: unknown, request: unknown): Promise<void> {
  try {
    if (listener) await listener(error, request);
    else console.error(error);
  } catch (failure) {
    console.error(new AggregateError([error, failure], 'onError failed while it reported an error.'));
  }
}
