import { Build, pathTo } from './build.js';
import type { Cell } from './cell.js';
import { Context } from './context.js';
import type { Definition } from './definition.js';
import { hasDisposer } from './dispose.js';
import type { Entry } from './entry.js';
import { ContainerError } from './errors.js';
import { isAsyncFunction, isPromise, type AnyFunction } from './functions.js';
import { make } from './make.js';
import { describeValue, isObject, quote } from './names.js';
import { Mode, notSettled, Pending } from './pending.js';
import type { Store } from './store.js';

/** Runs a definition against `store`: build, extend, check, then cache in `cell` if there is one. */
export function produce(entry: Entry, recipe: Definition, store: Store, cell: Cell | undefined, mode: Mode): Build {
  const build = new Build(entry, recipe, store, cell);
  if (mode === Mode.Inject && recipe.isAsync) throw notSettled(entry.key, entry.key, build.parent);
  run(build, start, mode);
  return build;
}

/** Goes on with a build whose definition has run and gave `result`. */
export function resume(build: Build, result: unknown): void {
  run(build, advance, result);
}

/** Runs the newest extension on the service that `cell` already holds. */
export function extendNow(entry: Entry, recipe: Definition, store: Store, cell: Cell): void {
  const build = new Build(entry, recipe, store, cell);
  if (cell.build?.pending?.promise) pendingOf(build).expose();
  cell.base = { value: cell.value, step: entry.extensions.length - 1 };
  run(build, start, Mode.Read);
}

/** Does one synchronous stretch of a build, during which reads count as the build's own. */
function run<T>(build: Build, work: (build: Build, input: T) => void, input: T): void {
  const family = build.store.family;
  const outer = family.current;
  family.current = build;
  try {
    family.observer?.enter(build);
    work(build, input);
  } catch (error) {
    fail(build, error);
    throw error;
  } finally {
    family.current = outer;
    family.observer?.leave(build);
  }
}

function start(build: Build, mode: Mode): void {
  const { recipe, cell } = build;
  const { dependencies, create } = recipe;
  if (cell?.base) {
    build.value = cell.base.value;
    return advance(build, undefined, cell.base.step, false);
  }
  if (dependencies === undefined) return advance(build, create!(containerFor(build, create!)));
  if (recipe.isValue) return advance(build, recipe.source);

  const context = build.store.contextFor(build.entry);
  const how = mode === Mode.Wait || recipe.kind === 'alias' ? mode : Mode.Inject;
  const args = new Array<unknown>(dependencies.length);
  for (let i = 0; i < args.length; i++) args[i] = context.read(dependencies[i], how);
  const waiting = mode === Mode.Wait ? Pending.all(args) : undefined;
  if (waiting === undefined) return advance(build, make(recipe, args));
  pendingOf(build).cause = waiting.cause;
  suspend(build, waiting.done, () => advance(build, make(recipe, waiting.value as unknown[])));
}

function containerFor(build: Build, fn: AnyFunction): object {
  const context = build.store.contextFor(build.entry);
  return (isAsyncFunction(fn) ? Context.forBuild(context, build) : context).container;
}

/**
 * Takes the `result` of the definition (`first`) or of the extension before `step`, and runs the extensions
 * that remain. One that is added while the build waits still runs.
 */
function advance(build: Build, result: unknown, step = 0, first = true): void {
  const { entry, recipe } = build;
  for (; ; first = false) {
    const extensions = entry.stamp === build.stamp ? entry.extensions : build.extensions;
    if (isPromise(result) && !(first && isOpaque(build))) {
      const pending = pendingOf(build);
      pending.cause = entry.key;
      pending.expose(first && recipe.isValue && !isChecked(build) ? result : undefined);
      return suspend(build, result, (settled) => advance(build, settled, step, first));
    }
    if (first) {
      build.value = result;
      build.made = !recipe.isValue && recipe.kind !== 'alias';
      if (recipe.isValue && build.pending) build.store.disown(result);
    } else {
      replace(build, result);
    }
    if (step === extensions.length) return finish(build, step > 0 || !recipe.isValue || build.pending !== undefined);
    const extension = extensions[step++];
    result = extension(build.value, containerFor(build, extension));
  }
}

function isChecked({ entry, store }: Build): boolean {
  return entry.extensions.length > 0 || store.restrictions(entry).length > 0 || store.decorator() !== undefined;
}

/** Whether a promise from the definition is passed on as it is, with nothing to wait for. */
function isOpaque(build: Build): boolean {
  return build.recipe.kind === 'protected' || (build.recipe.kind === 'alias' && !isChecked(build));
}

/** Takes what an extension returned. */
function replace(build: Build, result: unknown): void {
  const previous = build.value;
  if (result === undefined || result === previous) return;
  if (isObject(previous) && !isObject(result) && result !== null) {
    const id = build.entry.key;
    const slip =
      'A callback such as (list) => list.push(x) returns something else by accident: put its body in braces.';
    throw new ContainerError(
      'INVALID_EXTENSION',
      `An extension turned ${quote(id)} into ${describeValue(result)}. ${slip}`,
      { id, path: pathTo(build) },
    );
  }
  if (build.made) (build.wrapped ??= []).push(previous);
  build.value = result;
  build.made = true;
}

/** @param isNew False for a plain value that nothing has touched, which was judged when it was assigned. */
function finish(build: Build, isNew: boolean): void {
  const { entry, store, cell } = build;
  store.decorator()?.(build, (result) => {
    replace(build, result);
    isNew = true;
    return build.value;
  });
  if (isNew) {
    for (const restriction of store.restrictions(entry))
      restriction.check(build.value, () => ({
        path: pathTo(build),
        module: entry.extensions.length > 0 ? undefined : entry.module,
      }));
  }
  if (cell !== undefined && entry.stamp === build.stamp) entry.fill(cell, build);
  build.pending?.settle(build.value);
  end(build);
}

export function fail(build: Build, error: unknown): void {
  const { entry, cell } = build;
  if (cell?.build === build) {
    cell.build = cell.value = undefined;
    cell.filled = false;
  }
  if (entry.tentative) entry.clear();
  // What an extension failed on, or a restriction refused, may still hold a connection.
  const needsDisposal = (value: unknown): boolean => isObject(value) && hasDisposer(build.store, entry, value);
  build.made &&= needsDisposal(build.value);
  build.wrapped &&= build.wrapped.filter(needsDisposal);
  build.pending?.reject(error);
  end(build);
}

function pendingOf(build: Build): Pending {
  return (build.pending ??= new Pending(build.entry.key));
}

function suspend<T>(build: Build, promise: Promise<T>, next: (settled: T) => void): void {
  const { entry, cell } = build;
  if (cell !== undefined && entry.stamp === build.stamp) entry.await(cell, build);
  if (isOurs(build)) build.store.track(build);
  promise.then(
    (settled) => {
      try {
        run(build, () => next(settled), undefined);
      } catch {
        // `run` has passed the error to everyone who waits for the build.
      }
    },
    (error) => fail(build, error),
  );
}

/** A promise that was handed in may never settle, so disposal does not wait for it. */
export function isOurs(build: Build): boolean {
  return !build.recipe.isValue || build.entry.extensions.length > 0;
}

function end(build: Build): void {
  build.finished = true;
  if (build.pending) build.store.family.observer?.settle(build);
  if (build.waitsFor > 0) build.store.track(build);
  else close(build);
}

function close(build: Build): void {
  const { entry, store, cell, readers } = build;
  if (cell !== undefined) {
    if (build.wrapped) for (const value of build.wrapped) keep(build, value);
    if (build.made) keep(build, build.value);
    if (cell.build === build) entry.release(cell, build);
  }
  if (store.open) store.untrack(build);
  // An async service holds on to its build, which must not hold on to the scope that first asked for it.
  if (build.pending?.settled) build.parent = build.keeper = build.readers = build.borrowed = undefined;
  if (readers) for (const reader of readers) if (--reader.waitsFor === 0 && reader.finished) close(reader);
}

function keep({ entry, store, borrowed }: Build, value: unknown): void {
  const isBorrowed =
    isObject(value) && borrowed?.some((other) => (other instanceof Pending ? other.value : other) === value);
  if (!isBorrowed) store.keep(entry, value);
}
