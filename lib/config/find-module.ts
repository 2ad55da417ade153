/** Finds the module that a config names, and the exports in it. */
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { isObject, quote } from '../core/internal.js';
import { codeOf } from './errors.js';
import { asyncModule, defaultExport, loading } from './load-module.js';
import { importFrom, requireOf, type Loaded } from './node-modules.js';
import { statOf } from './paths.js';
import type { Task } from './steps.js';
import type { Path } from './types.js';

/** A module as a config names it. The paths are relative to the main config's folder. */
export type ModuleName = { file: string } | { package: string; from: string; vendor?: string };

export interface FoundModule extends Task<Loaded> {
  /** Absent for a module of Node's, and for a package that only `import` can find. */
  file?: string;
}

const TYPESCRIPT_TWINS: Record<string, string[]> = { '.js': ['.ts', '.tsx'], '.mjs': ['.mts'], '.cjs': ['.cts'] };

/** A file, real or not, from which Node looks for packages as it would in `folder`. */
export function parentIn(folder: string): string {
  return path.join(folder, 'slotbox-config.cjs');
}

export function findModule(name: ModuleName, root: string): FoundModule | undefined {
  if ('file' in name) return findFile(path.resolve(root, name.file));
  const from = path.resolve(root, name.from);
  const vendored =
    name.vendor === undefined || isBuiltin(name.package)
      ? undefined
      : findVendored(name.package, path.resolve(root, name.vendor));
  return vendored ?? findPackage(name.package, from, name.package.startsWith('#') ? undefined : name.package);
}

function resolve(request: string, parent: string): string | undefined {
  try {
    return requireOf(parent).resolve(request);
  } catch (error) {
    if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

/** As in TypeScript's own imports, `./a.js` and `./a` also stand for `./a.ts`. */
function findFile(wanted: string): FoundModule | undefined {
  const extension = path.extname(wanted);
  const twins = TYPESCRIPT_TWINS[extension]?.map((twin) => wanted.slice(0, -extension.length) + twin) ?? [
    `${wanted}.ts`,
  ];
  for (const candidate of [wanted, ...twins]) {
    const file = resolve(candidate, wanted);
    if (file !== undefined) return { file, ...loading(file) };
  }
  return undefined;
}

/** @param importAs What a caller's importer is asked for, if not the path. A name lets it choose the build. */
export function findPackage(specifier: string, folder: string, importAs?: string): FoundModule | undefined {
  const parent = parentIn(folder);
  if (isBuiltin(specifier)) {
    const now = (): Loaded => ({ exports: requireOf(parent)(specifier) });
    return { now, later: async () => now() };
  }
  try {
    const file = resolve(specifier, parent);
    return file === undefined ? undefined : { file, ...loading(file, importAs) };
  } catch (error) {
    if (codeOf(error) !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error;
    return {
      now(asyncWay) {
        throw asyncModule(`${quote(specifier)} is not exported to require, so it`, asyncWay, error);
      },
      later: async (importer) =>
        importer && importAs ? { exports: await importer(importAs) } : importFrom(parent, specifier),
    };
  }
}

/** A vendor folder holds packages itself, or has a node_modules that does. */
function findVendored(specifier: string, vendor: string): FoundModule | undefined {
  const own = path.join(vendor, ...specifier.split('/').slice(0, specifier.startsWith('@') ? 2 : 1));
  if (!statOf(own)) return findFile(path.join(vendor, specifier)) ?? findPackage(specifier, vendor);
  // From inside, a package with `exports` finds itself by name. Anything else found from there is another copy.
  const manifest = resolve(path.join(own, 'package.json'), own);
  const hasExports = manifest !== undefined && 'exports' in requireOf(manifest)(manifest);
  return (hasExports ? findPackage(specifier, own) : undefined) ?? findFile(path.join(vendor, specifier));
}

/** What lies at `keys` below a value. What every object inherits, such as `constructor`, does not count. */
export function memberAt(value: unknown, keys: Path): unknown {
  for (const key of keys) {
    if (!isObject(value) || (key in Object.prototype && !Object.hasOwn(value, key))) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return value;
}

/** Like `memberAt` on a module's exports, where a first key `default` also stands for all of CommonJS exports. */
export function exportAt(exports: unknown, keys: Path): unknown {
  return keys[0] === 'default' ? memberAt(defaultExport(exports), keys.slice(1)) : memberAt(exports, keys);
}
