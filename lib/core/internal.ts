/** What the optional entry points may use of the core. The package does not export it. */
export { pathTo, type Build } from './build.js';
export { Context, contextOf, findContext } from './context.js';
export {
  DEFINE,
  Definition,
  dependencyList,
  metadataKey,
  protect,
  toDefinition,
  withLifetime,
  type Lifetime,
} from './definition.js';
export { ASYNC_DISPOSE, dispose, disposeSince } from './dispose.js';
export { Entry, type Change, type Extension } from './entry.js';
export { captiveError, formatPath, invalidArgument } from './errors.js';
export {
  hasMethods,
  isAsyncFunction,
  isClass,
  isClassSyntax,
  isPromise,
  isSource,
  type AnyFunction,
} from './functions.js';
export type { Installer, Observer, Wiring } from './hooks.js';
export { assertKey, assertType, Contract, isKey } from './keys.js';
export { Marker, type Dependency, type Supplier } from './marker.js';
export { TaggedMarker } from './markers.js';
export { assertWritable, openScope, pairsOf } from './members.js';
export { counted, describeValue, didYouMean, isObject, listSome, nameOf, quote } from './names.js';
export { assertOptions } from './options.js';
export { Mode, Pending } from './pending.js';
export { produce } from './produce.js';
export { lifetimeOf, recipeOf, targetOf } from './resolve.js';
export { allTypeNames } from './restrictions.js';
export { assertFunction } from './slot.js';
export type { Store } from './store.js';
export type * from './types/index.js';
export { warnOnce } from './warn.js';
