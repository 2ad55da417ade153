/** How an application gathers the types of its modules, from the first one that `defineModule` made. Types only. */
import type { TypedModule } from '../builders/types/defined-module.js';
import type { ServicesOfModule } from '../builders/types/module.js';
import type { Clashes, NeedsOf, OneReason, StillPending } from '../builders/types/needs.js';
import type { Class } from '../core/index.js';
import type { IfAny, IfContainer, IfUntyped, Members, Nothing, Open, Problem, ServicesIn } from '../core/internal.js';
import type { Application } from './application.js';
import type { AddOptions, ApplicationModule, Configure, ModuleFilter, ModuleSource } from './types.js';

declare module './application.js' {
  interface Application<S> {
    /** Adds a module after the others. The result is this application, with the module's services in its type. */
    add<M extends TypedModule, Types extends TypesOfModule = M['~types']>(
      module: M & LifeCycle<SoFar<this, S>, Types>,
      options?: Configure<M> | AddOptions<M>,
    ): IfAny<M, this, With<SoFar<this, S>, never, M>>;
  }
}

/** An untyped application has no services until it is given a module, which may then define any. */
type SoFar<App, S extends object> = IfUntyped<S, '~hasModules' extends keyof App ? Open : Nothing, S>;

type TypesOfModule = TypedModule['~types'];

type Hook = 'preBoot' | 'preRegistration' | 'postRegistration' | 'run' | 'stop';

/**
 * Gives the hooks in `{ ...module, run(c) {} }` their parameters. `Types` is inferred by itself, since the type of the
 * whole object has to wait for those. `object` lets any hook pass: `HookNeeds` checks one that is annotated.
 */
type LifeCycle<S extends object, Types extends TypesOfModule> = { readonly '~types': Types } & (
  Pick<ApplicationModule<S & Types['needs'] & Types['own']>, Hook> | object
);

/** The services that a hook's parameter names. */
type AskedBy<C> = IfContainer<C, IfUntyped<ServicesIn<C>, Nothing, ServicesIn<C>>, Omit<C, keyof Members>>;

/** What the hooks of a defined module ask for is a need like any other. */
type HookNeeds<M, Name = Hook & keyof M> = M extends TypedModule
  ? Name extends keyof M
    ? M[Name] extends (c: infer C, ...context: never) => unknown
      ? [module: M['id'], needs: IfAny<C, Nothing, AskedBy<C>>, origins: M['~types']['origins']]
      : never
    : never
  : never;

type Instance<M> = M extends Class<infer T> ? T : M;

/** What a module adds. If its type does not say, that may be any id. */
type Added<M> = IfAny<
  M,
  Open,
  ServicesOfModule<Instance<M>> extends never
    ? M extends ApplicationModule<infer S>
      ? IfUntyped<S, Open, object extends S ? Open : S>
      : Open
    : IfUntyped<ServicesOfModule<Instance<M>>, Open, ServicesOfModule<Instance<M>>>
>;

type With<S extends object, Pending, M> = ApplicationOf<
  S & Added<M>,
  Pending | NeedsOf<M> | IfAny<M, never, HookNeeds<M>> | Clashes<S, M>
>;

type ApplicationOf<S extends object, Pending> =
  StillPending<S, Pending> extends never
    ? Gathering<S> & Application<S>
    : IncompleteApplication<S, StillPending<S, Pending>>;

/** The `add` of an application that gathers types. */
export interface Gathering<S extends object, Pending = never> {
  /** Adds a module after the others. The result is this application, with the module's services in its type. */
  add<M extends TypedModule, Types extends TypesOfModule = M['~types']>(
    module: M & LifeCycle<S, Types>,
    options?: Configure<M> | AddOptions<M>,
  ): With<S, Pending, M>;
  /** Adds a module that knows the services so far. */
  add<M extends ModuleSource<S>>(module: M, options?: Configure<M> | AddOptions<M>): With<S, Pending, M>;
  /** Adds a module that has services of its own. */
  add<M extends ModuleSource>(module: M, options?: Configure<M> | AddOptions<M>): With<S, Pending, M>;
}

/** An application whose modules do not fit together yet. It can boot once `add` has met the `Pending` needs. */
export interface IncompleteApplication<S extends object, Pending> extends Gathering<S, Pending> {
  /** Never set: it only carries the type of the services. */
  readonly '~services': S;
  /** Adds a function that adds, removes or replaces modules when boot begins. */
  filter(filter: ModuleFilter<S>): this;
  /** Lists classes for the container to build and for each module's middleware to process. */
  register(classes: readonly Class[]): this;
  /** Cannot be called: its type says why. */
  readonly boot: Problem<OneReason<S, Pending>>;
}
