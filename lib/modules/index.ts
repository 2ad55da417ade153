/** The `slotbox/modules` entry point. */
export { Application, type ApplicationOptions } from './application.js';
export { extendByType, typeId } from './by-type.js';
export { ModuleError, type ModulePhase } from './errors.js';
export type { Gathering, IncompleteApplication } from './gathering.js';
export type {
  AddOptions,
  ApplicationModule,
  HookContext,
  ListedModule,
  LoadOptions,
  ModuleFilter,
  ModuleReport,
  ModuleSource,
  ModuleStatus,
  RegistrationMiddleware,
  ServiceProvider,
} from './types.js';
