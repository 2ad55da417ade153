/** The public types of modules. */
/* eslint-disable @typescript-eslint/no-explicit-any -- a Map's keys and a middleware's instances can be of any type */
import type { Container, Key, ReadOnlyContainer, Registry } from '../core/index.js';
import type { IfUntyped, Settled, Untyped, Values } from '../core/internal.js';
import type { ModuleError } from './errors.js';

type Awaitable<T> = T | Promise<T>;
type Constructor<T> = new (...args: any[]) => T;

// As methods, these let a module that knows fewer services join an application that has more.
type Extend<S extends object, T> = { extend(previous: T, c: Container<S>): Awaitable<T | void> }['extend'];
type Provide<S extends object, T> = { extend(c: Container<S>, previous: T | null): Awaitable<T | void> }['extend'];

/** Callbacks by id, by `typeId`, or in a Map by any key. */
type Table<S, ById, Loose> =
  | IfUntyped<S, Readonly<Record<string | symbol, Loose>>, ById & { readonly [typeId: symbol]: Loose }>
  | ReadonlyMap<any, Loose>;
type Extensions<S extends object> = Table<S, { readonly [K in keyof S]?: Extend<S, Settled<S[K]>> }, Extend<S, any>>;
type ProvidedExtensions<S extends object> = Table<
  S,
  { readonly [K in keyof S]?: Provide<S, Settled<S[K]>> },
  Provide<S, any>
>;

/** `AbortSignal`, in a way that also compiles without the types of Node or the DOM. */
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer T } } ? T : { readonly aborted: boolean };

/** The second argument of `run` and `stop`. */
export interface HookContext {
  /** Aborts when the hook fails or runs out of time. That of `run` also aborts when the module is to stop. */
  readonly signal: Signal;
}

/** A module of an application. It has only the members it needs, and each method may be async. */
export interface ApplicationModule<S extends object = Untyped> {
  /** Defaults to the class or function name. Filters and ordering see a class's only if it is `static`. */
  readonly id?: string;
  /** The ids of the modules that come first. A class is moved after them only if this is `static`. */
  readonly requires?: readonly string[];
  /** Keys that the modules after this one cannot replace, delete or extend. */
  readonly locks?: readonly Key[];
  /** Other modules' keys that this one may replace or delete under `overrides: 'error'`. */
  readonly overrides?: readonly Key[];
  /** The keys that appear in the host when the module is loaded as a plugin. */
  readonly exports?: readonly Key[];
  readonly middleware?: Constructor<RegistrationMiddleware> | null;
  install?(c: Registry<S>): unknown;
  /** Shared definitions. */
  services?(c: Registry<S>): Awaitable<Values<S>>;
  /** Fresh definitions. */
  factories?(c: Registry<S>): Awaitable<Values<S>>;
  /** Applied once every module has defined its services. A key may be a `typeId`. */
  extensions?(): Awaitable<Extensions<S>>;
  setup?(): Awaitable<ServiceProvider<S> | void>;
  preBoot?(c: Registry<S>): unknown;
  preRegistration?(c: Registry<S>): unknown;
  postRegistration?(c: Registry<S>): unknown;
  /** The module's work. Returning `false` records that it did not run. */
  run?(c: ReadOnlyContainer<S>, ...context: HookArguments): unknown;
  /** Called in reverse order, before the container is disposed. */
  stop?(c: ReadOnlyContainer<S>, ...context: HookArguments): unknown;
}

/** Shared definitions and extensions in the container-interop form. */
export interface ServiceProvider<S extends object = Untyped> {
  getFactories(): Awaitable<Values<S>>;
  /** `previous` is `null` when nothing defines the key. */
  getExtensions(): Awaitable<ProvidedExtensions<S>>;
}

/** Sees an instance of each class that was given to `app.register`. */
export interface RegistrationMiddleware {
  setup?(): unknown;
  /** If it returns an instance of the registered class, the next middleware gets that one. */
  process(instance: any): unknown;
  tearDown?(): unknown;
}

/** What can be added to an application. A function stands for `install`, and a class is built by the container. */
export type ModuleSource<S extends object = Untyped> =
  | ApplicationModule<S>
  | ServiceProvider<S>
  | NonNullable<ApplicationModule<S>['install']>
  | Constructor<ApplicationModule<S> | ServiceProvider<S>>;

type Instance<M> = M extends Constructor<infer T> ? T : M;
type MiddlewareOf<M> = M extends { middleware: Constructor<infer T> }
  ? T
  : Instance<M> extends { middleware: Constructor<infer T> }
    ? T
    : undefined;

export type Configure<M> = (module: Instance<M>, middleware: MiddlewareOf<M>) => unknown;

export interface AddOptions<M = any> {
  /** Gets the module and its middleware before the module defines anything. */
  configure?: Configure<M>;
  /** Lets the application boot without the module if it fails. */
  optional?: boolean;
}

/** A module as filters see it. */
export interface ListedModule<S extends object = Untyped> {
  readonly id: string;
  /** What was added. */
  readonly module: ModuleSource<S>;
  readonly optional: boolean;
}

/** Returns the modules to boot: those it was given, new ones, or `{ module, optional, configure }`. */
export type ModuleFilter<S extends object = Untyped> = (
  modules: ListedModule<S>[],
) => Awaitable<readonly (ListedModule<S> | ModuleSource<S> | (AddOptions & { module: ModuleSource<S> }))[]>;

export interface LoadOptions {
  /** The host's keys that the plugin may read. The default is all of them. */
  uses?: Iterable<Key> | undefined;
  /** Assigned in the plugin's scope before it is installed. */
  values?: Values<Untyped> | undefined;
  /** Milliseconds for each of its hooks and disposers. The default is the application's, or else 10,000. */
  timeout?: number | undefined;
}

export type ModuleStatus = 'added' | 'registered' | 'executed' | 'not-executed' | 'failed' | 'skipped' | 'stopped';

/** What one module did. The lists of a module that was rolled back are empty. */
export interface ModuleReport {
  id: string;
  status: ModuleStatus;
  optional: boolean;
  defined: Key[];
  /** Each key, with the module whose definition it held. */
  replaced: { key: Key; module: string }[];
  deleted: { key: Key; module: string }[];
  extended: Key[];
  /** The classes and contracts that it extended by type. */
  extendedTypes: Key[];
  /** The keys of its extensions that had nothing to extend. */
  unused: Key[];
  locked: Key[];
  error: ModuleError | undefined;
  /** Why it was skipped. */
  reason: string | undefined;
  /** Milliseconds spent in the module's members. */
  time: number;
  /** Only for a plugin that `load` brought in. */
  loaded?: true;
  /** Only for such a plugin: its keys that are in the host. */
  exports?: Key[];
}

/** Always one context. As a list, it can be destructured by a hook, and left out by a test that calls the hook. */
type HookArguments = HookContext[];
