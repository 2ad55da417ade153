/** What the `slotbox` entry point exports of the core. */
export { Container, readOnly } from './access/container.js';
export { keepOpen } from './access/keep-open.js';
export { start } from './access/start.js';
export { borrowed } from './instances/borrowed.js';
export {
  CircularDependencyError,
  ContainerError,
  ServiceNotFoundError,
  SlotInstanceOfRestrictionViolationError,
  SlotIsLockedError,
  SlotRestrictionViolationError,
  SlotTypeRestrictionViolationError,
} from './support/errors.js';
export { contract } from './model/keys.js';
export { lazy, optional, ref, tagged } from './resolve/markers.js';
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
