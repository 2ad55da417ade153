/** The readers that can be passed to `autowire`, and which of them a container had at a given time. */
import type { Mark } from '../classes/foreign/marks.js';
import type { Parameter } from '../classes/lowered.js';
import type { Class } from '../core/index.js';
import type { AnyFunction, Dependency } from '../core/internal.js';

/** Gives the parameters that a function or class declares, or `undefined` if it leaves them to its parent. */
export type ParameterReader = (fn: Class | AnyFunction) => readonly Parameter[] | undefined;

/** A parameter or a property that another container's decorator is on. */
export interface Site {
  readonly className: string;
  /** How errors refer to it: `parameter 1 of Dog`. */
  readonly label: string;
  /** The part of a rule that would fill it. */
  readonly rule: string;
  /** What the compiler emitted as its type. */
  readonly type: unknown;
}

/** Gives what to inject for a mark, or `undefined` to go by the type. */
export type TokenReader = (mark: Mark, site: Site) => Dependency | undefined;

export interface Readers {
  readonly parameterNames?: ParameterReader;
  readonly foreignTokens?: TokenReader;
}

export const NO_READERS: Readers = {};

/** One call of `autowire` that changed something, with all the readers that the container had after it. */
export interface Setting extends Readers {
  /** The container's clock, which locks go by too. */
  readonly time: number;
}

/** `own`, and the `inherited` readers where it has none. */
export function combine(own: Readers | undefined, inherited: Readers | undefined): Readers {
  return {
    parameterNames: own?.parameterNames ?? inherited?.parameterNames,
    foreignTokens: own?.foreignTokens ?? inherited?.foreignTokens,
  };
}

export function areSame(a: Readers, b: Readers): boolean {
  return a.parameterNames === b.parameterNames && a.foreignTokens === b.foreignTokens;
}
