/**
 * Types that make the compiler say what is wrong.
 *
 * A parameter that is refused gets a sentence as its type: a string, or a tuple where the sentence has types in it.
 * The compiler prints either once, whereas for an object it would go on to advise adding the missing property.
 */
import type { ArgumentsOf, Class, IdIn, IdOf, IfUntyped } from './keys.js';

/** Stands in the place of something that cannot be used. Its `Reason` shows in the compiler's message. */
export interface Problem<Reason> {
  /** Never set: it only carries the reason. */
  readonly '~problem': Reason;
}

/** An id as a sentence names it. */
export type Quoted<Id> = Id extends string ? `'${Id}'` : Id extends symbol ? 'a symbol' : 'this key';

/** `First`, unless that is `never`, which means no problem. */
export type Or<First, Second> = [First] extends [never] ? Second : First;

/** The ids in a list of dependencies that `S` lacks. */
export type UnknownIds<S, D> = IfUntyped<S, never, Exclude<IdIn<D>, IdOf<S>>>;

type FirstMisfit<
  D extends readonly unknown[],
  Given extends readonly unknown[],
  Wanted extends readonly unknown[],
  Passed extends unknown[] = [],
  At extends number = Passed['length'],
> = At extends D['length']
  ? ['too few dependencies for the parameters', Wanted]
  : Required<Wanted>['length'] extends At
    ? ['too many dependencies for the parameters', Wanted]
    : [Given[At]] extends [Wanted[At]]
      ? FirstMisfit<D, Given, Wanted, [...Passed, unknown]>
      : [`dependency [${At}]${Named<D[At]>} gives`, Given[At], 'but its parameter takes', Wanted[At]];

type Named<D> = IdIn<D> extends never ? '' : `, ${Quoted<IdIn<D>>},`;

/** Why the dependencies `D` do not fit `Parameters`. A list of unknown length says too little to be checked. */
export type ListProblem<
  S,
  D extends readonly unknown[],
  Parameters extends readonly unknown[],
> = number extends D['length']
  ? never
  : UnknownIds<S, D[number]> extends never
    ? ArgumentsOf<S, D> extends Parameters
      ? never
      : FirstMisfit<D, ArgumentsOf<S, D>, Parameters>
    : `no service has the id ${Quoted<UnknownIds<S, D[number]>>}`;

/** Why the `static inject` of a class does not fit its constructor. */
export type InjectProblem<S, C extends Class> = C extends { readonly inject: infer D extends readonly unknown[] }
  ? ListProblem<S, D, ConstructorParameters<C>>
  : never;
