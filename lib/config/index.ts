/** The `slotbox/config` entry point. */
export {
  CachedCompilerContainerBuilder,
  CompilerContainerBuilder,
  type CacheOptions,
  type CompilerOptions,
} from './builders.js';
export { ConfigError, type ConfigProblem } from './errors.js';
export { loadClasses, loadClassesAsync, type LoadClassesOptions } from './folders/classes.js';
export { Configuration } from './folders/configuration.js';
export { loadModules, loadModulesAsync } from './folders/modules.js';
export { loadServices, loadServicesAsync } from './folders/services.js';
export { loadConfig } from './load-config.js';
export type { ComponentConfig, Config, ImportOptions, InjectionConfig, SlotConfig } from './types.js';
