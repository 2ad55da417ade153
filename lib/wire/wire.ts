import { ContainerError } from '../core/index.js';
import { Catalog } from './catalog.js';
import { checkPlan } from './checks.js';
import { Choices } from './choices.js';
import { Emitter } from './emit.js';
import { isOptional, typesOf, type Need } from './model.js';
import { save, type Status } from './output.js';
import { Planner } from './planner.js';
import type { Problem } from './problems.js';
import { openProject, Session, type ProjectOptions } from './project.js';

export interface WireOptions extends ProjectOptions {
  readonly roots?: readonly string[];
  /** Each is `Interface=Class` or `Class.parameter=Class`. */
  readonly bindings?: readonly string[];
  /** Writes nothing. */
  readonly check?: boolean;
}

export interface NeedSummary {
  readonly id: string;
  /** Absent where the key is the class that `id` names. */
  readonly type: string | undefined;
  readonly isOptional: boolean;
  /** Whether a class takes it as `() => T`. */
  readonly isLazy: boolean;
  readonly neededBy: readonly string[];
}

export type Outcome =
  | { readonly status: 'failed'; readonly problems: readonly Problem[] }
  | { readonly status: Status; readonly classes: number; readonly needs: readonly NeedSummary[] };

/** Reads the classes and writes their wiring. With any problem, the old output stays as it is. */
export function wire(options: WireOptions, session = new Session()): Outcome {
  const project = openProject(options, session);
  // Half-parsed classes would only add misleading problems.
  if (project.problems.list().length > 0) return { status: 'failed', problems: project.problems.list() };
  const catalog = new Catalog(project);
  const plan = new Planner(catalog, new Choices(catalog, options.bindings ?? [])).plan(options.roots ?? []);
  checkPlan(project, plan);
  const problems = project.problems.list();
  if (problems.length > 0) return { status: 'failed', problems };
  const classes = plan.services.filter(({ kind }) => kind === 'class').length;
  if (classes === 0) {
    throw new ContainerError(
      'NO_CLASSES',
      'The files that match have no class to wire. A class must be exported, concrete and have a public constructor.',
    );
  }
  return {
    status: save(project, new Emitter(catalog, plan).emit(), options.check === true),
    classes,
    needs: plan.needs.map(summarize),
  };
}

function summarize(need: Need): NeedSummary {
  return {
    id: need.id,
    type: need.key
      ? undefined
      : typesOf(need)
          .map(({ term }) => term.label)
          .join(' & '),
    isOptional: isOptional(need),
    isLazy: need.uses.some(({ link }) => link.markers.includes('lazy')),
    neededBy: [...new Set(need.uses.map(({ origin }) => origin.owner.term.label))],
  };
}
