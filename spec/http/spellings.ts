// Other ways to write a path, and a client that sends them as they are.
import net from 'node:net';
import fc from 'fast-check';

/** A guard's route, a path that it covers, and what the action at that path answers. */
export const GUARDED = [
  { route: '/shop/books', path: '/shop/books', action: 'index' },
  { route: '/shop/books/wipe', path: '/shop/books/wipe', action: 'wipe' },
  { route: '/shop/books/bücher', path: '/shop/books/b%C3%BCcher', action: 'bücher' },
  { route: '/shop/books/view/a-1', path: '/shop/books/view/a-1', action: 'view a-1' },
  { route: '/shop/books/edit/:id/price', path: '/shop/books/edit/7/price', action: 'edit price' },
  { route: '/shop/admin/*', path: '/shop/admin/users', action: 'admin' },
];

// These are only text in a request line. The connection always goes to the test's own server.
const ORIGINS = [
  ...['http://localhost', 'https://localhost:1', 'HTTP://LOCALHOST', 'ftp://localhost', 'http://[::1]', 'http://'],
  ...['http://localhost;x', "http://localhost'", 'http://localhost:x', 'http://a@localhost', 'http://localhost%2f'],
  ...['http://localhost:99999', 'http://local_host', 'http://localhost?', '//localhost'],
];
const JOINTS = ['//', '/./', '/x/../', '/%2e/', '/x/%2E%2e/', '\\', '%2F', '%5c', ';x/', '/;x/', '%0A/', '%20/'];
const ENDINGS = [
  ...['/', '//', '/.', '/x/..', '/index', '/index/', '/%69ndex', ';', ';x', '/;x', '#', '#/x', '/#', '?', '/?a', '?a#'],
  ...['.', '\\', '%2F', '%00', '%0A', '/%0A', '/%E2%80%A8', '%20', '%', '%3F', '%23'],
];

type Change = (path: string) => string;

/** Replaces one of the places that `pattern` finds. */
function atOnePlace(pattern: RegExp, replacement: fc.Arbitrary<Change>): fc.Arbitrary<Change> {
  return fc.tuple(fc.nat(99), replacement).map(([pick, replace]) => (path) => {
    const chosen = pick % (path.match(pattern)?.length ?? 1);
    let seen = 0;
    return path.replace(pattern, (found) => (seen++ === chosen ? replace(found) : found));
  });
}

const escape: Change = (character) => `%${character.charCodeAt(0).toString(16)}`;
const otherCase: Change = (text) => (text === text.toUpperCase() ? text.toLowerCase() : text.toUpperCase());

const change = fc.oneof(
  atOnePlace(
    /\//g,
    fc.constantFrom(...JOINTS).map((joint) => () => joint),
  ),
  atOnePlace(/%\w\w|[\w-]/g, fc.constantFrom(escape, otherCase)),
  fc.constantFrom(...ENDINGS).map((ending) => (path: string) => path + ending),
);

/** Request targets that differ from `path` by an origin, by up to two changes, or by both. */
export function spellingsOf(path: string): fc.Arbitrary<string> {
  const origin = fc.oneof({ arbitrary: fc.constant(''), weight: 3 }, fc.constantFrom(...ORIGINS));
  return fc
    .tuple(origin, fc.array(change, { maxLength: 2 }))
    .map(([start, changes]) => start + changes.reduce((changed, apply) => apply(changed), path));
}

/** Sends a request line such as `GET /a/../b` to the server at `url`, unchanged. */
export async function sendRaw(url: string, line: string, host = 'localhost') {
  const socket = net.connect(Number(new URL(url).port), '127.0.0.1');
  socket.write(`${line} HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\n\r\n`);
  const text = Buffer.concat(await socket.toArray()).toString();
  return {
    status: Number(text.split(' ')[1]),
    location: /^location: (.*)/im.exec(text)?.[1],
    body: text.slice(text.indexOf('\r\n\r\n') + 4),
  };
}
