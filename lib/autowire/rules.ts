/** Rules as users write them, and their checked copies. */
import type { Key } from '../core/index.js';
import {
  describeValue,
  didYouMean,
  invalidArgument,
  pairsOf,
  quote,
  type Definition,
  type Lifetime,
  type Marker,
} from '../core/internal.js';
import { toGiven, toMarker, type Arguments, type Given } from './arguments.js';
import type { MemberName } from './declarations.js';

/** A lifetime, by slotbox's name for it or by the one that other containers use. */
export type LifetimeName = 'shared' | 'fresh' | 'scoped' | 'singleton' | 'prototype';

/** How to build a class. Values are literal; `ref(key)` and the other markers point to services. */
export interface Rule {
  /** Constructor arguments, by position or by name. */
  args?: Arguments;
  /** Assigned after the constructor has run. */
  properties?: Readonly<Record<string | symbol, unknown>>;
  /** Methods to call after that, in order. Parameters that are not given are autowired. */
  calls?: readonly (readonly [method: string | symbol, args?: Arguments])[];
  lifetime?: LifetimeName;
}

/** A rule that has been checked and copied, so later changes to the user's object do not reach it. */
export interface CheckedRule {
  /** What the rule is on. What is given to `make` is on nothing. */
  readonly key?: Key;
  readonly args: Given;
  readonly properties: ReadonlyMap<MemberName, Marker>;
  readonly calls: readonly (readonly [MemberName, Given])[];
  readonly lifetime?: Lifetime;
  /** The overrides of the builder whose module added it, and of each fork since. */
  readonly overrides?: readonly (ReadonlyMap<Key, Definition> | undefined)[];
}

const LIFETIMES: Record<LifetimeName, Lifetime> = {
  shared: 'shared',
  fresh: 'fresh',
  scoped: 'scoped',
  singleton: 'shared',
  prototype: 'fresh',
};

export function toLifetime(name: unknown): Lifetime {
  if (typeof name === 'string' && Object.hasOwn(LIFETIMES, name)) return LIFETIMES[name as LifetimeName];
  const names = Object.keys(LIFETIMES);
  const [what, near] = typeof name === 'string' ? [quote(name), didYouMean(name, names)] : [describeValue(name), ''];
  throw invalidArgument(`Got ${what} as a lifetime. ${near || `Use ${names.join(', ')}.`}`);
}

export function assertProperty(name: unknown): asserts name is MemberName {
  if (name === '__proto__')
    throw invalidArgument('"__proto__" cannot be injected: it would change the class of the object.');
  if (typeof name !== 'string' && typeof name !== 'symbol')
    throw invalidArgument(`A property's name is a string or a symbol, not ${describeValue(name)}.`);
}

function isCall(call: unknown): boolean {
  return Array.isArray(call) && call.length <= 2 && (typeof call[0] === 'string' || typeof call[0] === 'symbol');
}

export function checkRule({ args, properties = {}, calls = [], lifetime }: Rule, key?: Key): CheckedRule {
  if (!Array.isArray(calls) || ![...calls].every(isCall))
    throw invalidArgument("calls must be a list of [method, args], such as [['setLogger', [ref('logger')]]].", key);
  return {
    key,
    args: toGiven(args),
    properties: new Map(
      pairsOf(properties, 'properties').map(([name, value]) => {
        assertProperty(name);
        return [name, toMarker(value)];
      }),
    ),
    calls: calls.map(([method, given]) => [method, toGiven(given)]),
    lifetime: lifetime === undefined ? undefined : toLifetime(lifetime),
  };
}
