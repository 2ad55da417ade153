import type { Class } from '../core/index.js';
import { lifetimeOf, Mode, nameOf, Pending, toDefinition, withLifetime, type AnyFunction, type Context, type Definition } from '../core/internal.js';
import { HttpError } from './errors.js';
import { Lease } from './lease.js';
import { segmentsOf, type Mounted } from './mounts.js';
import { report, type RouterOptions } from './options.js';
import { HttpRequest } from './request.js';
import { errorAnswer, toAnswer, withoutBody, type Answer } from './results.js';
import { splitUrl, type Source } from './source.js';

type Controller = Record<string, AnyFunction | undefined>;

interface Routing {
  readonly mounts: Mounted[];
  readonly segments: string[];
}

function fit(answer: Answer, { method }: Source): Answer | Promise<Answer> {
  return method === 'HEAD' ? withoutBody(answer) : answer;
}

/** Takes a request to its controller and gives the answer. It knows nothing of servers. */
export class Dispatcher {
  readonly #context: Context;
  /** Longest first. */
  readonly #mounts: Mounted[];
  readonly #definitions: Map<Class, Definition>;
  readonly #options: RouterOptions;

  constructor(context: Context, mounts: Mounted[], options: RouterOptions) {
    this.#context = context;
    this.#mounts = mounts.toSorted((a, b) => b.segments.length - a.segments.length);
    this.#definitions = new Map(mounts.map(({ handler }) => [handler, withLifetime('scoped', handler)]));
    this.#options = options;
  }

  /** The mounts that cover the request's path. Where there are none, no scope need be opened. */
  route({ routedUrl }: Source): Routing | undefined {
    const [path] = splitUrl(routedUrl);
    const segments = segmentsOf(path);
    const mounts = this.#mounts.filter((mount) => mount.covers(segments));
    // `OPTIONS *` has no path.
    return mounts.length > 0 && path[0] === '/' ? { mounts, segments } : undefined;
  }

  /** A hold on the scope that a middleware attached to `carrier`, or else on a new one that holds `request`. */
  lease(request: object, carrier: object): Lease {
    const lease = Lease.of(carrier);
    return lease?.serves(this.#context) ? lease.hold() : new Lease(this.#context, request, this.#options.onError);
  }

  /** Gives `undefined` if no controller answers. Rejects with any error but an HttpError. */
  async answer(source: Source, { mounts, segments }: Routing, lease: Lease): Promise<Answer | undefined> {
    try {
      for (const mount of mounts) {
        const match = mount.match(source.method, segments);
        if (match === undefined) continue;
        this.#prepare(lease, mount.handler, source);
        // Like `getAsync`, with no promise unless a dependency is still on its way.
        const built = lease.context.enter(mount.handler, Mode.Wait);
        if (built instanceof Pending) await built.done;
        const controller = (built instanceof Pending ? built.value : built) as Controller;
        controller.setContainer?.(lease.scope);
        controller.setApp?.(this.#options.app ?? this.#context.container);
        const early = controller.initialize && (await controller.initialize());
        if (early !== undefined) return fit(toAnswer(early, `${nameOf(mount.handler)}.initialize`), source);
        const result = await controller[match.action.name]!(...match.args);
        if (result !== undefined) return fit(toAnswer(result, match.action.label), source);
      }
      return undefined;
    } catch (error) {
      if (error instanceof HttpError) return this.refuse(error, source);
      throw error;
    }
  }

  #prepare(lease: Lease, type: Class, source: Source): void {
    const { context } = lease;
    if (!context.store.entries?.get(HttpRequest)?.definition) lease.define(HttpRequest, toDefinition(this.#requestOf(source)));
    // The container's own definition of a controller is used, unless it would share one between requests.
    const entry = context.find(type);
    if (entry === undefined || lifetimeOf(entry) === 'shared') lease.define(type, this.#definitions.get(type)!);
  }

  #requestOf(source: Source): HttpRequest {
    return (source.request ??= new HttpRequest(source, this.#options.bodyLimit));
  }

  async refuse(error: HttpError, source: Source): Promise<Answer> {
    return fit(errorAnswer(error, await this.#options.renderError?.(error, this.#requestOf(source))), source);
  }

  /** Reports an error that no framework takes, and gives a 500 that tells the client nothing of it. */
  async fail(error: unknown, source: Source, request: object): Promise<Answer> {
    void report(this.#options.onError, error, request);
    const blank = new HttpError(500);
    return this.refuse(blank, source).catch((failure) => {
      void report(this.#options.onError, failure, request);
      return fit(errorAnswer(blank), source);
    });
  }
}
