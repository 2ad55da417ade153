/** `wiring.call`: calls a function or a method with its dependencies. */
import { lineageOf } from '../classes/lineage.js';
import type { Class, Key } from '../core/index.js';
import {
  describeValue,
  invalidArgument,
  isAsyncFunction,
  isClassSyntax,
  isKey,
  isObject,
  Mode,
  nameOf,
  Pending,
  type AnyFunction,
  type Handle,
} from '../core/internal.js';
import { bind, checkNames, type Given } from './arguments.js';
import { membersOf, type MemberName } from './declarations.js';
import { explainAsync } from './errors.js';
import { readAll } from './markers.js';
import type { ParameterReader } from './readers.js';
import { functionSignature, methodSignature, type Signature } from './signature.js';
import { methodOf } from './step.js';

interface Callee {
  readonly fn: AnyFunction;
  readonly self?: object;
  readonly signature: Signature;
}

function labelOf(name: string): string {
  const unbound = name.replace(/^(bound )+/, '');
  return unbound === name ? name || 'the function' : `the bound function ${unbound}`.trimEnd();
}

function toCallee(target: unknown, handle: Handle, reader: ParameterReader | undefined): Callee {
  if (isClassSyntax(target))
    throw invalidArgument(`${nameOf(target as Class)} is a class. Build it with wiring.make().`);
  if (typeof target === 'function')
    return {
      fn: target as AnyFunction,
      signature: { ...functionSignature(target as AnyFunction, labelOf(target.name), reader), isFunction: true },
    };
  const [holder, name] = (Array.isArray(target) ? target : []) as [unknown, MemberName];
  if (typeof name !== 'string' && typeof name !== 'symbol') {
    throw invalidArgument(`call takes a function, or a method as [object, 'method'], not ${describeValue(target)}.`);
  }
  const isStatic = typeof holder === 'function' && name in holder && !(name in (holder.prototype ?? {}));
  const self = isKey(holder) && !isStatic ? handle.read(holder as Key, Mode.Inject) : holder;
  if (!isObject(self))
    throw invalidArgument(`Cannot call ${String(name)} on ${describeValue(self)}. Give an object, or the key of one.`);

  const type: unknown = isStatic ? self : self.constructor;
  const owner = typeof type === 'function' ? nameOf(type as Class) : 'Object';
  const fn = methodOf(self, name, owner);
  const member =
    isStatic || typeof type !== 'function'
      ? undefined
      : membersOf(lineageOf(type as Class)).find((known) => known.name === name);
  return { fn, self, signature: methodSignature(self, name, `${owner}.${String(name)}`, reader, member) };
}

/** An async function gives a promise anyway, so it can wait for async dependencies. */
export function call(target: unknown, given: Given, handle: Handle, reader: ParameterReader | undefined): unknown {
  const { fn, self, signature } = toCallee(target, handle, reader);
  checkNames(given, signature)?.read(handle);
  const { dependencies, arrange } = bind(signature, [given]);
  const invoke = (values: unknown[]): unknown => Reflect.apply(fn, self, arrange ? arrange(values) : values);
  const readNow = (): unknown[] => {
    try {
      return readAll(handle, dependencies, Mode.Inject) as unknown[];
    } catch (error) {
      throw explainAsync(error, `call ${signature.label}`, handle, 'make the function async');
    }
  };
  if (!isAsyncFunction(fn)) return invoke(readNow());
  return (async () => {
    const values = readAll(handle, dependencies, Mode.Wait);
    if (!(values instanceof Pending)) return invoke(values);
    await values.done;
    return invoke(values.value as unknown[]);
  })();
}
