/** The steps between a definition's product and the cache. A build has only those that its slot needs. */
import { takeBorrowedMark } from '../instances/borrowed.js';
import type { AuthoredExtension } from '../model/author.js';
import { violation } from '../model/restrictions.js';
import { changeSlot } from '../registry/change.js';
import type { Scope } from '../registry/scope.js';
import { ContainerError } from '../support/errors.js';
import { isAsyncFunction, isPromise } from '../support/functions.js';
import { describeValue, isObject, quote } from '../support/names.js';
import type { Key } from '../types/index.js';
import { isCurrent, isNotOwned, markBorrowed, pathTo, progressOf, type Build } from './build.js';
import { containerFor } from './create.js';
import { ownHandleOf } from './handle.js';
import { addedStepOf } from './hooks.js';

/** Works on `build.service`. If it gives a promise, that holds the next service, and the steps then start again. */
export type Step = (build: Build) => Promise<unknown> | void;

const NO_STEPS: readonly Step[] = [];

export function stepsFor(key: Key, extensions: readonly AuthoredExtension[], scope: Scope): readonly Step[] {
  let steps = NO_STEPS;
  if (extensions.length > 0) steps = [...steps, extend];
  if (addedStepOf(scope)) steps = [...steps, runAddedStep];
  if (scope.restrictionsOn(key).length > 0) steps = [...steps, check];
  if (scope.common.lockOnUse) steps = [...steps, lockOnUse];
  return steps;
}

/** An extension that is added while a build waits still runs. */
export function extensionsOf(build: Build): readonly AuthoredExtension[] {
  return isCurrent(build) ? build.slot.extensions : build.extensions;
}

function extend(build: Build): Promise<unknown> | void {
  const progress = progressOf(build);
  while (progress.nextExtension < extensionsOf(build).length) {
    const { run, author } = extensionsOf(build)[progress.nextExtension++];
    const result = run(build.service, containerFor(build, author, isAsyncFunction(run)));
    if (isPromise(result)) return result;
    replaceService(build, result);
  }
}

function runAddedStep(build: Build): void {
  addedStepOf(build.scope)?.run(build, (result) => {
    replaceService(build, result);
    return build.service;
  });
}

function check(build: Build): void {
  // A plain value was judged when it was assigned.
  if (build.definition.isValue && !build.progress?.isTouched) return;
  const { slot } = build;
  for (const restriction of build.scope.restrictionsOn(slot.key)) {
    const misfit = restriction.check(build.service);
    if (misfit)
      throw violation(restriction, misfit, pathTo(build), slot.extensions.length > 0 ? undefined : slot.author?.id);
  }
}

function lockOnUse(build: Build): void {
  const { slot, scope } = build;
  const isShared = build.isKept && build.definition.lifetime === 'shared';
  if (!isShared || !build.isOwned || !isCurrent(build) || slot.rules.lock) return;
  changeSlot(scope, slot.key, { action: 'lock', isDeep: false }, ownHandleOf(scope).author);
}

/** Takes what an extension returned. */
export function replaceService(build: Build, result: unknown): void {
  const previous = build.service;
  const progress = progressOf(build);
  progress.isTouched = true;
  if (takeBorrowedMark(result)) markBorrowed(build, result);
  if (result === undefined || result === previous) return;
  if (isObject(previous) && !isObject(result) && result !== null) throw turnedPrimitive(build, result);
  if (build.isOwned) progress.wrapped.push(previous);
  const { isValue, kind } = build.definition;
  if (build.isOwned ? isNotOwned(build, previous) : isValue || kind === 'alias') progress.madeFrom ??= previous;
  build.service = result;
  build.isOwned = true;
}

function turnedPrimitive(build: Build, result: unknown): ContainerError {
  const message =
    `An extension turned ${quote(build.key)} into ${describeValue(result)}. ` +
    'A callback such as (list) => list.push(x) returns something else by accident: put its body in braces.';
  return new ContainerError('INVALID_EXTENSION', message, { id: build.key, path: pathTo(build) });
}
