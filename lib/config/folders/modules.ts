/** Finds modules in a folder. */
import path from 'node:path';
import { GUESSED_ID } from '../../builders/module.js';
import { ContainerError, type Container, type Key } from '../../core/index.js';
import {
  assertOptions,
  isAsyncFunction,
  isClass,
  isClassSyntax,
  isObject,
  isPromise,
  warnOnce,
} from '../../core/internal.js';
import { asyncModule, importerIn, loading, mainExport } from '../load-module.js';
import { shownPath } from '../paths.js';
import { isMap } from '../read/data.js';
import { perform, runLater, runNow, type Steps } from '../steps.js';
import type { ImportOptions } from '../types.js';
import { isContainer, isServiceOf } from './container.js';
import { codeAmong, entriesAt, fileIn, stemOf, warnSkipped } from './files.js';

/** An object with one of these is a module of a builder or of an Application. */
const ABILITIES = [
  'install',
  'services',
  'factories',
  'extensions',
  'setup',
  'preBoot',
  'preRegistration',
  'postRegistration',
  'middleware',
  'run',
  'stop',
  'getFactories',
];

/* eslint-disable @typescript-eslint/no-explicit-any -- what files export is only known once they are loaded */

/**
 * Finds modules for a builder or an Application, in name order: files, and folders with a `module` file.
 * The export is the module, or a function with no parameters that returns it.
 *
 * @example new ModularContainerBuilder(loadModules('./plugins')).build()
 */
export function loadModules<M = any>(folderOrGlob: string | URL): M[] {
  return runNow(modulesAt(folderOrGlob), 'await loadModulesAsync()') as M[];
}

/** Like `loadModules`, also for files with top-level await and for async functions that return a module. */
export async function loadModulesAsync<M = any>(folderOrGlob: string | URL, options: ImportOptions = {}): Promise<M[]> {
  assertOptions(options, ['import'], 'loadModulesAsync');
  return (await runLater(modulesAt(folderOrGlob), importerIn(options))) as M[];
}

function* modulesAt(where: string | URL): Steps<object[]> {
  const entries = entriesAt(where);
  const code = new Set(codeAmong(entries));
  const files = new Set<string>();
  for (const entry of entries) {
    const file = code.has(entry) ? entry : fileIn(entry, 'module');
    if (file) files.add(file);
    const index = file ? undefined : fileIn(entry, 'index');
    if (index && !code.has(index))
      warnSkipped(
        entry,
        'which has no module file',
        'SLOTBOX_NOT_A_MODULE',
        `Rename ${path.basename(index)} to module${path.extname(index)}, or name it in a glob.`,
      );
  }
  const modules: object[] = [];
  for (const file of files) {
    const exported = mainExport((yield* perform(loading(file))).exports);
    const { module } =
      typeof exported === 'function' && exported.length === 0 && !isClass(exported)
        ? yield* made(exported as () => unknown, file)
        : { module: exported };
    if (isModule(module)) {
      const id = ['module', 'index'].includes(stemOf(file)) ? path.basename(path.dirname(file)) : stemOf(file);
      makeInstallable(module);
      modules.push(named(watched(module, file), id));
    } else {
      warnSkipped(
        file,
        'which exports no module',
        'SLOTBOX_NOT_A_MODULE',
        'A module is a function of the container, or an object with install(c).',
      );
    }
  }
  return modules;
}

function made(make: () => unknown, file: string): Steps<{ module: unknown }> {
  return perform({
    now(asyncWay) {
      const module = isAsyncFunction(make) ? Promise.resolve() : make();
      if (!isPromise(module)) return { module };
      module.catch(() => {});
      throw asyncModule(`The module of ${shownPath(file)}`, asyncWay);
    },
    later: async () => ({ module: await make() }),
  });
}

function isModule(value: unknown): value is object {
  if (typeof value === 'function') return true;
  return isObject(value) && ABILITIES.some((name) => typeof (value as Record<string, unknown>)[name] === 'function');
}

type ModuleClass = { new (...args: unknown[]): { install(c: Container): unknown }; inject?: readonly Key[] };

/**
 * A builder takes no classes, so a class whose instances can install gets a static `install` that makes one.
 * An Application needs the class itself, to know it again and to read its decorators, and ignores this method.
 */
function makeInstallable(module: object): void {
  if (typeof module !== 'function' || 'install' in module || typeof module.prototype?.install !== 'function') return;
  function install(this: ModuleClass, c: Container): unknown {
    return new this(...(this.inject ?? []).map((key) => c.get(key))).install(c);
  }
  Reflect.defineProperty(module, 'install', { value: install, writable: true, configurable: true });
}

/** One for each function, as a module that is added twice counts once. */
const watchers = new WeakMap<object, object>();

/** Only its result tells `(options) => module` from `(c) => { … }`, and by then it has been given the container. */
function watched(module: object, file: string): object {
  if (typeof module !== 'function' || isClassSyntax(module)) return module;
  const judge = (result: unknown, c: unknown): unknown => {
    // An arrow function such as `(c) => c['job'] = { run() {} }` returns what it assigned or read.
    if (isContainer(result) || !isModule(result) || isServiceOf(c, result)) return result;
    const message =
      `${shownPath(file)} exports a function that has a parameter, ` + 'so it was given the container, but it returned';
    const advice =
      'If it makes a module, give the parameter a default, as in (options = {}) => …, ' +
      'or import the file and call it yourself.';
    if (typeof result !== 'function' && (isMap(result) || 'install' in result))
      throw new ContainerError('MODULE_NEEDS_OPTIONS', `${message} a module. ${advice}`);
    // This may as well be what its last call happened to return.
    if (typeof result === 'function' && result.length > 0)
      warnOnce(module, 'SLOTBOX_NOT_A_MODULE', `${message} a function, which slotbox ignores.`, advice);
    return result;
  };
  const apply = (target: typeof module, self: unknown, args: unknown[]): unknown => {
    const result: unknown = Reflect.apply(target, self, args);
    return isPromise(result) ? result.then((value) => judge(value, args[0])) : judge(result, args[0]);
  };
  if (!watchers.has(module)) watchers.set(module, new Proxy(module, { apply }));
  return watchers.get(module)!;
}

/** Gives a module that has no name of its own the file's name as its id, for errors and reports. */
function named(module: object, id: string): object {
  if ((module as { id?: unknown }).id !== undefined) return module;
  if (isMap(module))
    return Object.defineProperties({ id, [GUESSED_ID]: true }, Object.getOwnPropertyDescriptors(module));
  if (typeof module !== 'function' || !/^(default(_\d+)?|_default|install|)$/.test(module.name)) return module;
  return new Proxy(module, {
    get: (target, key) => (key === 'id' ? id : key === GUESSED_ID || Reflect.get(target, key)),
  });
}
