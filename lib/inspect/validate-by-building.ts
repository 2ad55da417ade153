/** Finds wiring mistakes by building every service. */
import { ContainerError, type Key, type ReadOnlyContainer } from '../core/index.js';
import { assertTimeout, describeValue, handleOf, quote } from '../core/internal.js';
import { KeyLists } from './key-lists.js';
import { scopeKeysOf } from './options.js';
import { headlineOf, toProblem } from './problems.js';
import { Survey } from './survey.js';
import { Trial } from './trial.js';
import type { BuildOptions, Unchecked, Validation } from './types.js';
import { isUnfilled } from './unfilled.js';
import { problemsIn, sortOut } from './validate.js';
import { DEFAULT_TIMEOUT, disposalProblems } from './waiting.js';

/** What a factory meets when it reads one of the `scopeKeys`. */
class NoValue extends Error {}

/**
 * Finds what `validate` finds, then builds every service within a new scope. It reports each failure once, where it
 * arises. The scope is disposed. Shared services stay built, so dispose the container when you are done with it.
 */
export async function validateByBuilding(
  container: ReadOnlyContainer,
  options: BuildOptions = {},
): Promise<Validation> {
  const viewer = handleOf(container, 'validateByBuilding');
  const survey = new Survey(viewer, scopeKeysOf(options, 'validateByBuilding', 'timeout'));
  const { timeout = DEFAULT_TIMEOUT } = options;
  assertTimeout(timeout);
  const declared = problemsIn(survey);

  const scope = container.createScope();
  for (const key of survey.scopeKeys) {
    if (!scope.has(key))
      scope.set(key, () => {
        throw new NoValue(`${quote(key)} has no value during validation.`);
      });
  }
  const trial = new Trial(
    handleOf(scope, 'validateByBuilding'),
    survey.defined.map(({ key }) => key),
    timeout,
  );
  await trial.run();

  const { problems, ...keys } = judge(trial, declared, survey);
  const disposal = await disposalProblems(scope.dispose({ timeout }), problems);
  const shown = viewer.limits
    ? disposal.map(({ code }) => new ContainerError(code, 'Could not dispose the scope.'))
    : disposal;
  return { problems: [...declared, ...problems, ...shown], ...keys };
}

/** Sorts the failures into causes and consequences, and leaves out those that are `declared` problems already. */
function judge(
  { keys, failures, reads }: Trial,
  declared: readonly ContainerError[],
  { viewer, nodes }: Survey,
): Validation {
  // These build without an error, which shows nothing.
  const unfilled = new Set(nodes.filter(isUnfilled).map(({ key }) => key));
  const lists = new KeyLists();
  const lastLink = ({ path }: ContainerError): string => lists.textOf(path.slice(-2));
  const signatures = new Map([...failures].map(([key, error]) => [key, signatureOf(error, lists)]));
  const knownLinks = new Set(declared.filter(({ path }) => path.length > 1).map(lastLink));
  const known = new Set(declared.map((problem) => signatureOf(problem, lists)));
  const hasDeclared = new Set(declared.map(({ path }) => path[0]));

  const isConsequence = (key: Key): boolean =>
    [...(reads.get(key) ?? [])].some((other) => other !== key && signatures.get(other) === signatures.get(key));
  const explained = new Set(
    [...failures.keys()].filter((key) => !isConsequence(key)).map((key) => signatures.get(key)),
  );
  const problems: ContainerError[] = [];
  const reasons = new Map<Key, Unchecked['reason'] | undefined>();

  for (const key of keys) {
    const error = failures.get(key);
    const signature = signatures.get(key);
    // In a loop every failure follows from another, so the first one stands for them all.
    const isCause = signature !== undefined && !(isConsequence(key) && explained.has(signature));
    const isKnown =
      error instanceof ContainerError &&
      (knownLinks.has(lastLink(error)) || (known.has(signature!) && (hasDeclared.has(key) || isConsequence(key))));
    if (error instanceof NoValue) reasons.set(key, 'scope');
    else if (signature !== undefined && !isCause && !hasDeclared.has(key)) reasons.set(key, 'blocked');
    else reasons.set(key, unfilled.has(key) ? 'unfilled' : undefined);
    if (!isCause || error instanceof NoValue) continue;
    explained.add(signature);
    if (!isKnown) problems.push(toProblem(error, key, viewer));
  }
  return { problems, ...sortOut(reasons) };
}

/** Text that is the same for a failure and for the failures that it causes further up. */
function signatureOf(error: unknown, lists: KeyLists): string {
  if (!(error instanceof ContainerError))
    return error instanceof Error
      ? `${error.name} ${error.message}`
      : typeof error === 'string'
        ? error
        : describeValue(error);
  if (error.code === 'CIRCULAR_DEPENDENCY') return `${error.code} ${lists.textOfLoop(error.path)}`;
  // These name the service that was asked for, or one at a distance from it.
  if (error.code === 'BUILD_TIMEOUT' || error.code === 'TOO_DEEP') return error.code;
  return `${error.code} ${error.code === 'ASYNC_DEPENDENCY' ? lists.textOf([error.id!]) : headlineOf(error)}`;
}
