/**
 * What the last overloads of `set`, `override` and `share` ask for. They are reached only when the others have refused
 * a call, and they refuse it too, in a sentence.
 *
 * Of up to three overloads the compiler prints the complaints of all, most of them beside the point. Of more, it prints
 * only the last one's. That is why such an overload is written twice.
 */
/* eslint-disable @typescript-eslint/no-explicit-any -- any function is matched */
import type { Class, Marker, ServiceOf, Unnamed } from './keys.js';
import type { InjectProblem, ListProblem, Or, Quoted, UnknownIds } from './problems.js';

/** The key or marker `D`, or a sentence if it names an id that `S` lacks. An unknown `D` is any of `All`. */
export type ExplainedKey<S, D, All> = string extends D
  ? All
  : UnknownIds<S, D> extends never
    ? D
    : `no service has the id ${Quoted<UnknownIds<S, D>>}`;

type Takes<K, Wanted> = Unnamed<[`${Quoted<K>} takes`, Wanted]>;

type ExplainedClass<S, K, C extends Class, Wanted> = [InstanceType<C>] extends [Wanted | Awaited<Wanted>]
  ? Or<InjectProblem<S, C>, 'a class that is not abstract, and whose static inject names known ids'>
  : Takes<K, Wanted>;

type ExplainedFunction<K, V, Product, Wanted> = [V] extends [Wanted]
  ? 'a function is a factory: to store this one, wrap it in protect'
  : [Product] extends [Wanted]
    ? 'a factory whose parameter fits the container'
    : [`the factory of ${Quoted<K>} must give`, Wanted];

/** Why `V` cannot be assigned to the key `K`. The first branch only lets the compiler infer `V`. */
export type ExplainedAssignment<S, K, V, Wanted = ServiceOf<S, K>> = [V] extends [never]
  ? V
  : [V] extends [Class]
    ? ExplainedClass<S, K, V, Wanted>
    : [V] extends [(...args: any[]) => infer Product]
      ? ExplainedFunction<K, V, Product, Wanted>
      : [V] extends [Marker]
        ? UnknownIds<S, V> extends never
          ? Takes<K, Wanted>
          : `no service has the id ${Quoted<UnknownIds<S, V>>}`
        : [V] extends [Wanted]
          ? Takes<K, Wanted>
          : // Between two objects, the compiler does best: it names the member that differs.
            [V, NonNullable<Wanted>] extends [object, object]
            ? Wanted
            : Takes<K, Wanted>;

/** Why `V` cannot be given a lifetime, with the dependencies `D` if there are any. */
export type ExplainedSource<S, V, D> = [V] extends [never]
  ? V
  : [V] extends [Class]
    ? Or<
        D extends readonly unknown[] ? ListProblem<S, D, ConstructorParameters<V>> : InjectProblem<S, V>,
        'a class that is not abstract, and whose dependencies are known keys'
      >
    : [V] extends [(...args: infer Parameters) => unknown]
      ? D extends readonly unknown[]
        ? Or<ListProblem<S, D, Parameters>, 'a factory whose dependencies are known keys'>
        : 'a factory whose parameter fits the container'
      : 'a factory or a class: assign a value as it is';
