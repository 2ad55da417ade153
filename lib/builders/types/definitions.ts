/** What a call of `share`, `scoped` or `factory` on a module takes, and the services that it adds. */
/* eslint-disable @typescript-eslint/no-explicit-any -- a factory may take any arguments after the container */
import type { Class, Container, Marker } from '../../core/index.js';
import type {
  AllServices,
  Anything,
  Factory,
  IdIn,
  InjectProblem,
  InScope,
  Or,
  Quoted,
  ScopedIn,
  ServiceOf,
  Settled,
  SharedServices,
  StrictFactory,
  UnknownIds,
  Unnamed,
} from '../../core/internal.js';

/** Definitions by id, whose factories get a container of `S`. */
export interface Definitions<S extends object> {
  readonly [id: string | symbol]: Factory<S, unknown> | Anything;
}

/**
 * A parameter that `D` is inferred from, but that does not become `D`. If it did, a method in a factory's result would
 * be its own context, and `send() { return 'sent'; }` would keep the literal type.
 */
export type Inferred<D> = string extends keyof D ? D : object;

/** The service that the definition `V` gives. If it is a marker, that is `Aliased`. */
type Product<V, Aliased> = 0 extends 1 & V
  ? any
  : V extends Class<infer T>
    ? T
    : V extends (...args: any[]) => infer T
      ? T
      : V extends Marker
        ? Aliased
        : V;

type Alias<K, T> = { id: K; service: T };

type Aliases<S extends object, D, K = keyof D> = K extends keyof D
  ? D[K] extends Marker
    ? Alias<K, ServiceOf<AllServices<S>, D[K]>>
    : never
  : never;

type Produced<D, A> = Unnamed<{ -readonly [K in keyof D]: Product<D[K], A extends Alias<K, infer T> ? T : never> }>;

/**
 * The services that the definitions `D` give. The aliases are looked up first, so that the result does not hold on to
 * `S`, and through it to all earlier calls and modules: the compiler gives up at a depth of about forty of those.
 */
export type Products<S extends object, D> = Produced<D, Aliases<S, D>>;

/** The ids that a definition may read: those that it lists, or those that its parameter's type has. */
type Reads<V> = V extends { readonly inject: readonly (infer Dependency)[] }
  ? IdIn<Dependency>
  : V extends (c: infer C, ...args: any[]) => unknown
    ? keyof C
    : V extends Marker
      ? IdIn<V>
      : never;

/** Whether `Reads` is what the definition does read. A factory that takes a whole container may read anything. */
type IsExact<V> = 'createScope' extends Reads<V> ? false : true;

type ScopedReads<S, V> = Reads<V> & keyof ScopedIn<S>;

/** The fresh services that may read a scoped one. */
type MayNeedScope<S, D> = { [K in keyof D]: ScopedReads<S, D[K]> extends never ? never : K }[keyof D];

/** The fresh services that are sure to. */
type NeedScope<S, D> = {
  [K in keyof D]: IsExact<D[K]> extends true ? ([ScopedReads<S, D[K]>] extends [keyof S] ? never : K) : never;
}[keyof D];

/** The services that the fresh definitions `D` give. Each needs a scope if what it reads does. */
export type FreshProducts<S extends object, D> =
  MayNeedScope<S, D> extends never
    ? Products<S, D>
    : Products<S, Omit<D, NeedScope<S, D>>> & InScope<Products<S, Pick<D, MayNeedScope<S, D>>>>;

type Call = 'share' | 'scoped' | 'factory';

type CaptiveProblem<S, V> =
  IsExact<V> extends true
    ? ScopedReads<S, V> extends never
      ? never
      : `a shared service cannot read ${Quoted<ScopedReads<S, V>>}, which may need a scope`
    : never;

type UnknownIdProblem<S, Dependency> =
  UnknownIds<S, Dependency> extends never
    ? never
    : `no earlier call defines or needs ${Quoted<UnknownIds<S, Dependency>>}`;

type ClassProblem<S, C extends Class> = C extends { readonly inject: infer D extends readonly unknown[] }
  ? number extends D['length']
    ? never
    : Or<UnknownIdProblem<S, D[number]>, InjectProblem<S, C>>
  : C extends new () => unknown
    ? never
    : C extends new (...args: any[]) => unknown
      ? 'the constructor needs arguments: list them in static inject, or write a factory'
      : 'an abstract class cannot be built';

type ParameterProblem<S extends object, Parameter> =
  Container<S> extends Parameter
    ? never
    : Or<
        {
          [K in keyof Parameter]-?: K extends keyof Container<S>
            ? Container<S>[K] extends Parameter[K]
              ? never
              : `the factory's parameter has ${Quoted<K>} with another type`
            : `no earlier call defines or needs ${Quoted<K>}`;
        }[Parameter extends Class | readonly unknown[] | string | number ? never : keyof Parameter],
        'a function is a factory, and is given the container: to store this one, write () => fn'
      >;

/** `Seen` is what the definition may read. */
type SourceProblem<Seen extends object, V, In extends Call> = V extends Class
  ? ClassProblem<Seen, V>
  : V extends (c: infer Parameter, ...args: any[]) => unknown
    ? ParameterProblem<Seen, Parameter>
    : V extends Marker
      ? UnknownIdProblem<Seen, V>
      : In extends 'share'
        ? never
        : V extends object
          ? `${In} would hand out this one object every time: write a factory, or use share`
          : never;

/** What was defined with the old type in mind will read the new service. */
type ReplacementProblem<S extends object, K, V, In extends Call> = K extends keyof AllServices<S>
  ? [Product<V, ServiceOf<AllServices<S>, V>>] extends [AllServices<S>[K]]
    ? K extends keyof SharedServices<S>
      ? In extends 'scoped'
        ? `${Quoted<K>} cannot become scoped, since a shared service may read it`
        : never
      : never
    : [`${Quoted<K>} already has the type`, AllServices<S>[K]]
  : never;

type DefinitionProblem<S extends object, K, V, In extends Call> = 0 extends 1 & V
  ? never
  : Or<
      In extends 'share'
        ? Or<CaptiveProblem<S, V>, SourceProblem<SharedServices<S>, V, In>>
        : SourceProblem<AllServices<S>, V, In>,
      ReplacementProblem<S, K, V, In>
    >;

type Problems<S extends object, D, In extends Call> = { [K in keyof D]: DefinitionProblem<S, K, D[K], In> };

/** Hides the sentences during inference. Beside them, the value `'sqlite:'` would keep its literal type. */
type Opaque<T> = T extends infer Same extends object ? Same : never;

/** The definitions `D`, with a sentence in the place of each that is wrong. Ids of unknown names are not checked. */
export type Checked<S extends object, D, In extends Call> = string extends keyof D
  ? D
  : Problems<S, D, In>[keyof D] extends never
    ? Inferred<D>
    : Opaque<{ [K in keyof D as K]: Or<Problems<S, D, In>[K], D[K]> }>;

type Arguments<Seen, List> = { -readonly [I in keyof List]: Settled<Seen[List[I] & keyof Seen]> };

type Doubtful<Seen extends object, V, In extends Call> = V extends new (...args: infer Parameters) => unknown
  ? V extends { readonly inject: infer List extends readonly (keyof Seen)[] }
    ? Arguments<Seen, List> extends Parameters
      ? never
      : V
    : V extends { readonly inject: unknown }
      ? V
      : Exclude<V, new () => unknown>
  : V extends StrictFactory<Seen>
    ? never
    : V extends ((...args: any[]) => unknown) | Class | Marker
      ? V
      : In extends 'share'
        ? never
        : V;

/**
 * No further arguments if `D` is plainly right: new ids, with values, factories, and classes that list ids. Otherwise
 * one that is missing, which sends the compiler on to the overload with `Checked` and adds nothing to its message.
 * That one alone would do, in ten times the time.
 */
export type IfPlain<S extends object, D, In extends Call> = string extends keyof D
  ? []
  :
        | Doubtful<In extends 'share' ? SharedServices<S> : AllServices<S>, D[keyof D], In>
        | (keyof D & keyof AllServices<S>) extends never
    ? []
    : [doubt: never];
