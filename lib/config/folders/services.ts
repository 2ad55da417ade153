import { ContainerError, type Container, type Key } from '../../core/index.js';
import { describeValue, didYouMean, pairsOf, quote, type Source } from '../../core/internal.js';
import { loading, mainExport } from '../load-module.js';
import { pathArgument, shownPath } from '../paths.js';
import { isMap } from '../read/data.js';
import { perform, runLater, runNow, type Steps } from '../steps.js';
import { assertContainer, defineAllOrNone } from './container.js';
import { codeAmong, entriesOf, fileIn, warnSkipped } from './files.js';

interface Service {
  key: Key;
  callback: () => unknown;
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
export async function loadServicesAsync(c: Source, folder: string | URL): Promise<void> {
  for (const key of await runLater(defineAll(c, folder))) await (c as Container).getAsync(key);
}

/** Gives the keys of the active services. A mistake in any file, or a slot's refusal, leaves the container as it was. */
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
    definitions.set(key, shared === undefined ? callback : shared ? c.share(callback) : c.factory(callback));
  }
  defineAllOrNone(c, definitions);
  return [...services.values()].filter(({ active }) => active).map(({ key }) => key);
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
