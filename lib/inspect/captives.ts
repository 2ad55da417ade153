import type { Key } from '../core/index.js';
import { cached, type Node } from './survey.js';

/** A path through more fresh services than this is cut short, so that many long ones cannot outgrow memory. */
const LONG_PATH = 100;

/** The way from a fresh service or an alias to a scoped one. */
interface Route {
  readonly next: Node | undefined;
  readonly end: Node;
}

/** The path from a shared service to a scoped one, for each dependency that leads there through nothing but fresh services and aliases. */
export function findCaptives(nodes: readonly Node[]): Key[][] {
  // What a scope defines is built against that scope, and so may use its scoped services.
  const unscoped = nodes.filter(({ store }) => store.parent === undefined);
  const routes = new Map<Node, Route>();
  for (const node of unscoped) {
    if (node.origin === 'scope' || node.recipe?.lifetime === 'scoped') routes.set(node, { next: undefined, end: node });
  }
  if (routes.size === 0) return [];

  const freshReaders = new Map<Node, Node[]>();
  for (const node of unscoped) {
    if (node.recipe?.lifetime === 'fresh')
      for (const { to } of needs(node)) cached(freshReaders, to, () => []).push(node);
  }
  // The map grows while it is walked, nearest first.
  for (const [next, { end }] of routes) {
    for (const reader of freshReaders.get(next) ?? []) if (!routes.has(reader)) routes.set(reader, { next, end });
  }

  return unscoped
    .filter(({ recipe }) => recipe?.lifetime === 'shared')
    .flatMap((holder) =>
      needs(holder)
        .filter(({ to }) => routes.has(to))
        .map(({ to }) => [holder.key, ...pathFrom(to, routes)]),
    );
}

/** Outside a scope, an optional scope key is simply absent. */
function needs({ edges }: Node): Node['edges'] {
  return edges.filter(({ isOptional, to }) => !(isOptional && to.origin === 'scope'));
}

function pathFrom(start: Node, routes: ReadonlyMap<Node, Route>): Key[] {
  const { end } = routes.get(start)!;
  const path: Key[] = [];
  for (let node = start; node !== end && path.length < LONG_PATH; node = routes.get(node)!.next!) path.push(node.key);
  return [...path, end.key];
}
