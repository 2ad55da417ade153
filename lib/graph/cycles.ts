/** The one search for cycles. It keeps a stack of its own, since a chain can be longer than the call stack is deep. */
import type { Graph } from './graph.js';

/** Cycles longer than this are reported only where they do not overlap, or together they could outgrow memory. */
const LONG_CYCLE = 100;

/** One step of a cycle: a node, and the edge by which the cycle leaves it. */
export interface Step<Node, Edge> {
  readonly node: Node;
  readonly edge: Edge;
}

export interface CycleSearch<Node, Edge> {
  /** The last edge of each leads back to its first node. */
  readonly cycles: Step<Node, Edge>[][];
  /** Every node, after the nodes that it leads to, as far as the cycles allow. */
  readonly order: Node[];
}

interface Visit<Node, Edge> {
  readonly node: Node;
  readonly edges: readonly Edge[];
  followed: number;
}

const FINISHED = -1;

/** Walks the graph depth first, and reports the cycle that each edge back onto the trail closes. */
export function findCycles<Node, Edge>(graph: Graph<Node, Edge>): CycleSearch<Node, Edge> {
  const cycles: Step<Node, Edge>[][] = [];
  const order: Node[] = [];
  const trail: Visit<Node, Edge>[] = [];
  const positions = new Map<Node, number>();
  /** The length of the trail up to which a long cycle has been reported. */
  let reportedUpTo = 0;

  const enter = (node: Node): void => {
    positions.set(node, trail.length);
    trail.push({ node, edges: graph.edgesOf(node), followed: 0 });
  };

  const report = (from: number): void => {
    if (trail.length - from > LONG_CYCLE) {
      if (from < reportedUpTo) return;
      reportedUpTo = trail.length;
    }
    cycles.push(trail.slice(from).map(({ node, edges, followed }) => ({ node, edge: edges[followed - 1] })));
  };

  for (const start of graph.nodes) {
    if (!positions.has(start)) enter(start);
    while (trail.length > 0) {
      const visit = trail.at(-1)!;
      if (visit.followed === visit.edges.length) {
        trail.pop();
        positions.set(visit.node, FINISHED);
        order.push(visit.node);
        reportedUpTo = Math.min(reportedUpTo, trail.length);
        continue;
      }
      const target = graph.targetOf(visit.edges[visit.followed++]);
      if (target === undefined) continue;
      const position = positions.get(target);
      if (position === undefined) enter(target);
      else if (position !== FINISHED) report(position);
    }
  }
  return { cycles, order };
}
