/** Knows the packages and projects around the output, and which source each built file comes from. */
import fs from 'node:fs';
import path from 'node:path';
import { readPackage, type Package } from './package.js';
import { absolute, foldersAbove, isDeclarationFile, isFile, isInside, isInstalled, realPath, stemOf } from './paths.js';
import type { Config, Configs } from './tsconfig.js';

const SOURCE_ENDINGS = ['.ts', '.tsx', '.mts', '.cts'];
const SCRIPT_ENDINGS = ['.js', '.jsx', '.mjs', '.cjs'];

export class Workspace {
  /** The package that the output is in. */
  readonly home: Package | undefined;
  /** The other packages in which the patterns match a file. */
  readonly matched: ReadonlySet<Package>;
  readonly #packages = new Map<string, Package | undefined>();
  readonly #configsBySibling = new Map<Package | undefined, Config[]>();
  readonly #roots = new Map<Config, string[]>();
  readonly #sources = new Map<string, string | undefined>();

  constructor(
    private readonly configs: Configs,
    readonly main: Config,
    readonly out: string,
    matchedFiles: readonly string[],
  ) {
    this.home = this.packageOf(out);
    this.matched = new Set(matchedFiles.flatMap((file) => this.siblingOf(file) ?? []));
  }

  /** The package that holds a file, unless it is an installed one. */
  packageOf(file: string): Package | undefined {
    if (isInstalled(file)) return undefined;
    const folder = path.dirname(file);
    if (folder === file) return undefined;
    if (!this.#packages.has(folder)) this.#packages.set(folder, readPackage(folder) ?? this.packageOf(folder));
    return this.#packages.get(folder);
  }

  /** The package that holds a file, unless it is the output's own. */
  siblingOf(file: string): Package | undefined {
    const found = this.packageOf(file);
    return found === this.home ? undefined : found;
  }

  isInMatchedSibling(file: string): boolean {
    return this.matched.size > 0 && this.matched.has(this.siblingOf(file)!);
  }

  /** Whether Node finds the package by its name from the output. */
  isLinked({ name, folder }: Package): boolean {
    const links = foldersAbove(this.out).map((above) => absolute(above, 'node_modules', name));
    const link = links.find((each) => fs.existsSync(each));
    return link !== undefined && realPath(link) === folder;
  }

  /** The config that lists a file among its inputs. */
  configOf(file: string): Config | undefined {
    return isInstalled(file) ? undefined : this.#configsNear(file).find(({ files }) => files.has(file));
  }

  /** The source that a declaration or script is built from. The built file need not exist yet. */
  sourceOf(file: string): string | undefined {
    if (isInstalled(file) || !/\.d\.[cm]?ts$|\.[cm]?jsx?$/.test(file)) return undefined;
    if (!this.#sources.has(file)) this.#sources.set(file, this.#compiledFrom(file) ?? this.#bundledFrom(file));
    return this.#sources.get(file);
  }

  /** Whether a declaration file is what people wrote, as opposed to what a build left where a tsconfig looks. */
  isWrittenByHand(file: string): boolean {
    const hasScript = SCRIPT_ENDINGS.some((ending) => isFile(stemOf(file) + ending));
    return isDeclarationFile(file) && !hasScript && this.configOf(file) !== undefined;
  }

  /** Follows a tsconfig's `outDir` back to its `rootDir`. */
  #compiledFrom(file: string): string | undefined {
    for (const config of this.#configsNear(file)) {
      const { outDir, declarationDir, allowJs } = config.options;
      const endings = allowJs && outDir ? [...SOURCE_ENDINGS, ...SCRIPT_ENDINGS] : SOURCE_ENDINGS;
      const folders = [declarationDir, outDir].flatMap((folder) => (folder && isInside(folder, file) ? folder : []));
      const stems = mirrored(file, folders, this.#rootsOf(config));
      // Without `outDir`, each file is built beside its source.
      if (!outDir) stems.push(stemOf(file));
      const source = withEndings(stems, endings).find((each) => each !== file && config.files.has(each));
      if (source) return source;
    }
    return undefined;
  }

  /** A bundler's folders are in no tsconfig, but it too names `dist/esm/a/b.d.ts` after `src/a/b.ts`. */
  #bundledFrom(file: string): string | undefined {
    if (!this.isInMatchedSibling(file) || this.isWrittenByHand(file)) return undefined;
    const { folder, publicFolders } = this.packageOf(file)!;
    if (!publicFolders.some((each) => isInside(each, file))) return undefined;
    const configs = this.#configsNear(file).filter((config) => config.folder === folder);
    const roots = [`${folder}/src`, ...configs.flatMap((config) => this.#rootsOf(config)), folder];
    if (roots.some((root) => root !== folder && isInside(root, file))) return undefined;
    const folders = foldersAbove(file).filter((above) => isInside(folder, above));
    const candidates = withEndings(mirrored(file, folders.reverse(), roots), SOURCE_ENDINGS);
    return candidates.find(isFile);
  }

  /** The output's config and its references, then those of the sibling package that holds the file. */
  #configsNear(file: string): Config[] {
    const sibling = this.siblingOf(file);
    if (!this.#configsBySibling.has(sibling)) {
      const files = [...this.main.references, ...(sibling ? configFilesIn(sibling.folder) : [])];
      this.#configsBySibling.set(sibling, [this.main, ...this.configs.withReferences(files)]);
    }
    return this.#configsBySibling.get(sibling)!;
  }

  /** The folders that `outDir` may mirror. Without `rootDir`, that depends on the compiler's version. */
  #rootsOf(config: Config): string[] {
    const { options, files, folder } = config;
    if (!this.#roots.has(config)) {
      this.#roots.set(config, options.rootDir ? [options.rootDir] : [commonFolder([...files]) ?? folder, folder]);
    }
    return this.#roots.get(config)!;
  }
}

/** `tsconfig.json` first, then others such as `tsconfig.build.json`. */
function configFilesIn(folder: string): string[] {
  const names = fs.readdirSync(folder).filter((name) => /^tsconfig\b.*\.json$/.test(name));
  return names.sort((a, b) => a.length - b.length).map((name) => `${folder}/${name}`);
}

function commonFolder(files: readonly string[]): string | undefined {
  const sources = files.filter((file) => !isDeclarationFile(file));
  if (sources.length === 0) return undefined;
  return foldersAbove(sources[0]).find((folder) => sources.every((file) => isInside(folder, file)));
}

/** Where the file would lie, without its ending, if one of `folders` were one of `roots`. */
function mirrored(file: string, folders: readonly string[], roots: readonly string[]): string[] {
  return folders.flatMap((folder) => roots.map((root) => root + stemOf(file).slice(folder.length)));
}

function withEndings(stems: readonly string[], endings: readonly string[]): string[] {
  return stems.flatMap((stem) => endings.map((ending) => stem + ending));
}
