/** What the optional entry points may use of the core. The package does not export it. */
export { pathTo, type Build } from './build.js';
export { contextOf, findContext, type Context } from './context.js';
export { DEFINE, Definition, isAsync, metadataKey, protect, toDefinition, withLifetime, type Lifetime } from './definition.js';
export type { Change, Entry, Extension } from './entry.js';
export { formatPath, invalidArgument } from './errors.js';
export { isAsyncFunction, isClass, isClassSyntax, isPromise, type AnyFunction } from './functions.js';
export { assertKey, Contract, isKey } from './keys.js';
export { keyBehind, Marker, type Dependency, type Supplier } from './marker.js';
export { TaggedMarker } from './markers.js';
export { assertWritable, pairsOf } from './members.js';
export { describeValue, didYouMean, isObject, nameOf, quote } from './names.js';
export { Mode, Pending } from './pending.js';
export { produce } from './produce.js';
export { lifetimeOf, recipeOf, resolveAnew, targetOf } from './resolve.js';
export { allTypeNames } from './restrictions.js';
export type { Decorator, Installer, Observer, Store, Wiring } from './store.js';
export type { Readable, Source, Untyped } from './types.js';
