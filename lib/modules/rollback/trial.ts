/**
 * An extension runs on the first read, too late to roll its module back. A plain value needs no factory,
 * so what optional modules do to one is tried during boot.
 */
import type { Container, Key } from '../../core/index.js';
import {
  factsOf,
  handleFor,
  isAsyncFunction,
  isObject,
  isPromise,
  observe,
  quote,
  serviceFactsOf,
  type AuthoredExtension,
  type Handle,
  type Observer,
  type Slot,
  type Undo,
} from '../../core/internal.js';
import { signatureOf, suspectOf } from '../extensions.js';
import type { ModuleRecord } from '../record.js';
import { limited } from '../time-limit.js';
import { backUp } from './backup.js';

export interface Fault {
  readonly record: ModuleRecord;
  readonly key: Key;
  readonly cause: unknown;
}

/**
 * Gives the first optional module that spoils a value, if there is one.
 *
 * @param keys Those that optional modules extend.
 * @param undoLog Gains what restores each piece of plain data that an extension is about to be given.
 */
export async function tryExtensions(
  host: Handle,
  keys: Iterable<Key>,
  undoLog: Undo[],
  timeout: number | undefined,
): Promise<Fault | undefined> {
  const isRestricted = (slot: Slot): boolean => host.scope.restrictionsOn(factsOf(slot).key).length > 0;
  const slots = [...keys].flatMap((key) => host.find(key) ?? []);
  for (const slot of slots) {
    const fault = isUnreadValue(slot) && isRestricted(slot) ? await read(slot, host, timeout) : undefined;
    if (fault) return fault;
  }
  for (const slot of slots) {
    const fault = isUnreadValue(slot) && !isRestricted(slot) ? rehearse(slot, undoLog) : undefined;
    if (fault) return fault;
  }
  return undefined;
}

/** A restriction judges only the end result, so that takes a whole read. */
async function read(slot: Slot, host: Handle, timeout: number | undefined): Promise<Fault | undefined> {
  const { key } = factsOf(slot);
  try {
    await limited((host.container as Container).getAsync(key), timeout, `The extension of ${quote(key)}`);
  } catch (cause) {
    // Any other fault is a required module's, and whoever reads the value will hear of it.
    const record = suspectOf(slot);
    if (record?.optional) return { record, key, cause };
  }
  return undefined;
}

/**
 * Runs the extensions of plain data until one needs the container.
 * Each then gives the same result to the first read, without running again.
 */
function rehearse(slot: Slot, undoLog: Undo[]): Fault | undefined {
  const { key, scope, definition, extensions } = factsOf(slot);
  const last = extensions.map(isOptional).lastIndexOf(true);
  let value = definition!.source;
  for (const { run, author } of extensions.slice(0, last + 1)) {
    const signature = signatureOf(run);
    if (signature === undefined || signature.extension.length > 1 || isAsyncFunction(run)) break;
    const restore = backUp(value);
    if (restore) undoLog.push(restore);
    else if (isObject(value)) break;

    const guard = new Guard();
    const stopObserving = observe(scope, guard);
    try {
      const result = run(value, handleFor(slot, scope, author).container);
      if (isPromise(result)) result.catch(() => {});
      if (guard.hasStopped) throw STOP;
      signature.extension = () => result;
      if (result !== undefined) value = result;
    } catch (cause) {
      restore?.();
      const { record } = signature;
      return record.optional && !guard.hasStopped ? { record, key, cause } : undefined;
    } finally {
      stopObserving();
    }
  }
  return undefined;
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
