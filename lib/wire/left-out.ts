/** Warns of matched classes that are not wired, unless their source says so: abstract, unexported or `@ignore`. */
import { listSome } from '../core/internal.js';
import { pushTo, type Catalog, type ClassInfo } from './catalog.js';
import type { Plan } from './model.js';
import { isInstalled } from './paths.js';
import { MOST_NAMED } from './text.js';

export function warnOfLeftOut(catalog: Catalog, plan: Plan, hasRoots: boolean): void {
  const { problems, sources } = catalog.project;
  const wired = new Set(plan.services.flatMap((service) => (service.kind === 'class' ? service.info : [])));
  const bases = new Set(catalog.offers.map(({ as }) => as.declaration));
  // The summary already names a class that the user must assign.
  const supplied = new Set(plan.needs.map(({ key }) => key?.declaration));

  const byReason = new Map<string, ClassInfo[]>();
  for (const info of catalog.classes) {
    const { declaration } = info.term;
    if (wired.has(info) || info.isIgnored || info.isAbstract || supplied.has(declaration)) continue;
    // Roots leave out what they do not reach, which is what they are for.
    if (hasRoots && !mayHaveBeenWanted(catalog, plan, info)) continue;
    if (!bases.has(declaration)) pushTo(byReason, info.obstacle ?? 'nothing gives it type arguments', info);
  }
  for (const [reason, infos] of byReason) {
    const names = listSome(infos, MOST_NAMED, ({ term }) => term.name!);
    const subject = infos.length === 1 ? `${names} is not wired, because` : `${names} are not wired. For each,`;
    const [{ node }] = infos;
    const message = `${subject} ${reason}. If that is meant, mark it /** @ignore */.`;
    problems.warn('CLASS_LEFT_OUT', message, node.name ?? node);
  }

  for (const file of sources.filter(({ fileName }) => isInstalled(fileName))) {
    problems.warn('CLASS_LEFT_OUT', 'The classes of an installed package are not wired.', file);
  }
}

/** Whether a class that cannot be wired is, or implements, a type that a wired class asks for. */
function mayHaveBeenWanted(catalog: Catalog, { asked }: Plan, info: ClassInfo): boolean {
  if (info.obstacle === undefined) return false;
  return [info.term, ...catalog.supertypes(info.term)].some(({ declaration }) => asked.has(declaration!));
}
