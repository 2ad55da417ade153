/** Definitions, and how what a user assigns becomes one. */
import { warnIfCallableObject } from '../support/callable-objects.js';
import { invalidArgument } from '../support/errors.js';
import { isAsyncFunction, isClass, isGeneratorFunction, type AnyFunction } from '../support/functions.js';
import { Marker, type Dependency } from './markers.js';
import { describeValue, nameOf } from '../support/names.js';
import type { Class } from '../types/index.js';

export type Lifetime = 'shared' | 'fresh' | 'scoped';
export type Kind = 'value' | 'protected' | 'factory' | 'class' | 'alias';

export const NO_DEPENDENCIES: readonly Dependency[] = [];

/** How to produce a service. It never changes, so several slots and containers can hold the same one. */
export class Definition {
  readonly isValue: boolean;
  /** Whether it is known, without running anything, to give a promise. */
  readonly isAsync: boolean;

  constructor(
    readonly kind: Kind,
    /** What was assigned, unwrapped. */
    readonly source: unknown,
    readonly lifetime: Lifetime = 'shared',
    /** Absent only for a factory that is given the container and reads what it likes. */
    readonly dependencies?: readonly Dependency[],
    /** Makes the service from its dependencies. Absent for a class that just takes them through `new`. */
    readonly create?: AnyFunction,
    /** What the user spelled out with `share`, `factory` or `scoped`, which autowiring leaves alone. */
    readonly stated?: 'lifetime' | 'all',
  ) {
    this.isValue = kind === 'value' || kind === 'protected';
    this.isAsync = create !== undefined && isAsyncFunction(create);
  }

  with(lifetime: Lifetime, stated?: Definition['stated']): Definition {
    return new Definition(this.kind, this.source, lifetime, this.dependencies, this.create, stated);
  }
}

/** Decorators leave a `(Class) => Definition` under this key of a class's metadata. */
export const DEFINE = Symbol('slotbox.define');

/** Where decorators keep a class's metadata. Until runtimes have the symbol, compilers agree on this stand-in. */
export function metadataKey(): symbol {
  return (Symbol as { metadata?: symbol }).metadata ?? FALLBACK_METADATA;
}

const FALLBACK_METADATA = Symbol.for('Symbol.metadata');

type Define = (type: Class, args?: readonly unknown[]) => Definition | undefined;
type Described = Class & { inject?: unknown } & Record<symbol, { [DEFINE]?: Define } | undefined>;

/** What decorators make of a class, with the `args` of `newInstance`. An automock's mocked ones make nothing. */
export function decoratedDefinition(type: Class, args?: readonly unknown[]): Definition | undefined {
  return (type as Described)[metadataKey()]?.[DEFINE]?.(type, args);
}

function defineClass(type: Described): Definition {
  return (
    decoratedDefinition(type) ??
    new Definition('class', type, 'shared', dependencyList(type.inject ?? NO_DEPENDENCIES, type))
  );
}

export function dependencyList(dependencies: unknown, source: Class | AnyFunction): readonly Dependency[] {
  if (Array.isArray(dependencies)) return dependencies;
  throw invalidArgument(
    `The dependencies of ${nameOf(source as Class)} must be an array such as ['db', Logger], ` +
      `not ${describeValue(dependencies)}.`,
  );
}

const identity = (value: unknown): unknown => value;

export function alias(marker: Marker): Definition {
  return new Definition('alias', marker, 'fresh', [marker], identity);
}

/** A function is a factory, a class is built, a marker is an alias, and the rest are values. */
function definitionOf(assigned: unknown): Definition {
  if (isClass(assigned)) return defineClass(assigned as Described);
  if (typeof assigned === 'function' && !isGeneratorFunction(assigned))
    return new Definition('factory', assigned, 'shared', undefined, assigned as AnyFunction);
  if (assigned instanceof Definition) return assigned;
  return assigned instanceof Marker ? alias(assigned) : new Definition('value', assigned, 'shared', NO_DEPENDENCIES);
}

/** The definition of what is assigned bare, where taking a function for one to run is a guess. */
export function toDefinition(assigned: unknown): Definition {
  const definition = definitionOf(assigned);
  // A class that lists dependencies is surely meant to be built.
  if (typeof assigned === 'function' && !definition.dependencies?.length)
    warnIfCallableObject(assigned as AnyFunction, definition.kind);
  return definition;
}

export function protect(value: unknown): Definition {
  return new Definition('protected', value, 'shared', NO_DEPENDENCIES);
}

/** What `share`, `factory` and `scoped` return. With `dependencies`, a function is given those, not the container. */
export function withLifetime(lifetime: Lifetime, source: unknown, dependencies?: unknown): Definition {
  if (typeof source !== 'function' || isGeneratorFunction(source)) {
    throw invalidArgument(
      `A ${lifetime} service needs a factory or a class, not ${describeValue(source)}. Assign a value as it is.`,
    );
  }
  if (dependencies === undefined) return definitionOf(source).with(lifetime, 'lifetime');
  const list = [...dependencyList(dependencies, source as AnyFunction)];
  return isClass(source)
    ? new Definition('class', source, lifetime, list, undefined, 'all')
    : new Definition('factory', source, lifetime, list, source as AnyFunction, 'all');
}
