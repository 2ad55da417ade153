/** Finds the classes that the compiler accepts as a generic type, though they implement it with other arguments. */
import type ts from 'typescript';
import { listSome } from '../core/internal.js';
import type { Catalog, Instance, Offer } from './catalog.js';
import type { Term } from './terms.js';
import { MOST_NAMED } from './text.js';

/**
 * The implementations of `wanted`, with `Handler<Sweep>` among those of `Handler<Chore>` if the compiler accepts it.
 *
 * @param owner The class that asks.
 * @param node Where it asks.
 */
export function acceptedAs(catalog: Catalog, wanted: Term, owner: Instance, node: ts.Node): Instance[] {
  const { checker, problems } = catalog.project;
  const exact = catalog.implementations(wanted);
  if (wanted.kind !== 'named' || wanted.args.length === 0) return exact;

  const taken = new Set(exact.map(({ info }) => info));
  const others = catalog.offersOf(wanted).filter(({ info }) => !taken.has(info));
  if (others.length === 0) return exact;

  const type = compilerTypeOf(catalog, wanted, owner);
  if (type) {
    const accepted = others.filter(({ info }) => checker.isTypeAssignableTo(info.term.type, type));
    const infos = new Set(accepted.map(({ info }) => info));
    return catalog.inOrder([...exact, ...[...infos].map((info) => catalog.instance(info))]);
  }

  const doubtful = others.filter((offer) => hasRelatedArguments(checker, offer, wanted));
  if (doubtful.length > 0) {
    const names = listSome(doubtful, MOST_NAMED, ({ info }) => info.term.label);
    const { name, label } = owner.term;
    const message =
      `${label} does not get ${names}, since no source spells out ${wanted.label} for the compiler to judge.\n` +
      `  Take a subclass instead, which does: export class Own${name} extends ${label} {}`;
    problems.warn('CLASS_LEFT_OUT', message, node);
  }
  return exact;
}

/**
 * The compiler's own object for a term. The `Handler<T>` in the constructor of `Bus<Chore>` has none, since the API
 * cannot put arguments into a type, but a property of the owner or an `implements` clause may have the same type.
 */
function compilerTypeOf(catalog: Catalog, wanted: Term, owner: Instance): ts.Type | undefined {
  const { terms, project } = catalog;
  const types = [
    wanted.type,
    ...owner.term.type.getProperties().map((each) => project.checker.getTypeOfSymbolAtLocation(each, owner.info.node)),
    ...catalog.offersOf(wanted).map(({ as }) => as.type),
  ];
  const withParts = (term: Term): Term[] => [term, ...term.args.flatMap(withParts)];
  for (const type of types) {
    const found = withParts(terms.of(type)).find(({ id }) => id === wanted.id);
    if (found) return found.type;
  }
  return undefined;
}

function hasRelatedArguments(checker: ts.TypeChecker, { as }: Offer, wanted: Term): boolean {
  return as.args.every(({ type }, i) => {
    const other = wanted.args[i].type;
    return checker.isTypeAssignableTo(type, other) || checker.isTypeAssignableTo(other, type);
  });
}
