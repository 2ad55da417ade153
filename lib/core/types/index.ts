/** The public types of the core. This folder holds no code, and imports nothing from outside itself. */
export type {
  Container,
  ContainerConstructor,
  Entries,
  Members,
  Provider,
  Readable,
  ReadOnlyContainer,
  Registry,
  ServicesIn,
  Visible,
} from './container.js';
export type { Assignable, CheckedAssignable, PlainAssignable, Values } from './definitions.js';
export type {
  Class,
  Contract,
  IfUntyped,
  Key,
  KeyOf,
  Lazy,
  Marker,
  NotInferred,
  Open,
  Optional,
  Ref,
  ServiceOf,
  Settled,
  Tagged,
  Untyped,
} from './keys.js';
export type { ContainerOptions, DisposeOptions, Source } from './options.js';
export type { LockOptions, Slot, StandardSchema, TypeName } from './slot.js';
