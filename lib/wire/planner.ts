/** Decides what each constructor parameter gets, starting from the roots, or from every class if there are none. */
import type ts from 'typescript';
import { quote } from '../core/internal.js';
import { describeAmbiguity, type Ambiguity } from './ambiguity.js';
import type { Catalog, ClassInfo, Instance } from './catalog.js';
import type { Choices } from './choices.js';
import { acceptedAs } from './lists.js';
import type { ClassService, Link, Need, Origin, Plan, Service } from './model.js';
import { parametersOf, type Parameter } from './parameters.js';
import type { ProblemCode } from './problems.js';
import { isOwn } from './project.js';
import { namedTagFor } from './tags.js';
import { someTerm, type Term } from './terms.js';
import { compareText } from './text.js';

/** A parameter on its way to a link, as `() =>` and `| undefined` are peeled off its type. */
interface Request extends Origin {
  readonly parameter: Parameter;
  readonly term: Term;
  readonly markers: Link['markers'];
}

interface Candidates {
  readonly all: readonly Instance[];
  readonly ids: ReadonlySet<string>;
  readonly best: readonly Instance[];
}

/** Type arguments nest this deep only where a class asks for ever larger versions of itself. */
const DEEPEST_ARGUMENT = 12;

const depthOf = (term: Term): number => 1 + Math.max(0, ...term.args.map(depthOf));

export class Planner {
  readonly #services = new Map<string, Service>();
  readonly #needs = new Map<string | ts.Declaration, Need>();
  readonly #candidates = new Map<string, Candidates>();
  readonly #asked = new Set<ts.Declaration>();

  constructor(
    private readonly catalog: Catalog,
    private readonly choices: Choices,
  ) {}

  plan(roots: readonly string[]): Plan {
    if (roots.length === 0) this.#addEverything();
    for (const name of roots) this.#addRoot(name);
    // A Map's iterator also visits what is added meanwhile, so a long chain needs no recursion.
    for (const service of this.#services.values()) if (service.kind === 'class') this.#linkClass(service);
    return {
      services: [...this.#services.values()],
      needs: [...this.#needs.values()].sort((a, b) => compareText(a.id, b.id)),
      asked: this.#asked,
    };
  }

  #addEverything(): void {
    const { catalog } = this;
    for (const info of catalog.classes) {
      if (info.obstacle === undefined && info.term.args.every(({ type }) => type.getDefault()))
        this.#classService(catalog.instance(info));
    }
    // An interface has its contract even while no constructor asks for it, so that the program can.
    const isNameable = (term: Term): boolean =>
      !someTerm(
        term,
        ({ kind, declaration }) =>
          kind === 'variable' ||
          kind === 'unresolved' ||
          (declaration !== undefined && isOwn(catalog.project, declaration) && !catalog.locations.find(declaration)),
      );
    for (const { as } of catalog.offers) {
      if (!this.#concrete(as) && isNameable(as) && this.#candidatesFor(as).best.length === 1)
        this.#binding(as, undefined);
    }
  }

  #addRoot(name: string): void {
    const term = this.choices.root(name);
    if (!term) return;
    const concrete = this.#concrete(term);
    if (concrete) return void this.#classService(concrete);
    const { all, best } = this.#candidatesFor(term);
    if (best.length === 1) return void this.#binding(term, undefined);
    const ambiguity = this.#describe({ wanted: term, found: best.length > 0 ? best : all });
    this.catalog.project.problems.add('INVALID_ROOT', `--root ${name}: ${ambiguity}`);
  }

  #linkClass(owner: ClassService): void {
    const { ts, checker, problems } = this.catalog.project;
    const { node, term, signature } = owner.info;
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (base && !signature?.declaration && checker.getBaseTypes(term.type as ts.InterfaceType).length === 0) {
      const cause = `${term.label} inherits its constructor from ${base.getText()}, which the compiler cannot find.`;
      problems.add('UNRESOLVED_TYPE', `${cause} Check its import.`, base);
    }
    if (depthOf(owner.term) > DEEPEST_ARGUMENT) {
      const message = `${term.label} depends on itself with ever larger type arguments. Remove one link.`;
      return problems.add('CIRCULAR_DEPENDENCY', message, node.name ?? node);
    }
    parametersOf(this.catalog, owner).forEach((parameter, index) => {
      const request: Request = { owner, index, parameter, term: parameter.term, steps: [], markers: [] };
      this.#noteAsked(parameter.term);
      if (someTerm(parameter.term, ({ kind }) => kind === 'unresolved')) {
        this.#report(
          request,
          'UNRESOLVED_TYPE',
          'the compiler cannot find its type. Check the import, and that --project names the right tsconfig.',
        );
      } else if (parameter.isRest) {
        if (parameter.id !== undefined || this.choices.forParameter(owner.info, parameter.name)) {
          this.#report(
            request,
            'UNSUPPORTED_PARAMETER',
            '@named and --bind do not apply to a rest parameter. Make it an array.',
          );
        }
        const members = this.#members(parameter.term, request).filter(({ term }) => term.id !== owner.term.id);
        for (const member of members) this.#link(request, this.#classService(member));
      } else {
        this.#resolve(this.#peel(request, parameter.isOptional));
      }
    });
  }

  #noteAsked({ declaration, args }: Term): void {
    if (declaration) this.#asked.add(declaration);
    for (const arg of args) this.#noteAsked(arg);
  }

  #peel(request: Request, isOptional: boolean): Request {
    const {
      terms,
      project: {
        ts: { TypeFlags },
      },
    } = this.catalog;
    if (isOptional || terms.includes(request.term, TypeFlags.Undefined)) {
      const term = terms.without(request.term, TypeFlags.Undefined);
      request = { ...request, term, steps: [...request.steps, 'defined'], markers: [...request.markers, 'optional'] };
    }
    const { kind, args } = terms.without(request.term, TypeFlags.Null);
    if (kind !== 'getter') return request;
    const steps: Origin['steps'] = [
      ...request.steps,
      ...(request.term.kind === 'union' ? ['present' as const] : []),
      'result',
    ];
    return this.#peel({ ...request, term: args[0], steps, markers: [...request.markers, 'lazy'] }, false);
  }

  #resolve(request: Request): void {
    const { owner, parameter } = request;
    const wanted = this.catalog.terms.without(request.term, this.catalog.project.ts.TypeFlags.Null);
    const origin: Origin = wanted === request.term ? request : { ...request, steps: [...request.steps, 'present'] };
    const chosen = this.choices.forParameter(owner.info, parameter.name);
    if (chosen) return this.#resolveBound(request, wanted, chosen);
    if (this.#isPromise(wanted) && !request.markers.includes('lazy')) {
      return this.#need({ ...request, markers: [...request.markers, 'promise'] });
    }
    if (parameter.id !== undefined) return this.#need(request);

    const concrete = this.#concrete(wanted);
    // `parent?: Node` in Node itself can only mean one that the user supplies.
    if (concrete?.term.id === owner.term.id && request.markers.join() === 'optional') return this.#need(request);
    if (concrete) return this.#link(request, this.#classService(concrete));
    if (wanted.kind === 'array') return this.#resolveList(request, wanted, origin);

    this.#resolveImplementation(request, wanted, origin);
  }

  #isPromise({ name, declaration }: Term): boolean {
    return (name === 'Promise' || name === 'PromiseLike') && !isOwn(this.catalog.project, declaration!);
  }

  /** Follows `--bind Owner.parameter=Class`. */
  #resolveBound(request: Request, wanted: Term, chosen: ClassInfo): void {
    const { owner, parameter } = request;
    const concrete = this.#concrete(wanted);
    const accepted = [concrete, ...acceptedAs(this.catalog, wanted, owner, parameter.node)];
    const instance = accepted.find((each) => each?.info === chosen);
    if (!instance) {
      const reason = `--bind gives it ${chosen.term.name}, which does not implement or extend ${wanted.label}.`;
      return this.#report(request, 'INVALID_BINDING', reason);
    }
    const unbound = concrete ? [concrete] : this.choices.narrow(wanted, this.#othersThan(owner, wanted));
    const otherwise = parameter.id === undefined && unbound.length === 1 ? unbound[0].info : undefined;
    this.choices.noteParameter(owner.info, parameter.name!, otherwise);
    this.#link(request, this.#classService(instance));
  }

  #resolveImplementation(request: Request, wanted: Term, origin: Origin): void {
    const { owner, parameter } = request;
    const { all, ids, best } = this.#candidatesFor(wanted);
    // A decorator has the type that it asks for, and chooses among the others.
    const others = ids.has(owner.term.id) ? this.#othersThan(owner, wanted) : undefined;
    const found = others ? this.choices.narrow(wanted, others) : best;
    if (found.length === 0) {
      const info = this.catalog.classOf(wanted);
      return this.#need(request, info?.isKey && !info.isAbstract && all.length === 0 ? wanted : undefined);
    }
    if (found.length > 1) {
      const ambiguity = this.#describe({ wanted, found, owner, parameter: others && parameter.name });
      return this.#report(request, 'AMBIGUOUS_DEPENDENCY', ambiguity);
    }
    if (others) this.choices.noteChoice(wanted, others);
    const isEveryonesChoice = best.length === 1 && best[0] === found[0];
    this.#link(request, isEveryonesChoice ? this.#binding(wanted, origin) : this.#classService(found[0]));
  }

  #othersThan(owner: ClassService, wanted: Term): Instance[] {
    return this.#candidatesFor(wanted).all.filter(({ term }) => term.id !== owner.term.id);
  }

  #resolveList(request: Request, term: Term, origin: Origin): void {
    const { owner, parameter } = request;
    const all = this.#members(term, request);
    const members = all.filter((member) => member.term.id !== owner.term.id);
    if (members.length === 0) return this.#need(request);
    const without = members.length < all.length ? owner : undefined;
    const key = `list ${term.args[0].id} ${without?.term.id}`;
    if (!this.#services.has(key)) {
      const { node } = parameter;
      const links = members.map((member) => ({ target: this.#classService(member), markers: [], node }));
      this.#services.set(key, { kind: 'list', term, links, isKey: false, origin, without });
    }
    this.#link(request, this.#services.get(key)!);
  }

  /** The classes that an array can hold: none unless the element's type has implementations. */
  #members(array: Term, { owner, parameter }: Request): Instance[] {
    if (array.kind !== 'array') return [];
    const [element] = array.args;
    const accepted = acceptedAs(this.catalog, element, owner, parameter.node);
    if (this.choices.narrow(element, accepted).length === 0) return [];
    // A package's type has implementations only because of a --bind.
    if (!isOwn(this.catalog.project, element.declaration!)) this.choices.noteChoice(element, accepted);
    const concrete = this.#concrete(element);
    return concrete ? [concrete, ...accepted] : accepted;
  }

  #need(request: Request, key?: Term): void {
    const id = key?.label ?? request.parameter.id ?? request.parameter.name;
    if (id === undefined) {
      const { owner, parameter, index } = request;
      const tag = namedTagFor(owner.term, index === 0 ? 'options' : `options${index + 1}`);
      const isEditable = parameter.declaration !== undefined && isOwn(this.catalog.project, parameter.declaration);
      const advice = isEditable ? `Put ${tag} before it.` : `Give ${owner.term.name} a constructor that names it.`;
      return this.#report(request, 'UNSUPPORTED_PARAMETER', `it has no name to look up. ${advice}`);
    }
    const slot = key?.declaration ?? id;
    const need = this.#needs.get(slot) ?? { kind: 'need', id, key, uses: [] };
    this.#needs.set(slot, need);
    this.#link(request, need);
    need.uses.push({ term: key ?? request.term, origin: request, link: request.owner.links.at(-1)! });
  }

  #link({ owner, markers, parameter }: Request, target: Link['target']): void {
    owner.links.push({ target, markers, parameter, node: parameter.node });
  }

  #concrete(term: Term): Instance | undefined {
    const info = this.catalog.classOf(term);
    return info && info.obstacle === undefined ? { info, term } : undefined;
  }

  #candidatesFor(wanted: Term): Candidates {
    if (!this.#candidates.has(wanted.id)) {
      const all = this.catalog.implementations(wanted);
      this.#candidates.set(wanted.id, {
        all,
        ids: new Set(all.map(({ term }) => term.id)),
        best: this.choices.narrow(wanted, all),
      });
    }
    return this.#candidates.get(wanted.id)!;
  }

  #classService({ info, term }: Instance): Service {
    if (!this.#services.has(term.id)) {
      this.#services.set(term.id, {
        kind: 'class',
        info,
        term,
        links: [],
        isKey: term.id === this.catalog.instance(info).term.id,
      });
    }
    return this.#services.get(term.id)!;
  }

  #binding(term: Term, origin: Origin | undefined): Service {
    if (!this.#services.has(term.id)) {
      const { all, best } = this.#candidatesFor(term);
      const [instance] = best;
      this.choices.noteChoice(term, all);
      const node: ts.Node = instance.info.node.name ?? instance.info.node;
      const links = [{ target: this.#classService(instance), markers: [], node }];
      this.#services.set(term.id, {
        kind: 'binding',
        term,
        links,
        origin,
        isKey: this.catalog.classOf(term)?.isKey === true,
      });
    }
    return this.#services.get(term.id)!;
  }

  #describe(ambiguity: Ambiguity): string {
    return describeAmbiguity(this.catalog, this.choices, ambiguity);
  }

  #report({ owner, parameter, index }: Request, code: ProblemCode, text: string): void {
    const name = parameter.name === undefined ? index + 1 : quote(parameter.name);
    this.catalog.project.problems.add(code, `Parameter ${name} of ${owner.term.label}: ${text}`, parameter.node);
  }
}
