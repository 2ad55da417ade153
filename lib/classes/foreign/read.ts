/** Gathers the marks of a class and its bases, whichever container they were written for. */
import type { Class } from '../../core/index.js';
import { inversify6Marks, inversifyMarks } from './inversify.js';
import type { Mark, Marks } from './marks.js';
import { nestMarks } from './nest.js';
import { tsyringeMarks } from './tsyringe.js';

function ownMarks(type: Class): Marks[] {
  return [tsyringeMarks, inversify6Marks, inversifyMarks, nestMarks].flatMap((read) => read(type) ?? []);
}

/**
 * @param lineage A class and its bases, nearest first.
 * @param owner The one whose constructor is in effect. Marks on the parameters of those above it do not count.
 */
export function marksOf(lineage: readonly Class[], owner = lineage[0]): Marks | undefined {
  const basesFirst = 'getOwnMetadata' in Reflect ? lineage.flatMap(ownMarks).reverse() : [];
  if (basesFirst.length === 0) return undefined;
  const forConstructor = lineage.slice(0, lineage.indexOf(owner) + 1).flatMap(ownMarks);
  return {
    parameters: Object.assign([] as Mark[], ...forConstructor.reverse().map(({ parameters }) => parameters)),
    properties: [...new Map(basesFirst.flatMap(({ properties }) => properties))],
    initialisers: basesFirst.map(({ initialisers }) => initialisers).reduce(nearerList, []),
    finalisers: basesFirst.map(({ finalisers }) => finalisers).reduce(nearerList, []),
    lifetime: basesFirst.reduce<Marks['lifetime']>((inherited, { lifetime }) => lifetime ?? inherited, undefined),
  };
}

function nearerList<T>(inherited: readonly T[] | undefined, own: readonly T[] | undefined): readonly T[] | undefined {
  return own?.length ? own : inherited;
}
