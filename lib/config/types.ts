/** The public types of `slotbox/config`. */
import type { Class, Contract, TypeName } from '../core/index.js';

/** A config as a file or an object holds it. Type a JavaScript config with this for completion in the editor. */
export interface Config {
  $schema?: string;
  /** The version of the config format. */
  version?: 1;
  imports?: string | string[] | null;
  compiler?: { autoloaders?: string | string[]; vendor_dir?: string };
  cache?: { root?: string; filename?: string };
  slots?: SlotConfig[] | null;
  components?: ComponentConfig[] | null;
  [extension: `x-${string}`]: unknown;
}

export interface SlotConfig {
  id: string;
  type?: TypeName | TypeName[];
  instanceOf?: string | Class | Contract;
  locked?: boolean;
}

export interface ComponentConfig {
  id: string;
  class?: string | Class;
  class_name?: string | Class;
  factory?: string | ((...args: never[]) => unknown);
  value?: unknown;
  type?: TypeName | TypeName[];
  scope?: 'singleton' | 'prototype' | 'scoped';
  tags?: string | string[];
  autowire?: boolean;
  injections?: InjectionConfig | InjectionConfig[] | null;
}

export interface InjectionConfig {
  new?: unknown[];
  method?: string;
  params?: unknown[];
  property?: string;
  value?: unknown;
}

/** Loads a module, given the absolute path of a file or the name of a package. */
export type Importer = (path: string) => Promise<unknown>;

export interface ImportOptions {
  /**
   * Loads modules in the place of Node's own loader, for a test runner that keeps its own copies of them.
   *
   * @example { import: (path) => import(path) }
   */
  import?: Importer;
}

/** The keys and indexes that lead to a value in a config. */
export type Path = readonly (string | number)[];
