import path from 'node:path';
import { isAsyncFunction, isClass, isObject, isPromise } from '../../core/internal.js';
import { lazily } from '../lazy.js';
import { asyncModule, loading, mainExport } from '../load-module.js';
import { pathArgument, shownPath, statOf } from '../paths.js';
import { isMap } from '../read/data.js';
import { perform, runLater, runNow, type Steps } from '../steps.js';
import { codeAmong, entriesOf, isHidden, stemOf } from './files.js';

/** An object with one of these is a module of a builder or of an Application. */
const ABILITIES = ['install', 'services', 'factories', 'extensions', 'setup', 'preBoot', 'preRegistration', 'postRegistration', 'middleware', 'run', 'stop', 'getFactories'];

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
export function loadModulesAsync<M = any>(folderOrGlob: string | URL): Promise<M[]> {
  return runLater(modulesAt(folderOrGlob)) as Promise<M[]>;
}

function* modulesAt(where: string | URL): Steps<object[]> {
  const entries = entriesAt(where);
  const code = new Set(codeAmong(entries));
  const files = entries.flatMap((entry) => (code.has(entry) ? entry : moduleFileIn(entry)));
  const modules: object[] = [];
  for (const file of new Set(files)) {
    const exported = mainExport((yield* perform(loading(file))).exports);
    const { module } = typeof exported === 'function' && exported.length === 0 && !isClass(exported) ? yield* made(exported as () => unknown, file) : { module: exported };
    if (isModule(module)) {
      modules.push(named(module, stemOf(file) === 'module' ? path.basename(path.dirname(file)) : stemOf(file)));
    } else {
      const detail = 'A module is a function of the container, or an object with install(c). Start the name with _ if it is not meant to be one.';
      process.emitWarning(`slotbox skipped ${shownPath(file)}, which exports no module.`, { code: 'SLOTBOX_NOT_A_MODULE', detail });
    }
  }
  return modules;
}

function entriesAt(where: string | URL): string[] {
  const full = pathArgument(where, 'The folder or glob');
  const found = statOf(full);
  if (found?.isFile()) return [full];
  if (found || !/[*?[{(]/.test(String(where))) return entriesOf(full);
  // The real folders at the start are no pattern, though their names may have brackets.
  let cwd = path.dirname(full);
  while (!statOf(cwd)) cwd = path.dirname(cwd);
  const pattern = path.relative(cwd, full).split(path.sep).join('/');
  const matches = lazily.glob().globSync(pattern, { cwd, onlyFiles: false, expandDirectories: false, ignore: ['**/node_modules/**', '**/_*/**'] });
  return matches.map((match) => path.resolve(cwd, match)).sort();
}

function moduleFileIn(folder: string): string[] {
  return isHidden(folder) || !statOf(folder)?.isDirectory() ? [] : codeAmong(entriesOf(folder)).filter((file) => stemOf(file) === 'module').slice(0, 1);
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

/** Gives the file's name as the id to a module that has no name of its own, so that errors and reports tell them apart. */
function named(module: object, id: string): object {
  if ((module as { id?: unknown }).id !== undefined) return module;
  if (isMap(module)) return Object.defineProperties({ id }, Object.getOwnPropertyDescriptors(module));
  if (typeof module !== 'function' || !/^(default(_\d+)?|_default|install|)$/.test(module.name)) return module;
  return new Proxy(module, { get: (target, key) => (key === 'id' ? id : Reflect.get(target, key)) });
}
