/** The searches for cycles and for captive services, over a survey. Each gives paths of keys. */
import type { Key } from '../core/index.js';
import { scopeFactsOf } from '../core/internal.js';
import { findCaptives } from '../graph/captives.js';
import { findCycles } from '../graph/cycles.js';
import type { Edge, Node } from './survey.js';

/** Each cycle, with its first key repeated at the end. A lazy read closes none. */
export function cyclesAmong(nodes: readonly Node[]): Key[][] {
  const { cycles } = findCycles<Node, Edge>({
    nodes,
    edgesOf: (node) => node.edges,
    targetOf: (edge) => (edge.isLazy ? undefined : edge.to),
  });
  return cycles.map((steps) => [...steps.map(({ node }) => node.key), steps.at(-1)!.edge.key]);
}

/** Each path from a shared service to a scoped one. */
export function captivesAmong(nodes: readonly Node[]): Key[][] {
  const captives = findCaptives<Node, Edge>(
    {
      // What a scope defines is built against that scope, and so may use its scoped services.
      nodes: nodes.filter(({ scope }) => scopeFactsOf(scope).parent === undefined),
      edgesOf: (node) => node.edges,
      // Outside a scope, an optional scope key is simply absent.
      targetOf: ({ isOptional, to }) => (isOptional && to.origin === 'scope' ? undefined : to),
    },
    (node) => (node.origin === 'scope' ? 'scoped' : node.recipe?.lifetime),
  );
  return captives.map(({ holder, path }) => [holder, ...path].map(({ key }) => key));
}
