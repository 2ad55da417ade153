/** What the searches of this folder need to know of a graph, whatever its nodes and edges are. */

export interface Graph<Node, Edge> {
  readonly nodes: Iterable<Node>;
  /** The edges that leave a node, in the order that results should follow. */
  edgesOf(node: Node): readonly Edge[];
  /** Where an edge leads, or `undefined` for one that the search must not follow. */
  targetOf(edge: Edge): Node | undefined;
}
