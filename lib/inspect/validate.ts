/** Finds wiring mistakes without building anything. */
import {
  CircularDependencyError,
  ContainerError,
  ServiceNotFoundError,
  type Key,
  type ReadOnlyContainer,
} from '../core/index.js';
import { cached, captiveError, didYouMean, handleOf } from '../core/internal.js';
import { KeyLists } from './key-lists.js';
import { scopeKeysOf } from './options.js';
import { toProblem } from './problems.js';
import { captivesAmong, cyclesAmong } from './searches.js';
import { Survey, type Node } from './survey.js';
import type { Unchecked, ValidateOptions, Validation } from './types.js';
import { isUnfilled } from './unfilled.js';

/** A search for a near match compares a key with every other. This limit on them all keeps validation linear. */
const COMPARISONS = 200_000;

/** The code that is generated from a config puts this on a factory. */
const MAY_LACK_METHOD = Symbol.for('slotbox.mayLackMethod');

/**
 * Finds every missing dependency, cycle and lifetime mistake among declared dependencies. It builds nothing,
 * so it cannot see into function factories: it lists those as `unchecked`.
 */
export function validate(container: ReadOnlyContainer, options: ValidateOptions = {}): Validation {
  const survey = new Survey(handleOf(container, 'validate'), scopeKeysOf(options, 'validate'));
  const reasons = new Map<Key, Unchecked['reason'] | undefined>();
  for (const node of survey.nodes) {
    if (node.slot || node.origin === 'fallback') reasons.set(node.key, reasons.get(node.key) ?? whyUnchecked(node));
  }
  return { problems: problemsIn(survey), ...sortOut(reasons) };
}

/** Splits keys into those that have no reason to be unchecked and those that have one. */
export function sortOut(reasons: ReadonlyMap<Key, Unchecked['reason'] | undefined>): Omit<Validation, 'problems'> {
  const checked: Key[] = [];
  const unchecked: Unchecked[] = [];
  for (const [key, reason] of reasons) {
    if (reason) unchecked.push({ key, reason });
    else checked.push(key);
  }
  return { checked, unchecked };
}

function whyUnchecked(node: Node): Unchecked['reason'] | undefined {
  const { isOpaque, facts, hasHidden, recipe } = node;
  if (facts === undefined) return 'fallback';
  if (isOpaque) return 'factory';
  if (isUnfilled(node)) return 'unfilled';
  if (facts.extensions.length > 0) return 'extension';
  return recipe?.create && MAY_LACK_METHOD in recipe.create ? 'method' : hasHidden ? 'hidden' : undefined;
}

export function problemsIn(survey: Survey): ContainerError[] {
  const { nodes, viewer } = survey;
  const lists = new KeyLists();
  // A dependency may be listed twice, and a fresh service may be built against both a scope and its parent.
  const problems = new Map<string, ContainerError>();
  const add = (kind: string, path: Key[], make: () => ContainerError): unknown =>
    cached(problems, `${kind} ${lists.textOf(path)}`, make);
  const adviceFor = adviser(survey);

  for (const node of nodes) {
    node.faults.forEach((fault, i) => add(`fault ${i}`, [node.key], () => toProblem(fault, node.key, viewer)));
    for (const { key, to, isOptional } of node.edges) {
      if (to.origin !== 'missing' || isOptional) continue;
      const path = [node.key, key];
      add('missing', path, () => new ServiceNotFoundError(key, adviceFor(node, key), path));
    }
  }
  for (const loop of cyclesAmong(nodes)) add('loop', loop, () => new CircularDependencyError(loop[0], loop));
  for (const path of captivesAmong(nodes)) add('captive', path, () => captiveError(path[0], path));
  return [...problems.values()];
}

function adviser({ defined, viewer }: Survey): (asker: Node, missing: Key) => string {
  const keys = defined.map(({ key }) => key);
  const matches = new Map<Key, string>();
  return ({ recipe, scope }, missing) => {
    if (scope !== viewer.scope && viewer.has(missing))
      return "A scope has it, but a shared service never sees a scope's values.";
    const match = cached(matches, missing, () =>
      matches.size * keys.length < COMPARISONS ? didYouMean(missing, keys) : '',
    );
    return (
      match ||
      (recipe!.lifetime === 'shared'
        ? 'Assign it first.'
        : 'Assign it first, or name it as a scope key if each scope is given it.')
    );
  };
}
