/** The `slotbox/repository` entry point. */
export {
  Repository,
  SoftRepository,
  type Criteria,
  type ModelClass,
  type Query,
  type QueryOptions,
} from './contracts.js';
export type { Database } from './database.js';
export { DbRepository } from './db-repository.js';
export { ManagedModel } from './managed-model.js';
export { RepositoryManager, type RepositoryOptions } from './manager.js';
export type { Reference } from './references.js';
export { SoftDbRepository } from './soft-db-repository.js';
