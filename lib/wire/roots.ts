/** Suggests `--root` after a run without it has tripped over classes that are no services. */
import { listSome } from '../core/internal.js';
import { pushTo, type Catalog } from './catalog.js';
import type { ClassService, Plan, Service } from './model.js';
import { parametersOf } from './parameters.js';
import { selectorOf } from './selectors.js';
import { MOST_NAMED, shellWord } from './text.js';

/** What entities and events cause, as their constructors take data. */
const DATA_PROBLEMS = ['CONFLICTING_NEED', 'UNSUPPORTED_PARAMETER'];

export function adviceOnRoots(catalog: Catalog, plan: Plan): string | undefined {
  const troubled = troubledClasses(catalog, plan);
  if (troubled.length === 0) return undefined;
  const roots = soundRoots(catalog, plan, troubled);
  const hasDataProblem = catalog.project.problems.list().some(({ code }) => DATA_PROBLEMS.includes(code));
  if (roots.length === 0 && !hasDataProblem) return undefined;

  const names = listSome(troubled, MOST_NAMED, ({ term }) => term.label);
  const options = roots.slice(0, MOST_NAMED).map(({ info }) => `--root ${shellWord(selectorOf(catalog, info))}`);
  const example = roots.length > 0 ? `, as in: ${options.join(' ')}` : '.';
  return (
    `Every exported class was taken for a service, ${names} included. To leave out entities, events and values,\n` +
    `name each class that your program starts from with --root${example}`
  );
}

/** The classes that have a problem at a parameter, or share an entry with one that has. */
function troubledClasses(catalog: Catalog, { services, needs }: Plan): ClassService[] {
  const { problems } = catalog.project;
  const disputed = needs.filter(({ uses }) => uses.some(({ link }) => problems.isAt(link.node)));
  const sharing = new Set(disputed.flatMap(({ uses }) => uses.map(({ origin }) => origin.owner)));
  const hasProblem = (service: ClassService): boolean =>
    [service.info.node, ...parametersOf(catalog, service).map(({ node }) => node)].some((node) => problems.isAt(node));
  return services.filter(isClass).filter((service) => sharing.has(service) || hasProblem(service));
}

/** The classes that need other services and are needed by none, and that reach no trouble. */
function soundRoots(catalog: Catalog, { services }: Plan, troubled: readonly Service[]): ClassService[] {
  const readers = new Map<unknown, Service[]>();
  for (const service of services) for (const { target } of service.links) pushTo(readers, target, service);
  // The set grows while it is walked.
  const unsound = new Set(troubled);
  for (const service of unsound) for (const reader of readers.get(service) ?? []) unsound.add(reader);

  const isNeeded = (service: Service): boolean =>
    (readers.get(service) ?? []).some((reader) => (isClass(reader) ? !unsound.has(reader) : isNeeded(reader)));
  const matched = new Set(catalog.classes);
  return services
    .filter(isClass)
    .filter((service) => matched.has(service.info) && service.isKey && !unsound.has(service) && !isNeeded(service))
    .filter(({ links }) => links.some(({ target }) => target.kind !== 'need'));
}

function isClass(service: Service): service is ClassService {
  return service.kind === 'class';
}
