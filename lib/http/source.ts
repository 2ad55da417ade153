import type { HttpRequest } from './request.js';

/** A body that a framework has parsed, or else its bytes. */
export type Body = { parsed: unknown } | { bytes: Uint8Array };

/** A request, whichever server it came from. */
export interface Source {
  readonly method: string;
  /** The URL as the client sent it: a path and query, or absolute. */
  readonly url: string;
  /** The same, less the path that a framework mounted the router on. */
  readonly routedUrl: string;
  /** Takes the name in lower case. */
  header(name: string): string | undefined;
  read(limit: number): Promise<Body>;
  /** The one HttpRequest over this source, which keeps the body once it is read. */
  request?: HttpRequest;
}

/** The path of a URL, still encoded, and its query without the `?`. */
export function splitUrl(url: string): [path: string, query: string] {
  const [, path, query = ''] = /^(?:[a-z][a-z\d+.-]*:\/\/[^/?#]*)?([^?#]*)(?:\?([^#]*))?/i.exec(url)!;
  return [path || '/', query];
}
