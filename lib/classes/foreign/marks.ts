/** What the decorators of another container have said about one class, in terms that are the same for all of them. */
import type { Lifetime } from '../../core/internal.js';

/** What is to be injected into one parameter or property. */
export interface Mark {
  /** The container that it was written for. */
  readonly library: string;
  /** Gives the token. It is absent if the emitted type serves as one. */
  readonly token?: () => unknown;
  /** Whether the token may name a class that is declared later, and that may need this one in turn. */
  readonly isForward?: boolean;
  readonly isOptional?: boolean;
  /** Whether it asks for every service that has the token. */
  readonly isList?: boolean;
  /** Whether the container is to pass nothing. */
  readonly isUnmanaged?: boolean;
  /** A decorator on it that has no counterpart. */
  readonly unsupported?: string;
}

export interface Marks {
  /** By position. It may have holes. */
  readonly parameters: readonly Mark[];
  readonly properties: readonly (readonly [name: string | symbol, mark: Mark])[];
  /** The methods to call once the instance is built, and when it is disposed. */
  readonly initialisers?: readonly (string | symbol)[];
  readonly finalisers?: readonly (string | symbol)[];
  /** `resolution` is one instance for each read from outside, which has no counterpart. */
  readonly lifetime?: Lifetime | 'resolution';
}

/** A list with holes, from pairs of a position and a mark. */
export function byPosition(pairs: Iterable<readonly [string | number, Mark | undefined]>): Mark[] {
  const marks: Mark[] = [];
  for (const [position, mark] of pairs) if (mark) marks[Number(position)] = mark;
  return marks;
}
