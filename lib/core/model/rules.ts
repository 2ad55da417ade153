/** The rules of a slot, which outlive its definitions. */
import type { Author } from './author.js';
import type { Restriction } from './restrictions.js';

export type Disposer = (service: unknown) => unknown;

export interface Lock {
  readonly author: Author | undefined;
  /** The container's clock when it was locked. */
  readonly time: number;
  /** Whether every key that the slot's builds read is locked too. */
  readonly isDeep: boolean;
}

/** Replaced whole and never changed, so slots without rules share one object. */
export interface Rules {
  readonly lock: Lock | undefined;
  readonly restrictions: readonly Restriction[];
  readonly tags: readonly (string | symbol)[];
  readonly disposer: Disposer | undefined;
}

export const NO_RULES: Rules = { lock: undefined, restrictions: [], tags: [], disposer: undefined };
