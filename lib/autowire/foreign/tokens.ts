/** Turns the marks that another container's decorators leave into dependencies. */
import { isErased } from '../../classes/built-ins.js';
import type { Mark } from '../../classes/foreign/marks.js';
import type { Key } from '../../core/index.js';
import {
  CustomMarker,
  describeValue,
  isKey,
  quote,
  TaggedMarker,
  type Dependency,
  type Handle,
  type Mode,
} from '../../core/internal.js';
import { located } from '../errors.js';
import { DEFAULT, Fault, Preferred } from '../markers.js';
import type { Site } from '../readers.js';
import { Forward } from './stand-in.js';

/**
 * Reads the injection decorators of tsyringe, InversifyJS and Nest. Pass it to `autowire`, and classes that were
 * written for those work unchanged.
 *
 * @example autowire(c, { foreignTokens });
 */
export function foreignTokens(mark: Mark, site: Site): Dependency | undefined {
  const { library, token, isForward, isOptional, isList, isUnmanaged, unsupported } = mark;
  const refuse = (problem: string, advice: string): Fault =>
    new Fault((handle) =>
      located('UNSUPPORTED_DECORATOR', `Cannot inject ${site.label}: ${problem}.\n  ${advice}`, handle),
    );
  const giveIt = `give it with wiring.rule(${site.className}, { ${site.rule} })`;

  if (isUnmanaged) return DEFAULT;
  if (unsupported)
    return refuse(`${library}'s ${unsupported} has no counterpart`, `Assign the service to an id, and ${giveIt}.`);
  if (token === undefined) {
    if (!isOptional) return undefined;
    return typeof site.type === 'function' && !isErased(site.type) ? new Preferred(site.type as Key) : DEFAULT;
  }

  const key = token();
  if (!isKey(key)) {
    const advice = key === undefined ? 'A circular import does that. Use a forward reference' : 'Use a string';
    return refuse(`its ${library} token is ${describeValue(key)}, which is no key`, `${advice}, or ${giveIt}.`);
  }
  if (isList) {
    if (typeof key === 'string' || typeof key === 'symbol') return new List(key, isOptional === true, site);
    return refuse(`it asks for every ${quote(key)}, but a class cannot be a tag`, `Tag the services, and ${giveIt}.`);
  }
  // An optional class is left out unless it is registered, except in tsyringe, which builds any class.
  const isBuiltAnyway = library === 'tsyringe' && typeof key === 'function';
  const dependency = isOptional && !isBuiltAnyway ? new Preferred(key) : key;
  return isForward ? new Forward(key, dependency) : dependency;
}

/** Every service that has the token as a tag. Finding none more likely means that the tags were forgotten. */
class List extends CustomMarker {
  readonly kind = 'ref';
  readonly target: TaggedMarker;

  constructor(
    readonly tag: string | symbol,
    readonly isOptional: boolean,
    readonly site: Site,
  ) {
    super();
    this.target = new TaggedMarker(tag);
  }

  override match(handle: Handle): Dependency | undefined {
    const mayBeEmpty = this.isOptional && !handle.has(this.tag);
    return mayBeEmpty || this.target.keysIn(handle).length > 0 ? this.target : undefined;
  }

  read(handle: Handle, mode: Mode): unknown {
    if (this.match(handle)) return handle.read(this.target, mode);
    const tag = quote(this.tag);
    const message =
      `Nothing provides ${this.site.label}: it asks for every ${tag}, and no service has that tag.\n` +
      `  A key holds one service. Give each an id of its own, and tag it: c.slot(id).tag(${tag}).`;
    throw located('UNRESOLVED_PARAMETER', message, handle);
  }
}
