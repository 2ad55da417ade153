/* eslint-disable @typescript-eslint/no-explicit-any -- an untyped container takes and gives anything */
import type { Contract } from './keys.js';
import type { Marker } from './marker.js';
import type { Slot } from './slot.js';

/** Any class, abstract ones included. */
export type Class<T = unknown> = abstract new (...args: any[]) => T;

/** What a service is known by. */
export type Key<T = unknown> = string | symbol | Class<T> | Contract<T>;

/** The services of a container that was given no type. */
export type Untyped = Record<string | symbol, any>;

export interface Optional<D> extends Marker { readonly optionalOf?: D }
export interface Lazy<D> extends Marker { readonly lazyOf?: D }
export interface Ref<K> extends Marker { readonly refOf?: K }
export type Tagged<T> = Marker<T[]>;

/** Anything that can stand behind a container: another container, a Map, another library's container. */
export interface Source {
  get(key: never): unknown;
  has(key: never): boolean;
}

export interface ContainerOptions {
  /** Asked for what this container lacks. */
  fallback?: Source;
  /** Locks each shared service once it is built. */
  lockOnUse?: boolean;
}

/** The part of https://standardschema.dev that slots use. */
export interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
}

export interface Readable<S extends object = Untyped> {
  get<T>(key: Class<T> | Contract<T>): T;
  get<K extends keyof S>(key: K): S[K];
  get(key: Key | Marker): any;
  getAsync<T>(key: Class<T> | Contract<T>): Promise<T>;
  getAsync(key: Key | Marker): Promise<any>;
  has(key: Key): boolean;
  keys(): Key[];
  newInstance(key: Key): any;
  createScope(values?: object): Container<S>;
}

export interface Members<S extends object = Untyped> extends Readable<S> {
  set(key: Key, definition: unknown): this;
  delete(key: Key): boolean;
  slot(key: Key): Slot;
  extend(key: Key, extension: (value: any, c: Container<S>) => unknown): this;
  raw(key: Key): unknown;
  share(source: ((c: Container<S>) => unknown) | Class): any;
  share(source: ((...args: any[]) => unknown) | Class, dependencies: readonly (Key | Marker)[]): any;
  factory: this['share'];
  scoped: this['share'];
  protect<T>(value: T): T;
  register(provider: object, values?: object): this;
  dispose(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

export type Container<S extends object = Untyped> = Members<S> & S;
export type Registry<S extends object = Untyped> = Container<S>;
export type ReadOnlyContainer<S extends object = Untyped> = Readable<S> & Readonly<S>;

export interface ContainerConstructor {
  new <S extends object = Untyped>(values?: object, options?: ContainerOptions): Container<S>;
}
