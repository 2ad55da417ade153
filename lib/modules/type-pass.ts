/** One object's way through the extensions of its type. */
import { ContainerError } from '../core/index.js';
import {
  describeValue,
  factsOf,
  isObject,
  isPromise,
  nameOf,
  pathTo,
  quote,
  runningBuildOf,
  type Slot,
} from '../core/internal.js';
import { prototypeOf, type Chains, type Link, type TypeExtension } from './type-chain.js';

/** Where a service is being produced. */
export interface Site {
  readonly slot: Slot;
  readonly container: object;
  /** Hears of each replacement, and with `undefined` that restrictions must judge the service. Absent if unguarded. */
  readonly replace: ((result: unknown) => unknown) | undefined;
}

/** What extensions have made of an object. */
export interface Replacement {
  readonly result: object | null;
  readonly by: readonly TypeExtension[];
}

/**
 * Runs the extensions that were added after the serial `from` and asked for by the time `until`.
 * While they only change the object in place, it allocates nothing and gives whether any ran.
 */
export function runExtensions(
  service: object,
  chains: Chains,
  from: number,
  until: number,
  site: Site,
): Replacement | boolean {
  const chain = chains.of(prototypeOf(service));
  let hasRun = false;
  for (let i = 0; i < chain.length; i++) {
    const link = chain[i];
    if (!applies(link, service, from, until)) continue;
    hasRun = true;
    const result = link.extension.run(service, site.container);
    if (result !== undefined && result !== service) return follow(service, i, result, chains, from, until, site);
  }
  // What an earlier pass changed in place may have been refused, and must be again.
  if (site.replace && (hasRun || (from > 0 && chain.some((link) => applies(link, service, 0, until)))))
    site.replace(undefined);
  return hasRun;
}

/**
 * Goes on after the link at `position` has given `returned` for `original`, from type to type until one comes round
 * again. No extension runs twice.
 */
export function follow(
  original: object,
  position: number,
  returned: unknown,
  chains: Chains,
  from: number,
  until: number,
  site: Site,
): Replacement {
  const visited = [prototypeOf(original)];
  const chain = chains.of(visited[0]);
  const ran = chain
    .filter((link, i) => i === position || (i < position && applies(link, original, from, until)))
    .map(({ extension }) => extension);
  let service = accept(returned, ran.at(-1)!, site);
  while (service !== null) {
    const current = service;
    const prototype = prototypeOf(current);
    if (prototype !== visited.at(-1)) {
      if (visited.includes(prototype)) break;
      visited.push(prototype);
    }
    const link = chains
      .of(prototype)
      .find((next) => !ran.includes(next.extension) && applies(next, current, visited.length > 1 ? 0 : from, until));
    if (link === undefined) break;
    ran.push(link.extension);
    const result = link.extension.run(current, site.container);
    if (result !== undefined && result !== current) service = accept(result, link.extension, site);
  }
  return { result: service, by: ran };
}

function applies({ extension, test }: Link, service: object, from: number, until: number): boolean {
  return extension.serial > from && extension.since <= until && (test === undefined || service instanceof test);
}

/** Takes what a callback returned in place of the service. */
function accept(result: unknown, { type, module }: TypeExtension, { slot, replace }: Site): object | null {
  if (result === null || (isObject(result) && !isPromise(result))) {
    replace?.(result);
    return result;
  }
  if (isPromise(result)) result.catch(() => {});
  const advice = isPromise(result)
    ? 'a promise. It cannot be async: extend the service by its id instead.'
    : `${describeValue(result)}. If that is by accident, put its body in braces.`;
  const { key, scope } = factsOf(slot);
  const running = runningBuildOf(scope);
  const path = running?.slot === slot ? pathTo(running) : pathTo(running, key);
  const author = module === undefined ? '' : ` by module ${quote(module)}`;
  throw new ContainerError(
    'INVALID_EXTENSION',
    `An extension of the type ${nameOf(type)}${author} turned ${quote(key)} into ${advice}`,
    { id: key, path },
  );
}
