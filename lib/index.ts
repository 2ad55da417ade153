export { BootstrapContainerBuilder } from './builders/bootstrap.js';
export { ModularContainerBuilder } from './builders/modular.js';
export type { Module } from './builders/module.js';
export * from './core/index.js';
