/** The one search for captives: scoped services that a shared one would hold beyond their scope. */
import type { Lifetime } from '../core/internal.js';
import type { Graph } from './graph.js';

/** A path through more fresh services than this is cut short, so that many long ones cannot outgrow memory. */
const LONG_PATH = 100;

export interface Captive<Node, Edge> {
  /** The shared service. */
  readonly holder: Node;
  /** The holder's dependency that is at fault. */
  readonly edge: Edge;
  /** From that dependency, through fresh services, to the scoped one. */
  readonly path: Node[];
}

/** The way from a service that needs a scope to the scoped service that is the reason. */
interface Route<Node> {
  readonly next: Node | undefined;
  readonly end: Node;
}

/**
 * Finds each dependency of a shared service that leads to a scoped one through nothing but fresh services.
 *
 * @param lifetimeOf Counts an alias as fresh, and gives `undefined` where the lifetime is not known.
 */
export function findCaptives<Node, Edge>(
  graph: Graph<Node, Edge>,
  lifetimeOf: (node: Node) => Lifetime | undefined,
): Captive<Node, Edge>[] {
  const nodes = [...graph.nodes];
  const having = (lifetime: Lifetime): Node[] => nodes.filter((node) => lifetimeOf(node) === lifetime);
  const routes = new Map<Node | undefined, Route<Node>>();
  for (const node of having('scoped')) routes.set(node, { next: undefined, end: node });
  if (routes.size === 0) return [];

  const readers = readersAmong(having('fresh'), graph);
  // The map grows while it is walked, nearest first.
  for (const [next, { end }] of routes) {
    for (const reader of readers.get(next) ?? []) if (!routes.has(reader)) routes.set(reader, { next, end });
  }

  const captives: Captive<Node, Edge>[] = [];
  for (const holder of having('shared')) {
    for (const edge of graph.edgesOf(holder)) {
      const target = graph.targetOf(edge);
      if (routes.has(target)) captives.push({ holder, edge, path: pathFrom(target!, routes) });
    }
  }
  return captives;
}

/** For each node, those of `nodes` that have an edge to it. */
function readersAmong<Node, Edge>(nodes: Node[], graph: Graph<Node, Edge>): Map<Node | undefined, Node[]> {
  const readers = new Map<Node | undefined, Node[]>();
  for (const node of nodes) {
    for (const edge of graph.edgesOf(node)) {
      const target = graph.targetOf(edge);
      if (!readers.has(target)) readers.set(target, []);
      readers.get(target)!.push(node);
    }
  }
  return readers;
}

function pathFrom<Node>(start: Node, routes: ReadonlyMap<Node | undefined, Route<Node>>): Node[] {
  const { end } = routes.get(start)!;
  const path: Node[] = [];
  for (let node = start; node !== end && path.length < LONG_PATH; node = routes.get(node)!.next!) path.push(node);
  return [...path, end];
}
