import type { Class } from '../core/index.js';

export function sourceOf(fn: unknown): string {
  return Function.prototype.toString.call(fn);
}

/** Whether the runtime provides the class. Some, such as Node's `URL`, are written in JavaScript, and show only as hidden globals. */
export function isBuiltIn(type: Class): boolean {
  const global = typeof type.name === 'string' ? Object.getOwnPropertyDescriptor(globalThis, type.name) : undefined;
  return (global?.enumerable === false && Reflect.get(globalThis, type.name) === type) || /^\s*function \w+\(\) \{\s*\[native code\]/.test(sourceOf(type));
}

/** Whether the parameters of a constructor are all optional, although its source does not say so. */
export function needsNoArguments(type: Class): boolean {
  return isBuiltIn(type) || (type as { EventEmitter?: unknown }).EventEmitter === type;
}
