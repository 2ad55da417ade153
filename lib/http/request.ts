// The request as controllers see it.
import { describeValue, invalidArgument } from '../core/internal.js';
import { readBody } from './body.js';
import { fetchSource } from './fetch-source.js';
import { pathOf, queryOf, type Source } from './source.js';

/**
 * The request as controllers see it, the same on every server. The router puts it in the scope under this class.
 *
 * @example
 * static inject = ['books', HttpRequest];
 * const request = new HttpRequest(new Request('http://localhost/books?q=dune')); // in a unit test
 */
export class HttpRequest {
  readonly #source: Source;
  readonly #bodyLimit: number;
  #query: URLSearchParams | undefined;
  #body: Promise<unknown> | undefined;

  constructor(request: Request | Source, bodyLimit = 1024 * 1024) {
    if (typeof request?.method !== 'string')
      throw invalidArgument(
        `HttpRequest takes a Request, not ${describeValue(request)}. In a server, the router makes it.`,
      );
    this.#source = 'routedUrl' in request ? request : fetchSource(request);
    this.#bodyLimit = bodyLimit;
  }

  /** In upper case, such as `GET`. */
  get method(): string {
    return this.#source.method;
  }

  /** The whole path, still encoded. */
  get path(): string {
    return pathOf(this.#source.url);
  }

  get query(): URLSearchParams {
    return (this.#query ??= new URLSearchParams(queryOf(this.#source.url)));
  }

  /** The value of a header, whatever the case of its name. */
  header(name: string): string | undefined {
    return this.#source.header(name.toLowerCase());
  }

  /**
   * The body, by its Content-Type: a JSON value, a form's fields as an object, or text. It is `undefined` if there is
   * none.
   * It comes from the client, so check its shape. Rejects with an HttpError if it is too large or malformed.
   */
  body(): Promise<unknown> {
    return (this.#body ??= readBody(this.#source, this.#bodyLimit));
  }
}

/** The one HttpRequest over `source`, which keeps the body once it is read. */
export function requestOver(source: Source & { request?: HttpRequest }, bodyLimit: number | undefined): HttpRequest {
  return (source.request ??= new HttpRequest(source, bodyLimit));
}
