/** The classes of slotbox's errors. */
import { nameOf, quote, type Key } from './names.js';

interface Details {
  id?: Key;
  path?: readonly Key[];
  cause?: unknown;
}

/** The base of every error that slotbox throws. Errors from your own factories pass through unchanged. */
export class ContainerError extends Error {
  /** Stays the same across releases, unlike the message. */
  declare readonly code: string;
  /** The key that the error is about, if there is one. */
  declare readonly id: Key | undefined;
  /** The keys that led to it, outermost first, ending with `id`. */
  declare readonly path: readonly Key[];

  static {
    this.prototype.name = 'ContainerError';
  }

  constructor(code: string, message: string, details: Details = {}) {
    const { id, path = id === undefined ? [] : [id] } = details;
    const label = code === 'CIRCULAR_DEPENDENCY' ? 'loop' : 'needed by';
    super(path.length > 1 ? `${message}\n  ${label}: ${formatPath(path)}` : message, details);
    Object.assign(this, { code, id, path });
  }
}

/** A key that nothing defines was read, extended or locked. */
export class ServiceNotFoundError extends ContainerError {
  static {
    this.prototype.name = 'ServiceNotFoundError';
  }

  constructor(id: Key, advice: string, path?: readonly Key[]) {
    super('SERVICE_NOT_FOUND', `${quote(id)} is not defined. ${advice}`, { id, path });
  }
}

/** A service needs itself. `path` ends with the whole loop. */
export class CircularDependencyError extends ContainerError {
  static {
    this.prototype.name = 'CircularDependencyError';
  }

  constructor(id: Key, path: readonly Key[]) {
    super('CIRCULAR_DEPENDENCY', `${quote(id)} depends on itself. Remove one link, or read it later with lazy().`, {
      id,
      path,
    });
  }
}

/** A locked slot refused a change. */
export class SlotIsLockedError extends ContainerError {
  static {
    this.prototype.name = 'SlotIsLockedError';
  }

  constructor(id: Key, change: string, module?: string, lockedBy?: string) {
    const who = module === undefined ? 'Cannot' : `Module ${quote(module)} cannot`;
    const why = lockedBy === undefined ? 'its slot is locked' : `module ${quote(lockedBy)} locked it`;
    const advice =
      change === 'replace' || change === 'extend'
        ? 'Register yours under another id.'
        : 'There is no unlock: make the change before the slot is locked.';
    super('SLOT_LOCKED', `${who} ${change} ${quote(id)}: ${why}.\n  ${advice}`, { id });
  }
}

/** A slot's restriction refused a value. `mustSatisfy` throws this class itself. */
export class SlotRestrictionViolationError extends ContainerError {
  /** What a Standard Schema reported; empty for other restrictions. */
  declare readonly issues: readonly { readonly message: string }[];

  static {
    this.prototype.name = 'SlotRestrictionViolationError';
  }

  constructor(
    code: string,
    message: string,
    path: readonly Key[],
    issues: SlotRestrictionViolationError['issues'] = [],
  ) {
    super(code, message, { id: path.at(-1), path });
    this.issues = issues;
  }
}

/** `mustBeTypeOf` refused a value. */
export class SlotTypeRestrictionViolationError extends SlotRestrictionViolationError {
  static {
    this.prototype.name = 'SlotTypeRestrictionViolationError';
  }
}

/** `mustBeInstanceOf` refused a value. */
export class SlotInstanceOfRestrictionViolationError extends SlotRestrictionViolationError {
  static {
    this.prototype.name = 'SlotInstanceOfRestrictionViolationError';
  }
}

/** The shared service `holder` needs the scoped one that `path` ends with. */
export function captiveError(holder: Key, path: readonly Key[]): ContainerError {
  const id = path.at(-1)!;
  const message =
    `${quote(holder)} is shared, so it cannot use ${quote(id)}, which is scoped. ` +
    `Define ${quote(holder)} with c.scoped() too.`;
  return new ContainerError('SCOPE_REQUIRED', message, { id, path });
}

export function invalidArgument(message: string, id?: Key): ContainerError {
  return new ContainerError('INVALID_ARGUMENT', message, { id });
}

/** `a -> b -> c`, with the middle of a very long path left out. */
export function formatPath(path: readonly Key[]): string {
  const names = path.map(nameOf);
  if (names.length > 60) names.splice(10, names.length - 20, `(${names.length - 20} more)`);
  return names.join(' -> ');
}
