/** Assigns each file's class or factory under the name of the file. */
import { ContainerError, ref, type Container, type Key } from '../../core/index.js';
import {
  assertOptions,
  describeValue,
  invalidArgument,
  isKey,
  listSome,
  quote,
  warnOnce,
  type Source,
} from '../../core/internal.js';
import { importerIn, loading, mainExport } from '../load-module.js';
import { shownPath } from '../paths.js';
import { perform, runLater, runNow, type Steps } from '../steps.js';
import type { ImportOptions } from '../types.js';
import { assertContainer, defineAllOrNone, wouldBeSupplied } from './container.js';
import { codeAmong, entriesAt, stemOf, warnSkipped } from './files.js';

export interface LoadClassesOptions {
  /** Gives a file's key, from its name less the extension and its absolute path. The default camel-cases the name. */
  name?: (fileName: string, path: string) => Key;
  /** The default is that of an assignment: shared, unless a class's decorators say otherwise. */
  lifetime?: 'shared' | 'fresh' | 'scoped';
}

type Globs = string | URL | readonly (string | URL)[];
type Maker = () => unknown;

/** The member of a container that gives each lifetime. */
const DEFINERS = { shared: 'share', fresh: 'factory', scoped: 'scoped' } as const;

/**
 * Assigns the class or factory that each file exports, under its camel-cased name. Gives the keys, and builds nothing.
 *
 * @example loadClasses(c, 'services/*.js') // user-service.js becomes c['userService']
 */
export function loadClasses(c: Source, glob: Globs, options: LoadClassesOptions = {}): Key[] {
  assertContainer(c, 'loadClasses');
  assertOptions(options, ['name', 'lifetime'], 'loadClasses');
  return runNow(assignAll(c as Container, glob, options), 'await loadClassesAsync()');
}

/** Like `loadClasses`, also for files that cannot be loaded synchronously. */
export async function loadClassesAsync(
  c: Source,
  glob: Globs,
  options: LoadClassesOptions & ImportOptions = {},
): Promise<Key[]> {
  assertContainer(c, 'loadClassesAsync');
  assertOptions(options, ['name', 'lifetime', 'import'], 'loadClassesAsync');
  return runLater(assignAll(c as Container, glob, options), importerIn(options));
}

/** A mistake in a file, or a slot's refusal, leaves the container as it was. */
function* assignAll(c: Container, globs: Globs, { name = camelCase, lifetime }: LoadClassesOptions): Steps<Key[]> {
  if (typeof name !== 'function') {
    throw invalidArgument(`name takes a function such as (fileName) => fileName, not ${describeValue(name)}.`);
  }
  if (lifetime !== undefined && !Object.hasOwn(DEFINERS, lifetime)) {
    throw invalidArgument(`lifetime takes "shared", "fresh" or "scoped", not ${shown(lifetime)}.`);
  }

  const definitions = new Map<Key, unknown>();
  const aliases = new Map<Key, unknown>();
  const files = new Map<Key, string>();
  for (const file of new Set([globs].flat().flatMap(codeAt))) {
    const maker = makerIn((yield* perform(loading(file))).exports, file);
    if (maker === undefined) continue;
    const key = name(stemOf(file), file);
    if (!isKey(key) || key === '') {
      throw invalidArgument(`The name for ${shownPath(file)} is ${shown(key)}. Have the name option give an id.`);
    }
    if (files.has(key)) throw sameName(key, files.get(key)!, file);
    files.set(key, file);
    definitions.set(key, lifetime === undefined ? maker : c[DEFINERS[lifetime]](maker));
    // Else a parameter of the class's type would get a second instance, which replacing the name would not reach.
    if (wouldBeSupplied(c, maker)) aliases.set(maker, ref(key));
  }
  defineAllOrNone(c, new Map([...aliases, ...definitions]));
  return [...definitions.keys()];
}

function codeAt(glob: string | URL): string[] {
  const files = codeAmong(entriesAt(glob));
  if (files.length === 0) {
    const message = `loadClasses found no code at ${quote(String(glob))}.`;
    warnOnce(process, 'SLOTBOX_NO_CLASS', `${message} A relative glob starts at the working directory.`);
  }
  return files;
}

/** The default export, else the export that is named like the file, else the only exported function. */
function makerIn(exports: unknown, file: string): Maker | undefined {
  const main = mainExport(exports);
  if (typeof main === 'function') return main as Maker;
  const functions = Object.entries<Maker>(Object(exports)).filter(([, value]) => typeof value === 'function');
  const namesakes = functions.filter(([name]) => camelCase(name) === camelCase(stemOf(file)));
  const candidates = namesakes.length > 0 ? namesakes : functions;
  if (candidates.length === 1) return candidates[0][1];

  const names = candidates.map(([name]) => name);
  const why = names.length === 0 ? 'no class or factory' : listSome(names, 3, quote);
  warnSkipped(file, `which exports ${why}`, 'SLOTBOX_NO_CLASS', 'Make the class or factory its default export.');
  return undefined;
}

function sameName(key: Key, first: string, second: string): ContainerError {
  return new ContainerError(
    'DUPLICATE_NAME',
    `Both ${shownPath(first)} and ${shownPath(second)} would be assigned to ${quote(key)}. ` +
      'Rename one, or tell them apart with the name option.',
    { id: key },
  );
}

function shown(value: unknown): string {
  return typeof value === 'string' ? quote(value) : describeValue(value);
}

/** As in Awilix: `user-service`, `User.service` and `USER_SERVICE` give `userService`, and `api-2` gives `api_2`. */
function camelCase(name: string): string {
  const words = name
    .replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const [first = '', ...rest] = words ?? [];
  const capitalised = (word: string): string => (/^\d/.test(word) ? `_${word}` : word[0].toUpperCase() + word.slice(1));
  return first + rest.map(capitalised).join('');
}
