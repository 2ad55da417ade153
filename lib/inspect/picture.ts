/** What a graph shows, whatever its format. The JSON format is this, as it is. */
import { ServiceNotFoundError, type Key } from '../core/index.js';
import { cached, didYouMean, nameOf, ownHandleOf, scopeFactsOf, type Lifetime, type Slot } from '../core/internal.js';
import { classNameOf } from './describe.js';
import { PluginSurveys } from './exports.js';
import { type Node, type Origin, type Survey } from './survey.js';
import type { SlotDescription, TracedService } from './types.js';

export interface Box {
  /** `n1`, `n2` and so on. Names will not do: they may repeat, and hold any character. */
  id: string;
  name: string;
  kind: Exclude<SlotDescription['kind'], 'empty'> | Origin;
  className?: string;
  lifetime?: Lifetime;
  module?: string;
  /** For a service of a loaded plugin, whose id is in `module`. */
  plugin?: 'exported' | 'private';
  isLocked?: true;
  /** A function factory that no trace has seen at work, so it may need more than its arrows show. */
  isOpaque?: true;
}

export interface Arrow {
  from: string;
  to: string;
  isOptional?: true;
  isLazy?: true;
  tag?: string;
  /** Not declared, but seen by the trace. */
  isTraced?: true;
}

export interface Picture {
  nodes: Box[];
  edges: Arrow[];
}

const flag = (value: boolean | undefined): true | undefined => value || undefined;

export function pictureOf(survey: Survey, traced: readonly TracedService[], focus: Key | undefined): Picture {
  const { viewer } = survey;
  const boxes = new Map<Slot | Key, Box>();
  const byKey = new Map<Key, Box>();
  const add = (identity: Slot | Key, key: Key, facts: () => Omit<Box, 'id' | 'name'>): Box =>
    cached(boxes, identity, () => {
      const box = { id: `n${boxes.size + 1}`, name: nameOf(key), ...facts() };
      if (!byKey.has(key)) byKey.set(key, box);
      return box;
    });
  const plugins = new PluginSurveys(viewer);
  /** The nodes whose edges are drawn, each with its survey. It gains what the exports of plugins lead to. */
  const drawn = new Map<Node, Survey>();
  const boxOf = (met: Node, metIn: Survey): Box => {
    const { node, survey: within } = plugins.behind(met) ?? { node: met, survey: metIn };
    drawn.set(node, within);
    const isExport = plugins.isExport(met);
    return add(node.slot ?? node.key, node.key, () => ({
      ...boxFactsOf(within, node),
      ...(isExport ? { module: met.facts!.author?.id, plugin: 'exported' } : within !== survey && privateMarks(node)),
    }));
  };
  for (const node of survey.nodes) boxOf(node, survey);

  const arrows = new Map<string, Arrow>();
  // The map grows while it is walked.
  for (const [node, within] of drawn) {
    const from = boxOf(node, within).id;
    for (const { to: target, isOptional, isLazy, tag } of node.edges) {
      const to = boxOf(target, within).id;
      const arrow: Arrow = {
        from,
        to,
        isOptional: flag(isOptional),
        isLazy: flag(isLazy),
        tag: tag === undefined ? undefined : nameOf(tag),
      };
      // Of two ways to ask for one service, the one that demands more is shown.
      const known = arrows.get(`${from} ${to}`);
      if (known === undefined || leniency(arrow) < leniency(known)) arrows.set(`${from} ${to}`, arrow);
    }
  }

  // A trace may be of another view than the graph, and know more.
  const seen = traced.filter(({ key }) => byKey.has(key) || viewer.sees(key, 0));
  const missing = new Set(seen.flatMap((service) => service.missing));
  const tracedBox = (key: Key): Box =>
    byKey.get(key) ??
    add(key, key, () => {
      if (viewer.has(key)) return { kind: 'fallback' };
      return missing.has(key) && !survey.scopeKeys.has(key)
        ? { kind: 'missing' }
        : { kind: 'scope', lifetime: 'scoped' };
    });
  for (const { key, askedFor } of seen) {
    if (!byKey.has(key)) continue;
    const from = byKey.get(key)!;
    from.isOpaque = undefined;
    for (const other of askedFor) {
      const to = byKey.has(other) || viewer.sees(other, 0) ? tracedBox(other) : from;
      if (to !== from)
        cached(arrows, `${from.id} ${to.id}`, (): Arrow => ({ from: from.id, to: to.id, isTraced: true }));
    }
  }

  const picture = { nodes: [...boxes.values()], edges: [...arrows.values()] };
  return focus === undefined ? picture : around(picture, focusBoxes(focus, byKey));
}

function leniency({ isOptional, isLazy }: Arrow): number {
  return (isOptional ? 2 : 0) + (isLazy ? 1 : 0);
}

function boxFactsOf(survey: Survey, node: Node): Omit<Box, 'id' | 'name'> {
  const { facts, key } = node;
  return {
    kind: facts?.definition!.kind ?? node.origin!,
    className: classNameOf(node),
    lifetime: survey.lifetimeOf(node),
    module: facts?.author?.id,
    isLocked: flag(survey.viewer.isLocked(key)),
    isOpaque: flag(node.isOpaque),
  };
}

/** For a node of a plugin's survey. It may be one of the host's, or have no slot. */
function privateMarks({ facts }: Node): Pick<Box, 'module' | 'plugin'> {
  if (facts === undefined || scopeFactsOf(facts.scope).parent === undefined) return {};
  return { module: ownHandleOf(facts.scope).author?.id, plugin: 'private' };
}

function focusBoxes(focus: Key, byKey: ReadonlyMap<Key, Box>): Box[] {
  const found = byKey.has(focus) ? [byKey.get(focus)!] : [...byKey.values()].filter(({ name }) => name === focus);
  if (found.length > 0) return found;
  throw new ServiceNotFoundError(
    focus,
    didYouMean(focus, byKey.keys()) || 'Focus on a key that the whole graph shows.',
  );
}

/** The `centre`, all that it needs and all that needs it. */
function around({ nodes, edges }: Picture, centre: readonly Box[]): Picture {
  const reach = (start: 'from' | 'to', end: 'from' | 'to'): Set<string> => {
    const next = new Map<string, string[]>();
    for (const edge of edges) cached(next, edge[start], () => []).push(edge[end]);
    const reached = new Set(centre.map(({ id }) => id));
    for (const id of reached) for (const other of next.get(id) ?? []) reached.add(other);
    return reached;
  };
  const [needed, needing] = [reach('from', 'to'), reach('to', 'from')];
  const isKept = (id: string): boolean => needed.has(id) || needing.has(id);
  return {
    nodes: nodes.filter(({ id }) => isKept(id)),
    edges: edges.filter(({ from, to }) => isKept(from) && isKept(to)),
  };
}
