/** The plan: the services to define, the links between them, and the entries that the user supplies. */
import type ts from 'typescript';
import type { ClassInfo } from './catalog.js';
import type { Parameter } from './parameters.js';
import type { Term } from './terms.js';

/** Where a constructor asks for a type. It lets the output name a type that no module exports. */
export interface Origin {
  readonly owner: ClassService;
  readonly index: number;
  /** How to get from the parameter's type to this one. */
  readonly steps: readonly ('defined' | 'present' | 'result')[];
}

/** One argument of a definition. */
export interface Link {
  readonly target: Service | Need;
  /** Outermost first. A `promise` is read lazily and at once, which keeps the container from settling it. */
  readonly markers: readonly ('optional' | 'lazy' | 'promise')[];
  /** The parameter that a class's link is for. */
  readonly parameter?: Parameter;
  readonly node: ts.Node;
}

interface Defined {
  readonly term: Term;
  readonly links: Link[];
}

export interface ClassService extends Defined {
  readonly kind: 'class';
  readonly info: ClassInfo;
  /** False for `Cache<User>`: the class cannot be the key of each of its instantiations, so they get contracts. */
  readonly isKey: boolean;
}

/** An interface or an abstract class, as an alias of its implementation. */
export interface BindingService extends Defined {
  readonly kind: 'binding';
  /** True for an abstract class that can be the key itself. */
  readonly isKey: boolean;
  readonly origin: Origin | undefined;
}

/** Every implementation of a type. */
export interface ListService extends Defined {
  readonly kind: 'list';
  readonly isKey: false;
  readonly origin: Origin;
  /** The class that is left out, because it is the one that asks. */
  readonly without: ClassService | undefined;
}

export type Service = ClassService | BindingService | ListService;

/** An entry that the user supplies. */
export interface Need {
  readonly kind: 'need';
  readonly id: string;
  /** Set for a class that is left out but is still the key. The `id` is then only its name. */
  readonly key: Term | undefined;
  readonly uses: { readonly term: Term; readonly origin: Origin; readonly link: Link }[];
}

export interface Plan {
  readonly services: readonly Service[];
  /** By id. */
  readonly needs: readonly Need[];
  /** The declarations of the types that the wired constructors mention. */
  readonly asked: ReadonlySet<ts.Declaration>;
}

export function labelOf(service: Service): string {
  if (service.kind !== 'list') return service.term.label;
  return `${service.term.args[0].label}[]${service.without ? ` for ${service.without.term.label}` : ''}`;
}

export function isOptional({ uses }: Need): boolean {
  return uses.every(({ link }) => link.markers.includes('optional'));
}

/** The different types that a need is asked for with, each with its first use. */
export function typesOf({ uses }: Need): Need['uses'] {
  const distinct = [...new Map(uses.toReversed().map((use) => [use.term.id, use])).values()].reverse();
  // One async entry serves both those that take `Promise<T>` and those that take `T`.
  const promised = uses.filter(({ link }) => link.markers.includes('promise')).map(({ term }) => term.args[0].id);
  return distinct.filter(({ term, link }) => link.markers.includes('lazy') || !promised.includes(term.id));
}
