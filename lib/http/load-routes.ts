// Reads mounts from a folder of route files.
import { describeValue, invalidArgument, isObject } from '../core/internal.js';
import { invalidRoute } from './errors.js';
import { assertMount, type Mount } from './mounts.js';

/** Modules, but not hidden files, declarations or tests. */
const ROUTE_FILE = /^(?!\.)(?!.*\.(d|spec|test)\.[^.]+$).*\.[cm]?[jt]s$/i;

/** Node's modules are fetched on use and never imported, so that this entry point loads and bundles without them. */
function builtins(): {
  fs: typeof import('node:fs');
  path: typeof import('node:path');
  url: typeof import('node:url');
  module: typeof import('node:module');
} {
  const get = globalThis.process?.getBuiltinModule;
  if (get === undefined)
    throw invalidRoute(
      'loadRoutes needs a file system, which this runtime lacks. Import the mounts and pass them to createRouter.',
    );
  return { fs: get('node:fs'), path: get('node:path'), url: get('node:url'), module: get('node:module') };
}

async function exportOf(file: string): Promise<unknown> {
  const { module, url } = builtins();
  let loaded: { __esModule?: boolean; [Symbol.toStringTag]?: string; default?: unknown } | undefined;
  try {
    // `require` comes first because loaders such as ts-node hook only that.
    loaded = module.createRequire(file)(file);
  } catch (error) {
    if (!String((error as { code?: string } | undefined)?.code).startsWith('ERR_REQUIRE_')) throw error;
    loaded = await import(/* webpackIgnore: true */ /* @vite-ignore */ url.pathToFileURL(file).href);
  }
  const isModule = loaded?.__esModule || loaded?.[Symbol.toStringTag] === 'Module';
  if (!isModule) return loaded;
  return loaded!.default === undefined && 'routes' in loaded! ? loaded : loaded!.default;
}

/** The mounts in what a file exports: a mount, an array of them, or `{ routes }` with either. */
function mountsIn(exported: unknown, file: string): Mount[] {
  const hasRoutes = isObject(exported) && 'routes' in exported && !('mount' in exported);
  const given = hasRoutes ? exported.routes : exported;
  const single = hasRoutes ? `The "routes" of ${file}` : `The default export of ${file}`;
  return (Array.isArray(given) ? given : [given]).map((mount: unknown, i) => {
    assertMount(mount, Array.isArray(given) ? `Mount ${i + 1} of ${file}` : single);
    return mount;
  });
}

/**
 * Reads the mounts in a folder's route files, in name order. Each exports a mount, an array of them or `{ routes }`.
 *
 * @example createRouter(c, await loadRoutes('routes'));
 */
export async function loadRoutes(folder: string | URL): Promise<Mount[]> {
  if (typeof folder !== 'string' && !(folder instanceof URL))
    throw invalidArgument(`loadRoutes takes the path of a folder, not ${describeValue(folder)}.`);
  const { fs, path, url } = builtins();
  const root =
    typeof folder === 'string' && !folder.startsWith('file:') ? path.resolve(folder) : url.fileURLToPath(folder);
  const entries = await fs.promises.readdir(root, { withFileTypes: true }).catch((cause) => {
    throw invalidRoute(
      `Cannot read the folder of routes ${root} (${cause.code}). A relative path starts from the working directory.`,
      cause,
    );
  });

  const names = entries.filter((entry) => !entry.isDirectory() && ROUTE_FILE.test(entry.name)).map(({ name }) => name);
  const mounts: Mount[] = [];
  for (const name of names.sort()) {
    const file = path.join(root, name);
    mounts.push(...mountsIn(await exportOf(file), file));
  }
  return mounts;
}
