/** Tells kinds of functions and objects apart, without running them. */
import { isObject } from './names.js';
import type { Class, Source } from '../types/index.js';

export type AnyFunction = (...args: any[]) => unknown; // eslint-disable-line @typescript-eslint/no-explicit-any

function tagOf(value: unknown): unknown {
  return (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
}

export function isAsyncFunction(fn: unknown): boolean {
  return tagOf(fn) === 'AsyncFunction';
}

export function isGeneratorFunction(fn: unknown): boolean {
  const tag = tagOf(fn);
  return tag === 'GeneratorFunction' || tag === 'AsyncGeneratorFunction';
}

/** Native promises only, also those of another realm (Jest runs tests in one). A mere `then` does not count. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Object ? value instanceof Promise : isObject(value) && tagOf(value) === 'Promise';
}

/** What the mock functions of Jest, Vitest and Sinon carry. */
export interface Mock {
  _isMockFunction?: unknown;
  isSinonProxy?: unknown;
}

const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?\*\/|(['"])(?:\\.|[^\\\n])*?\1|`(?:\\[^]|[^\\`])*`/g;

/** Babel and SWC compile a class to `function Dog() { _classCallCheck(this, Dog); … }`, whatever the names become. */
const CHECKS_ITS_CALL = /^function ([\w$]+)\((?:(?!function)[^])*?(?<!\.call|\.bind)\(this, ?\1\)/;

/** Whether a function is meant for `new`. An ES5 constructor is just a function, so that takes reading its signs. */
export function isClass(fn: unknown): fn is Class {
  if (typeof fn !== 'function') return false;
  const prototype: unknown = fn.prototype;
  if (!isObject(prototype)) return false;
  if (Array.isArray((fn as { inject?: unknown }).inject)) return true;
  if (isGeneratorFunction(fn)) return false;
  // Only `class` syntax and built-ins make `prototype` read-only, unless the whole function was frozen.
  if (Object.getOwnPropertyDescriptor(fn, 'prototype')?.writable === false && !Object.isFrozen(fn)) return true;
  if (Reflect.ownKeys(prototype).some((name) => name !== 'constructor')) return true;
  if (Object.getPrototypeOf(Object.getPrototypeOf(prototype) ?? prototype) !== null) return true;
  const isCapitalised = /^[A-Z]/.test(fn.name);
  // An automock has only the name of what it stands for. Vitest calls every other mock `Mock`.
  if ((fn as Mock)._isMockFunction === true) return isCapitalised && fn.name !== 'Mock';
  const code = Function.prototype.toString.call(fn).replace(COMMENTS_AND_STRINGS, ' ');
  const signs = [isCapitalised, /\bthis[.[]/.test(code), !/\breturn\b/.test(code)];
  return isClassSyntax(fn) || CHECKS_ITS_CALL.test(code) || signs.filter(Boolean).length > 1;
}

/** Whether calling a function without `new` is sure to fail. */
export function isClassSyntax(fn: unknown): boolean {
  return (
    typeof fn === 'function' && fn.prototype !== undefined && /^class\b/.test(Function.prototype.toString.call(fn))
  );
}

/** Unlike `hasMethods`, this does not ask `in`, which another library's Proxy may not answer. */
export function isSource(value: unknown): value is Source {
  return isObject(value) && typeof (value as Source).get === 'function' && typeof (value as Source).has === 'function';
}

export function hasMethods(value: unknown, ...names: string[]): boolean {
  return (
    isObject(value) &&
    names.every((name) => name in value && typeof (value as Record<string, unknown>)[name] === 'function')
  );
}

/** Also a Map of another realm. */
export function isMap(value: object): value is ReadonlyMap<unknown, unknown> {
  return tagOf(value) === 'Map';
}

/** An object literal, of any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return isObject(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;
}
