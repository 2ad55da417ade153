import type { Key } from '../core/index.js';
import type { Node } from './survey.js';

/** Loops longer than this are reported only where they do not overlap, or their paths together could outgrow memory. */
const LONG_LOOP = 100;

const DONE = -1;

/** The loop that each back edge of a depth-first walk closes, as keys with the first one repeated. A lazy read closes none. */
export function findLoops(nodes: readonly Node[]): Key[][] {
  const loops: Key[][] = [];
  const places = new Map<Node, number>();
  const stack: Node[] = [];
  const nextEdges: number[] = [];
  /** The height of the stack up to which a long loop has been reported. */
  let reported = 0;

  const push = (node: Node): void => {
    places.set(node, stack.push(node) - 1);
    nextEdges.push(0);
  };

  for (const start of nodes) {
    if (!places.has(start)) push(start);
    while (stack.length > 0) {
      const edge = stack.at(-1)!.edges[nextEdges[stack.length - 1]++];
      if (edge === undefined) {
        places.set(stack.pop()!, DONE);
        nextEdges.pop();
        reported = Math.min(reported, stack.length);
        continue;
      }
      const place = edge.isLazy ? DONE : places.get(edge.to);
      if (place === undefined) {
        push(edge.to);
      } else if (place !== DONE) {
        if (stack.length - place > LONG_LOOP) {
          if (place < reported) continue;
          reported = stack.length;
        }
        loops.push([...stack.slice(place).map(({ key }) => key), edge.key]);
      }
    }
  }
  return loops;
}
