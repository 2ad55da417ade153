// Makes a Response that came from `fetch` fit to send on. Some of its headers describe only the way it came.

/** RFC 9110, section 7.6.1. The Connection header may name more. */
const OF_ONE_CONNECTION = ['connection', 'keep-alive', 'proxy-connection', 'te', 'transfer-encoding', 'upgrade'];

/** Whether this runtime's `fetch` undoes a Content-Encoding. It keeps the header either way. */
function isDecoded(encoding: string): boolean {
  const codings = encoding.toLowerCase().split(/\s*,\s*/);
  if ('Deno' in globalThis) return codings.length === 1 && ['gzip', 'br'].includes(codings[0]);
  if ('Bun' in globalThis && codings.length > 1) return false;
  // Node's `fetch` is undici, which has had zstd since 7.11.
  const [major, minor] = globalThis.process?.versions?.undici?.split('.').map(Number) ?? [Infinity];
  const hasZstd = major > 7 || (major === 7 && minor >= 11);
  return codings.every((coding) => (coding === 'zstd' ? hasZstd : /^(gzip|x-gzip|deflate|br)$/.test(coding)));
}

export function fitToSend(response: Response): Response {
  // Only a fetched Response, or a clone of one, has a URL.
  if (!response.url) return response;
  const headers = new Headers(response.headers);
  const named = headers.get('connection')?.match(/[\w-]+/g) ?? [];
  for (const name of [...OF_ONE_CONNECTION, ...named]) headers.delete(name);
  if (isDecoded(headers.get('content-encoding') ?? '')) {
    headers.delete('content-encoding');
    headers.delete('content-length');
  }
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}
