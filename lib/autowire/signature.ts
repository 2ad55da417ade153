/** Finds out what a constructor, a method or a function takes. */
import { needsNoArguments } from '../classes/built-ins.js';
import { hasRestParameter, inheritsConstructor, requiredCountOf } from '../classes/constructors.js';
import type { Marks } from '../classes/foreign/marks.js';
import { marksOf } from '../classes/foreign/read.js';
import type { Parameter } from '../classes/lowered.js';
import { metadataOf, parameterTypesOf } from '../classes/metadata.js';
import type { Class } from '../core/index.js';
import { dependencyList, nameOf, type AnyFunction, type Dependency } from '../core/internal.js';
import { ownDeclarations, type Keys, type MemberName } from './declarations.js';
import { inheritedList } from './inherited-list.js';
import type { ParameterReader, Readers, Site } from './readers.js';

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
  /** What the decorators of another container say of a class. */
  readonly marks?: Marks;
  /** That class, if no reader has turned its marks into keys. */
  readonly unreadOn?: Class;
}

export function siteOf({ label, types }: Pick<Signature, 'label' | 'types'>, position: number): Site {
  const rule = `args: { ${position}: ref(id) }`;
  return { className: label, label: `parameter ${position + 1} of ${label}`, rule, type: types[position] };
}

/**
 * Without a reader, only the parameters before the first default can be counted. The emitted types count them all.
 * A rest parameter is left out: its emitted type is that of one element.
 */
function unnamed(fn: Class | AnyFunction, types: readonly unknown[]): Parameter[] {
  const required = requiredCountOf(fn);
  const count = types.length > required ? types.length - Number(hasRestParameter(fn)) : required;
  return Array.from({ length: count }, (_, position) => ({ hasDefault: position >= required }));
}

function ownInject(fn: Class | AnyFunction): readonly Dependency[] | undefined {
  const inject: unknown = Object.hasOwn(fn, 'inject') ? (fn as { inject?: unknown }).inject : undefined;
  return inject == null ? undefined : dependencyList(inject, fn);
}

export function keysOf({ listed = [], placed }: Keys): Dependency[] {
  return Object.assign([...listed], placed);
}

/** The constructor that is in effect for the first class of `lineage`, and the class that declares it. */
function findConstructor(
  lineage: readonly Class[],
  reader: ParameterReader | undefined,
): Pick<Signature, 'parameters' | 'types'> & { owner: Class } {
  for (const owner of lineage) {
    if (needsNoArguments(owner)) return { owner, parameters: [], types: [] };
    const types = parameterTypesOf(owner) ?? [];
    const parameters = reader ? reader(owner) : inheritsConstructor(owner) ? undefined : unnamed(owner, types);
    if (parameters) return { owner, parameters, types };
  }
  return { owner: lineage.at(-1)!, parameters: [], types: [] };
}

export function constructorSignature(lineage: readonly Class[], { parameterNames, foreignTokens }: Readers): Signature {
  const { owner, parameters, types } = findConstructor(lineage, parameterNames);
  const label = nameOf(lineage[0]);
  const marks = marksOf(lineage, owner);
  const foreign: Dependency[] = [];
  marks?.parameters.forEach((mark, position) => {
    const dependency = foreignTokens?.(mark, siteOf({ label, types }, position));
    if (dependency !== undefined) foreign[position] = dependency;
  });
  return {
    label,
    inheritedFrom: owner === lineage[0] ? undefined : owner,
    parameters,
    isNamed: parameterNames !== undefined,
    keys: constructorKeys(lineage, owner, types, foreign),
    types,
    marks,
    unreadOn: foreignTokens ? undefined : lineage[0],
  };
}

/** A list is inherited as `static inject` is. Decorators on parameters belong to their own constructor. */
function constructorKeys(
  lineage: readonly Class[],
  owner: Class,
  types: readonly unknown[],
  foreign: readonly Dependency[],
): Dependency[] {
  const placed: Dependency[] = [];
  for (const [depth, type] of lineage.entries()) {
    const declarations = ownDeclarations(type);
    const isAboveOwner = depth > lineage.indexOf(owner);
    if (!isAboveOwner) Object.assign(placed, declarations?.placed);
    const listed = declarations?.listed ?? ownInject(type);
    if (listed === undefined) continue;
    if (!isAboveOwner) return Object.assign([], foreign, listed, placed);
    const listedFor = (metadataOf('design:paramtypes', type) ?? []) as unknown[];
    return Object.assign([], inheritedList(listed, types, listedFor), foreign, placed);
  }
  return Object.assign([], foreign, placed);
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
    metadataOf('design:paramtypes', holder, name) as unknown[] | undefined,
  );
}
