/** The builders that make containers from a config. */
import { ModularContainerBuilder } from '../builders/modular.js';
import { INSTALL_ASYNC } from '../builders/module.js';
import { ContainerError, type Container, type Registry } from '../core/index.js';
import { assertOptions, type Untyped } from '../core/internal.js';
import { folderOfLoaded } from './load-config.js';
import { importerIn } from './load-module.js';
import { Origin } from './origin.js';
import { pathArgument, shownPath, withSlashes } from './paths.js';
import { prepare, type Install } from './prepare.js';
import { isMap } from './read/data.js';
import { runLater, runNow, type Steps } from './steps.js';
import type { Config, Importer, ImportOptions } from './types.js';

export interface CacheOptions extends ImportOptions {
  /** The folder of the cache. It wins over the config's `cache.root`. */
  cacheDir?: string | URL;
  /** The builder's id as a module. The default is the config's path. */
  id?: string;
}

export interface CompilerOptions extends CacheOptions {
  /**
   * For a config object, the folder that its paths are relative to. The default is the working directory,
   * or the file's folder for a config from `loadConfig`.
   */
  baseDir?: string | URL;
}

abstract class ConfigBuilder<S extends object> {
  /** The builder's id as a module. */
  readonly id: string;
  readonly #origin: () => Origin;
  readonly #cacheDir: string | undefined;
  readonly #trustsCache: boolean;
  readonly #importer: Importer | undefined;

  constructor(config: unknown, options: CompilerOptions, trustsCache: boolean) {
    const isObject = isMap(config) && !trustsCache;
    assertOptions(options, ['cacheDir', 'id', 'import', ...(isObject ? ['baseDir'] : [])], new.target.name);
    const place = isObject
      ? pathArgument(options.baseDir ?? folderOfLoaded(config) ?? '.', 'baseDir')
      : pathArgument(config, 'The config');
    this.id = options.id ?? (isObject ? 'config' : withSlashes(shownPath(place)));
    this.#origin = () => (isObject ? Origin.ofObject(config, place) : Origin.ofFile(place));
    this.#cacheDir = options.cacheDir === undefined ? undefined : pathArgument(options.cacheDir, 'cacheDir');
    this.#trustsCache = trustsCache;
    this.#importer = importerIn(options);
  }

  /** Makes a new container. */
  build(): Container<S> {
    return this.#containerOf(this.#prepareNow(false));
  }

  /** Makes a new container, also from modules that cannot be loaded synchronously. */
  async buildAsync(): Promise<Container<S>> {
    return this.#containerOf(await runLater(this.#prepare(false), this.#importer));
  }

  /** Adds the components to a container, as a module. They may then refer to services of other modules. */
  install(c: Registry<S>): void {
    this.#prepareNow(true)(c);
  }

  /** @internal */
  async [INSTALL_ASYNC](c: object): Promise<void> {
    (await runLater(this.#prepare(true), this.#importer))(c);
  }

  #prepareNow(mayBePartial: boolean): Install {
    const asyncWay = 'await builder.buildAsync()';
    if (this.#importer) throw new ContainerError('ASYNC_MODULE', `The import option is async. Use ${asyncWay}.`);
    return runNow(this.#prepare(mayBePartial), asyncWay);
  }

  #prepare(mayBePartial: boolean): Steps<Install> {
    return prepare(this.#origin(), { cacheDir: this.#cacheDir, trustsCache: this.#trustsCache, mayBePartial });
  }

  #containerOf(install: Install): Container<S> {
    return new ModularContainerBuilder([{ id: this.id, install }]).build() as never;
  }
}

/**
 * Makes containers from a JSON, YAML or JavaScript config, or from a config object. The config is compiled to code in
 * a cache, which is used for as long as every config file and the version of slotbox stay the same.
 *
 * @example new CompilerContainerBuilder('components.yml').build()
 */
export class CompilerContainerBuilder<S extends object = Untyped> extends ConfigBuilder<S> {
  constructor(config: string | URL | Config, options: CompilerOptions = {}) {
    super(config, options, false);
  }
}

/** For production: uses an existing cache without opening the config, and compiles only if there is none. */
export class CachedCompilerContainerBuilder<S extends object = Untyped> extends ConfigBuilder<S> {
  constructor(config: string | URL, options: CacheOptions = {}) {
    super(config, options, true);
  }
}

/** For the commands: a cache would hide what has changed in the classes since it was written. */
export async function buildAfresh(file: string): Promise<Container> {
  const install = await runLater(
    prepare(Origin.ofFile(file), { cacheDir: undefined, trustsCache: false, mayBePartial: false, ignoresCache: true }),
  );
  return new ModularContainerBuilder([{ id: withSlashes(shownPath(file)), install }]).build() as never;
}
