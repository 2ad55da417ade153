/** Injection into objects that no container has built. */
import { lineageOf } from '../classes/lineage.js';
import { Container, type Class, type Key, type Marker } from '../core/index.js';
import {
  assertOptions,
  describeValue,
  findHandle,
  handleOf,
  invalidArgument,
  isObject,
  isSource,
  Mode,
  pairsOf,
  type Dependency,
  type Source,
} from '../core/internal.js';
import { dependencyOf } from './analysis.js';
import { membersOf } from './declarations.js';
import { assertProperty } from './rules.js';
import { assignment, type Instance, type Step } from './step.js';

export interface InjectIntoOptions<T> {
  /** Finds the injection points in place of the decorators: it gives each property's name with its key. */
  extractor?: (
    object: T,
  ) => Readonly<Record<string | symbol, Key | Marker>> | ReadonlyMap<string | symbol, Key | Marker>;
}

function decoratedFields(object: object): Step[] {
  const type: unknown = Object.getPrototypeOf(object)?.constructor;
  const members = typeof type === 'function' ? membersOf(lineageOf(type as Class)) : [];
  return members.filter(({ isMethod }) => !isMethod).map((member) => assignment(member, dependencyOf(member, object)));
}

function extractedFields(points: unknown): Step[] {
  return pairsOf(points, "The extractor's result").map(([name, key]) => {
    assertProperty(name);
    return assignment({ name }, key as Dependency);
  });
}

/**
 * Fills the `@Inject` fields, accessors and setters of an object that something else created, such as a test fixture.
 * If one key is missing, none is changed.
 *
 * @param source A container, a Map or anything else with `get` and `has`, or a function that returns one.
 */
export function injectInto<T extends object>(
  object: T,
  source: Source | (() => Source),
  options: InjectIntoOptions<T> = {},
): T {
  if (!isObject(object)) throw invalidArgument(`injectInto fills an object, not ${describeValue(object)}.`);
  assertOptions(options, ['extractor'], 'injectInto');
  const { extractor } = options;
  if (extractor !== undefined && typeof extractor !== 'function')
    throw invalidArgument(`The extractor must be a function, not ${describeValue(extractor)}.`);
  const from: unknown = typeof source === 'function' && !isSource(source) ? source() : source;
  if (!isSource(from))
    throw invalidArgument(
      `injectInto reads from an object with get and has, or a function that returns one, not ${describeValue(from)}.`,
    );

  const fields = extractor ? extractedFields(extractor(object)) : decoratedFields(object);
  // As a fallback, any source gets markers and our errors. Its promises are not ours to wait for.
  const own = findHandle(from);
  const handle = own ?? handleOf(new Container(undefined, { fallback: from }), 'injectInto');
  const values = fields.map(({ dependencies }) => handle.read(dependencies[0], own ? Mode.Inject : Mode.Read));
  fields.forEach((field, i) => field.run(object as Instance, [values[i]]));
  return object;
}
