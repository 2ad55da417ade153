export { Application } from './application.js';
export { extendByType, typeId } from './by-type.js';
export { ModuleError } from './errors.js';
export type { Gathering, IncompleteApplication } from './gathering.js';
export type {
  AddOptions,
  ApplicationModule,
  ApplicationOptions,
  ListedModule,
  ModuleFilter,
  ModulePhase,
  ModuleReport,
  ModuleSource,
  ModuleStatus,
  RegistrationMiddleware,
  ServiceProvider,
} from './types.js';
