import { Origin } from './origin.js';
import { asSpecifier, follow, isPath, pathArgument, withSlashes } from './paths.js';
import { replaceLive } from './read/data.js';
import { runNow } from './steps.js';
import type { ComponentConfig, Config, SlotConfig } from './types.js';
import type { Place } from './validate/place.js';

/**
 * Reads and validates a config, and gives it with its imports merged in and their paths made relative to it.
 * Directives stay as they are written, and no class is loaded.
 */
export function loadConfig(file: string | URL): Config & { components: ComponentConfig[] } {
  const origin = Origin.ofFile(pathArgument(file, 'The config'));
  const { Model } = require('./validate/model.js') as typeof import('./validate/model.js');
  const model = runNow(Model.read(origin, false), 'await builder.buildAsync()');
  model.problems.assertNone();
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
  const names = ['class', 'class_name', 'factory', 'instanceOf'].filter((key) => entry.at(key).text);
  return { ...(plain(entry.value) as T), ...Object.fromEntries(names.map((key) => [key, rebasedName(entry.at(key))])) };
}

function rebasedName({ text, file: { folder } }: Place): string {
  return folder !== '.' && isPath(withSlashes(text!)) ? asSpecifier(follow(folder, text!)) : text!;
}
