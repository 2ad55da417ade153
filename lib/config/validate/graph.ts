/** The components as a graph, for the searches in lib/graph. */
import type { Graph } from '../../graph/graph.js';
import { referencesOf, type Component } from './component.js';
import type { Reference } from './directives.js';

/** A component, or else a tag. A tag leads to all that carry it, so that its readers need one edge each. */
export interface Node {
  readonly component?: Component;
  readonly edges: Edge[];
}

export interface Edge {
  /** Absent where the reference names nothing in the config. */
  readonly to: Node | undefined;
  /** Absent on the way from a tag. */
  readonly reference?: Reference;
}

export function graphOf(components: ReadonlyMap<string, Component>): Graph<Node, Edge> {
  const nodes = { id: new Map<string, Node>(), tagged: new Map<string, Node>() };
  for (const component of components.values()) {
    const node = { component, edges: [] };
    nodes.id.set(component.id, node);
    for (const tag of component.tags) {
      if (!nodes.tagged.has(tag)) nodes.tagged.set(tag, { edges: [] });
      nodes.tagged.get(tag)!.edges.push({ to: node });
    }
  }
  for (const { component, edges } of nodes.id.values()) {
    for (const reference of referencesOf(component!)) {
      edges.push({ to: nodes[reference.kind].get(reference.name), reference });
    }
  }
  return {
    nodes: [...nodes.id.values(), ...nodes.tagged.values()],
    edgesOf: ({ edges }) => edges,
    targetOf: ({ to }) => to,
  };
}

/** The ids along a path, less its tags. */
export function idsOf(path: Node[]): string[] {
  return path.flatMap(({ component }) => component?.id ?? []);
}
