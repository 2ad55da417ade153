/** Finds the singletons that need a scoped component, directly or through prototypes, aliases and tags. */
import { quote, type Lifetime } from '../../core/internal.js';
import { findCaptives } from '../../graph/captives.js';
import { graphOf, idsOf, type Node } from '../validate/graph.js';
import type { Model } from '../validate/model.js';
import type { Links } from './link.js';

const LIFETIMES: Record<string, Lifetime> = { singleton: 'shared', prototype: 'fresh', scoped: 'scoped' };

export function checkLifetimes({ components }: Model, links: Links): void {
  for (const { holder, edge, path } of findCaptives(graphOf(components), (node) => lifetimeOf(node, links))) {
    const singleton = quote(holder.component!.id);
    const ids = idsOf(path);
    const through = ids.length === 1 ? '' : `, through ${quote(ids[0])}`;
    edge.reference!.place.report(
      `Component ${singleton} is a singleton, so it cannot use ${quote(ids.at(-1)!)}, which is scoped${through}. ` +
        `Give ${singleton} "scope: scoped" too.`,
    );
  }
}

/** Absent where a class's decorators may have the say. A tag or an alias keeps nothing, so it counts as fresh. */
function lifetimeOf({ component }: Node, links: Links): Lifetime | undefined {
  if (component === undefined) return 'fresh';
  const { scope, value, autowire, origin } = component;
  if (scope) return LIFETIMES[scope];
  if (value?.kind === 'id' || value?.kind === 'tagged') return 'fresh';
  const mayBeDecorated = autowire && (links.valueAt(origin) === undefined || links.at(origin).trait === 'decorated');
  return mayBeDecorated ? undefined : 'shared';
}
