/** Loads a user's file so that it is the very module that the program imports or requires. */
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { ContainerError } from '../core/index.js';
import { describeValue, invalidArgument, isObject, warnOnce } from '../core/internal.js';
import { codeOf } from './errors.js';
import { alreadyImported, importNatively, requireOf, type Loaded } from './node-modules.js';
import { runsAsModule, shownPath } from './paths.js';
import type { Task } from './steps.js';
import type { Importer, ImportOptions } from './types.js';

/** What `require` says of a module that only `import()` can load. */
const NEEDS_IMPORT = ['ERR_REQUIRE_ASYNC_MODULE', 'ERR_REQUIRE_ESM', 'ERR_REQUIRE_CYCLE_MODULE'];

/** What Node says of TypeScript when there is no loader, before any of it has run. */
const NEEDS_LOADER = ['ERR_UNKNOWN_FILE_EXTENSION', 'ERR_MODULE_NOT_FOUND', 'ERR_UNSUPPORTED_DIR_IMPORT'];

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(file);
}

function hasRequireHook(file: string): boolean {
  return '.ts' in requireOf(file).extensions;
}

/** Whether `require` can load TypeScript, by a loader or by the runtime itself. */
export function requiresTypeScript(file: string): boolean {
  return hasRequireHook(file) || Boolean((process.features as { typescript?: unknown }).typescript);
}

/** A loader such as tsx compiles an ES module to CommonJS for `require`, which gives a second copy of it. */
function requireMayCopy(file: string): boolean {
  return hasRequireHook(file) && runsAsModule(file);
}

export function asyncModule(what: string, asyncWay: string, cause?: unknown): ContainerError {
  return new ContainerError(
    'ASYNC_MODULE',
    `${what} cannot be loaded synchronously. Use ${asyncWay}.`,
    cause ? { cause } : {},
  );
}

function noLoader(file: string, cause: unknown): ContainerError {
  const [what, option] = runsAsModule(file)
    ? ['TypeScript in an ES module, which needs a loader for import', '--loader ts-node/esm']
    : ['TypeScript, which needs a loader', '--require ts-node/register'];
  const advice = `Run Node with one, as in NODE_OPTIONS="${option}", or name the compiled file.`;
  return new ContainerError('NO_TYPESCRIPT_LOADER', `${shownPath(file)} is ${what}. ${advice}`, { cause });
}

/** Without a loader, Node reads TypeScript as JavaScript and trips over the first type or the first import. */
function hasTripped(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'SyntaxError' || NEEDS_LOADER.includes(codeOf(error));
}

function lacksLoader(file: string, error: unknown): boolean {
  return hasTripped(error) && isTypeScript(file) && !requiresTypeScript(file);
}

/** Loads a file, given its absolute path: CommonJS, an ES module, or TypeScript under a loader. */
function loadModule(file: string, asyncWay: string): Loaded {
  const mayCopy = requireMayCopy(file);
  const imported = mayCopy ? alreadyImported(file) : undefined;
  if (imported) return imported;
  try {
    const exports: unknown = requireOf(file)(file);
    if (mayCopy && !types.isModuleNamespaceObject(exports)) warnOfCopy(asyncWay);
    return { exports };
  } catch (error) {
    if (lacksLoader(file, error)) throw noLoader(file, error);
    throw NEEDS_IMPORT.includes(codeOf(error)) ? asyncModule(shownPath(file), asyncWay, error) : error;
  }
}

function warnOfCopy(asyncWay: string): void {
  warnOnce(
    process,
    'SLOTBOX_SECOND_COPY',
    'The TypeScript loader ran an ES module as CommonJS, so that it could be loaded synchronously. That module ' +
      `and those that it imports are not the ones that the program imports. Use ${asyncWay}.`,
  );
}

/** Also loads what needs `import()`, such as a module with top-level await. */
export async function loadModuleAsync(file: string): Promise<Loaded> {
  const url = pathToFileURL(file).href;
  if (requireMayCopy(file)) {
    try {
      return await importNatively(url);
    } catch (error) {
      // The loader may serve only `require`.
      if (!NEEDS_LOADER.includes(codeOf(error)) && codeOf(error) !== 'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX') throw error;
    }
  }
  try {
    return { exports: requireOf(file)(file) };
  } catch (error) {
    if (!NEEDS_IMPORT.includes(codeOf(error)) && !lacksLoader(file, error)) throw error;
  }
  try {
    return await importNatively(url);
  } catch (error) {
    throw isTypeScript(file) && codeOf(error) === 'ERR_UNKNOWN_FILE_EXTENSION' ? noLoader(file, error) : error;
  }
}

/** `import` reads a path as a URL, so one with a drive letter or a special character is given as one. */
function specifierOf(file: string): string {
  return /^[^/]|[#?%]/.test(file) ? pathToFileURL(file).href : file;
}

async function loadWith(importer: Importer, file: string, specifier: string): Promise<Loaded> {
  const exports = await importer(specifier);
  if (!isObject(exports)) {
    throw invalidArgument(
      `The import option gave ${describeValue(exports)} for ${shownPath(file)}. Write (path) => import(path).`,
    );
  }
  // Of CommonJS, `import` sees only the names that are plainly written. Its default export has them all.
  const required = requireOf(file).cache[file];
  const isCommonJs = required !== undefined && required.exports === (exports as { default?: unknown }).default;
  return isCommonJs ? { exports: required.exports } : { exports };
}

/** @param specifier What the caller's importer is asked for. */
export function loading(file: string, specifier?: string): Task<Loaded> {
  return {
    now: (asyncWay) => loadModule(file, asyncWay),
    later: (importer) => (importer ? loadWith(importer, file, specifier ?? specifierOf(file)) : loadModuleAsync(file)),
  };
}

export function importerIn({ import: importer }: ImportOptions): Importer | undefined {
  if (importer === undefined || typeof importer === 'function') return importer;
  throw invalidArgument(`The import option takes (path) => import(path), not ${describeValue(importer)}.`);
}

/** Whether these are the exports of an ES module: Node's own, a test runner's, or one compiled to CommonJS. */
export function isEsModule(exports: unknown): boolean {
  if (!isObject(exports)) return false;
  const marks = exports as { [Symbol.toStringTag]?: string; __esModule?: boolean };
  return marks[Symbol.toStringTag] === 'Module' || marks.__esModule === true;
}

/** The default export of an ES module, and the whole exports of a CommonJS one. */
export function defaultExport(exports: unknown): unknown {
  return isEsModule(exports) ? (exports as { default?: unknown }).default : exports;
}

/** The default export, or else the named exports as one object. */
export function mainExport(exports: unknown): unknown {
  return defaultExport(exports) ?? (isEsModule(exports) ? { ...(exports as object) } : exports);
}
