/** The one way to report a doubt that is no error. */
import { cached } from './cached.js';

interface Runtime {
  process?: { emitWarning?(message: string, options: { type: string; code: string; detail?: string }): void };
}

const warned = /* @__PURE__ */ new WeakMap<object, Set<string>>();

/**
 * Warns of the same thing only once for one `subject`, such as a container or a class.
 *
 * @param code Stays the same across releases. Node's `--disable-warning` takes it.
 * @param detail Is printed on a line below the message.
 */
export function warnOnce(subject: object, code: string, message: string, detail?: string): void {
  const messages = cached(warned, subject, () => new Set());
  if (messages.has(message)) return;
  messages.add(message);
  const { process } = globalThis as Runtime;
  if (process?.emitWarning) process.emitWarning(message, { type: 'SlotboxWarning', code, detail });
  else console.warn(`[${code}] SlotboxWarning: ${message}${detail ? `\n${detail}` : ''}`);
}
