/** What becomes of another container's token while `foreignTokens` is off: it is never passed over in silence. */
import { canBuild } from '../../classes/built-ins.js';
import type { Mark } from '../../classes/foreign/marks.js';
import type { Class, ContainerError, Key } from '../../core/index.js';
import { CustomMarker, isKey, quote, warnOnce, type Dependency, type Handle, type Mode } from '../../core/internal.js';
import { located, TURN_ON_IN_TIME } from '../errors.js';
import { Fault, Matched } from '../markers.js';
import type { Site } from '../readers.js';
import { isAssigned } from '../supplied.js';

function explain({ library, token }: Mark, { label }: Site): string {
  const key = token?.();
  return (
    `The ${library} decorator on ${label}${isKey(key) ? `, which asks for ${quote(key)},` : ''} is not read.\n` +
    `  Call autowire(c, { foreignTokens }) with the reader from 'slotbox/autowire'${TURN_ON_IN_TIME}.`
  );
}

function refusal(mark: Mark, site: Site): (handle: Handle) => ContainerError {
  return (handle) => located('UNRESOLVED_PARAMETER', explain(mark, site), handle);
}

function warn(type: Class, mark: Mark, site: Site): void {
  warnOnce(type, 'SLOTBOX_FOREIGN_TOKEN', explain(mark, site));
}

/** Whether reading the mark would give something else than the emitted type, or than the id of the name. */
function matters(mark: Mark, { type }: Site, name?: string): boolean {
  const { token, isList, isUnmanaged, unsupported } = mark;
  if (isList || isUnmanaged || unsupported) return true;
  return token !== undefined && token() !== (canBuild(type) ? type : name);
}

/** Takes what the program has assigned for the parameter, with a warning. It refuses to make up an instance. */
class Unread extends CustomMarker {
  readonly kind: string;

  /** @param guess What the parameter would get if it had no decorator. */
  constructor(
    readonly guess: Matched,
    readonly doubt: () => void,
    readonly refuse: (handle: Handle) => ContainerError,
  ) {
    super();
    this.kind = guess.error || guess.isBuildable ? 'ref' : 'optional';
  }

  get target(): Key {
    return this.guess.target;
  }

  override match(handle: Handle): Key | undefined {
    const key = this.guess.match(handle);
    const isUsable = key === undefined ? this.kind === 'optional' : isAssigned(key, handle);
    if (isUsable) this.doubt();
    return isUsable ? key : undefined;
  }

  read(handle: Handle, mode: Mode): unknown {
    const key = this.match(handle);
    if (key !== undefined) return handle.read(key, mode);
    if (this.kind === 'optional') return undefined;
    throw this.refuse(handle);
  }
}

/** @param guess What the parameter would get if it had no decorator. */
export function unreadParameter(type: Class, mark: Mark, site: Site, guess: Dependency, name?: string): Dependency {
  if (!matters(mark, site, name)) return guess;
  const refuse = refusal(mark, site);
  if (guess instanceof Fault) return new Fault(refuse);
  const matched = typeof guess === 'function' ? new Matched([guess], refuse, true) : guess;
  if (matched instanceof Matched) return new Unread(matched, () => warn(type, mark, site), refuse);
  warn(type, mark, site);
  return guess;
}

/** A fault for a property that the class cannot do without. */
export function unreadProperty(type: Class, mark: Mark, site: Site): Fault | undefined {
  if (!mark.isOptional) return new Fault(refusal(mark, site));
  warn(type, mark, site);
  return undefined;
}

/** Warns of a lifetime, or of a method to call, that is passed over. */
export function warnOfUnreadClass(type: Class, label: string): void {
  const message =
    `Another container's decorators give ${label} a lifetime or a method to call, and they are not read.\n` +
    `  Call autowire(c, { foreignTokens }) with the reader from 'slotbox/autowire'${TURN_ON_IN_TIME}.`;
  warnOnce(type, 'SLOTBOX_FOREIGN_TOKEN', message);
}
