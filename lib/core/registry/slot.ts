/** The state of one key in one scope. Only change.ts changes its definition, extensions and rules. */
import type { Author, AuthoredExtension } from '../model/author.js';
import { NO_DEPENDENCIES, type Definition } from '../model/definition.js';
import type { Dependency } from '../model/markers.js';
import { NO_RULES } from '../model/rules.js';
import type { Key } from '../types/index.js';

export const NO_EXTENSIONS: readonly AuthoredExtension[] = [];

/** scope.ts fills in the type parameter and calls the result `Slot`. */
export class SlotOf<Scope> {
  /** Whether a read may just take `service`: the container shares it, it is not async, and disposal has not begun. */
  isReady = false;
  service: unknown = undefined;
  /** Known not to share its name with a member, so a read by index may skip that test. */
  isIndexable = false;
  /** False while no scope has a slot for the same key, so that a scope need not look for one. */
  mayBeShadowed = false;

  definition: Definition | undefined = undefined;
  /** Who assigned the definition. */
  author: Author | undefined = undefined;
  extensions = NO_EXTENSIONS;
  rules = NO_RULES;
  /** Supplied by autowiring and not yet built, so it does not count as defined. */
  isTentative = false;
  /** The clock when it was last assigned. Tells the services of this assignment from those of earlier ones. */
  assignedAt = 0;
  /** The clock when the key was first defined, which orders the keys; 0 while it is not defined. */
  definedAt = 0;
  /** What the definition declares, and what its builds have read; see needs.ts. */
  needs: readonly Dependency[] = NO_DEPENDENCIES;

  // The floors above keep these here. A change only drops them.
  /** The definition as it will run; see resolve/recipes.ts. */
  recipe: Definition | undefined = undefined;
  /** See resolve/supplier.ts. */
  supplier: object | undefined = undefined;
  /** Builds a fresh service with no guard, or is `null` if that is not safe; see resolve/links.ts. */
  unguarded: (() => unknown) | null | undefined = undefined;
  /** The shared service; see instances/instance.ts. */
  instance: object | undefined = undefined;

  constructor(
    readonly key: Key,
    readonly scope: Scope,
  ) {}
}

/** Whether a slot, or a build of one, only passes on another's service. */
export function isPlainAlias({ definition, extensions }: Pick<SlotOf<unknown>, 'definition' | 'extensions'>): boolean {
  return definition?.kind === 'alias' && extensions.length === 0;
}
