// The errors that become a response, and those of setting up routes.
import { ContainerError } from '../core/index.js';
import { describeValue, invalidArgument, isObject } from '../core/internal.js';

const REASONS: Record<number, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  409: 'Conflict',
  410: 'Gone',
  413: 'Content Too Large',
  414: 'URI Too Long',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
};

interface Details {
  /** Added to the response, such as `Retry-After`. An array gives several, as of `Set-Cookie`. */
  headers?: Record<string, string | readonly string[]>;
  cause?: unknown;
}

/**
 * Throw it from a controller, or from a service that one needs, to answer with `status`. The client sees the message.
 */
export class HttpError extends ContainerError {
  readonly status: number;
  /** As they were given: a string, or an array of them, for each name. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that one given as a string can be read as one
  readonly headers: Readonly<Record<string, any>>;

  static {
    this.prototype.name = 'HttpError';
  }

  constructor(status: number, message?: string, { headers = {}, ...details }: Details = {}) {
    if (!isStatus(status, 400))
      throw invalidArgument(`HttpError takes a status from 400 to 599, not ${describeStatus(status)}.`);
    super('HTTP_ERROR', message ?? REASONS[status] ?? `Error ${status}`, details);
    this.status = status;
    this.headers = headers;
  }
}

/** Answers with 404. */
export class NotFoundError extends HttpError {
  static {
    this.prototype.name = 'NotFoundError';
  }

  constructor(message?: string, details?: Details) {
    super(404, message, details);
  }
}

/** Answers with 403. */
export class ForbiddenError extends HttpError {
  static {
    this.prototype.name = 'ForbiddenError';
  }

  constructor(message?: string, details?: Details) {
    super(403, message, details);
  }
}

export function isStatus(status: unknown, lowest: number): status is number {
  return Number.isInteger(status) && (status as number) >= lowest && (status as number) <= 599;
}

export function describeStatus(status: unknown): string {
  return typeof status === 'number' ? String(status) : describeValue(status);
}

export function invalidRoute(message: string, cause?: unknown): ContainerError {
  return new ContainerError('INVALID_ROUTE', message, cause === undefined ? {} : { cause });
}

/**
 * Express takes a thrown `undefined` or `'route'` as a signal to go on to the next handler, so only objects go to a
 * framework.
 */
export function toError(thrown: unknown): object {
  return isObject(thrown)
    ? thrown
    : new Error(`A controller threw ${describeValue(thrown)} instead of an Error.`, { cause: thrown });
}
