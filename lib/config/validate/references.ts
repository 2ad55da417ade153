import { formatPath, quote } from '../../core/internal.js';
import type { Component } from './component.js';
import type { Reference } from './directives.js';
import type { Model } from './model.js';

export function referencesOf({ parts }: Component): Reference[] {
  return parts.filter((part): part is Reference => part.kind === 'id' || part.kind === 'tagged');
}

/** A function that reports it, for each reference and lock that has no component. An entry of `slots` declares an id that comes from outside. */
export function missingReferences({ components, slots, locks, problems }: Model): (() => void)[] {
  const declared = new Set([...components.keys(), ...slots.map((slot) => slot.at('id').text!)]);
  const references = [...components.values()]
    .flatMap(referencesOf)
    .filter(({ kind, name }) => kind === 'id' && !declared.has(name));
  return [
    ...references.map(({ name, place }) => () => {
      const advice =
        problems.suggest(name, declared) || 'Add one, or list the id under "slots" if your code supplies it.';
      place.report(`${quote(`@id: ${name}`)} names no component. ${advice}`);
    }),
    ...[...locks]
      .filter(([id]) => !components.has(id))
      .map(([id, slot]) => () => {
        slot
          .at('id')
          .report(
            `Cannot lock ${quote(id)}: it names no component. ${problems.suggest(id, components.keys()) || 'Add one, or remove the lock.'}`,
          );
      }),
  ];
}

/** A component, or a tag, which leads to each component that carries it. */
interface Vertex {
  id?: string;
  edges: { to: Vertex; reference?: Reference }[];
  /** How many edges the search has followed, and its place on the search's stack while it is there. */
  followed: number;
  depth?: number;
}

function graphOf(components: Map<string, Component>): Vertex[] {
  const vertices = { id: new Map<string, Vertex>(), tagged: new Map<string, Vertex>() };
  for (const { id, tags } of components.values()) {
    const vertex = { id, edges: [], followed: 0 };
    vertices.id.set(id, vertex);
    for (const tag of tags) {
      if (!vertices.tagged.has(tag)) vertices.tagged.set(tag, { edges: [], followed: 0 });
      vertices.tagged.get(tag)!.edges.push({ to: vertex });
    }
  }
  for (const component of components.values()) {
    for (const reference of referencesOf(component)) {
      const to = vertices[reference.kind].get(reference.name);
      if (to) vertices.id.get(component.id)!.edges.push({ to, reference });
    }
  }
  return [...vertices.id.values()];
}

/** Reports each reference that closes a loop. The search keeps its own stack, as a chain may be thousands long. */
export function checkCycles(components: Map<string, Component>): void {
  for (const start of graphOf(components)) {
    const stack = [start];
    start.depth = 0;
    while (stack.length > 0) {
      const vertex = stack.at(-1)!;
      if (vertex.followed === vertex.edges.length) {
        stack.pop()!.depth = undefined;
        continue;
      }
      const { to } = vertex.edges[vertex.followed++];
      if (to.depth === undefined) to.depth = stack.push(to) - 1;
      else reportLoop(stack.slice(to.depth).filter(({ id }) => id !== undefined));
    }
  }
}

function reportLoop(loop: Vertex[]): void {
  const { edges, followed } = loop.at(-1)!;
  const { place } = edges[followed - 1].reference!;
  const ids = [...loop, loop[0]].map(({ id }) => id!);
  place.report(`${quote(place.text!)} closes a cycle: ${formatPath(ids)}. Remove one link.`);
}
