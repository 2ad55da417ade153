import type ts from 'typescript';
import { quote } from '../core/internal.js';
import type { Catalog, Instance } from './catalog.js';
import type { Choices } from './choices.js';
import type { ClassService, Link, Need, Origin, Plan, Service } from './model.js';
import { parametersOf, type Parameter } from './parameters.js';
import type { ProblemCode } from './problems.js';
import { isOwn } from './project.js';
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

const MOST_LISTED = 12;
/** Type arguments nest this deep only where a class asks for ever larger versions of itself. */
const DEEPEST_ARGUMENT = 12;

const depthOf = (term: Term): number => 1 + Math.max(0, ...term.args.map(depthOf));

/** Decides what each constructor parameter gets, starting from the roots, or from every class if there are none. */
export class Planner {
  readonly #services = new Map<string, Service>();
  readonly #needs = new Map<string | ts.Declaration, Need>();
  readonly #candidates = new Map<string, Candidates>();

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
          (declaration !== undefined && isOwn(catalog.project, declaration) && !catalog.exports.find(declaration)),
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
    if (best.length === 1) this.#binding(term, undefined);
    else
      this.catalog.project.problems.add(
        'INVALID_ROOT',
        `--root ${name}: ${this.#ambiguity(term, best.length > 0 ? best : all, term.label)}`,
      );
  }

  #linkClass(owner: ClassService): void {
    const { ts, checker, problems } = this.catalog.project;
    const { node, term, signature } = owner.info;
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (base && !signature?.declaration && checker.getBaseTypes(term.type as ts.InterfaceType).length === 0) {
      problems.add(
        'UNRESOLVED_TYPE',
        `${term.label} inherits its constructor from ${base.getText()}, which the compiler cannot find. Check its import.`,
        base,
      );
    }
    if (depthOf(owner.term) > DEEPEST_ARGUMENT) {
      return problems.add(
        'CIRCULAR_DEPENDENCY',
        `${term.label} depends on itself with ever larger type arguments. Remove one link.`,
        node.name ?? node,
      );
    }
    parametersOf(this.catalog, owner).forEach((parameter, index) => {
      const request: Request = { owner, index, parameter, term: parameter.term, steps: [], markers: [] };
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
        for (const instance of this.#members(parameter.term, owner)) this.#link(request, this.#classService(instance));
      } else {
        this.#resolve(this.#peel(request, parameter.isOptional));
      }
    });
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
    if (
      wanted.name === 'Promise' &&
      !isOwn(this.catalog.project, wanted.declaration!) &&
      !request.markers.includes('lazy')
    ) {
      const advice = `Take ${wanted.args[0].label} and read the class with getAsync, or take () => ${wanted.label}.`;
      return this.#report(
        request,
        'UNSUPPORTED_PARAMETER',
        `a constructor is given settled values, never a promise. ${advice}`,
      );
    }
    const chosen = this.choices.forParameter(owner.info, parameter.name);
    if (chosen) {
      const instance = [this.#concrete(wanted), ...this.#candidatesFor(wanted).all].find(
        (each) => each?.info === chosen,
      );
      if (instance) return this.#link(request, this.#classService(instance));
      return this.#report(
        request,
        'INVALID_BINDING',
        `--bind gives it ${chosen.term.name}, which does not implement or extend ${wanted.label}.`,
      );
    }
    if (parameter.id !== undefined) return this.#need(request);

    const concrete = this.#concrete(wanted);
    // `parent?: Node` in Node itself can only mean one that the user supplies.
    if (concrete?.term.id === owner.term.id && request.markers.join() === 'optional') return this.#need(request);
    if (concrete) return this.#link(request, this.#classService(concrete));
    if (wanted.kind === 'array') return this.#resolveList(request, wanted, origin);

    const { all, ids, best } = this.#candidatesFor(wanted);
    const isOwnType = ids.has(owner.term.id);
    const left = isOwnType
      ? this.choices.narrow(
          wanted,
          all.filter(({ term }) => term.id !== owner.term.id),
        )
      : best;
    if (left.length === 0) {
      const info = this.catalog.classOf(wanted);
      return this.#need(request, info?.isKey && !info.isAbstract && all.length === 0 ? wanted : undefined);
    }
    if (left.length > 1) {
      const subject = isOwnType ? `${owner.term.name}.${parameter.name}` : wanted.label;
      return this.#report(request, 'AMBIGUOUS_DEPENDENCY', this.#ambiguity(wanted, left, subject));
    }
    this.#link(
      request,
      best.length === 1 && best[0] === left[0] ? this.#binding(wanted, origin) : this.#classService(left[0]),
    );
  }

  #resolveList(request: Request, term: Term, origin: Origin): void {
    const {
      owner,
      parameter: { node },
    } = request;
    const [element] = term.args;
    const without =
      this.#candidatesFor(element).ids.has(owner.term.id) || element.id === owner.term.id ? owner : undefined;
    const key = `list ${element.id} ${without?.term.id}`;
    if (!this.#services.has(key)) {
      const links = this.#members(term, owner).map((instance) => ({
        target: this.#classService(instance),
        markers: [],
        node,
      }));
      if (links.length === 0) return this.#need(request);
      this.#services.set(key, { kind: 'list', term, links, isKey: false, origin, without });
    }
    this.#link(request, this.#services.get(key)!);
  }

  /** What `owner` gets for an array: nothing unless the element's type has implementations, and never itself. */
  #members(array: Term, owner: ClassService): Instance[] {
    const [element] = array.args;
    if (array.kind !== 'array' || this.#candidatesFor(element).best.length === 0) return [];
    const concrete = this.#concrete(element);
    return [...(concrete ? [concrete] : []), ...this.#candidatesFor(element).all].filter(
      ({ term }) => term.id !== owner.term.id,
    );
  }

  #need(request: Request, key?: Term): void {
    const id = key?.label ?? request.parameter.id ?? request.parameter.name;
    if (id === undefined)
      return this.#report(
        request,
        'UNSUPPORTED_PARAMETER',
        'it has no name to look up. Put /** @named id */ before it.',
      );
    const slot = key?.declaration ?? id;
    const need = this.#needs.get(slot) ?? { kind: 'need', id, key, uses: [] };
    this.#needs.set(slot, need);
    this.#link(request, need);
    need.uses.push({ term: key ?? request.term, origin: request, link: request.owner.links.at(-1)! });
  }

  #link({ owner, markers, parameter }: Request, target: Link['target']): void {
    owner.links.push({ target, markers, node: parameter.node });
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
      const [instance] = this.#candidatesFor(term).best;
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

  #ambiguity(wanted: Term, found: readonly Instance[], subject: string): string {
    const { problems } = this.catalog.project;
    const lines = found
      .slice(0, MOST_LISTED)
      .map(({ term, info }) => `${term.label} (${problems.placeOf(info.node.name ?? info.node)})`);
    if (found.length > MOST_LISTED) lines.push(`and ${found.length - MOST_LISTED} more`);
    const option = `${subject}=${found[0].term.name}`;
    const arePrimary = found.every(({ info }) => info.isPrimary);
    const advice = `${arePrimary ? 'Keep @primary on only one' : 'Mark one /** @primary */'}, or pass --bind ${/[^\w.=]/.test(option) ? quote(option) : option}.`;
    return [
      `${wanted.label} has ${found.length}${arePrimary ? ' primary' : ''} implementations:`,
      ...lines.map((line) => `  ${line}`),
      advice,
      ...withoutTests(found),
    ].join('\n  ');
  }

  #report({ owner, parameter, index }: Request, code: ProblemCode, text: string): void {
    const name = parameter.name === undefined ? index + 1 : quote(parameter.name);
    this.catalog.project.problems.add(code, `Parameter ${name} of ${owner.term.label}: ${text}`, parameter.node);
  }
}

/** Advice on leaving out the test files among those that hold the candidates. */
function withoutTests(found: readonly Instance[]): string[] {
  const endings = new Set(
    found.flatMap(({ info }) => /\.(spec|test|mock)\.\w+$/.exec(info.node.getSourceFile().fileName)?.[0] ?? []),
  );
  return endings.size > 0
    ? [
        `To leave out the classes of tests, add ${[...endings].map((ending) => `"!**/*${ending}"`).join(' ')} to the patterns.`,
      ]
    : [];
}
