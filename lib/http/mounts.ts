// Checks mounts, and matches a path against one.
import type { Class } from '../core/index.js';
import { describeValue, didYouMean, isClass, nameOf, quote } from '../core/internal.js';
import { Actions, type Action } from './actions.js';
import { HttpError, invalidRoute } from './errors.js';

/** Puts a controller on a path. */
export interface Mount {
  /** Such as `books` or `api/v1/books`. An empty string is the root. */
  mount: string;
  /** The controller's class. */
  handler: Class;
  /** A description for `router.routes()`. */
  info?: string;
}

/** A mount as `router.routes()` lists it. */
export interface Route extends Mount {
  /** Such as `{ method: 'GET', path: '/books/view/:id', name: 'viewActionGet' }`. The method `*` is any. */
  actions: { method: string; path: string; name: string }[];
}

const FIELDS = ['mount', 'handler', 'info'];
const EXAMPLE = "{ mount: 'books', handler: BookController }";

/** @param where Names the mount in an error. */
export function assertMount(value: unknown, where: string): asserts value is Mount {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw invalidRoute(`${where} must be an object such as ${EXAMPLE}, not ${describeValue(value)}.`);
  const unknown = Object.keys(value).find((field) => !FIELDS.includes(field));
  if (unknown)
    throw invalidRoute(
      `${where} has the unknown field ${quote(unknown)}. ${didYouMean(unknown, FIELDS) || `Write it as ${EXAMPLE}.`}`,
    );
  const { mount, handler, info } = value as Record<string, unknown>;
  if (typeof mount !== 'string')
    throw invalidRoute(`${where} needs a path as its "mount", not ${describeValue(mount)}. The root is ''.`);
  if (/[?#*]|(^|\/)(:|\.\.?(\/|$))/.test(mount)) {
    throw invalidRoute(
      `${where} is at ${quote(mount)}, but a mount is a plain path with no patterns. ` +
        "The segments after an action's name are its arguments.",
    );
  }
  if (!isClass(handler))
    throw invalidRoute(`${where} needs a controller class as its "handler", not ${describeValue(handler)}.`);
  if (info !== undefined && typeof info !== 'string')
    throw invalidRoute(`${where} needs text as its "info", not ${describeValue(info)}.`);
}

/** The segments of a path, still encoded. A slash at the end is left out. */
export function segmentsOf(path: string): string[] {
  if (path.includes('%')) path = path.replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase());
  // `split` leaves compiled code for a string that it has not seen before, as every URL is.
  const segments: string[] = [];
  for (let start = 1; start < path.length;) {
    const slash = path.indexOf('/', start);
    const end = slash === -1 ? path.length : slash;
    segments.push(path.slice(start, end));
    start = end + 1;
  }
  return segments;
}

function decode(segment: string): string {
  if (!segment.includes('%')) return segment;
  try {
    return decodeURIComponent(segment);
  } catch (cause) {
    throw new HttpError(400, 'The path has a malformed percent escape.', { cause });
  }
}

export interface Match {
  readonly action: Action;
  readonly args: string[];
  /** Whether the path ends in an `index` that could be left out. */
  readonly namesIndex: boolean;
}

/**
 * A checked mount. Its path and its actions' names are compared with the URL before that is decoded, as Express does.
 * Otherwise `/%61dmin` would get past a guard on `/admin` and still reach the controller.
 */
export class Mounted {
  readonly handler: Class;
  readonly path: string;
  readonly segments: string[];
  readonly #actions: Actions;
  readonly #info: string | undefined;

  constructor({ mount, handler, info }: Mount) {
    const names = mount.split('/').filter((name) => name !== '');
    this.handler = handler;
    this.path = names.join('/');
    this.segments = names.map(encodeURI);
    this.#actions = new Actions(handler);
    this.#info = info;
  }

  covers(segments: string[]): boolean {
    return this.segments.every((segment, i) => segment === segments[i]);
  }

  /** The action for a path that this mount covers, and its arguments. */
  match(method: string, segments: string[]): Match | undefined {
    const { length } = this.segments;
    const decoded = segments.slice(length).map(decode);
    const args = decoded.slice(1);
    const action = args.includes('') ? undefined : this.#actions.find(segments[length] ?? 'index', method, args.length);
    if (action) return { action, args, namesIndex: args.length === 0 && segments[length] === 'index' };
    return this.#actions.catchAll && { action: this.#actions.catchAll, args: decoded, namesIndex: false };
  }

  describe(): Route {
    const actions = this.#actions.all.map((action) => ({
      method: action.method,
      path: this.#patternOf(action),
      name: action.name,
    }));
    return { mount: this.path, handler: this.handler, info: this.#info, actions };
  }

  #patternOf({ segment, names, required, rest }: Action): string {
    const parameters = [
      ...names.map((name, i) => (i < required ? `:${name}` : `:${name}?`)),
      ...(rest ? [`*${rest}`] : []),
    ];
    const own =
      segment === undefined
        ? ['*']
        : segment === 'index' && parameters.length === 0
          ? []
          : [decodeURI(segment), ...parameters];
    return `/${[this.path, ...own].filter((part) => part !== '').join('/')}`;
  }
}

/** Checks the mounts, and keeps their order. */
export function mountAll(mounts: unknown): Mounted[] {
  if (!Array.isArray(mounts)) {
    throw invalidRoute(
      `createRouter takes an array of mounts such as [${EXAMPLE}], not ${describeValue(mounts)}.` +
        (mounts instanceof Promise ? ' Await it first.' : ''),
    );
  }
  const byPath = new Map<string, Mounted>();
  for (const [i, mount] of mounts.entries()) {
    assertMount(mount, `Mount ${i + 1}`);
    const mounted = new Mounted(mount);
    const twin = byPath.get(mounted.path);
    if (twin)
      throw invalidRoute(
        `${nameOf(twin.handler)} and ${nameOf(mounted.handler)} are both mounted at "/${mounted.path}". ` +
          'Give each a path of its own.',
      );
    byPath.set(mounted.path, mounted);
  }
  return [...byPath.values()];
}
