import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { ContainerError } from '../core/index.js';
import { isObject } from '../core/internal.js';

/** What `require` says of a module that only `import()` can load. */
const NEEDS_IMPORT = ['ERR_REQUIRE_ASYNC_MODULE', 'ERR_REQUIRE_ESM', 'ERR_REQUIRE_CYCLE_MODULE'];

function needsImport(error: unknown): boolean {
  return NEEDS_IMPORT.includes((error as { code?: string } | undefined)?.code ?? '');
}

/** Loads a user's file, given its absolute path: CommonJS, an ES module, or TypeScript under a loader. */
export function loadModule(file: string, asyncWay: string): unknown {
  try {
    return createRequire(file)(file);
  } catch (error) {
    if (!needsImport(error)) throw error;
    throw new ContainerError('ASYNC_MODULE', `${file} cannot be loaded synchronously. Use await ${asyncWay}.`, { cause: error });
  }
}

/** Also loads what needs `import()`, such as a module with top-level await. The exports are boxed, as they may include `then`. */
export async function loadModuleAsync(file: string): Promise<{ exports: unknown }> {
  try {
    return { exports: createRequire(file)(file) };
  } catch (error) {
    if (!needsImport(error)) throw error;
    return { exports: await import(pathToFileURL(file).href) };
  }
}

/** The default export of an ES module, compiled or not, and the whole exports of a CommonJS one. */
export function defaultExport(exports: unknown): unknown {
  const isModule = isObject(exports) && (types.isModuleNamespaceObject(exports) || (exports as { __esModule?: boolean }).__esModule);
  return isModule ? (exports as { default?: unknown }).default : exports;
}
