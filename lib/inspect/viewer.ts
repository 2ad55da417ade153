import { contextOf, describeValue, findContext, invalidArgument, isObject, isPromise, type Context } from '../core/internal.js';

export function hasMethods(value: unknown, ...names: string[]): boolean {
  return isObject(value) && names.every((name) => name in value && typeof (value as Record<string, unknown>)[name] === 'function');
}

/** The context of what `caller` was given. For what only leads to a container, the error says how to get there. */
export function viewerOf(given: unknown, caller: string): Context {
  if (findContext(given) || hasMethods(given, 'createScope')) return contextOf(given, caller);
  const what = isPromise(given) ? 'a promise. Await it first'
    : hasMethods(given, 'build') ? 'a builder. Pass builder.build()'
      : hasMethods(given, 'boot', 'report') ? 'an Application. Pass the container that boot() gives, or run slotbox check on its file'
        : describeValue(given);
  throw invalidArgument(`${caller} takes a slotbox container, not ${what}.`);
}
