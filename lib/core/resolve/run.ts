/** Takes a build through its steps: create, then those of its supplier, then keep. Any of them may have to wait. */
import { borrowed, takeBorrowedMark } from '../instances/borrowed.js';
import { disown } from '../registry/assigned-values.js';
import { changeSlot } from '../registry/change.js';
import { isPromise } from '../support/functions.js';
import { markBorrowed, progressOf, stackOf, tellObservers, type Build } from './build.js';
import type { Create } from './create.js';
import { cacheBuild, cacheService, uncacheBuild } from './keep.js';
import { make } from './make.js';
import { Mode, Pending } from './pending.js';
import { replaceService } from './steps.js';
import { stepsOf } from './supplier.js';
import { close, closeAfter, holdScope, notSettled, pendingOf } from './waiting.js';

/** Runs a new build until it has finished or has to wait. */
export function runBuild(build: Build, create: Create, mode: Mode): void {
  if (mode === Mode.Inject && build.definition.isAsync) throw notSettled(build.key, build.key, build.asker);
  runStretch(build, create, mode);
}

/** Runs a build whose service exists already, from the extension that came late. */
export function runFromBase(build: Build): void {
  const { service, nextExtension, build: madeBy } = build.instance!.base!;
  const earlier = madeBy as Build | undefined;
  build.service = service;
  Object.assign(progressOf(build), { nextExtension, isTouched: true });
  if (earlier?.wait?.pending?.promise) pendingOf(build).expose();
  // A wrapper must be listed after what it wraps.
  if (earlier) closeAfter(earlier, build);
  runStretch(build, () => HAS_SERVICE, Mode.Read);
}

/** Stands for the product in a stretch that begins after the definition has run. */
const HAS_SERVICE = {};

/** One synchronous stretch of a build, during which reads count as the build's own. */
function runStretch(build: Build, create: Create, mode: Mode): void {
  const stack = stackOf(build.scope);
  const outer = stack.current;
  stack.current = build;
  try {
    if (stack.observers !== undefined) tellObservers('enter', build);
    const product = create(build, mode);
    if (product === HAS_SERVICE || takeProduct(build, product, mode)) runSteps(build);
  } catch (error) {
    fail(build, error);
    throw error;
  } finally {
    stack.current = outer;
    if (stack.observers !== undefined) tellObservers('leave', build);
  }
}

/** Gives false if the build has to wait for it. */
function takeProduct(build: Build, product: unknown, mode: Mode): boolean {
  const { definition } = build;
  if (mode === Mode.Wait && product instanceof Pending) {
    awaitArguments(build, product);
    return false;
  }
  if (isPromise(product) && !passesPromiseOn(build)) {
    awaitProduct(build, product);
    return false;
  }
  build.service = product;
  build.isOwned = !definition.isValue && definition.kind !== 'alias';
  if (takeBorrowedMark(product)) markBorrowed(build, product);
  return true;
}

function runSteps(build: Build): void {
  const steps = stepsOf(build);
  for (let i = 0; i < steps.length; i++) {
    const promise = steps[i](build);
    if (promise) return awaitExtension(build, promise);
  }
  if (build.isKept) cacheService(build);
  if (build.wait) build.wait.pending?.settle(build.service);
  finish(build);
}

/** Whether a promise from the definition is the service itself, with nothing to wait for. */
function passesPromiseOn(build: Build): boolean {
  const { kind } = build.definition;
  return kind === 'protected' || (kind === 'alias' && !hasStepsForSettledValue(build));
}

function hasStepsForSettledValue(build: Build): boolean {
  // The step that locks on use does not look at the service.
  return stepsOf(build).length > (build.scope.common.lockOnUse ? 1 : 0);
}

function awaitArguments(build: Build, args: Pending): void {
  pendingOf(build).cause = args.cause;
  suspend(build, args.done, () => make(build.definition, args.value as unknown[]));
}

function awaitProduct(build: Build, promise: Promise<unknown>): void {
  const { isValue } = build.definition;
  const isBorrowed = takeBorrowedMark(promise);
  becomeAsync(build, isValue && !hasStepsForSettledValue(build) ? promise : undefined);
  suspend(build, promise, (product) => {
    if (isValue) disown(build.scope, product);
    progressOf(build).isTouched = true;
    return isBorrowed ? borrowed(product) : product;
  });
}

function awaitExtension(build: Build, promise: Promise<unknown>): void {
  const isBorrowed = takeBorrowedMark(promise);
  becomeAsync(build, undefined);
  suspend(build, promise, (result) => {
    replaceService(build, isBorrowed ? borrowed(result) : result);
    return HAS_SERVICE;
  });
}

/** From now on, a plain read of the service gives a promise: `own`, or else one of ours. */
function becomeAsync(build: Build, own: Promise<unknown> | undefined): void {
  const pending = pendingOf(build);
  pending.cause = build.key;
  pending.expose(own);
}

/** @param next Gives the product for the next stretch. */
function suspend<T>(build: Build, promise: Promise<T>, next: (settled: T) => unknown): void {
  if (build.isKept) cacheBuild(build);
  holdScope(build);
  promise.then(
    (settled) => {
      try {
        runStretch(build, () => next(settled), Mode.Read);
      } catch {
        // `fail` has passed the error to everyone who waits for the build.
      }
    },
    (error) => fail(build, error),
  );
}

function fail(build: Build, error: unknown): void {
  const { slot } = build;
  uncacheBuild(build);
  if (slot.isTentative) changeSlot(slot.scope, slot.key, { action: 'withdraw' });
  build.wait?.pending?.reject(error);
  finish(build);
}

function finish(build: Build): void {
  const { wait } = build;
  build.isFinished = true;
  if (!wait) return close(build);
  if (wait.pending) tellObservers('settle', build);
  if (wait.openReads > 0) holdScope(build);
  else close(build);
}
