/** The `slotbox` entry: the container and its builders. */
export { BootstrapContainerBuilder } from './builders/bootstrap.js';
export { defineModule } from './builders/define-module.js';
export { ModularContainerBuilder } from './builders/modular.js';
export type { IncompleteBuilder } from './builders/types/builder.js';
export type { DefinedModule } from './builders/types/defined-module.js';
export type { Module } from './builders/types/module.js';
export type { ServicesOf } from './builders/types/services-of.js';
export * from './core/index.js';
export type { InScope } from './core/types/index.js';

// `Container` and `ModularContainerBuilder` are values too, so their types are aliases of the two below. A user's
// declaration files can only name an inferred type if the package exports the original.
export type { ModularContainerBuilder as InferredBuilder } from './builders/types/builder.js';
export type { Container as InferredContainer } from './core/types/index.js';
