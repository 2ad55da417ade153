import type { Container } from '../core/index.js';
import { isPromise, type Entry, type Extension } from '../core/internal.js';
import type { ModuleRecord } from './record.js';

/**
 * An extension runs on the first read, too late to roll its module back. For a plain value that read builds nothing,
 * so the restricted values that optional modules have extended are read during boot.
 */
export class Trial {
  /** For each entry, who added the extension at each position. */
  readonly #authors = new Map<Entry, { stamp: number; byPosition: Map<number, ModuleRecord> }>();

  willExtend(entry: Entry, record: ModuleRecord): void {
    if (this.#authors.get(entry)?.stamp !== entry.stamp) this.#authors.set(entry, { stamp: entry.stamp, byPosition: new Map() });
    this.#authors.get(entry)!.byPosition.set(entry.extensions.length, record);
  }

  /** Gives the first optional module that spoils a value, if there is one. */
  async run(): Promise<{ record: ModuleRecord; cause: unknown } | undefined> {
    for (const [entry, { stamp, byPosition }] of this.#authors) {
      const { definition, store, extensions } = entry;
      if (stamp !== entry.stamp || entry.filled || !definition?.isValue || isPromise(definition.source) || store.restrictions(entry).length === 0) continue;
      if (![...byPosition.values()].some((record) => record.optional && !record.isOut)) continue;

      // The suspect is the author of the first extension since the value last fitted.
      let suspect: ModuleRecord | undefined;
      const probeBefore = (position: number): Extension => (value) => {
        if (!fits(entry, value)) return;
        const author = byPosition.get(position);
        suspect = author?.optional ? author : undefined;
      };
      entry.extensions = [...extensions.flatMap((extension, position) => [probeBefore(position), extension]), probeBefore(extensions.length)];
      try {
        await (store.context.container as Container).getAsync(entry.key);
      } catch (cause) {
        // With no suspect the fault is a required module's, and whoever reads the value will hear of it.
        if (suspect) return { record: suspect, cause };
      } finally {
        if (entry.stamp === stamp) entry.extensions = extensions;
      }
    }
    return undefined;
  }
}

function fits(entry: Entry, value: unknown): boolean {
  try {
    for (const restriction of entry.store.restrictions(entry)) restriction.check(value, () => ({ path: [entry.key] }));
    return true;
  } catch {
    return false;
  }
}
