/**
 * Resolves imports as the project's own compiler does, but to the source of a built file wherever there is one.
 * So the program holds each class and interface of a workspace once, however it is imported.
 */
import path from 'node:path';
import type ts from 'typescript';
import type { Compiler, Toolchain } from './compiler.js';
import type { Package } from './package.js';
import { isDeclarationFile, isInstalled, realPath } from './paths.js';
import type { Workspace } from './workspace.js';

export interface Resolution {
  readonly specifier: string;
  readonly module: ts.ResolvedModuleFull;
  /** The built file that the specifier leads to, if `module` is its source. */
  readonly built?: string;
}

/** An import of a sibling package. */
export interface Crossing extends Resolution {
  readonly importer: string;
  readonly sibling: Package;
}

export class Resolver {
  readonly crossings: Crossing[] = [];
  readonly #caches = new Map<ts.CompilerOptions, ts.ModuleResolutionCache>();
  /** The output's options without aliases, which Node does not know. */
  readonly #withoutAliases: ts.CompilerOptions;
  readonly #outputMode: ts.ResolutionMode;

  constructor(
    private readonly toolchain: Toolchain,
    private readonly workspace: Workspace,
  ) {
    const { ts } = toolchain;
    const { options } = workspace.main;
    this.#withoutAliases = { ...options, paths: undefined, baseUrl: undefined };
    const format = ts.getImpliedNodeFormatForFile(workspace.out as ts.Path, undefined, ts.sys, options);
    this.#outputMode = followsNode(ts, options) ? format : undefined;
  }

  /** Resolves an import of the program, with the options of the project that the importer belongs to. */
  resolveImport(literal: ts.StringLiteralLike, file: ts.SourceFile): ts.ResolvedModuleFull | undefined {
    const { workspace } = this;
    const importer = file.fileName;
    for (const { options } of new Set([workspace.configOf(importer) ?? workspace.main, workspace.main])) {
      const mode = this.toolchain.ts.getModeForUsageLocation(file, literal, options);
      const found = this.#resolve(literal.text, importer, options, mode);
      if (!found) continue;
      const sibling = workspace.siblingOf(found.module.resolvedFileName);
      if (sibling && sibling !== workspace.packageOf(importer)) this.crossings.push({ ...found, importer, sibling });
      return found.module;
    }
    return undefined;
  }

  /** What the output would get if it imported a package by this specifier. */
  fromOutput(specifier: string): Resolution | undefined {
    return this.#resolve(specifier, this.workspace.out, this.#withoutAliases, this.#outputMode);
  }

  /** The entry points of a sibling package that the output can import by name. */
  entriesOf(sibling: Package): Resolution[] {
    return this.workspace.isLinked(sibling) ? sibling.entries.flatMap((entry) => this.fromOutput(entry) ?? []) : [];
  }

  #resolve(
    specifier: string,
    importer: string,
    options: ts.CompilerOptions,
    mode: ts.ResolutionMode,
  ): Resolution | undefined {
    const { sys } = this.toolchain.ts;
    const compiler = this.#compilerFor(options);
    const lookUp = (
      host: ts.ModuleResolutionHost,
      cache?: ts.ModuleResolutionCache,
    ): ts.ResolvedModuleFull | undefined =>
      compiler.resolveModuleName(specifier, importer, options, host, cache, undefined, mode).resolvedModule;

    let module = lookUp(sys, this.#cacheFor(options));
    if (!module && this.#mayBeUnbuilt(specifier, importer)) module = lookUp(this.#hostAfterBuild());
    if (!module) return undefined;

    const built = options.preserveSymlinks ? realPath(module.resolvedFileName) : module.resolvedFileName;
    const source = this.workspace.sourceOf(built);
    if (source === undefined) return { specifier, module };
    const { isExternalLibraryImport } = module;
    const extension = path.extname(source);
    return { specifier, built, module: { resolvedFileName: source, extension, isExternalLibraryImport } };
  }

  /** An older compiler cannot read types for us, but only it knows which `typesVersions` of a package are its own. */
  #compilerFor(options: ts.CompilerOptions): Compiler {
    const { ts, older } = this.toolchain;
    const isAble = older?.createModuleResolutionCache && older.ModuleResolutionKind?.[options.moduleResolution!];
    return isAble ? (older as Compiler) : ts;
  }

  #cacheFor(options: ts.CompilerOptions): ts.ModuleResolutionCache {
    if (!this.#caches.has(options)) {
      const { folder } = this.workspace.main;
      const cache = this.#compilerFor(options).createModuleResolutionCache(folder, (name) => name, options);
      this.#caches.set(options, cache);
    }
    return this.#caches.get(options)!;
  }

  /** Spares a second search for Node's own modules, and for whatever an installed package imports. */
  #mayBeUnbuilt(specifier: string, importer: string): boolean {
    return !specifier.startsWith('node:') && !isInstalled(importer);
  }

  /** The disk as it would be once every package is built. */
  #hostAfterBuild(): ts.ModuleResolutionHost {
    const { sys } = this.toolchain.ts;
    const willExist = (file: string): boolean =>
      isDeclarationFile(file) && this.workspace.sourceOf(realPath(file)) !== undefined;
    return {
      fileExists: (file) => sys.fileExists(file) || willExist(file),
      readFile: sys.readFile,
      realpath: realPath,
    };
  }
}

/** Whether `module` is one of `node16` to `nodenext`. */
export function followsNode({ ModuleKind }: Compiler, { module }: ts.CompilerOptions): boolean {
  return module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
}
