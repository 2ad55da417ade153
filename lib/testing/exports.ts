/** The exports of loaded plugins. A plugin's scope reads the original, so a copy cannot build them. */
import { ContainerError } from '../core/index.js';
import {
  ExportMarker,
  factsOf,
  quote,
  toDefinition,
  type Definition,
  type Slot,
  type SlotContents,
} from '../core/internal.js';

/** What was assigned to `slot`. For an export, that is the plugin's plain value, factory or class. */
export function assignedTo(slot: Slot): Definition | undefined {
  const { key, definition } = factsOf(slot);
  const plugin = ExportMarker.pluginOf(slot);
  if (plugin === undefined) return definition;
  const { definition: theirs, extensions } = factsOf(plugin.find(key)!);
  const needsPluginToRead = theirs!.kind === 'alias' || (theirs!.isValue && extensions.length > 0);
  return needsPluginToRead ? refusalFor(slot) : theirs;
}

/** A copy shares an export that is a plain value. Any other fails when it is read. */
export function adaptExport(slot: Slot): Partial<SlotContents> | undefined {
  if (ExportMarker.pluginOf(slot) === undefined) return undefined;
  const theirs = assignedTo(slot)!;
  return { definition: theirs.isValue ? theirs : refusalFor(slot) };
}

function refusalFor(slot: Slot): Definition {
  const { key } = factsOf(slot);
  const message =
    `A copy cannot build ${quote(key)}, which plugin ${quote(ExportMarker.pluginOf(slot)!.author!.id)} exports. ` +
    'In a fork, override it or list it in keep. To isolate it, install the plugin with a builder.';
  return toDefinition(() => {
    throw new ContainerError('NOT_BUILDABLE', message, { id: key });
  });
}
