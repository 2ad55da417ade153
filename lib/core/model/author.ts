/** Who makes a change. */
import type { Undo } from '../support/undo.js';
import type { Key } from '../types/index.js';

/** The kinds of change that a module can make, as errors name them. */
export type Action = 'replace' | 'delete' | 'extend' | 'lock' | 'restrict' | 'tag' | 'set the disposer of';

/** `(service, container) => service`, as given to `extend`. */
export type Extension = (service: unknown, container: object) => unknown;

/** The module on whose behalf a handle acts. Slots remember the author of each definition, extension and rule. */
export interface Author {
  /** Names the module in errors. */
  readonly id: string;
  /** Its own handle, if it has one. Its factories and extensions are given that. */
  handle?: object;
  /** Makes every handle that acts for it read-only. */
  isRevoked?: boolean;
  /** Keeps it from disposing the container. */
  readonly isGuest?: boolean;
  /** While this is set, it gains what takes back each of the author's changes. */
  undoLog?: Undo[];
  /** Hears of a change that the slot accepts, just before it is made. Throwing refuses it. */
  onChange?(key: Key, action: Action, definedBy: Author | undefined): void;
  /** May put a function of its own in the place of an extension that it adds. */
  adopt?(extension: Extension, key: Key): Extension;
}

export interface AuthoredExtension {
  readonly run: Extension;
  readonly author: Author | undefined;
}
