export type { Container } from './container.js';
export type {
  ContainerConstructor,
  ContainerOptions,
  Entries,
  Members,
  Provider,
  Readable,
  ReadOnlyContainer,
  Registry,
  ServicesIn,
  Source,
  StandardSchema,
  Visible,
} from './types/container.js';
export type { Assignable, CheckedAssignable, PlainAssignable, Values } from './types/definitions.js';
export type {
  Class,
  IfUntyped,
  Key,
  KeyOf,
  Lazy,
  NotInferred,
  Open,
  Optional,
  Ref,
  ServiceOf,
  Settled,
  Tagged,
  Untyped,
} from './types/keys.js';
