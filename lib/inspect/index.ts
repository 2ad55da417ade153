/** The `slotbox/inspect` entry point. */
export { describe } from './describe.js';
export { graph } from './graph.js';
export { trace } from './trace.js';
export type {
  BuildOptions,
  DependencyDescription,
  GraphOptions,
  SlotDescription,
  Trace,
  TracedService,
  Unchecked,
  ValidateOptions,
  Validation,
} from './types.js';
export { validate } from './validate.js';
export { validateByBuilding } from './validate-by-building.js';
