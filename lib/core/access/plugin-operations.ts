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
import type { Container, Key } from '../types/index.js';

/** Calls `take`, which gets a service from the plugin, and hands that over to `reader`. It may throw to refuse. */
type HandOver = (reader: Handle, take: () => unknown) => unknown;

/** Makes a slot an alias of the same key in a plugin's scope, which is none of its parents. */
export class ExportMarker extends CustomMarker {
  readonly kind = 'export';
  readonly target = undefined;
  /** Private, since `raw` gives the marker to anyone. */
  readonly #plugin: Handle;
  readonly #key: Key;
  readonly #handOver: HandOver;

  constructor(plugin: Handle, key: Key, handOver: HandOver) {
    super();
    this.#plugin = plugin;
    this.#key = key;
    this.#handOver = handOver;
  }

  read(reader: Handle, mode: Mode): unknown {
    return this.#handOver(reader, () => this.#plugin.read(this.#key, mode));
  }

  override readAnew(reader: Handle, args: readonly unknown[]): unknown {
    return this.#handOver(reader, () => (this.#plugin.container as Container).newInstance(this.#key, args));
  }

  /** The handle of the plugin whose export `slot` holds, if it holds one. */
  static pluginOf(slot: Slot | undefined): Handle | undefined {
    const source = slot?.definition?.source;
    return source instanceof ExportMarker ? source.#plugin : undefined;
  }
}

/** Takes away a slot's definition, its lock and `tags`. Its other rules stay. */
export function withdraw(slot: Slot, tags: readonly (string | symbol)[]): void {
  const { scope, key } = slot;
  const rules = { ...slot.rules, lock: undefined, tags: slot.rules.tags.filter((tag) => !tags.includes(tag)) };
  const hasRules = rules.tags.length > 0 || rules.restrictions.length > 0 || rules.disposer !== undefined;
  changeSlot(scope, key, { action: 'adjust', state: { rules: hasRules ? rules : VACANT } });
  changeSlot(scope, key, { action: 'withdraw' });
  // V8 keeps a Map's deleted entries until it fills, and a look-up walks past all those of its key. Among 10,000 keys,
  // one that came and went made each load three times as slow. So only the slots that were vacated long ago go.
  const vacant = vacantKeys.get(scope) ?? new Set();
  vacantKeys.set(scope, vacant.add(key));
  if (vacant.size <= MOST_VACANT) return;
  const [oldest] = vacant;
  vacant.delete(oldest);
  const isStillVacant = scope.slots!.get(oldest)?.rules === VACANT;
  if (isStillVacant) changeSlot(scope, oldest, { action: 'adjust', state: { rules: NO_RULES } });
}

/** No rules, but not `NO_RULES`, so that a slot with these and no definition stays in its scope. */
const VACANT: Rules = /* @__PURE__ */ Object.assign({}, NO_RULES);
const MOST_VACANT = 256;
/** Oldest first. */
const vacantKeys = /* @__PURE__ */ new WeakMap<Scope, Set<Key>>();

/** Moves a key to the end of the definition order. */
export function placeLast(slot: Slot): void {
  changeSlot(slot.scope, slot.key, { action: 'adjust', state: { definedAt: ++slot.scope.common.clock } });
}

/** Says whose handle the slot's builds are given, and changes nothing else. */
export function setAuthor(slot: Slot, author: Author | undefined): void {
  changeSlot(slot.scope, slot.key, { action: 'adjust', state: { author } });
}

/** What stands for the shared service of `slot`, if that is async and its build has begun. */
export function pendingServiceOf(slot: Slot): Pending | undefined {
  return (findInstance(slot, slot.scope)?.build as Build | undefined)?.wait?.pending;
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
