/** Judges a list of dependencies that a class inherits, although it has a constructor of its own. */
import { canBuild } from '../classes/built-ins.js';
import type { Class } from '../core/index.js';
import { Marker, type Dependency } from '../core/internal.js';
import { Preferred } from './markers.js';

/** An interface, a union and `any` are all emitted as `Object`, which says nothing. */
function isKnown(type: unknown): type is Class {
  return typeof type === 'function' && type !== Object;
}

function isSubclass(type: Class, base: Class): boolean {
  return type.prototype instanceof base;
}

function classBehind(dependency: Dependency | undefined): unknown {
  const isWrapper = dependency instanceof Marker && (dependency.kind === 'ref' || dependency.kind === 'optional');
  return isWrapper ? classBehind(dependency.target) : dependency;
}

/**
 * The list, if the constructor's types agree with it. One contradiction voids it all, since the other parameters may
 * have moved too.
 *
 * @param types Those of the class's own constructor.
 * @param listedFor Those of the constructor that the list was written for.
 */
export function inheritedList(
  list: readonly Dependency[],
  types: readonly unknown[],
  listedFor: readonly unknown[],
): readonly Dependency[] {
  const contradicts = (dependency: Dependency, position: number): boolean => {
    const own = types[position];
    if (!isKnown(own)) return false;
    const expected = isKnown(listedFor[position]) ? listedFor[position] : classBehind(dependency);
    return isKnown(expected) && own !== expected && !isSubclass(own, expected) && !isSubclass(expected, own);
  };
  if (list.some(contradicts)) return [];

  // An instance of the listed class is not enough for a parameter of a subclass of it, unless the key is bound.
  return list.map((dependency, position) => {
    const own = types[position];
    const isNarrowed = isKnown(dependency) && canBuild(own) && isSubclass(own, dependency);
    return isNarrowed ? new Preferred(dependency, own) : dependency;
  });
}
