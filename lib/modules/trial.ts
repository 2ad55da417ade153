import type { Container, Key } from '../core/index.js';
import {
  factsOf,
  handleFor,
  isAsyncFunction,
  isObject,
  isPromise,
  observe,
  ownHandleOf,
  serviceFactsOf,
  type AuthoredExtension,
  type Observer,
  type Scope,
  type Slot,
  type Undo,
} from '../core/internal.js';
import { backUp } from './backup.js';
import { signatureOf, suspectOf } from './extensions.js';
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
  readonly #keys = new Set<Key>();

  /** @param undoLog Gains what restores each piece of plain data that an extension is about to be given. */
  constructor(
    readonly scope: Scope,
    readonly undoLog: Undo[],
  ) {}

  /** Notes a slot that an optional module extends. */
  add(key: Key): void {
    this.#keys.add(key);
  }

  /** Gives the first optional module that spoils a value, if there is one. */
  async run(): Promise<Fault | undefined> {
    const isRestricted = (slot: Slot): boolean => this.scope.restrictionsOn(factsOf(slot).key).length > 0;
    const slots = [...this.#keys].flatMap((key) => this.scope.find(key) ?? []);
    for (const slot of slots) {
      const fault = isUnreadValue(slot) && isRestricted(slot) ? await this.#read(slot) : undefined;
      if (fault) return fault;
    }
    return this.#rehearseAll(slots.filter((slot) => isUnreadValue(slot) && !isRestricted(slot)));
  }

  /** A restriction judges only the end result, so that takes a whole read. */
  async #read(slot: Slot): Promise<Fault | undefined> {
    const { key } = factsOf(slot);
    try {
      await (ownHandleOf(this.scope).container as Container).getAsync(key);
    } catch (cause) {
      // Any other fault is a required module's, and whoever reads the value will hear of it.
      const record = suspectOf(slot);
      if (record?.optional) return { record, key, cause };
    }
    return undefined;
  }

  #rehearseAll(slots: readonly Slot[]): Fault | undefined {
    if (slots.length === 0) return undefined;
    const guard = new Guard();
    const stopObserving = observe(this.scope, guard);
    try {
      for (const slot of slots) {
        const fault = this.#rehearse(slot, guard);
        if (fault) return fault;
      }
      return undefined;
    } finally {
      stopObserving();
    }
  }

  /** Runs the extensions of plain data until one needs the container. Each then gives the same result to the first read, without running again. */
  #rehearse(slot: Slot, guard: Guard): Fault | undefined {
    const { key, definition, extensions } = factsOf(slot);
    const last = extensions.map(isOptional).lastIndexOf(true);
    let value = definition!.source;
    let restore: (() => void) | undefined;
    for (let position = 0; position <= last; position++) {
      const { run, author } = extensions[position];
      const signature = signatureOf(run);
      if (signature === undefined || signature.extension.length > 1 || isAsyncFunction(run)) break;
      restore = backUp(value);
      if (restore) this.undoLog.push(restore);
      else if (isObject(value)) break;

      guard.hasStopped = false;
      try {
        const result = run(value, handleFor(slot, this.scope, author).container);
        if (isPromise(result)) result.catch(() => {});
        if (guard.hasStopped) throw STOP;
        signature.extension = () => result;
        if (result !== undefined) value = result;
      } catch (cause) {
        restore?.();
        const { record } = signature;
        return record.optional && !guard.hasStopped ? { record, key, cause } : undefined;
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
}

function isOptional({ run }: AuthoredExtension): boolean {
  return signatureOf(run)?.record.optional === true;
}

function isUnreadValue(slot: Slot): boolean {
  const { definition, extensions } = factsOf(slot);
  const { isBuilt, build } = serviceFactsOf(slot);
  return (
    definition?.isValue === true &&
    !isBuilt &&
    build === undefined &&
    !isPromise(definition.source) &&
    extensions.some(isOptional)
  );
}
