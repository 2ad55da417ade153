// Request scopes for Express.
import { isPromise, type AnyFunction } from '../core/internal.js';
import type { ScopeOptions } from './options.js';
import { containerOf } from './scopes.js';
import { misplaced, openerOf } from './set-up.js';
import type { Next, NodeRequest, NodeResponse, RequestScope, ScopeOpener } from './types.js';
import { Watch } from './watch.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- how Express's types are extended
  namespace Express {
    interface Request {
      /** This request's scope, opened by `expressScope`. */
      scope: RequestScope;
    }
  }
}

interface Layer {
  handle: AnyFunction & { stack?: Layer[] };
  route?: { stack: Layer[] };
}

interface ExpressRequest extends NodeRequest {
  scope?: unknown;
  app?: { _router?: { stack?: Layer[] }; router?: { stack?: Layer[] } };
}

/** The handlers that hold the lease themselves: routers, scope middleware, and the wrappers that `watched` makes. */
const holders = new WeakSet<AnyFunction>();

export function needsNoWatching<F extends AnyFunction>(handler: F): F {
  holders.add(handler);
  return handler;
}

/** Express keeps a handler's promise to itself, so the only way to learn when it settles is to wrap the handler. */
function watched(handle: AnyFunction): AnyFunction {
  const call = (req: object, next: Next, run: (next: Next) => unknown): unknown => {
    const watch = Watch.of(req);
    if (watch === undefined) return run(next);
    const turn = watch.pass();
    let passedError: unknown;
    const passOn: Next = (error) => {
      passedError = error;
      watch.pass();
      next(error);
    };
    const result = watch.follow(run(passOn), turn);
    if (!isPromise(result)) return result;
    // Following a promise marks its rejection as handled, and Express 4 ignores it. So it goes on from here.
    return result.catch((reason) => {
      // A package such as express-async-errors may have passed it on already.
      if (!reason || reason !== passedError) passOn(reason || new Error('Rejected promise', { cause: reason }));
    });
  };
  // Express tells an error handler by its four parameters.
  const wrapper: AnyFunction =
    handle.length === 4
      ? (error, req, res, next) => call(req, next, (onward) => handle(error, req, res, onward))
      : (req, res, next) => call(req, next, (onward) => handle(req, res, onward));
  // Tools that list an application's routes read the handlers' names and properties.
  return Object.defineProperty(Object.setPrototypeOf(needsNoWatching(wrapper), handle), 'name', { value: handle.name });
}

function watchLayers(stack: Layer[], seen = new Set<Layer[]>()): void {
  if (seen.has(stack)) return;
  seen.add(stack);
  for (const layer of stack) {
    const inner = layer.route?.stack ?? layer.handle.stack;
    if (Array.isArray(inner)) watchLayers(inner, seen);
    else if (layer.handle.length <= 4 && !holders.has(layer.handle)) layer.handle = watched(layer.handle);
  }
}

/**
 * Express middleware that gives each request a scope, as `req.scope`, in which `request` is `req`.
 * The scope is disposed when the handlers have settled and the response is over.
 *
 * @example app.use(expressScope(c));
 */
export function expressScope(
  container: ScopeOpener,
  options: ScopeOptions = {},
): (req: NodeRequest, res: NodeResponse, next: Next) => void {
  const opener = openerOf('expressScope', container, options);
  const watchedLengths = new WeakMap<Layer[], number>();
  return needsNoWatching(function openScope(req: ExpressRequest, res: NodeResponse, next: Next) {
    const app = req?.app;
    // Express 4 has `_router`, and throws when `router` is read. Connect has neither.
    const stack = (app?._router ?? app?.router)?.stack;
    if (stack === undefined) {
      if (typeof res?.setHeader !== 'function')
        throw misplaced('expressScope(c)', 'scope', "Node's request and response", req);
    } else if (watchedLengths.get(stack) !== stack.length) {
      watchLayers(stack);
      watchedLengths.set(stack, stack.length);
    }
    req.scope = containerOf(Watch.lease(req, res, options.abortTimeout).scopeFor(opener, req));
    next();
  });
}
