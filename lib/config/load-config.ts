/** Gives a config as data, for a program to change or to read. */
import { Origin } from './origin.js';
import { asSpecifier, follow, isPath, pathArgument, withSlashes } from './paths.js';
import { isMap, replaceLive } from './read/data.js';
import { runNow } from './steps.js';
import type { ComponentConfig, Config, SlotConfig } from './types.js';
import type { Model } from './validate/model.js';
import type { Place } from './validate/place.js';

type LoadedConfig = Config & { components: ComponentConfig[] };

/** The keys of a component or a slot that may hold a path. */
const PATH_KEYS = ['class', 'class_name', 'factory', 'instanceOf'];

/** The folder of each loaded config, and of those parts of it that have paths, since a copy of it shares them. */
const folders = new WeakMap<object, string>();

/**
 * Reads and validates a config, and gives it with its imports merged in and their paths made relative to it.
 * Directives stay as they are written, and no class is loaded.
 */
export function loadConfig(file: string | URL): LoadedConfig {
  const origin = Origin.ofFile(pathArgument(file, 'The config'));
  const validator = require('./validate/model.js') as typeof import('./validate/model.js');
  const model = runNow(validator.Model.read(origin, false), 'await builder.buildAsync()');
  model.problems.assertNone();
  const config = merged(model);
  for (const part of partsWithPaths(config)) folders.set(part, origin.folder);
  return config;
}

/** The folder that a config object's paths are relative to, if it or a part of it came from `loadConfig`. */
export function folderOfLoaded(config: Config): string | undefined {
  const loaded = partsWithPaths(config).find((part) => folders.has(part));
  return loaded && folders.get(loaded);
}

/** A builder has yet to validate the config, so any shape must do. */
function partsWithPaths(config: Config): object[] {
  const entries: unknown[] = [config.components, config.slots].flat();
  const hasPath = (entry: unknown): boolean =>
    isMap(entry) && PATH_KEYS.some((key) => typeof entry[key] === 'string' && isPath(withSlashes(entry[key])));
  return [config, config.compiler, ...entries.filter(hasPath)].filter(isMap);
}

function merged(model: Model): LoadedConfig {
  const { imports, ...config } = plain(model.main.value) as Config;
  const components = [...model.components.values()].map(({ place }) => rebased<ComponentConfig>(place));
  if (imports === undefined) return { ...config, components };

  // One entry for each id, in which the importing file's keys win.
  const slots = new Map<string, SlotConfig>();
  for (const slot of model.slots.map(rebased<SlotConfig>))
    slots.set(slot.id, { ...slots.get(slot.id), ...slot, ...(model.locks.has(slot.id) && { locked: true }) });
  const autoloaders = model.files
    .toReversed()
    .flatMap((top) => top.at('compiler').at('autoloaders').items().map(rebasedName));
  return {
    ...config,
    ...(autoloaders.length > 0 && { compiler: { ...config.compiler, autoloaders: [...new Set(autoloaders)] } }),
    ...(slots.size > 0 && { slots: [...slots.values()] }),
    components,
  };
}

function plain(data: unknown): unknown {
  return replaceLive(data, ({ value }) => value);
}

function rebased<T>(entry: Place): T {
  const names = PATH_KEYS.filter((key) => entry.at(key).text);
  return { ...(plain(entry.value) as T), ...Object.fromEntries(names.map((key) => [key, rebasedName(entry.at(key))])) };
}

function rebasedName({ text, file: { folder } }: Place): string {
  return folder !== '.' && isPath(withSlashes(text!)) ? asSpecifier(follow(folder, text!)) : text!;
}
