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
export { contract, type Contract } from './keys.js';
export type { Marker } from './marker.js';
export { lazy, optional, ref, tagged } from './markers.js';
export type { TypeName } from './restrictions.js';
export type { Slot } from './slot.js';
export type {
  Class,
  ContainerOptions,
  Key,
  Lazy,
  Optional,
  ReadOnlyContainer,
  Ref,
  Registry,
  Tagged,
} from './types.js';
