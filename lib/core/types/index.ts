/** The public types of the core. This folder holds no code, and imports nothing from outside itself. */
export type {
  Container,
  ContainerConstructor,
  Entries,
  IfContainer,
  Members,
  Provider,
  Readable,
  ReadOnlyContainer,
  Registry,
  ServicesIn,
  Visible,
} from './container.js';
export type {
  Anything,
  Assignable,
  CheckedAssignable,
  Extended,
  Factory,
  PlainAssignable,
  StrictFactory,
  Values,
} from './definitions.js';
export type { ExplainedAssignment, ExplainedKey } from './explained.js';
export type {
  Class,
  Contract,
  IdIn,
  IdOf,
  IfAny,
  IfUntyped,
  Key,
  KeyOf,
  Lazy,
  Marker,
  Nothing,
  NotInferred,
  Open,
  Optional,
  Ref,
  ServiceOf,
  Settled,
  Tagged,
  Unnamed,
  Untyped,
} from './keys.js';
export type { ContainerOptions, DisposeOptions, Source } from './options.js';
export type { InjectProblem, Or, Problem, Quoted, UnknownIds } from './problems.js';
export type { AllServices, InScope, Merged, OwnIds, ScopedIn, SharedServices } from './scopes.js';
export type { LockOptions, Slot, StandardSchema, TypeName } from './slot.js';
