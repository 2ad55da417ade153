// Takes a request to its controller, on any server.
import type { Class } from '../core/index.js';
import { nameOf, type AnyFunction } from '../core/internal.js';
import { properLocation } from './address.js';
import { HttpError } from './errors.js';
import type { Lease, Opener } from './lease.js';
import { segmentsOf, type Mounted } from './mounts.js';
import { report, type RouterOptions } from './options.js';
import { HttpRequest, requestOver } from './request.js';
import { discard, errorAnswer, redirect, toAnswer, withoutBody, type Answer } from './results.js';
import { containerOf, controllerBuilder, provide, type ControllerBuilder, type Scope } from './scopes.js';
import { pathOf, type Source } from './source.js';

type Controller = Record<string, AnyFunction | undefined>;

interface Routing {
  readonly mounts: Mounted[];
  readonly segments: string[];
}

function fit(answer: Answer, { method }: Source, lease?: Lease): Answer {
  if (method !== 'HEAD') return answer;
  discard(answer, lease);
  return withoutBody(answer);
}

/** Takes a request to its controller and gives the answer. It knows nothing of servers. */
export class Dispatcher {
  readonly #opener: Opener;
  /** Longest first. */
  readonly #mounts: Mounted[];
  readonly #builders: Map<Class, ControllerBuilder>;
  readonly #options: RouterOptions;

  constructor(parent: Scope, mounts: Mounted[], options: RouterOptions) {
    this.#opener = { parent, onError: options.onError };
    this.#mounts = mounts.toSorted((a, b) => b.segments.length - a.segments.length);
    this.#builders = new Map(mounts.map(({ handler }) => [handler, controllerBuilder(handler)]));
    this.#options = options;
  }

  /** The mounts that cover the request's path. Where there are none, no scope need be opened. */
  route({ routedUrl }: Source): Routing | undefined {
    const path = pathOf(routedUrl);
    const segments = segmentsOf(path);
    const mounts = this.#mounts.filter((mount) => mount.covers(segments));
    // `OPTIONS *` has no path.
    return mounts.length > 0 && path[0] === '/' ? { mounts, segments } : undefined;
  }

  /** Gives `undefined` if no controller answers. Rejects with any error but an HttpError. */
  async answer(
    source: Source,
    { mounts, segments }: Routing,
    lease: Lease,
    request: object,
  ): Promise<Answer | undefined> {
    try {
      for (const mount of mounts) {
        const match = mount.match(source.method, segments);
        if (match === undefined) continue;
        const location = properLocation(source, match.namesIndex);
        if (location !== undefined) return redirect(location, 308);
        const scope = lease.scopeFor(this.#opener, request);
        provide(scope, HttpRequest, this.#requestOf(source));
        const built = this.#builders.get(mount.handler)!(scope);
        const controller = (built instanceof Promise ? await built : built).controller as Controller;
        controller.setContainer?.(containerOf(scope));
        controller.setApp?.(this.#options.app ?? containerOf(this.#opener.parent));
        const early = controller.initialize && (await controller.initialize());
        if (early !== undefined)
          return fit(toAnswer(early, `${nameOf(mount.handler)}.initialize`, 'to run the action'), source, lease);
        const result = await controller[match.action.name]!(...match.args);
        if (result !== undefined) return fit(toAnswer(result, match.action.label, 'to pass on'), source, lease);
      }
      return undefined;
    } catch (error) {
      if (error instanceof HttpError) return this.refuse(error, source);
      throw error;
    }
  }

  #requestOf(source: Source): HttpRequest {
    return requestOver(source, this.#options.bodyLimit);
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
