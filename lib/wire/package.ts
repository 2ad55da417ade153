/** Reads what wiring needs to know from a package.json. */
import fs from 'node:fs';
import path from 'node:path';

export interface Package {
  readonly name: string;
  readonly folder: string;
  /** The specifiers by which it offers itself: its name, and each key of `exports` that has no wildcard. */
  readonly entries: readonly string[];
  /** Its top-level folders that hold what it offers, such as `dist`. */
  readonly publicFolders: readonly string[];
}

/** A package.json without a name, such as one that only sets "type" in dist/esm, starts no package. */
export function readPackage(folder: string): Package | undefined {
  const { name, exports, main, module, types, typings } = readManifest(`${folder}/package.json`);
  if (typeof name !== 'string') return undefined;
  const subpaths = Object.keys(exports ?? {}).filter((key) => key.startsWith('./') && !/\*|\.json$/.test(key));
  const targets = stringsIn([exports, main, module, types, typings]);
  return {
    name,
    folder,
    entries: [name, ...subpaths.map((subpath) => name + subpath.slice(1))],
    publicFolders: targets.map((target) => `${folder}/${path.posix.normalize(target).split('/')[0]}`),
  };
}

/** A manifest that cannot be read counts as empty, as it does for the compiler. */
function readManifest(file: string): Record<string, unknown> {
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) ?? {};
  } catch {
    return {};
  }
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}
