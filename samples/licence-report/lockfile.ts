import fs from 'node:fs';
import path from 'node:path';

export interface Package {
  name: string;
  version: string;
  /** An SPDX expression, if the lockfile records one. */
  licence?: string;
  /** Whether only development needs it. */
  dev: boolean;
}

export interface Lockfile {
  project: string;
  version: number;
  /** Each version of each package once, by name. */
  packages: Package[];
}

/** The file cannot be used. The message is one line. */
export class LockfileError extends Error {}

type Json = Record<string, unknown>;

/** Reads npm's lockfile, versions 1 to 3. */
export class LockfileReader {
  readonly #file: string;

  /** @param location The lockfile, or the folder that holds it. */
  constructor(location: string) {
    this.#file = fs.existsSync(`${location}/.`) ? path.join(location, 'package-lock.json') : location;
  }

  read(): Lockfile {
    const json = this.#parse(this.#text());
    const version = json.lockfileVersion;
    if (version === undefined)
      this.#fail('is not an npm lockfile: it has no "lockfileVersion". Pass a package-lock.json.');
    if (version !== 1 && version !== 2 && version !== 3)
      this.#fail(`has lockfile version ${JSON.stringify(version)}. It must be the number 1, 2 or 3.`);
    const found = version === 1 ? this.#fromTree(json.dependencies ?? {}) : this.#fromList(json.packages);
    return { project: String(json.name || path.basename(this.#file)), version, packages: distinct(found) };
  }

  #text(): string {
    try {
      const bytes = fs.readFileSync(this.#file);
      // Windows editors and PowerShell add a byte-order mark, and may write UTF-16.
      const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT') this.#fail('does not exist. Pass the path of a package-lock.json.');
      this.#fail(
        code === 'ERR_ENCODING_INVALID_ENCODED_DATA'
          ? 'is not UTF-8 text. Save it as UTF-8.'
          : `cannot be read: ${message}.`,
      );
    }
  }

  #parse(text: string): Json {
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch (error) {
      if (/^<{7} /m.test(text)) this.#fail('has a merge conflict. Run npm install to resolve it.');
      this.#fail(`is not valid JSON (${(error as Error).message}). Pass a package-lock.json as npm wrote it.`);
    }
    return this.#object(json, 'the top level');
  }

  /** Versions 2 and 3 list every folder. Links, and folders outside node_modules, are the project's own. */
  #fromList(packages: unknown): Package[] {
    return this.#entries(packages, '"packages"')
      .filter(([folder, entry]) => /(^|\/)node_modules\//.test(folder) && !entry.link)
      .map(([folder, entry]) => toPackage(String(entry.name ?? folder.split('node_modules/').at(-1)), entry));
  }

  /** Version 1 nests packages as node_modules does, and spells an alias "npm:name@version". */
  #fromTree(dependencies: unknown): Package[] {
    return this.#entries(dependencies, '"dependencies"').flatMap(([key, entry]) => {
      const [, name = key, version = entry.version] = /^npm:(.+)@(.+)$/.exec(String(entry.version)) ?? [];
      return [toPackage(name, { ...entry, version }), ...this.#fromTree(entry.dependencies ?? {})];
    });
  }

  #entries(value: unknown, what: string): [string, Json][] {
    return Object.entries(this.#object(value, what)).map(([key, entry]) => [key, this.#object(entry, `"${key}"`)]);
  }

  #object(value: unknown, what: string): Json {
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Json;
    this.#fail(`is malformed: ${what} must be an object. Run npm install to write it again.`);
  }

  #fail(problem: string): never {
    throw new LockfileError(`${this.#file} ${problem}`.replace(/\p{Cc}+/gu, ' '));
  }
}

function toPackage(name: string, { version = '(no version)', license, dev }: Json): Package {
  // Old packages give { type, url }, or a list of licences to choose from.
  const choices = [license].flat().map((choice) => (choice as Json | undefined)?.type ?? choice);
  const licence = choices
    .filter((choice) => typeof choice === 'string')
    .join(' OR ')
    .trim();
  return { name, version: String(version), licence: licence || undefined, dev: dev === true };
}

function distinct(packages: Package[]): Package[] {
  const found = new Map<string, Package>();
  for (const item of packages) {
    const id = `${item.name} ${item.version}`;
    const twin = found.get(id) ?? item;
    found.set(id, { ...item, licence: item.licence ?? twin.licence, dev: item.dev && twin.dev });
  }
  return [...found].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true })).map(([, item]) => item);
}
