/** Finds out what a constructor, a method or a function takes. */
import type { Class } from '../core/index.js';
import { dependencyList, isClassSyntax, nameOf, type AnyFunction, type Dependency } from '../core/internal.js';
import { needsNoArguments, sourceOf } from './built-ins.js';
import { ownDeclarations, type Keys, type MemberName } from './declarations.js';

/** One parameter of a function, or one property of a destructured parameter. */
export interface Parameter {
  /** Absent for a destructured parameter. */
  readonly name?: string;
  readonly hasDefault: boolean;
  readonly isRest?: boolean;
  /** What a parameter such as `{ db, logger }` takes from its object. */
  readonly properties?: readonly Parameter[];
}

/** Gives the parameters that a function or class declares itself, or `undefined` for a constructor that leaves them to its parent. */
export type ParameterReader = (fn: Class | AnyFunction) => readonly Parameter[] | undefined;

export interface Signature {
  /** How errors refer to it: `Dog`, `Dog.feed`. */
  readonly label: string;
  /** The base class whose constructor this is, if it is inherited. */
  readonly inheritedFrom?: Class;
  readonly parameters: readonly Parameter[];
  /** Whether a reader was there to give the parameters their names. */
  readonly isNamed: boolean;
  /** Set for a function that is no constructor or method, and for one that `bind` made. */
  readonly isFunction?: boolean;
  readonly isBound?: boolean;
  /** From `static inject` or decorators. It may have holes. */
  readonly keys: readonly Dependency[];
  /** From `design:paramtypes`. */
  readonly types: readonly unknown[];
}

type Reflection = Partial<
  Record<'getMetadata' | 'getOwnMetadata', (name: string, target: object, member?: MemberName) => unknown>
>;

/** What the compiler emitted about a member, if the program has loaded a `Reflect.metadata` polyfill to receive it. */
export function emitted(name: 'design:type' | 'design:paramtypes', target: object, member: MemberName): unknown {
  return (Reflect as Reflection).getMetadata?.(name, target, member);
}

/**
 * Without a reader, `length` counts the parameters before the first default, and the emitted types count them all.
 * A rest parameter is left out: its emitted type is that of one element.
 */
function unnamed(fn: Class | AnyFunction, types: readonly unknown[]): Parameter[] {
  const rest = isClassSyntax(fn) ? /\bconstructor\s*\([^)]*\.\.\.[\w$]+\s*\)/ : /^[^(]*\([^)]*\.\.\.[\w$]+\s*\)/;
  const count = types.length > fn.length ? types.length - Number(rest.test(sourceOf(fn))) : fn.length;
  return Array.from({ length: count }, (_, position) => ({ hasDefault: position >= fn.length }));
}

/** A reading of signs for when there is no reader. Compilers write a constructor that passes everything on, to set fields in it. */
function seemsToInherit(type: Class): boolean {
  if (type.length > 0) return false;
  const source = sourceOf(type);
  if (!isClassSyntax(type)) return /\barguments\b/.test(source);
  return !/(?<![.\w$])constructor['"]?\s*\(/.test(source) || /\bsuper\(\.\.\.[\w$]+\)/.test(source);
}

function ownInject(fn: Class | AnyFunction): readonly Dependency[] | undefined {
  const inject: unknown = Object.hasOwn(fn, 'inject') ? (fn as { inject?: unknown }).inject : undefined;
  return inject == null ? undefined : dependencyList(inject, fn);
}

export function keysOf({ listed = [], placed }: Keys): Dependency[] {
  return Object.assign([...listed], placed);
}

export function constructorSignature(lineage: readonly Class[], reader: ParameterReader | undefined): Signature {
  let parameters: readonly Parameter[] | undefined;
  let types: unknown[] | undefined;
  let owner = lineage[0];
  for (owner of lineage) {
    if (needsNoArguments(owner)) {
      parameters = [];
      break;
    }
    types = (Reflect as Reflection).getOwnMetadata?.('design:paramtypes', owner) as unknown[] | undefined;
    parameters = reader ? reader(owner) : seemsToInherit(owner) ? undefined : unnamed(owner, types ?? []);
    if (parameters) break;
  }

  // A list is inherited as `static inject` is. Decorators on parameters belong to their own constructor.
  const placed: Dependency[] = [];
  let listed: readonly Dependency[] | undefined;
  for (const [depth, type] of lineage.entries()) {
    const declarations = ownDeclarations(type);
    if (depth <= lineage.indexOf(owner)) Object.assign(placed, declarations?.placed);
    listed = declarations?.listed ?? ownInject(type);
    if (listed) break;
  }
  return {
    label: nameOf(lineage[0]),
    inheritedFrom: owner === lineage[0] ? undefined : owner,
    parameters: parameters ?? [],
    isNamed: reader !== undefined,
    keys: keysOf({ listed, placed }),
    types: (parameters && types) ?? [],
  };
}

export function functionSignature(
  fn: AnyFunction,
  label: string,
  reader: ParameterReader | undefined,
  declared?: Keys,
  types: readonly unknown[] = [],
): Signature {
  const keys = keysOf({ listed: declared?.listed ?? ownInject(fn), placed: declared?.placed ?? [] });
  return {
    label,
    parameters: reader?.(fn) ?? unnamed(fn, types),
    isNamed: reader !== undefined,
    isBound: /^bound /.test(fn.name),
    keys,
    types,
  };
}

/** @param holder An instance or a prototype that has the method. */
export function methodSignature(
  holder: object,
  name: MemberName,
  label: string,
  reader: ParameterReader | undefined,
  declared?: Keys,
): Signature {
  // A `#private` method, or one that is held in a field, cannot be seen before there is an instance.
  const method: unknown = Reflect.get(holder, name);
  if (typeof method !== 'function')
    return { label, parameters: [], isNamed: reader !== undefined, keys: declared ? keysOf(declared) : [], types: [] };
  return functionSignature(
    method as AnyFunction,
    label,
    reader,
    declared,
    emitted('design:paramtypes', holder, name) as unknown[] | undefined,
  );
}
