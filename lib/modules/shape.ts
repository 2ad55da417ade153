/** What counts as a module, and checks of what users pass. */
import type { Key } from '../core/index.js';
import {
  describeValue,
  didYouMean,
  invalidArgument,
  isClassSyntax,
  isKey,
  isObject,
  isPromise,
} from '../core/internal.js';
import type { ApplicationModule, ServiceProvider } from './types.js';

/** A module once its class, if it is one, has been built. */
export type Members = ApplicationModule & Partial<ServiceProvider>;

export const METHODS = [
  'install',
  'services',
  'factories',
  'extensions',
  'setup',
  'getFactories',
  'getExtensions',
  'preBoot',
  'preRegistration',
  'postRegistration',
  'run',
  'stop',
] as const;
export const LISTS = ['requires', 'locks', 'overrides', 'exports'];
export const MEMBERS = [...METHODS, ...LISTS, 'id', 'middleware'];

export function hasMethods(value: object): boolean {
  return METHODS.some((name) => name in value);
}

/** Unlike the core's `isClass`, this never takes `function Core(c) { … }` for a constructor. */
export function isModuleClass(source: object): boolean {
  if (typeof source !== 'function' || !isObject(source.prototype)) return false;
  // A class with only static members is used as it is.
  return hasMethods(source.prototype) || (!hasMethods(source) && (isClassSyntax(source) || 'inject' in source));
}

/** Whether a class may turn out to have an id on its instances. */
export function mayBeNamedLate(source: object): boolean {
  if ('id' in source || !isModuleClass(source)) return false;
  for (let type = source; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
    if (/\bid\b/.test(Function.prototype.toString.call(type))) return true;
  }
  return false;
}

export function assertId(id: unknown): void {
  if (id !== undefined && (typeof id !== 'string' || id === '')) {
    const found = id === '' ? 'an empty string' : describeValue(id);
    throw invalidArgument(`The id of a module must be a name such as 'mail', not ${found}.`);
  }
}

export function assertModuleSource(source: unknown): asserts source is object {
  if (
    typeof source === 'function' ||
    (isObject(source) && !Array.isArray(source) && MEMBERS.some((name) => name in source))
  )
    return;
  throw invalidArgument(
    'A module is a function, a class, or an object with members such as services() or run(c), ' +
      `not ${describeValue(source)}${adviceOn(source)}`,
  );
}

function adviceOn(source: unknown): string {
  if (!isObject(source)) return '.';
  if (isPromise(source)) return '. Await it first.';
  if (Array.isArray(source)) return '. Add its items one by one.';
  if ('default' in source) return ' with none. Add its default export.';
  return ` with none. ${
    Object.keys(source)
      .map((name) => didYouMean(name, MEMBERS))
      .find(Boolean) ?? ''
  }`.trimEnd();
}

export function assertMethods(module: Members): void {
  for (const name of METHODS) {
    const method: unknown = module[name];
    if (method !== undefined && typeof method !== 'function')
      throw invalidArgument(`${name} must be a method, not ${describeValue(method)}: ${name}() { … }.`);
  }
}

export function keysIn(list: unknown, member: string): readonly Key[] {
  if (list === undefined) return [];
  if (Array.isArray(list) && list.every(isKey)) return list;
  const found = Array.isArray(list)
    ? `one that holds ${describeValue(list.find((item) => !isKey(item)))}`
    : describeValue(list);
  throw invalidArgument(`${member} must be an array of keys such as ['logger'], not ${found}.`);
}

/** Refuses arguments that would be ignored. */
export function assertCount(given: number, most: number, method: string, advice: string): void {
  if (given > most) throw invalidArgument(`${method} got ${given} arguments, and takes at most ${most}. ${advice}`);
}

export function assertCallback(callback: unknown, what: string): void {
  if (typeof callback !== 'function')
    throw invalidArgument(`${what} must be a function, not ${describeValue(callback)}.`);
}
