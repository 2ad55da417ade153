/** The public types of `slotbox/inspect`. */
import type { ContainerError, Key } from '../core/index.js';

/** One slot, as `describe` lists it. */
export interface SlotDescription {
  /** The id, class or contract. */
  key: Key;
  /** What was assigned. An `empty` slot has restrictions or tags, but no definition. */
  kind: 'value' | 'protected' | 'factory' | 'class' | 'alias' | 'empty';
  /** The name of the class that it builds. */
  className: string | undefined;
  /** An alias has the lifetime of its target. An empty slot, or an alias that leads nowhere, has none. */
  lifetime: 'shared' | 'fresh' | 'scoped' | undefined;
  /** Whether a read would find the service ready. */
  isBuilt: boolean;
  /** Whether the slot, or the same key's slot in a parent, is locked. */
  isLocked: boolean;
  /** The module that locked it. */
  lockedBy: string | undefined;
  /** Each as a phrase: `must be of type string`. */
  restrictions: string[];
  /** The tags given here and in the parents. */
  tags: (string | symbol)[];
  /** How many extensions it has. */
  extensions: number;
  /** What it declares. `undefined` for a function factory, which reads what it likes. */
  dependencies: DependencyDescription[] | undefined;
  /** The module that defined it. */
  module: string | undefined;
  /** Only for the export of a loaded plugin, whose id is in `module`. The rest describes the plugin's definition. */
  isExport?: true;
}

/** One declared dependency. `tagged(tag)` gives one for each service that has the tag. */
export interface DependencyDescription {
  /** What is asked for. */
  key: Key;
  /** Whether the service does without it. */
  isOptional: boolean;
  /** Whether it is read later, through `lazy`. */
  isLazy: boolean;
  /** The tag that it is asked for by. */
  tag: string | symbol | undefined;
}

/** The options of `validate`. */
export interface ValidateOptions {
  /** Keys that the container lacks but each scope is given, such as `request`. They count as scoped services. */
  scopeKeys?: Iterable<Key>;
}

/** The options of `validateByBuilding`. */
export interface BuildOptions extends ValidateOptions {
  /** How many milliseconds to wait for each async service. The default is 30,000. */
  timeout?: number;
}

/** The options of `graph`. */
export interface GraphOptions extends ValidateOptions {
  /** The default is `mermaid`. */
  format?: 'mermaid' | 'dot' | 'json';
  /** Adds what function factories and extensions read while it recorded. */
  trace?: Trace;
  /** Keeps only this service, all that it needs and all that needs it. A class or a contract may be given by name. */
  focus?: Key;
}

/** A service of which nothing can be said, good or bad. */
export interface Unchecked {
  /** The service. */
  key: Key;
  /**
   * - `factory`, `extension`: a function that is given the container may read anything.
   * - `method`: a config injects through a method that only an instance can show to exist.
   * - `unfilled`: it is a class with parameters, or another container's decorators, that nothing fills.
   * - `fallback`: it belongs to another container.
   * - `hidden`: it needs a key that this read-only view does not show.
   * - `blocked`: it could not be built, because of a problem reported for another service.
   * - `scope`: it could not be built without the value of one of the `scopeKeys`.
   */
  reason: 'factory' | 'extension' | 'method' | 'unfilled' | 'fallback' | 'hidden' | 'blocked' | 'scope';
}

/** What `validate` and `validateByBuilding` found. */
export interface Validation {
  /** Every mistake, as the error that a read would throw. */
  problems: ContainerError[];
  /** The services that were examined in full, with or without a problem. */
  checked: Key[];
  /** The rest. No problems means no mistakes only if this is empty. */
  unchecked: Unchecked[];
}

/** What a trace knows of one key. Times are in milliseconds, summed over its builds. */
export interface TracedService {
  /** The service. */
  key: Key;
  /** How many times it was built, or failed to. */
  builds: number;
  /** `totalTime` without the time spent building its dependencies or waiting for them. */
  ownTime: number;
  /** From the start of the build until the service was ready, or had settled. */
  totalTime: number;
  /** The keys that it read while it was built. */
  askedFor: Key[];
  /** Those of them that were not defined. */
  missing: Key[];
  /** The services that read it while they were built. */
  askedBy: Key[];
}

/** A recording of what a container builds. */
export interface Trace {
  /** What has been built so far, in the order that the builds began. */
  readonly services: TracedService[];
  /** Ends the recording, so the container runs at full speed again. */
  stop(): this;
  /** A table of the services, the slowest by own time first. */
  toString(): string;
}
