import type { Container, Key } from '../core/index.js';
import {
  isAsyncFunction,
  isObject,
  isPromise,
  type Entry,
  type Extension,
  type Observer,
  type Store,
} from '../core/internal.js';
import { authorOf, signed, suspectOf } from './authors.js';
import { backUp } from './backup.js';
import type { ModuleRecord } from './record.js';

export interface Fault {
  readonly record: ModuleRecord;
  readonly key: Key;
  readonly cause: unknown;
}

/**
 * An extension runs on the first read, too late to roll its module back. A plain value needs no factory,
 * so what optional modules do to one is tried during boot.
 */
export class Trial {
  readonly #entries = new Set<Entry>();

  /** @param backups Gains a function for each piece of plain data that an extension is about to be given. */
  constructor(
    readonly store: Store,
    readonly backups: (() => void)[],
  ) {}

  /** Notes a slot that an optional module extends. */
  add(entry: Entry): void {
    this.#entries.add(entry);
  }

  /** Gives the first optional module that spoils a value, if there is one. */
  async run(): Promise<Fault | undefined> {
    const isRestricted = (entry: Entry): boolean => this.store.restrictions(entry).length > 0;
    const entries = [...this.#entries];
    for (const entry of entries) {
      const fault = isUnreadValue(entry) && isRestricted(entry) ? await this.#read(entry) : undefined;
      if (fault) return fault;
    }
    return this.#rehearseAll(entries.filter((entry) => isUnreadValue(entry) && !isRestricted(entry)));
  }

  /** A restriction judges only the end result, so that takes a whole read. */
  async #read(entry: Entry): Promise<Fault | undefined> {
    try {
      await (this.store.context.container as Container).getAsync(entry.key);
    } catch (cause) {
      // Any other fault is a required module's, and whoever reads the value will hear of it.
      const record = suspectOf(entry);
      if (record?.optional) return { record, key: entry.key, cause };
    }
    return undefined;
  }

  #rehearseAll(entries: readonly Entry[]): Fault | undefined {
    if (entries.length === 0) return undefined;
    const outer = this.store.family.observer;
    const guard = new Guard();
    this.store.observe(guard);
    try {
      for (const entry of entries) {
        const fault = this.#rehearse(entry, guard);
        if (fault) return fault;
      }
      return undefined;
    } finally {
      this.store.observe(outer);
    }
  }

  /** Runs the extensions of plain data until one needs the container. Each then gives the same result to the first read, without running again. */
  #rehearse(entry: Entry, guard: Guard): Fault | undefined {
    const extensions = entry.extensions as Extension[];
    const last = extensions.map(isOptional).lastIndexOf(true);
    let value = entry.definition!.source;
    let restore: (() => void) | undefined;
    for (let position = 0; position <= last; position++) {
      const extension = extensions[position];
      const record = authorOf(extension);
      if (record === undefined || extension.length > 1 || isAsyncFunction(extension)) break;
      restore = backUp(value);
      if (restore) this.backups.push(restore);
      else if (isObject(value)) break;

      guard.hasStopped = false;
      try {
        const result = extension(value, this.store.context.container);
        if (isPromise(result)) result.catch(() => {});
        if (guard.hasStopped) throw STOP;
        extensions[position] = signed(() => result, entry, position, record);
        if (result !== undefined) value = result;
      } catch (cause) {
        restore?.();
        return record.optional && !guard.hasStopped ? { record, key: entry.key, cause } : undefined;
      }
    }
    return undefined;
  }
}

const STOP = /* @__PURE__ */ new Error(
  'This extension reads the container, so it waits for the first read of its own key.',
);

/** Stops an extension that reads a container which it has from elsewhere, before that builds anything. */
class Guard implements Observer {
  hasStopped = false;

  read(): never {
    this.hasStopped = true;
    throw STOP;
  }

  miss(): never {
    this.read();
  }

  enter(): never {
    this.read();
  }

  leave(): void {}
  settle(): void {}
}

function isOptional(extension: Extension): boolean {
  return authorOf(extension)?.optional === true;
}

function isUnreadValue({ definition, filled, build, extensions }: Entry): boolean {
  return (
    definition?.isValue === true &&
    !filled &&
    build === undefined &&
    !isPromise(definition.source) &&
    extensions.some(isOptional)
  );
}
