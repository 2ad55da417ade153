/** Looks behind the exports of loaded plugins, which the host holds only as aliases. */
import { cached, ExportMarker, type Handle } from '../core/internal.js';
import { Survey, type Node } from './survey.js';

/** A plugin's own definition of an export, in a survey of the plugin's scope. */
export interface Exported {
  readonly survey: Survey;
  readonly node: Node;
}

/** It surveys each plugin once, when it is first asked. */
export class PluginSurveys {
  readonly #surveys = new Map<Handle, Survey>();

  constructor(readonly viewer: Handle) {}

  isExport(node: Node): boolean {
    return ExportMarker.pluginOf(node.slot) !== undefined;
  }

  /** Gives nothing to a view that shows only some keys, since the plugin may need others. */
  behind({ slot, key }: Node): Exported | undefined {
    const plugin = ExportMarker.pluginOf(slot);
    if (plugin === undefined || this.viewer.limits !== undefined) return undefined;
    const survey = cached(this.#surveys, plugin, () => new Survey(plugin));
    return { survey, node: survey.defined.find((each) => each.key === key)! };
  }
}
