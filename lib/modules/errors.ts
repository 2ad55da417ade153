import { ContainerError } from '../core/index.js';
import { describeValue, isObject, quote } from '../core/internal.js';
import type { ModulePhase } from './types.js';

/** A module failed. `cause` is what it threw. */
export class ModuleError extends ContainerError {
  /** The module's id. */
  declare readonly module: string;
  declare readonly phase: ModulePhase;

  static { this.prototype.name = 'ModuleError'; }

  constructor(module: string, phase: ModulePhase, cause: unknown) {
    super('MODULE_FAILED', `Module ${quote(module)} failed in the ${phase} phase: ${messageOf(cause)}`, { cause });
    // The cause's message already shows the path, so it is not given to `super`.
    Object.assign(this, { module, phase }, cause instanceof ContainerError && { id: cause.id, path: cause.path });
  }
}

function messageOf(thrown: unknown): string {
  if (!isObject(thrown)) return String(thrown);
  const { message } = thrown as { message?: unknown };
  return typeof message === 'string' && message !== '' ? message : `it threw ${describeValue(thrown)}.`;
}
