import { formatPath, quote } from '../core/internal.js';
import { pushTo } from './catalog.js';
import { labelOf, typesOf, type Link, type Need, type Plan, type Service } from './model.js';
import type { Project } from './project.js';
import type { Term } from './terms.js';

/** Reports what would fail when the program runs. */
export function checkPlan(project: Project, { services, needs }: Plan): void {
  checkCycles(project, services);
  checkLifetimes(project, services);
  for (const need of needs) checkNeed(project, need);
}

/** Reports each link that closes a loop, so mending those it names leaves none. */
function checkCycles({ problems }: Project, services: readonly Service[]): void {
  const finished = new Set<Service>();
  const trail: { service: Service; next: number }[] = [];
  const depths = new Map<Service, number>();
  const enter = (service: Service): void => void depths.set(service, trail.push({ service, next: 0 }) - 1);
  for (const start of services) {
    if (!finished.has(start)) enter(start);
    while (trail.length > 0) {
      const step = trail.at(-1)!;
      const link: Link | undefined = step.service.links[step.next++];
      if (link === undefined) finished.add(trail.pop()!.service);
      if (
        link === undefined ||
        link.target.kind === 'need' ||
        link.markers.includes('lazy') ||
        finished.has(link.target)
      )
        continue;
      if (!depths.has(link.target)) {
        enter(link.target);
        continue;
      }
      // Told from the last class on the way, since its parameter is what the user can change.
      const loop = trail.slice(depths.get(link.target));
      const last = loop.findLastIndex(({ service }) => service.kind === 'class');
      const labels = [...loop.slice(last), ...loop.slice(0, last + 1)].map(({ service }) => labelOf(service));
      const message = `${labels[0]} depends on itself. Remove one link, or take it as () => ${labels[1]} to read it later.\n  loop: ${formatPath(labels)}`;
      problems.add('CIRCULAR_DEPENDENCY', message, loop[last].service.links[loop[last].next - 1].node);
    }
  }
}

/** Walks back from the scoped classes, through everything that is built anew for whoever asks, to the shared classes that ask. */
function checkLifetimes({ problems }: Project, services: readonly Service[]): void {
  const lifetimeOf = (service: Service): string => (service.kind === 'class' ? service.info.lifetime : 'fresh');
  const readers = new Map<Link['target'], [Service, Link][]>();
  for (const service of services) for (const link of service.links) pushTo(readers, link.target, [service, link]);
  const next = new Map<Service, Service | undefined>(
    services.filter((service) => lifetimeOf(service) === 'scoped').map((service) => [service, undefined]),
  );
  for (const [service] of next) {
    for (const [reader, { node }] of readers.get(service) ?? []) {
      if (lifetimeOf(reader) === 'fresh' && !next.has(reader)) next.set(reader, service);
      if (lifetimeOf(reader) !== 'shared') continue;
      const labels = [labelOf(reader)];
      for (let step: Service | undefined = service; step; step = next.get(step)) labels.push(labelOf(step));
      const message = `${labels[0]} is shared, so it cannot use ${labels.at(-1)}, which is scoped. Mark ${labels[0]} /** @scope scoped */ too.`;
      problems.add(
        'SCOPE_REQUIRED',
        labels.length > 2 ? `${message}\n  needed by: ${formatPath(labels)}` : message,
        node,
      );
    }
  }
}

/** Two parameters with one name get one entry, which cannot be both a string and a number. */
function checkNeed(project: Project, need: Need): void {
  const { StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike, Object, NonPrimitive, Null, Any, Unknown } =
    project.ts.TypeFlags;
  const kinds = [StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike, Object | NonPrimitive, Null];
  const kindsOf = ({ kind, args, type }: Term): number => {
    if (kind === 'union') return args.reduce((all, arg) => all | kindsOf(arg), 0);
    const flags = (type.isUnionOrIntersection() ? type.types : [type]).reduce((all, member) => all | member.flags, 0);
    return flags & (Any | Unknown) ? -1 : kinds.reduce((all, each) => (flags & each ? all | each : all), 0) || -1;
  };
  const [first, ...others] = typesOf(need);
  for (const { term, origin, link } of others.filter((use) => !(kindsOf(use.term) & kindsOf(first.term)))) {
    const message = `${origin.owner.term.label} needs ${quote(need.id)} as ${term.label}, but ${first.origin.owner.term.label} (${project.problems.placeOf(first.link.node)}) needs it as ${first.term.label}.`;
    project.problems.add(
      'CONFLICTING_NEED',
      `${message}\n  Give one another id with /** @named id */, or leave a class out with --root or /** @ignore */.`,
      link.node,
    );
  }
}
