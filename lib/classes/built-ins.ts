/** Tells the classes that the runtime provides from a program's own. */
import type { Class } from '../core/index.js';
import { sourceOf } from './code.js';

/** Whether the runtime provides the class. Some, such as Node's `URL`, show only as hidden globals. */
export function isBuiltIn(type: Class): boolean {
  const global = typeof type.name === 'string' ? Object.getOwnPropertyDescriptor(globalThis, type.name) : undefined;
  return (
    (global?.enumerable === false && Reflect.get(globalThis, type.name) === type) ||
    /^\s*function \w+\(\) \{\s*\[native code\]/.test(sourceOf(type))
  );
}

/** Whether an emitted type is a class that autowiring would build. */
export function canBuild(type: unknown): type is Class {
  return typeof type === 'function' && !isBuiltIn(type as Class);
}

/** Whether an emitted type says nothing of what is wanted, so that not even an assigned key should match it. */
export function isErased(type: unknown): boolean {
  return (
    typeof type === 'function' &&
    /^(Object|String|Number|Boolean|Symbol|BigInt|Function|Array|Promise)$/.test(type.name) &&
    isBuiltIn(type as Class)
  );
}

/** Whether the parameters of a constructor are all optional, although its source does not say so. */
export function needsNoArguments(type: Class): boolean {
  return isBuiltIn(type) || (type as { EventEmitter?: unknown }).EventEmitter === type;
}
