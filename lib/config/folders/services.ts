/** Defines services from a folder of files that list them. */
import { ContainerError, type Container, type Key } from '../../core/index.js';
import {
  assertOptions,
  describeValue,
  didYouMean,
  isClass,
  isClassSyntax,
  pairsOf,
  quote,
  type Source,
} from '../../core/internal.js';
import { importerIn, loading, mainExport } from '../load-module.js';
import { pathArgument, shownPath } from '../paths.js';
import { isMap } from '../read/data.js';
import { perform, runLater, runNow, type Steps } from '../steps.js';
import type { ImportOptions } from '../types.js';
import { assertContainer, defineAllOrNone, isContainer } from './container.js';
import { codeAmong, entriesOf, fileIn, warnSkipped } from './files.js';

type Callback = (...args: unknown[]) => unknown;

interface Service {
  key: Key;
  callback: Callback;
  shared?: boolean;
  active?: boolean;
}

const KEYS = ['callback', 'shared', 'active'];

/**
 * Defines the services of each file in a folder that exports `{ services: { id: { callback, shared, active } } }`.
 * The files are taken in name order, so a later one wins. Then the `active` services are built.
 */
export function loadServices(c: Source, folder: string | URL): void {
  for (const key of runNow(defineAll(c, folder), 'await loadServicesAsync()')) c.get(key as never);
}

/** Like `loadServices`, also for files with top-level await. It waits for each `active` service. */
export async function loadServicesAsync(c: Source, folder: string | URL, options: ImportOptions = {}): Promise<void> {
  assertOptions(options, ['import'], 'loadServicesAsync');
  for (const key of await runLater(defineAll(c, folder), importerIn(options))) await (c as Container).getAsync(key);
}

/** Gives the keys of the active services. A mistake in a file, or a slot's refusal, leaves the container as it was. */
function* defineAll(container: Source, folder: string | URL): Steps<Key[]> {
  assertContainer(container, 'loadServices');
  const services = new Map<Key, Service>();
  const entries = entriesOf(pathArgument(folder, 'The folder'));
  for (const entry of entries)
    if (fileIn(entry, 'index'))
      warnSkipped(entry, 'which is a folder', 'SLOTBOX_NO_SERVICES', 'Call loadServices for it too.');
  for (const file of codeAmong(entries)) {
    const { exports } = yield* perform(loading(file));
    const table = [mainExport(exports), exports]
      .map((holder) => (holder as { services?: unknown } | undefined)?.services)
      .find((found) => found !== undefined);
    if (table === undefined) {
      const near = Object.keys(Object(mainExport(exports))).find((name) => didYouMean(name, ['services']));
      warnSkipped(
        file,
        `which exports ${near ? `${quote(near)} but ` : ''}no "services"`,
        'SLOTBOX_NO_SERVICES',
        'Export services = { id: { callback } }.',
      );
      continue;
    }
    for (const [key, entry] of pairsOf(table, `"services" in ${shownPath(file)}`))
      services.set(key, readService(key, entry, file));
  }

  const c = container as Container;
  const definitions = new Map<Key, unknown>();
  for (const { key, callback, shared } of services.values()) {
    const make = readsThis(callback) ? withContainerAsThis(callback, c) : callback;
    definitions.set(key, shared === undefined ? make : shared ? c.share(make) : c.factory(make));
  }
  defineAllOrNone(c, definitions);
  return [...services.values()].filter(({ active }) => active).map(({ key }) => key);
}

/** Whether a callback is a factory that uses `this`, and not a constructor. */
function readsThis(callback: Callback): boolean {
  const source = Function.prototype.toString.call(callback);
  if (!/\bthis\b/.test(source) || isClassSyntax(callback)) return false;
  if (!isClass(callback)) return true;
  // The core takes `function () { this.db.open(); }` for a constructor. Written in place, it is one only if it assigns.
  return callback.name === 'callback' && !/\bthis(\.[\w$]+|\[[^\]]*\])\s*=[^=]|\(this,/.test(source);
}

/** `this` is the container that the factory is given, which for a fresh service may be a scope. */
function withContainerAsThis(callback: Callback, root: Container): Callback {
  // A bound function is async if the callback is, and cannot be taken for a class.
  return new Proxy(Object.assign(callback.bind(root), callback), {
    apply: (_bound, _self, args) => Reflect.apply(callback, isContainer(args[0]) ? args[0] : root, args),
  });
}

function readService(key: Key, entry: unknown, file: string): Service {
  const refuse = (what: string): Error =>
    new ContainerError('INVALID_SERVICE', `${shownPath(file)}: service ${quote(key)} ${what}`, { id: key });
  if (!isMap(entry)) throw refuse(`must be an object such as { callback: (c) => … }, not ${describeValue(entry)}.`);
  for (const [name, value] of Object.entries(entry)) {
    if (!KEYS.includes(name))
      throw refuse(`has the unknown key ${quote(name)}. ${didYouMean(name, KEYS) || `Use ${KEYS.join(', ')}.`}`);
    if (name !== 'callback' && value !== undefined && typeof value !== 'boolean')
      throw refuse(`needs true or false for ${quote(name)}, not ${describeValue(value)}.`);
  }
  if (typeof entry.callback !== 'function')
    throw refuse(`needs a factory or a class as its "callback", not ${describeValue(entry.callback)}.`);
  return { key, ...entry } as Service;
}
