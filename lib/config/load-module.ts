import Module, { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { ContainerError } from '../core/index.js';
import { isObject } from '../core/internal.js';
import { codeOf } from './errors.js';
import { runsAsModule, shownPath } from './paths.js';
import type { Task } from './steps.js';

/** Boxed, because exports may include `then`. */
export interface Loaded {
  exports: unknown;
}

/** What `require` says of a module that only `import()` can load. */
const NEEDS_IMPORT = ['ERR_REQUIRE_ASYNC_MODULE', 'ERR_REQUIRE_ESM', 'ERR_REQUIRE_CYCLE_MODULE'];

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(file);
}

/** Whether `require` can load TypeScript, by a loader or by the runtime itself. */
export function requiresTypeScript(file: string): boolean {
  return '.ts' in createRequire(file).extensions || Boolean((process.features as { typescript?: unknown }).typescript);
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

/** Without a loader, `require` reads TypeScript as JavaScript and trips over the first type or the first import. */
function lacksLoader(file: string, error: unknown): boolean {
  const isTripped =
    (error as Error | undefined)?.name === 'SyntaxError' ||
    ['ERR_UNKNOWN_FILE_EXTENSION', 'ERR_MODULE_NOT_FOUND', 'ERR_UNSUPPORTED_DIR_IMPORT'].includes(codeOf(error));
  return isTripped && isTypeScript(file) && !requiresTypeScript(file);
}

/** Loads a user's file, given its absolute path: CommonJS, an ES module, or TypeScript under a loader. */
function loadModule(file: string, asyncWay: string): unknown {
  try {
    return createRequire(file)(file);
  } catch (error) {
    if (lacksLoader(file, error)) throw noLoader(file, error);
    throw NEEDS_IMPORT.includes(codeOf(error)) ? asyncModule(shownPath(file), asyncWay, error) : error;
  }
}

/** Also loads what needs `import()`, such as a module with top-level await. */
export async function loadModuleAsync(file: string): Promise<Loaded> {
  try {
    return { exports: createRequire(file)(file) };
  } catch (error) {
    if (!NEEDS_IMPORT.includes(codeOf(error)) && !lacksLoader(file, error)) throw error;
  }
  try {
    return { exports: await import(pathToFileURL(file).href) };
  } catch (error) {
    throw isTypeScript(file) && codeOf(error) === 'ERR_UNKNOWN_FILE_EXTENSION' ? noLoader(file, error) : error;
  }
}

export function loading(file: string): Task<Loaded> {
  return { now: (asyncWay) => ({ exports: loadModule(file, asyncWay) }), later: () => loadModuleAsync(file) };
}

/** Runs `text` as if `file` held it. This is the hook that loaders use; Node has no public one. */
export function runAs(file: string, text: string): unknown {
  const module = new Module(file) as Module & { _compile(text: string, file: string): void };
  module.filename = file;
  module.paths = createRequire(file).resolve.paths('package') ?? [];
  module._compile(text, file);
  return module.exports;
}

/** `import(specifier)` as the file `parent` would do it. */
export async function importFrom(parent: string, specifier: string): Promise<Loaded> {
  const load = runAs(parent, 'module.exports = async (specifier) => ({ exports: await import(specifier) });');
  return (load as (specifier: string) => Promise<Loaded>)(specifier);
}

/** Whether these are the exports of an ES module, compiled to CommonJS or not. */
export function isEsModule(exports: unknown): boolean {
  return (
    isObject(exports) &&
    (types.isModuleNamespaceObject(exports) || (exports as { __esModule?: boolean }).__esModule === true)
  );
}

/** The default export of an ES module, and the whole exports of a CommonJS one. */
export function defaultExport(exports: unknown): unknown {
  return isEsModule(exports) ? (exports as { default?: unknown }).default : exports;
}

/** The default export, or else the named exports as one object. */
export function mainExport(exports: unknown): unknown {
  return defaultExport(exports) ?? (isEsModule(exports) ? { ...(exports as object) } : exports);
}
