/** Where builders and the optional entry points attach to the core. */
import type { Build } from './build.js';
import type { Context } from './context.js';
import type { Definition } from './definition.js';
import type { Change, Entry } from './entry.js';
import type { Supplier } from './marker.js';
import type { Key } from './names.js';

/** Hears of every read and build; set it with `Store.observe`. */
export interface Observer {
  read(entry: Entry, reader: Build | undefined): void;
  /** A read of a key that has no slot: it is the fallback's, or missing. */
  miss?(key: Key, reader: Build | undefined): void;
  /** Around each synchronous stretch of a build. An async build has several, and then settles. */
  enter(build: Build): void;
  leave(build: Build): void;
  settle(build: Build): void;
}

/** Set while a builder installs modules. */
export interface Installer {
  module?: string;
  /** Each takes the place of whatever is assigned to its key, and is not extended. */
  readonly overrides: ReadonlyMap<Key, Definition>;
  /** Called before a change that the slot has accepted. Throwing refuses it. */
  onChange?(entry: Entry, change: Change): void;
}

/** What autowiring adds to a container. */
export interface Wiring {
  /** A definition for a key that has none. */
  supply(key: Key, reader: Context): Definition | undefined;
  /** The definition of a class, with all that autowiring knows of it. */
  complete(definition: Definition, entry: Entry): Definition;
  /** Returns a function that puts the rules back as they are now. */
  snapshot(): () => void;
}

/** Runs after a service's own extensions. `replace` takes a result as if an extension returned it, and gives the service. */
export interface Decorator {
  (build: Build, replace: (result: unknown) => unknown): void;
  /** The same for a plan, which has no Build. Without it, nothing is planned. */
  link?(entry: Entry, plan: Supplier): Supplier;
}
