/** One run of `slotbox wire`: read the classes, plan their wiring, check the plan, write it. */
import { ContainerError } from '../core/index.js';
import { Catalog } from './catalog.js';
import { checkPlan } from './checks.js';
import { Choices } from './choices.js';
import { Emitter } from './emit.js';
import { warnOfLeftOut } from './left-out.js';
import { isOptional, typesOf, type Need } from './model.js';
import { save, type Status } from './output.js';
import { Planner } from './planner.js';
import type { Problem, Warning } from './problems.js';
import { openProject, type Project, type ProjectOptions } from './project.js';
import { adviceOnRoots } from './roots.js';
import { Session } from './session.js';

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

export interface Failure {
  readonly status: 'failed';
  readonly problems: readonly Problem[];
  readonly warnings: readonly Warning[];
  /** What may mend several of the problems at once. */
  readonly advice?: string;
}

export interface Success {
  readonly status: Status;
  readonly classes: number;
  readonly needs: readonly NeedSummary[];
  readonly warnings: readonly Warning[];
}

export type Outcome = Failure | Success;

/** With any problem, the old output stays as it is. */
export function wire(options: WireOptions, session = new Session()): Outcome {
  const { roots = [], bindings = [], check = false } = options;
  const project = openProject(options, session);
  const { problems } = project;
  // Half-parsed classes would only add misleading problems.
  if (problems.list().length > 0) return failure(project);

  const catalog = new Catalog(project);
  const choices = new Choices(catalog, bindings);
  const plan = new Planner(catalog, choices).plan(roots);
  checkPlan(project, plan);
  if (problems.list().length > 0) return failure(project, roots.length > 0 ? undefined : adviceOnRoots(catalog, plan));

  choices.warnOfIdleBindings();
  warnOfLeftOut(catalog, plan, roots.length > 0);
  const classes = plan.services.filter(({ kind }) => kind === 'class').length;
  if (classes === 0) {
    const message =
      'The files that match have no class to wire. A class must be exported, concrete and have a public constructor.';
    throw new ContainerError('NO_CLASSES', [message, ...problems.warnings().map((each) => each.message)].join('\n  '));
  }
  const status = save(project, new Emitter(catalog, plan).emit(), check);
  return { status, classes, needs: plan.needs.map(summarize), warnings: problems.warnings() };
}

function failure({ problems }: Project, advice?: string): Failure {
  return { status: 'failed', problems: problems.list(), warnings: problems.warnings(), advice };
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
