/** The error that names a module and a phase. */
import { ContainerError } from '../core/index.js';
import { describeValue, isObject, quote } from '../core/internal.js';

/** `export` is a phase of loaded plugins only. */
export type ModulePhase =
  | 'order'
  | 'define'
  | 'extend'
  | 'export'
  | 'preBoot'
  | 'preRegistration'
  | 'registration'
  | 'postRegistration'
  | 'run'
  | 'stop';

/** The extension that each error first came out of. */
const origins = /* @__PURE__ */ new WeakMap<object, { module: string; line: string }>();

/** A module failed. `cause` is what it threw. */
export class ModuleError extends ContainerError {
  /** The module's id. */
  declare readonly module: string;
  declare readonly phase: ModulePhase;

  static {
    this.prototype.name = 'ModuleError';
  }

  constructor(module: string, phase: ModulePhase, cause: unknown) {
    super(
      'MODULE_FAILED',
      `Module ${quote(module)} failed in the ${phase} phase: ${messageOf(cause)}${originOf(cause, module)}`,
      { cause },
    );
    // The cause's message already shows the path, so it is not given to `super`.
    Object.assign(this, { module, phase }, cause instanceof ContainerError && { id: cause.id, path: cause.path });
  }
}

/** Notes that `error` came out of a module's extension of `subject`. One of ours then says so; others do not change. */
export function noteOrigin(error: unknown, module: string, subject: string): unknown {
  if (!isObject(error) || origins.has(error)) return error;
  const line = `\n  in the extension of ${subject} by module ${quote(module)}`;
  origins.set(error, { module, line });
  if (error instanceof ContainerError) {
    const { message, stack } = error;
    Object.assign(error, { message: message + line, stack: stack?.replace(message, () => message + line) });
  }
  return error;
}

function originOf(cause: unknown, reader: string): string {
  const origin = cause instanceof ContainerError ? undefined : origins.get(cause as object);
  return origin && origin.module !== reader ? origin.line : '';
}

function messageOf(thrown: unknown): string {
  if (!isObject(thrown)) return String(thrown);
  const { message } = thrown as { message?: unknown };
  return typeof message === 'string' && message !== '' ? message : `it threw ${describeValue(thrown)}.`;
}
