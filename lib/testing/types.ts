/** The public types of `slotbox/testing`. */
/* eslint-disable @typescript-eslint/no-explicit-any -- any function is matched, and untyped services are anything */
import type { ServicesOf } from '../builders/types/services-of.js';
import type { Key } from '../core/index.js';
import type {
  AllServices,
  IdOf,
  IfAny,
  IfUntyped,
  KeyOf,
  Members,
  NotInferred,
  OwnIds,
  ServiceOf,
  Settled,
  Untyped,
} from '../core/internal.js';

type AnyFunction = (...args: any[]) => any;

/** The third argument of `fork`. */
export interface ForkOptions<S extends object = Untyped> {
  /** Services to share with the original, which builds them and alone disposes them. */
  keep?: Iterable<KeyOf<S>> | undefined;
}

/** The third argument of `isolate`. */
export interface IsolateOptions<S extends object = Untyped, Maker = AnyFunction, Real = KeyOf<S>> {
  /** Makes each method of a stand-in: `jest.fn`, `vi.fn`, `sinon.stub` or `mock.fn`. */
  mock: Maker;
  /** Dependencies to build as they are defined. Their own dependencies are stand-ins too. */
  real?: Iterable<Real> | undefined;
  /** Values to use as they are: in place of a plain value or a stand-in, or as what each scope is given. */
  values?: IfUntyped<S, object, { readonly [K in OwnIds<S>]?: S[K] | Settled<S[K]> } | ReadonlyMap<Key, unknown>>;
}

/** What a maker gives. Its first overload is the one without arguments, but `ReturnType` takes the last. */
type MadeBy<Maker> = Maker extends {
  (...args: any[]): infer Made;
  (...args: any[]): any;
  (...args: any[]): any;
  (...args: any[]): any;
}
  ? // Older compilers infer nothing from a function with fewer overloads than these.
    unknown extends Made
    ? ReturnType<Extract<Maker, AnyFunction>>
    : Made
  : never;

/** One call of `F`, as sinon records it. */
type Call<F extends AnyFunction, Mock> = Mock extends { firstCall: infer Recorded }
  ? Omit<Recorded, 'args' | 'returnValue'> & { args: Parameters<F>; returnValue: ReturnType<F> }
  : never;

/** The members of mock functions that depend on the method `F`. Each test runner has some of these. */
interface TypedMembers<F extends AnyFunction, Mock> extends Record<
  `${'first' | 'second' | 'third' | 'last'}Call`,
  Call<F, Mock>
> {
  /** Sets what each call returns. */
  mockReturnValue(value: ReturnType<F>): MockedMethod<F, Mock>;
  /** Sets what the next call returns. */
  mockReturnValueOnce(value: ReturnType<F>): MockedMethod<F, Mock>;
  /** Has each call return a promise of `value`. */
  mockResolvedValue(value: Awaited<ReturnType<F>>): MockedMethod<F, Mock>;
  /** Has the next call return a promise of `value`. */
  mockResolvedValueOnce(value: Awaited<ReturnType<F>>): MockedMethod<F, Mock>;
  /** Has each call return a rejected promise. */
  mockRejectedValue(error: unknown): MockedMethod<F, Mock>;
  /** Has the next call return a rejected promise. */
  mockRejectedValueOnce(error: unknown): MockedMethod<F, Mock>;
  /** Sets what each call does. */
  mockImplementation(fake: (...args: Parameters<F>) => ReturnType<F>): MockedMethod<F, Mock>;
  /** Sets what the next call does. */
  mockImplementationOnce(fake: (...args: Parameters<F>) => ReturnType<F>): MockedMethod<F, Mock>;
  /** Sets what each call returns. */
  returns(value: ReturnType<F>): MockedMethod<F, Mock>;
  /** Has each call return a promise of `value`. */
  resolves(value?: Awaited<ReturnType<F>>): MockedMethod<F, Mock>;
  /** Sets what each call does. */
  callsFake(fake: (...args: Parameters<F>) => ReturnType<F>): MockedMethod<F, Mock>;
  /** The same for the calls whose arguments match. */
  withArgs(...args: any[]): MockedMethod<F, Mock>;
  /** Names it in messages. */
  named(name: string): MockedMethod<F, Mock>;
  /** The arguments of each call. */
  args: Parameters<F>[];
  /** The result of each call. */
  returnValues: ReturnType<F>[];
  /** The call at a position. */
  getCall(position: number): Call<F, Mock>;
  /** Every call. */
  getCalls(): Call<F, Mock>[];
}

/** The method `F` of a stand-in: it has the members of the runner's `Mock`, and takes only results that fit `F`. */
export type MockedMethod<F extends AnyFunction, Mock> = F &
  Pick<TypedMembers<F, Mock>, keyof Mock & keyof TypedMembers<F, Mock>> &
  Omit<Mock, keyof TypedMembers<F, Mock>>;

/** What takes the place of a service of type `T`. Its other members are for the test to assign. */
export type StandIn<T, Mock> = IfAny<
  T,
  any,
  T extends AnyFunction
    ? MockedMethod<T, Mock>
    : {
        [K in keyof T]-?: NonNullable<T[K]> extends infer F extends AnyFunction ? MockedMethod<F, Mock> : T[K];
      } & T
>;

/** The stand-ins for the services `S`, other than the `Real` ones. */
export type Mocks<S extends object, Mock, Real = never> = {
  /** Gives the stand-in for any key, also a class or a contract. */
  get<K extends KeyOf<S>>(key: K): StandIn<Settled<ServiceOf<S, K>>, Mock>;
} & IfUntyped<
  S,
  Record<string | symbol, any>,
  {
    readonly [K in Exclude<OwnIds<S>, Real | 'get'> as NonNullable<Settled<S[K]>> extends object ? K : never]: StandIn<
      NonNullable<Settled<S[K]>>,
      Mock
    >;
  }
>;

/** `[Symbol.asyncDispose]()` where the user's `lib` declares that symbol. */
type AsyncDisposal = Pick<Members, SymbolConstructor[keyof SymbolConstructor & 'asyncDispose']>;

/** What `isolate` returns. */
export interface Isolated<Service, StandIns> extends AsyncDisposal {
  /** The real service. It is a promise if the service is async, or if it must wait for a real one that is. */
  readonly service: Service;
  /** The stand-ins, by id. */
  readonly mocks: StandIns;
  /** Disposes the service and the real dependencies. `await using` calls it. */
  dispose(this: void): Promise<void>;
}

type Everything<Source> = AllServices<Extract<ServicesOf<Source>, object>>;

type AsyncAmong<S, Real> = Real extends IdOf<S> ? (S[Real] extends Promise<unknown> ? Real : never) : never;

/** A class waits for its real async dependencies. A factory is given their promises, so it need not. */
type Subject<S, K, Real> = IfUntyped<
  S,
  ServiceOf<S, K>,
  [AsyncAmong<S, Real>] extends [never] ? ServiceOf<S, K> : ServiceOf<S, K> | Promise<Settled<ServiceOf<S, K>>>
>;

export type Isolate = <
  Source extends Members<object> | { build(): unknown },
  K extends KeyOf<Everything<Source>>,
  Maker extends AnyFunction,
  Real extends KeyOf<Everything<Source>> = never,
>(
  source: Source,
  key: K,
  options: IsolateOptions<NotInferred<Everything<Source>>, Maker, Real>,
) => Isolated<Subject<Everything<Source>, K, Real>, Mocks<Everything<Source>, MadeBy<Maker>, K | Real>>;
