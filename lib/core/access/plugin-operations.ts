/** What modules and loaded plugins need of the core, beyond operations.ts. */
import { dispose } from '../instances/disposal.js';
import { findInstance, instancesOf } from '../instances/instance.js';
import type { Author } from '../model/author.js';
import { NO_RULES, type Rules } from '../model/rules.js';
import { changeSlot } from '../registry/change.js';
import type { Scope, Slot } from '../registry/scope.js';
import type { Build } from '../resolve/build.js';
import type { Handle } from '../resolve/handle.js';
import { CustomMarker } from '../resolve/hooks.js';
import type { Mode, Pending } from '../resolve/pending.js';

/** Makes a slot an alias of the same key in a plugin's scope, which is none of its parents. */
export class ExportMarker extends CustomMarker {
  readonly kind = 'export';
  readonly target = undefined;
  /** Private, since `raw` gives the marker to anyone. */
  readonly #plugin: Handle;

  constructor(
    plugin: Handle,
    readonly read: (reader: Handle, mode: Mode) => unknown,
  ) {
    super();
    this.#plugin = plugin;
  }

  /** The handle of the plugin whose export `slot` holds, if it holds one. */
  static pluginOf(slot: Slot | undefined): Handle | undefined {
    const source = slot?.definition?.source;
    return source instanceof ExportMarker ? source.#plugin : undefined;
  }
}

/** Takes away a slot's definition, its lock and `tags`. Its other rules stay. */
export function withdraw(slot: Slot, tags: readonly (string | symbol)[]): void {
  const rules = { ...slot.rules, lock: undefined, tags: slot.rules.tags.filter((tag) => !tags.includes(tag)) };
  const isEmpty = rules.tags.length === 0 && rules.restrictions.length === 0 && rules.disposer === undefined;
  slot.rules = isEmpty ? VACANT : rules;
  if (rules.tags.length === 0) slot.scope.taggedSlots?.delete(slot);
  changeSlot(slot.scope, slot.key, { action: 'withdraw' });
  keepVacant(slot);
}

/** No rules, but not `NO_RULES`, so that a slot with these and no definition stays in its scope. */
const VACANT: Rules = { ...NO_RULES };
const MOST_VACANT = 256;
/** Oldest first. */
const vacantSlots = /* @__PURE__ */ new WeakMap<Scope, Set<Slot>>();

/**
 * V8 keeps a Map's deleted entries until it fills, and a look-up walks past all those of its key. Among 10,000 keys,
 * one that comes and goes made each load three times as slow. So the slots that were withdrawn last are not deleted.
 */
function keepVacant(slot: Slot): void {
  const { scope } = slot;
  const vacant = vacantSlots.get(scope) ?? new Set();
  vacantSlots.set(scope, vacant.add(slot));
  if (vacant.size <= MOST_VACANT) return;
  const [oldest] = vacant;
  vacant.delete(oldest);
  if (oldest.rules !== VACANT) return;
  oldest.rules = NO_RULES;
  if (oldest.definition === undefined) scope.slots!.delete(oldest.key);
}

/** Moves a key to the end of the definition order. */
export function placeLast(slot: Slot): void {
  slot.definedAt = ++slot.scope.common.clock;
  slot.scope.common.dropProofs();
}

/** Says whose handle the slot's builds are given, and changes nothing else. */
export function setAuthor(slot: Slot, author: Author | undefined): void {
  slot.author = author;
}

/** What stands for the shared service of `slot`, if that is async and its build has begun. */
export function pendingServiceOf(slot: Slot): Pending | undefined {
  return (findInstance(slot, slot.scope)?.build as Build | undefined)?.wait?.pending;
}

/** Lets `build` close as soon as it has finished, even if builds that it has read are still open. */
export function detachFromReads({ wait }: Build): void {
  if (wait) wait.openDependencies = 0;
}

/** Disposes a scope that has a parent. The parent does not go on waiting for work that this has given up on. */
export async function disposeAndDetach(scope: Scope, timeout: number): Promise<void> {
  const awaited = new Set([...(instancesOf(scope).work ?? [])].map(({ done }) => done));
  try {
    await dispose(scope, timeout);
  } finally {
    const { work } = instancesOf(scope.parent!);
    for (const each of work ?? []) if (awaited.has(each.done)) work!.delete(each);
  }
}
