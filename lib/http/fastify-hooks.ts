// Holds a request's scope through the hooks that Fastify runs after the handler.
import { isPromise, type AnyFunction } from '../core/internal.js';
import { Lease } from './lease.js';
import type { FastifyRequest } from './types.js';
import { ABORT_TIMEOUT } from './watch.js';

/** The earlier hooks need nothing: the watch waits for an answer, and one that answers never calls `done`. */
const LATE_HOOKS = ['preSerialization', 'onError', 'onSend', 'onResponse', 'onRequestAbort'];

/** Fastify's record of a route, with the hooks from every level in the order in which they run. */
type RouteContext = Record<string | symbol, unknown>;

const seen = new WeakSet<object>();
let contextKey: symbol | undefined;

function keyNamed(description: string, holder: object): symbol | undefined {
  return Object.getOwnPropertySymbols(holder).find((key) => key.description === description);
}

/** A hook ends when it calls `done`, its last argument, or when its promise settles. */
function holding(hook: AnyFunction, patience: number): AnyFunction {
  return (request: FastifyRequest, ...rest: unknown[]) => {
    let lease = Lease.of(request.raw)?.hold();
    if (lease === undefined) return hook(request, ...rest);
    let timer: ReturnType<typeof setTimeout> | undefined = undefined;
    const end = (): void => {
      clearTimeout(timer);
      // By then Fastify has started the next hook, which has a hold of its own.
      if (lease) void Promise.resolve().then(lease.release);
      lease = undefined;
    };
    const takesDone = hook.length > rest.length;
    const done = rest.pop() as AnyFunction;
    try {
      const result = hook(request, ...rest, (...outcome: unknown[]) => {
        end();
        return done(...outcome);
      });
      if (isPromise(result)) result.then(end, end);
      else if (!takesDone) end();
      // Nothing shows that an onResponse hook has forgotten to call `done`.
      else if (lease) timer = setTimeout(end, patience).unref();
      return result;
    } catch (error) {
      end();
      throw error;
    }
  };
}

function watchContext(context: RouteContext | undefined, patience: number): void {
  if (!context || seen.has(context)) return;
  seen.add(context);
  for (const name of LATE_HOOKS) {
    const hooks = context[name];
    // A route shares its list of onSend hooks with its not-found handler.
    if (!Array.isArray(hooks) || seen.has(hooks)) continue;
    seen.add(hooks);
    for (const [i, hook] of hooks.entries()) hooks[i] = holding(hook, patience);
  }
  const notFoundKey = keyNamed('fastify.404ContextKey', context);
  if (notFoundKey) watchContext(context[notFoundKey] as RouteContext | undefined, patience);
}

/**
 * Wraps the late hooks of the request's route, once for the route. Fastify's public interface shows a plugin neither
 * the hooks that others have added nor the end of a chain that fails, so this goes by its own record of the route.
 */
export function watchLateHooks(request: FastifyRequest, patience = ABORT_TIMEOUT): void {
  // Each copy of Fastify has symbols of its own.
  if (contextKey === undefined || !(contextKey in request)) contextKey = keyNamed('fastify.context', request);
  if (contextKey) watchContext(Reflect.get(request, contextKey), patience);
}
