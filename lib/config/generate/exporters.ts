/** Opens the modules that a config names. */
import path from 'node:path';
import { quote } from '../../core/internal.js';
import { codeOf } from '../errors.js';
import { findModule, type FoundModule, type ModuleName } from '../find-module.js';
import type { Exporter } from '../imports.js';
import { loadFailure } from '../load-failure.js';
import { asSpecifier, follow, isPath, nearFile, withSlashes } from '../paths.js';
import { perform, type Steps } from '../steps.js';
import type { Model } from '../validate/model.js';
import type { ConfigFile, Place } from '../validate/place.js';

/** A module as the compiler has seen it. */
export interface Opened {
  readonly name: Exporter;
  readonly file?: string;
  readonly exports?: unknown;
  /** TypeScript that there is no loader for: it exists, but what it exports is taken on trust. */
  readonly isUnchecked?: boolean;
}

interface Failure {
  reason: string;
  cause?: unknown;
}

/** Opens the modules that a config names, each once. */
export class Exporters {
  readonly #opened = new Map<string, Opened | Failure>();
  readonly #autoloaders = new Map<ConfigFile, (Opened | undefined)[]>();

  /** @param mayTrust Whether TypeScript that cannot be loaded here may still be named, as the output runs elsewhere. */
  constructor(
    private readonly model: Model,
    private readonly mayTrust: boolean,
  ) {}

  /** Gives the module, or reports at `place` that `subject` cannot have it. */
  *open(written: string, place: Place, subject: string): Steps<Opened | undefined> {
    const name = this.#nameOf(withSlashes(written), place.file);
    const key = JSON.stringify(name);
    if (!this.#opened.has(key)) this.#opened.set(key, yield* this.#load(name));
    const result = this.#opened.get(key)!;
    return 'reason' in result
      ? place.report(`${subject}: ${quote(written)} ${result.reason}`, { cause: result.cause })
      : result;
  }

  /** A JavaScript config itself. */
  config({ name, source }: ConfigFile): Opened {
    const key = `config ${name}`;
    if (!this.#opened.has(key))
      this.#opened.set(key, {
        name: { config: name },
        file: source.file,
        exports: this.model.documents.get(name)!.exports,
      });
    return this.#opened.get(key) as Opened;
  }

  *openAutoloaders(): Steps<void> {
    for (const top of this.model.files) {
      const opened: (Opened | undefined)[] = [];
      for (const place of top.at('compiler').at('autoloaders').items()) {
        const written = place.text && withSlashes(place.text);
        const isFile = written && findModule({ file: follow(place.file.folder, written) }, this.model.origin.folder);
        opened.push(
          written ? yield* this.open(isFile ? asSpecifier(written) : written, place, 'Autoloader') : undefined,
        );
      }
      this.#autoloaders.set(top.file, opened);
    }
  }

  /** Each file's autoloaders: those of `file`, then from the main config down. One that failed is `undefined`. */
  autoloadersFor(file: ConfigFile): (Opened | undefined)[][] {
    const others = [...this.#autoloaders].filter(([other]) => other !== file).reverse();
    return [this.#autoloaders.get(file)!, ...others.map(([, opened]) => opened)];
  }

  #nameOf(specifier: string, file: ConfigFile): ModuleName {
    if (isPath(specifier)) return { file: follow(file.folder, specifier) };
    const setting = [this.model.files.find((top) => top.file === file)!, this.model.main]
      .map((top) => top.at('compiler').at('vendor_dir'))
      .find(({ text }) => text);
    return { package: specifier, from: file.folder, vendor: setting && follow(setting.file.folder, setting.text!) };
  }

  *#load(name: ModuleName): Steps<Opened | Failure> {
    let found: FoundModule | undefined;
    try {
      found = findModule(name, this.model.origin.folder);
      return found ? { name, file: found.file, ...(yield* perform(found)) } : { reason: this.#explainMissing(name) };
    } catch (error) {
      if (codeOf(error) === 'ASYNC_MODULE') throw error;
      if (codeOf(error) === 'NO_TYPESCRIPT_LOADER' && this.mayTrust)
        return { name, file: found!.file, isUnchecked: true };
      return { reason: `failed to load: ${loadFailure(error, found?.file)}`, cause: error };
    }
  }

  #explainMissing(name: ModuleName): string {
    const { folder } = this.model.origin;
    if ('file' in name)
      return `names no file. ${nearFile(path.resolve(folder, name.file)) || 'Its path is relative to this config.'}`;
    const isFile = findModule({ file: follow(name.from, name.package) }, folder);
    const advice = isFile ? `Did you mean ${quote(`./${name.package}`)}?` : 'Install it, or start a path with "./".';
    return `names no installed package. ${advice}`;
  }
}
