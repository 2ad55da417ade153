/** Reads tsconfig files as the project's own compiler would. */
import fs from 'node:fs';
import path from 'node:path';
import type ts from 'typescript';
import { ContainerError } from '../core/index.js';
import { relativePath } from '../files/relative-path.js';
import type { Compiler, Toolchain } from './compiler.js';
import { absolute, isFile } from './paths.js';
import type { Session } from './session.js';

export interface Config {
  readonly folder: string;
  readonly options: ts.CompilerOptions;
  readonly files: ReadonlySet<string>;
  /** The paths of the tsconfig files that it refers to. */
  readonly references: readonly string[];
  readonly errors: readonly ts.Diagnostic[];
}

/** "No inputs", since the patterns give them, and "unknown option", since the project's own compiler may be newer. */
const HARMLESS_ERRORS = [18002, 18003, 5023, 5025];
/** An option has a value that the compiler does not know. */
const UNKNOWN_VALUE = 6046;

/** The file that `--project` names. */
export function configFile(cwd: string, project: string): string {
  const file = fileOrItsConfig(absolute(cwd, project));
  if (fs.existsSync(file)) return file;
  const message = `There is no ${relativePath(cwd, file)}. Give --project a tsconfig file or its folder.`;
  throw new ContainerError('INVALID_PROJECT', message);
}

function fileOrItsConfig(given: string): string {
  return fs.existsSync(given) && !isFile(given) ? absolute(given, 'tsconfig.json') : given;
}

export class Configs {
  readonly #read = new Map<string, Config>();

  constructor(
    private readonly toolchain: Toolchain,
    private readonly cwd: string,
    private readonly session: Session,
  ) {}

  /** The config that the output is compiled with. Unlike those of other projects, it must have no errors. */
  main(file: string | undefined, sources: readonly string[]): Config {
    if (file === undefined) return this.#implied();
    const config = this.#readSound(file);
    if (config.files.size > 0) return config;
    // A tsconfig that only lists references, as Vite's does, stands for the one that has the sources.
    const chosen = config.references.find((reference) => {
      const { files } = this.#readSound(configFile(this.cwd, reference));
      return sources.some((source) => files.has(source));
    });
    if (chosen === undefined) return config;
    const referenced = this.#readAny(chosen);
    return { ...referenced, references: [...referenced.references, ...config.references] };
  }

  /** The configs in `files`, and all that they refer to. */
  withReferences(files: readonly string[]): Config[] {
    // The set grows while it is walked.
    const found = new Set(files);
    for (const file of found) for (const reference of this.#readAny(file).references) found.add(reference);
    return [...found].map((file) => this.#readAny(file));
  }

  #implied(): Config {
    const { ts, older } = this.toolchain;
    const module = older ? ts.ModuleKind.CommonJS : ts.ModuleKind.NodeNext;
    const options = this.#withOwnDefaults({ module, target: ts.ScriptTarget.ES2022 });
    return { folder: absolute(this.cwd), options, files: new Set(), references: [], errors: [] };
  }

  #readSound(file: string): Config {
    const config = this.#readAny(file);
    if (config.errors.length === 0) return config;
    const text = this.toolchain.ts.formatDiagnostics(config.errors, {
      getCurrentDirectory: () => this.cwd,
      getCanonicalFileName: (name) => name,
      getNewLine: () => '\n  ',
    });
    throw new ContainerError('INVALID_PROJECT', `Cannot use ${relativePath(this.cwd, file)}:\n  ${text.trim()}`);
  }

  #readAny(file: string): Config {
    if (!this.#read.has(file)) this.#read.set(file, this.#parse(file));
    return this.#read.get(file)!;
  }

  #parse(file: string): Config {
    const { ts, isBehind } = this.toolchain;
    const errors: ts.Diagnostic[] = [];
    const parsed = ts.getParsedCommandLineOfConfigFile(file, undefined, {
      ...ts.sys,
      readFile: (name) => {
        this.session.files.add(name);
        return ts.sys.readFile(name);
      },
      onUnRecoverableConfigFileDiagnostic: (error) => errors.push(error),
    });
    if (parsed) errors.push(...ts.getConfigFileParsingDiagnostics(parsed));
    for (const folder of Object.keys(parsed?.wildcardDirectories ?? {})) this.session.folders.add(folder);

    const options = this.#withOwnDefaults(parsed?.options ?? {});
    // A newer compiler knows values such as "es2026", for which the stand-in's newest library is the nearest.
    const hasNewerValue = isBehind && errors.some(({ code }) => code === UNKNOWN_VALUE);
    if (hasNewerValue && options.lib) options.lib = [...options.lib.filter(Boolean), 'lib.esnext.d.ts'];
    const harmless = hasNewerValue ? [...HARMLESS_ERRORS, UNKNOWN_VALUE] : HARMLESS_ERRORS;
    return {
      folder: path.dirname(file),
      options,
      files: new Set(parsed?.fileNames),
      references: (parsed?.projectReferences ?? []).map((reference) => fileOrItsConfig(reference.path)),
      errors: errors.filter(({ code }) => !harmless.includes(code)),
    };
  }

  /** Fills in the defaults in which the project's own compiler differs from its stand-in. */
  #withOwnDefaults(options: ts.CompilerOptions): ts.CompilerOptions {
    const { ts, older, isBehind } = this.toolchain;
    const defaults = older ? defaultsOfTypeScript4(ts, options) : isBehind ? { target: ts.ScriptTarget.ESNext } : {};
    const stated = Object.entries(options).filter(([, value]) => value !== undefined);
    return { ...defaults, ...Object.fromEntries(stated) };
  }
}

function defaultsOfTypeScript4(ts: Compiler, options: ts.CompilerOptions): ts.CompilerOptions {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const hasModules = (options.target ?? ScriptTarget.ES5) >= ScriptTarget.ES2015;
  const module = options.module ?? (hasModules ? ModuleKind.ES2015 : ModuleKind.CommonJS);
  const resolutions = new Map([
    [ModuleKind.CommonJS, ModuleResolutionKind.Node10],
    [ModuleKind.Node16, ModuleResolutionKind.Node16],
    [ModuleKind.NodeNext, ModuleResolutionKind.NodeNext],
  ]);
  return {
    module,
    moduleResolution: resolutions.get(module) ?? ModuleResolutionKind.Classic,
    esModuleInterop: module >= ModuleKind.Node16,
    libReplacement: true,
    strict: false,
    types: ['*'],
  };
}
