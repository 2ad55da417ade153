/** Reports what would fail when the wired program runs: loops, captive services, and entries that nothing fits. */
import type ts from 'typescript';
import { formatPath, quote, type Lifetime } from '../core/internal.js';
import { findCaptives } from '../graph/captives.js';
import { findCycles } from '../graph/cycles.js';
import type { Graph } from '../graph/graph.js';
import { labelOf, typesOf, type ClassService, type Link, type Need, type Plan, type Service } from './model.js';
import type { Project } from './project.js';
import { hasTag, namedTagFor } from './tags.js';
import type { Term } from './terms.js';

export function checkPlan(project: Project, { services, needs }: Plan): void {
  checkCycles(project, services);
  checkLifetimes(project, services);
  for (const need of needs) checkNeed(project, need);
}

function graphOf(services: readonly Service[], follows: (link: Link) => boolean): Graph<Service, Link> {
  return {
    nodes: services,
    edgesOf: ({ links }) => links,
    targetOf: (link) => (link.target.kind !== 'need' && follows(link) ? link.target : undefined),
  };
}

function checkCycles({ problems }: Project, services: readonly Service[]): void {
  const { cycles } = findCycles(graphOf(services, ({ markers }) => !markers.includes('lazy')));
  for (const cycle of cycles) {
    // Told from the last class on the way, since its parameter is what the user can change.
    const last = cycle.findLastIndex(({ node }) => node.kind === 'class');
    const labels = [...cycle.slice(last), ...cycle.slice(0, last + 1)].map(({ node }) => labelOf(node));
    const { parameter, node } = cycle[last].edge;
    const lazily = `${parameter!.isRest ? 'drop the "..." and ' : ''}take it as () => ${parameter!.term.label}`;
    const message = `${labels[0]} depends on itself. Remove one link, or ${lazily} to read it later.`;
    problems.add('CIRCULAR_DEPENDENCY', `${message}\n  loop: ${formatPath(labels)}`, node);
  }
}

function checkLifetimes(project: Project, services: readonly Service[]): void {
  const lifetimeOf = (service: Service): Lifetime => (service.kind === 'class' ? service.info.lifetime : 'fresh');
  const graph = graphOf(services, () => true);
  for (const { holder, edge, path } of findCaptives(graph, lifetimeOf)) {
    const labels = [holder, ...path].map(labelOf);
    const advice = hasTag(project, (holder as ClassService).info.node, 'scope')
      ? `Change the tag of ${labels[0]} to @scope scoped.`
      : `Mark ${labels[0]} /** @scope scoped */ too.`;
    const message = `${labels[0]} is shared, so it cannot use ${labels.at(-1)}, which is scoped. ${advice}`;
    const way = labels.length > 2 ? `\n  needed by: ${formatPath(labels)}` : '';
    project.problems.add('SCOPE_REQUIRED', message + way, edge.node);
  }
}

/** Two parameters with one name get one entry, which cannot be both a string and a number. */
function checkNeed(project: Project, need: Need): void {
  const { problems } = project;
  const [first, ...others] = typesOf(need);
  for (const { term, origin, link } of others) {
    if (kindsOf(project, term) & kindsOf(project, first.term)) continue;
    const { owner } = origin;
    const rival = `${first.origin.owner.term.label} (${problems.placeOf(first.link.node)})`;
    const conflict = `${owner.term.label} needs ${quote(need.id)} as ${term.label}, but ${rival} needs it as`;
    const tag = namedTagFor(owner.term, need.id);
    // A tag on an inherited parameter would rename it for every subclass.
    const advice = isWithin(link.parameter!.declaration, owner.info.node)
      ? `Put ${tag} before this parameter`
      : `Give ${owner.term.name} a constructor of its own, with ${tag} before the parameter`;
    const otherwise = 'or mark a class /** @ignore */ if it is no service';
    problems.add('CONFLICTING_NEED', `${conflict} ${first.term.label}.\n  ${advice}, ${otherwise}.`, link.node);
  }
}

function isWithin(node: ts.Node | undefined, outer: ts.Node): boolean {
  return node !== undefined && (node === outer || isWithin(node.parent, outer));
}

/** The kinds of value that a type allows, as bits: strings, numbers, objects and so on. */
function kindsOf(project: Project, { kind, args, type }: Term): number {
  if (kind === 'union') return args.reduce((all, arg) => all | kindsOf(project, arg), 0);
  const { StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike, Object, NonPrimitive, Null, Any, Unknown } =
    project.ts.TypeFlags;
  const kinds = [StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike, Object | NonPrimitive, Null];
  const flags = (type.isUnionOrIntersection() ? type.types : [type]).reduce((all, member) => all | member.flags, 0);
  const everyKind = -1;
  if (flags & (Any | Unknown)) return everyKind;
  return kinds.reduce((all, each) => (flags & each ? all | each : all), 0) || everyKind;
}
