// Gives each action one address. A guard in front of the router compares paths in its own way, so a second spelling
// that reached the action would be a way round it. Every other spelling is redirected, and meets the guard again.
import { pathOf, queryOf, type Source } from './source.js';

/** Most targets are like this, and need no closer look. */
const PLAIN_TARGET = /^(\/[\w~-][\w.~-]*)+(\?[^#]*)?$/;
const DOT_SEGMENT = /\/\.\.?(\/|$)/;
/** The characters that never need an escape (RFC 3986, section 2.3). */
const UNRESERVED = /[\w.~-]/;
/** The characters that browsers never send as they are. */
const NEEDS_ESCAPE = /[^!-~]+|["<>\\`{}]/g;

function normaliseEscapes(path: string): string {
  return path.replace(NEEDS_ESCAPE, encodeURIComponent).replace(/%[\da-f]{2}/gi, (escape) => {
    const character = String.fromCharCode(parseInt(escape.slice(1), 16));
    return UNRESERVED.test(character) ? character : escape.toUpperCase();
  });
}

/** Express 4 takes `/shop//books` for `/books` under the mount path `/shop`, though `/shop/books` does not match it. */
function withSingleSlashesInPrefix(path: string, routedPath: string): string {
  if (!path.endsWith(routedPath)) return path;
  const end = path.length - routedPath.length + 1;
  return path.slice(0, end).replace(/\/+/g, '/') + path.slice(end);
}

function withoutEndSlashes(path: string): string {
  let end = path.length;
  while (path[end - 1] === '/') end--;
  return path.slice(0, end);
}

/**
 * Where to send a request that has matched an action, or `undefined` if it came by the action's own address.
 *
 * @param namesIndex Whether the path ends in an `index` that could be left out.
 */
export function properLocation({ url, routedUrl }: Source, namesIndex: boolean): string | undefined {
  if (url === '/' || (!namesIndex && PLAIN_TARGET.test(url))) return undefined;
  const path = pathOf(url);
  let proper = withoutEndSlashes(normaliseEscapes(withSingleSlashesInPrefix(path, pathOf(routedUrl))));
  if (namesIndex) proper = proper.replace(/\/index$/, '');
  const target = (proper || '/') + queryOf(url);
  // A client takes the dot segments out of a location itself.
  if (target === url && !DOT_SEGMENT.test(proper)) return undefined;

  // A relative location keeps a prefix that a proxy or Hono's `mount` has cut off, and cannot name another host.
  const depth = path.split(/[/\\]/).length - 2;
  return ('../'.repeat(depth) || './') + target.slice(1);
}
