/**
 * The order in which a scope's services depend on each other. That is the order of its list, since a build ends after
 * those that it read, except for what is read after the build: through `lazy`, or by a server's requests.
 */
import { keysOf } from '../registry/needs.js';
import type { Scope } from '../registry/scope.js';
import type { Key } from '../types/index.js';
import type { Instance } from './instance.js';
import { listeningServerOf } from './node-objects.js';

interface Needs {
  readonly all: Set<Key>;
  readonly lazy: Set<Key>;
}

/** `listed`, rearranged so that each service comes after what it needs. Where that is a circle, the list decides. */
export function dependenciesFirst(listed: readonly Instance[], scope: Scope): readonly Instance[] {
  const servers = new Set(listed.filter(({ service }) => listeningServerOf(service)));
  if (servers.size === 0 && !scope.common.hasLazyReads) return listed;
  const listedAssignments = new Set(listed.map(({ assignedAt }) => assignedAt));
  const needs = new Map(listed.map((instance) => [instance, needsOf(instance, scope, listedAssignments)]));
  const order = [...listed];
  for (const holder of listed) {
    const { lazy } = needs.get(holder)!;
    if (lazy.size > 0) moveBehind(order, holder, ({ slot }) => lazy.has(slot.key), needs);
  }
  for (const server of servers) moveBehind(order, server, (other) => !servers.has(other), needs);
  return order;
}

/** The keys that `instance` needs, looking through aliases and fresh and borrowed services, which are not listed. */
function needsOf(instance: Instance, scope: Scope, listedAssignments: Set<number>): Needs {
  const direct = keysOf(instance.needs, scope);
  // An extension's wrapper needs what it wraps, which is listed under the same key.
  const needs = { all: new Set([...direct.all, instance.slot.key]), lazy: new Set(direct.lazy) };
  // The sets grow while they are walked.
  for (const keys of [needs.all, needs.lazy]) {
    for (const key of keys) {
      const slot = scope.find(key);
      if (!slot || listedAssignments.has(slot.assignedAt)) continue;
      if (slot.scope !== scope && slot.recipe?.lifetime === 'shared') continue;
      const further = keysOf(slot.needs, scope);
      for (const next of further.all) keys.add(next);
      for (const next of further.lazy) needs.lazy.add(next);
    }
  }
  return needs;
}

/** Moves `holder`, with all that needs it, behind the last of its targets that does not need it. */
function moveBehind(
  order: Instance[],
  holder: Instance,
  isTarget: (other: Instance) => boolean,
  needs: Map<Instance, Needs>,
): void {
  const start = order.indexOf(holder);
  const last = order.findLastIndex(isTarget);
  const moving = [holder];
  const movingKeys = new Set([holder.slot.key]);
  const staying: Instance[] = [];
  let rearranged = { moving: 0, staying: 0 };
  for (const other of order.slice(start + 1, last + 1)) {
    if ([...needs.get(other)!.all].some((key) => movingKeys.has(key))) {
      moving.push(other);
      movingKeys.add(other.slot.key);
    } else {
      staying.push(other);
      if (isTarget(other)) rearranged = { moving: moving.length, staying: staying.length };
    }
  }
  const stretch = [...staying.slice(0, rearranged.staying), ...moving.slice(0, rearranged.moving)];
  stretch.forEach((instance, offset) => (order[start + offset] = instance));
}
