// What the router needs of a request, and how a URL is taken apart.

/** A body that a framework has parsed, or else its bytes. */
export type Body = { parsed: unknown } | { bytes: Uint8Array };

/** A request, whichever server it came from. */
export interface Source {
  readonly method: string;
  /** The path and query as the client sent them. An origin comes first only if parsers differ on where it ends. */
  readonly url: string;
  /** The same, less the path that a framework mounted the router on. */
  readonly routedUrl: string;
  /** Takes the name in lower case. */
  header(name: string): string | undefined;
  read(limit: number): Promise<Body>;
}

const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i;

/** The path of a URL, still encoded. */
export function pathOf(url: string): string {
  const target = url[0] === '/' ? url : url.replace(ORIGIN, '');
  const end = target.search(/[?#]/);
  return (end === -1 ? target : target.slice(0, end)) || '/';
}

/** The query of a URL, with its `?`. */
export function queryOf(url: string): string {
  return /^[^?#]*(\?[^#]*)?/.exec(url)![1] ?? '';
}
