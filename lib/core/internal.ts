/** What the optional entry points may use of the core, floor by floor. The package does not export it. */
export type * from './types/index.js';

export { assertFunction, assertKeyList, assertOptions, assertTimeout, pairsOf } from './support/arguments.js';
export { cached } from './support/cached.js';
export { captiveError, formatPath, invalidArgument } from './support/errors.js';
export {
  hasMethods,
  isAsyncFunction,
  isClass,
  isClassSyntax,
  isMap,
  isPlainObject,
  isPromise,
  isSource,
  type AnyFunction,
} from './support/functions.js';
export { counted, describeValue, didYouMean, isObject, listSome, nameOf, quote } from './support/names.js';
export { handled, isDoneWithin } from './support/promises.js';
export { allOrNothing, undoAll, type Undo } from './support/undo.js';
export { warnOnce } from './support/warn.js';

export type { Action, Author, AuthoredExtension, Extension } from './model/author.js';
export {
  DEFINE,
  Definition,
  dependencyList,
  metadataKey,
  protect,
  toDefinition,
  withLifetime,
  type Lifetime,
} from './model/definition.js';
export { assertKey, assertType, Contract, isKey, isTextOfKey } from './model/keys.js';
export { Marker, type Dependency } from './model/markers.js';
export { allTypeNames } from './model/restrictions.js';

export { assertUnlocked, changeSlot, judge, undoOf } from './registry/change.js';
export type { Scope, Slot } from './registry/scope.js';

export { dispose } from './instances/disposal.js';
export { ASYNC_DISPOSE } from './instances/disposers.js';
export { belongsToParent } from './instances/ownership.js';

export { buildOnce } from './resolve/anew.js';
export { currentPath, isCurrent, markNotOwned, observe, pathTo, type Build, type Observer } from './resolve/build.js';
export { resumeBuilt } from './resolve/extend.js';
export { findHandle, handleFor, ownHandleOf, type Handle } from './resolve/handle.js';
export {
  addedStepOf,
  CustomMarker,
  hooksOf,
  scopeWith,
  wiringOf,
  type AddedStep,
  type Prove,
  type Unguarded,
  type Wiring,
} from './resolve/hooks.js';
export { assertChangeable, assertReadable, findOrPropose, notFound } from './resolve/lookup.js';
export { TaggedMarker } from './resolve/markers.js';
export { Mode, Pending } from './resolve/pending.js';
export { conceal } from './resolve/read.js';
export { stopWaitingForReads } from './resolve/waiting.js';
export { isBuilt, isInherited, lifetimeOf, recipeOf, targetOf } from './resolve/recipes.js';

export { viewOf } from './access/container.js';
export { copyOf, disownForGood, interceptReads, type CopyPlan, type SlotContents } from './access/copy.js';
export { handleOf } from './access/handle.js';
export * from './access/operations.js';
export { assertWritable, assign, extend, write } from './access/writes.js';
export * from './access/plugin-operations.js';
