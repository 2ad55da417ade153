/** `autowire`, and the wiring that it gives to users. */
import type { Key } from '../core/index.js';
import {
  assertChangeable,
  assertKey,
  assertOptions,
  assertWritable,
  describeValue,
  handleOf,
  hooksOf,
  invalidArgument,
  ownHandleOf,
  setHooks,
  type Handle,
  type Source,
} from '../core/internal.js';
import { toGiven, type Arguments } from './arguments.js';
import { Autowirer } from './autowirer.js';
import { call } from './call.js';
import { make } from './make.js';
import type { ParameterReader, TokenReader } from './readers.js';
import { checkRule, type Rule } from './rules.js';

/** A class or a contract, which says what type its service has. */
type TypedKey<T> = Exclude<Key<T>, string | symbol>;

export interface AutowireOptions {
  /** Pass the `parameterNames` export to match parameters to ids, and `args` to parameters, by name. */
  parameterNames?: ParameterReader;
  /** Pass the `foreignTokens` export to read the injection decorators of tsyringe, InversifyJS and Nest. */
  foreignTokens?: TokenReader;
}

const READER_NAMES = ['parameterNames', 'foreignTokens'] as const;

export interface MakeOptions extends Pick<Rule, 'args' | 'properties'> {
  /** Builds the dependencies anew too. Plain values, and locked and async services, stay shared. */
  deep?: boolean;
}

/* eslint-disable @typescript-eslint/no-explicit-any -- ids and methods say nothing of their types */

/** The autowiring of one container. Its methods work when detached. */
export interface Wiring {
  /** Says how to build a class, its subclasses, and the class that is bound to it. The nearest rule wins. */
  rule(key: Key, rule: Rule): Wiring;
  /** Builds a new instance with shared dependencies. The container does not keep it. */
  make<T>(key: TypedKey<T>, options?: MakeOptions): T;
  make(key: Key, options?: MakeOptions): any;
  /** Calls a function, or a method given as `[object, 'method']` or `[key, 'method']`, with its dependencies. */
  call<R>(fn: (...args: any[]) => R, args?: Arguments): R;
  call<T, M extends keyof T>(
    method: readonly [TypedKey<T> | T, M],
    args?: Arguments,
  ): T[M] extends (...args: any[]) => infer R ? R : never;
  call(method: readonly [object | Key, string | symbol], args?: Arguments): any;
}

/* eslint-enable @typescript-eslint/no-explicit-any */

/** The wirings of other handles on a container, such as an optional module's, which turns read-only if it fails. */
const byHandle = /* @__PURE__ */ new WeakMap<Handle, Wiring>();

function wiringFor(autowirer: Autowirer, handle: Handle): Wiring {
  const wiring: Wiring = Object.freeze({
    rule(key: Key, rule: Rule) {
      assertKey(key);
      assertWritable(handle, 'add a rule on', key);
      assertOptions(rule, ['args', 'properties', 'calls', 'lifetime'], 'rule');
      autowirer.addRule(key, checkRule(rule, key), handle.author?.id);
      return wiring;
    },
    make(key: Key, options: MakeOptions = {}) {
      assertOptions(options, ['args', 'properties', 'deep'], 'make');
      const { args, properties, deep = false } = options;
      if (typeof deep !== 'boolean') throw invalidArgument(`deep is true or false, not ${describeValue(deep)}.`);
      return make(
        autowirer,
        handle,
        key,
        args === undefined && properties === undefined ? undefined : checkRule({ args, properties }),
        deep,
      );
    },
    call: (target: unknown, args?: Arguments) =>
      call(target, toGiven(args), handle, autowirer.readers().parameterNames),
  }) as Wiring;
  return wiring;
}

/**
 * Lets a container build classes that were never assigned to it, with all that they need.
 * Calling it again on the same container gives the same wiring.
 *
 * @example
 * const wiring = autowire(c, { parameterNames });
 * wiring.rule(Pork, { args: { cut: 'chops' } });
 * c.get(Dog);
 */
export function autowire(container: Source, options: AutowireOptions = {}): Wiring {
  const handle = handleOf(container, 'autowire');
  assertWritable(handle, 'autowire');
  assertOptions(options, READER_NAMES, 'autowire');
  for (const name of READER_NAMES) {
    const reader = options[name];
    if (reader === undefined || typeof reader === 'function') continue;
    throw invalidArgument(
      `The ${name} option takes the reader of that name from 'slotbox/autowire', not ${describeValue(reader)}.`,
    );
  }
  const { scope } = handle;
  assertChangeable(scope);
  const isNew = hooksOf(scope)?.wiring === undefined;
  if (isNew) setHooks(scope, { wiring: new Autowirer(scope) });
  const autowirer = hooksOf(scope)!.wiring as Autowirer;
  autowirer.useReaders(options);
  if (handle === ownHandleOf(scope)) return (autowirer.wiring ??= wiringFor(autowirer, handle)) as Wiring;
  if (!byHandle.has(handle)) byHandle.set(handle, wiringFor(autowirer, handle));
  return byHandle.get(handle)!;
}
