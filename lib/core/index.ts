export { Container, readOnly } from './container.js';
export {
  CircularDependencyError,
  ContainerError,
  ServiceNotFoundError,
  SlotInstanceOfRestrictionViolationError,
  SlotIsLockedError,
  SlotRestrictionViolationError,
  SlotTypeRestrictionViolationError,
} from './errors.js';
export { contract } from './keys.js';
export { lazy, optional, ref, tagged } from './markers.js';
export type {
  Class,
  ContainerOptions,
  Contract,
  Key,
  Lazy,
  Marker,
  Optional,
  ReadOnlyContainer,
  Ref,
  Registry,
  Slot,
  Tagged,
  TypeName,
} from './types/index.js';
