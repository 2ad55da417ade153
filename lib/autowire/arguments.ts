/** Decides where each argument of one call comes from. */
import { canBuild, isErased } from '../classes/built-ins.js';
import type { Parameter } from '../classes/lowered.js';
import type { Key } from '../core/index.js';
import { describeValue, invalidArgument, Marker, pairsOf, type Dependency, type Handle } from '../core/internal.js';
import { unknownParameter, unresolvedParameter } from './errors.js';
import { unreadParameter } from './foreign/unread.js';
import { DEFAULT, Fault, Literal, Matched } from './markers.js';
import { siteOf, type Signature } from './signature.js';

/** An array by position, whose holes are skipped, or an object by name, whose whole-number keys are positions. */
export type Arguments = readonly unknown[] | Readonly<Record<string | number, unknown>>;

/** Arguments that the user gave, by position or name. */
export type Given = ReadonlyMap<number | string, Marker>;

/** The dependencies of one call, and how their values become its arguments if they are not one to one. */
export interface Binding {
  readonly dependencies: readonly Dependency[];
  readonly arrange?: (values: unknown[]) => unknown[];
}

/** Engines refuse calls with many more arguments than this. */
const MAX_POSITION = 9999;

export function toMarker(value: unknown): Marker {
  return value instanceof Marker ? value : new Literal(value);
}

export function toGiven(args: unknown = []): Given {
  if (typeof args !== 'object' || args === null)
    throw invalidArgument(`args must be an array, or an object of names, not ${describeValue(args)}.`);
  return new Map(
    pairsOf(Array.isArray(args) ? { ...args } : args, 'args').map(([key, value]) => {
      const place = /^(0|[1-9]\d*)$/.test(String(key)) ? Number(key) : String(key);
      if (typeof place === 'number' && place > MAX_POSITION)
        throw invalidArgument(`No function has a parameter at position ${place}. Positions count from 0.`);
      return [place, toMarker(value)];
    }),
  );
}

export function namesOf({ parameters }: Signature): string[] {
  return parameters.flatMap((parameter) => parameter.properties ?? parameter).flatMap(({ name }) => name ?? []);
}

/** A fault for the first name in `given` that neither the signature nor `alsoKnown` has. */
export function checkNames(given: Given, signature: Signature, alsoKnown?: () => string[]): Fault | undefined {
  for (const name of given.keys()) {
    if (typeof name === 'number' || namesOf(signature).includes(name) || alsoKnown?.().includes(name)) continue;
    return new Fault((handle) => unknownParameter(name, signature, namesOf(signature), handle));
  }
  return undefined;
}

/** Looks for a parameter that nobody gave or listed: by its type, by its name, then in its default. */
function infer(signature: Signature, position: number, { name, hasDefault }: Parameter, type?: unknown): Dependency {
  const isBuildable = canBuild(type);
  const keys = [...(typeof type === 'function' ? [type] : []), ...(name === undefined ? [] : [name])] as Key[];
  if (isBuildable && !hasDefault) return type;
  const error = hasDefault ? undefined : (handle: Handle) => unresolvedParameter(signature, position, name, handle);
  if (keys.length === 0 || (name === undefined && !isBuildable && isErased(type)))
    return error ? new Fault(error) : DEFAULT;
  return new Matched(isErased(type) ? keys.slice(1) : keys, error, isBuildable);
}

/** The same for a whole parameter, which may have another container's token that no reader has read. */
function inferParameter(signature: Signature, position: number, parameter: Parameter): Dependency {
  const { unreadOn, marks, types } = signature;
  const guess = infer(signature, position, parameter, types[position]);
  const mark = marks?.parameters[position];
  if (unreadOn === undefined || mark === undefined) return guess;
  return unreadParameter(unreadOn, mark, siteOf(signature, position), guess, parameter.name);
}

/** Takes one parameter's share of the values, and gives its arguments. */
type Take = (values: unknown[]) => unknown[];

const takeOne: Take = (values) => [values.shift()];

function takeRest({ label }: Signature, { name }: Parameter): Take {
  return (values) => {
    const list = values.shift();
    if (Array.isArray(list)) return list;
    throw invalidArgument(`The rest parameter "${name}" of ${label} takes an array, not ${describeValue(list)}.`);
  };
}

function takeObject({ properties, hasDefault }: Parameter): Take {
  return (values) => {
    const found = properties!.map(({ name }) => [name, values.shift()]).filter(([, value]) => value !== undefined);
    return [hasDefault && found.length === 0 ? undefined : Object.fromEntries(found)];
  };
}

/** The properties of a destructured parameter. If none of them is there, its default stands in for them all. */
function inferProperties(signature: Signature, position: number, sources: readonly Given[]): Dependency[] {
  const { properties, hasDefault } = signature.parameters[position];
  const given = properties!.map(({ name }) => sources.find((source) => source.has(name!))?.get(name!));
  const mayAllBeMissing = hasDefault && given.every((marker) => marker === undefined);
  return properties!.map((property, i) => {
    if (!mayAllBeMissing || property.hasDefault) return given[i] ?? infer(signature, position, property);
    return new Partner(property.name!, properties!, (handle) =>
      unresolvedParameter(signature, position, property.name, handle),
    );
  });
}

/** A property that is needed only once another property of its parameter is found. */
class Partner extends Matched {
  constructor(
    name: string,
    readonly all: readonly Parameter[],
    readonly lack: (handle: Handle) => Error,
  ) {
    super([name], undefined);
  }

  override match(handle: Handle): Key | undefined {
    const key = super.match(handle);
    if (key === undefined && this.all.some(({ name }) => handle.has(name!))) throw this.lack(handle);
    return key;
  }
}

/** @param sources What was given, strongest first. */
export function bind(signature: Signature, sources: readonly Given[]): Binding {
  const { parameters, keys, types } = signature;
  const positions = sources.flatMap((source) => [...source.keys()].filter((key) => typeof key === 'number'));
  const count = Math.max(parameters.length, keys.length, ...positions.map((position) => position + 1));
  const dependencies: Dependency[] = [];
  const takes: Take[] = [];

  for (let position = 0; position < count; position++) {
    const parameter = parameters[position] ?? { hasDefault: false };
    const { name, properties, isRest } = parameter;
    const names = (properties ?? [parameter]).flatMap((part) => part.name ?? []);
    const source = sources.find((given) => given.has(position) || names.some((part) => given.has(part)));
    const isListed = source === undefined && position in keys;

    if (source?.has(position) || isListed) {
      dependencies.push(isListed ? keys[position] : source!.get(position)!);
    } else if (properties && (source || !(canBuild(types[position]) || signature.marks?.parameters[position]?.token))) {
      dependencies.push(...inferProperties(signature, position, sources));
      takes.push(takeObject(parameter));
      continue;
    } else if (isRest && source) {
      dependencies.push(source.get(name!)!);
      takes.push(takeRest(signature, parameter));
      break;
    } else if (isRest && position === count - 1) {
      break;
    } else {
      dependencies.push(
        source?.get(name!) ?? inferParameter(signature, position, isRest ? { hasDefault: false } : parameter),
      );
    }
    takes.push(takeOne);
  }

  if (takes.some((take) => take !== takeOne))
    return { dependencies, arrange: (values) => takes.flatMap((take) => take(values)) };
  while (dependencies.at(-1) === DEFAULT) dependencies.pop();
  return { dependencies };
}
