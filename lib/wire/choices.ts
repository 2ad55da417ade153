/** What the user chose with `--root`, `--bind` and `@primary`. */
import { didYouMean, quote } from '../core/internal.js';
import type { Catalog, ClassInfo, Instance } from './catalog.js';
import { parametersOf } from './parameters.js';
import { isOwn } from './project.js';
import { partsOf, selectorOf, selects, squeeze, withPath } from './selectors.js';
import { isLoose, someTerm, type Term } from './terms.js';
import { shellWord } from './text.js';

interface Binding {
  /** As the user wrote it. */
  readonly option: string;
  readonly info: ClassInfo;
  /** Why it has changed nothing so far. */
  idleBecause: string | undefined;
}

/** `--bind Type=Class`. */
interface TypeBinding extends Binding {
  readonly declaration: Term['declaration'];
  /** Set if the option gave type arguments. */
  readonly label: string | undefined;
}

export class Choices {
  readonly #types: TypeBinding[] = [];
  readonly #parameters = new Map<ClassInfo, Map<string, Binding>>();

  constructor(
    private readonly catalog: Catalog,
    bindings: readonly string[],
  ) {
    for (const option of new Set(bindings)) {
      const refusal = this.#read(option);
      if (refusal) catalog.project.problems.add('INVALID_BINDING', `--bind ${option}: ${refusal}`);
    }
  }

  /** The type that `--root` names: a class, or else an interface that a class implements. */
  root(name: string): Term | undefined {
    const { catalog } = this;
    const classes = this.#wirable(name);
    if (classes.length === 1) return catalog.instance(classes[0]).term;
    const closed = catalog.offers.map(({ as }) => as).filter((as) => !someTerm(as, ({ kind }) => kind === 'variable'));
    const types = [...new Map(closed.filter((as) => selects(catalog, name, as)).map((as) => [as.id, as])).values()];
    if (classes.length === 0 && types.length === 1) return types[0];

    const selectors =
      classes.length > 0 ? this.#selectorsOf(classes) : types.map((term) => withPath(catalog, term, term.label));
    const reason = selectors.length > 0 ? several(selectors) : this.#noClass(name, closed);
    catalog.project.problems.add('INVALID_ROOT', `--root ${name}: ${reason}`);
    return undefined;
  }

  /** The class that `--bind Owner.parameter=Class` names. */
  forParameter(owner: ClassInfo, parameter: string | undefined): ClassInfo | undefined {
    return parameter === undefined ? undefined : this.#parameters.get(owner)?.get(parameter)?.info;
  }

  /** The best of the `candidates` for `wanted`. More than one is an ambiguity. */
  narrow(wanted: Term, candidates: readonly Instance[], bindings = this.#types): readonly Instance[] {
    const deciding = this.#deciding(wanted, candidates, bindings);
    if (deciding.length > 0) return candidates.filter(({ info }) => deciding.some((binding) => binding.info === info));
    if (!wanted.declaration || !isOwn(this.catalog.project, wanted.declaration)) return [];
    const primary = candidates.filter(({ info }) => info.isPrimary);
    // A class written for this very type comes before a generic one that fits any.
    const specific = wanted.args.length === 0 ? [] : candidates.filter(({ term }) => term.args.length === 0);
    return [primary, specific].find((list) => list.length > 0) ?? candidates;
  }

  /** The values of `--bind` that choose among the `candidates`. */
  optionsThatChoose(wanted: Term, candidates: readonly Instance[]): string[] {
    return this.#deciding(wanted, candidates, this.#types).map(({ option }) => option);
  }

  /** Records that the wiring has taken the best of the `candidates`. */
  noteChoice(wanted: Term, candidates: readonly Instance[]): void {
    for (const binding of this.#deciding(wanted, candidates, this.#types)) {
      const others = this.#types.filter(({ info }) => info !== binding.info);
      const otherwise = this.narrow(wanted, candidates, others);
      note(binding, wanted.label, otherwise.length === 1 ? otherwise[0].info : undefined);
    }
  }

  /** Records that a parameter has got the class that is bound to it, instead of `otherwise`. */
  noteParameter(owner: ClassInfo, parameter: string, otherwise: ClassInfo | undefined): void {
    note(this.#parameters.get(owner)!.get(parameter)!, 'the parameter', otherwise);
  }

  warnOfIdleBindings(): void {
    const parameters = [...this.#parameters.values()].flatMap((bound) => [...bound.values()]);
    for (const { option, idleBecause } of [...this.#types, ...parameters]) {
      if (idleBecause === undefined) continue;
      this.catalog.project.problems.warn('UNUSED_BINDING', `--bind ${option} changes nothing: ${idleBecause}.`);
    }
  }

  /** The bindings that name one of the candidates: those with the type's arguments, or else those with none. */
  #deciding(wanted: Term, candidates: readonly Instance[], bindings: readonly TypeBinding[]): TypeBinding[] {
    const fitting = bindings.filter(
      ({ declaration, info }) => declaration === wanted.declaration && candidates.some((each) => each.info === info),
    );
    const exact = fitting.filter(({ label }) => label === squeeze(wanted.label));
    return exact.length > 0 ? exact : fitting.filter(({ label }) => label === undefined);
  }

  /** Records one `--bind`, or gives the reason why it is refused. */
  #read(option: string): string | undefined {
    const [, left, right] = /^\s*(.*\S)\s*=(?!>)\s*(.*\S)/.exec(option) ?? [];
    if (left === undefined) return 'write it as Interface=Class, or Class.parameter=Class.';
    const classes = this.#wirable(right);
    if (classes.length === 0) return this.#noClass(right);
    const [, owner, parameter] = /^(.+)\.([\p{ID_Continue}$]+)$/u.exec(left) ?? [];
    if (owner === undefined) return this.#bindType(option, left, classes);
    return this.#bindParameter(option, owner, parameter, classes);
  }

  #bindType(option: string, name: string, classes: readonly ClassInfo[]): string | undefined {
    const { catalog } = this;
    const [, head, args] = /^([^<]*)(<.*)?$/s.exec(name)!;
    const offered = catalog.offers.filter(({ info }) => classes.includes(info));
    // A type parameter or `any`, on either side, stands for other arguments too.
    const hasAny = /\bany\b/.test(args ?? '');
    const fitting = offered.filter(({ as }) => selects(catalog, hasAny || isLoose(as) ? head : name, as));
    if (fitting.length === 0) {
      const types = offered.map(({ as }) => as);
      return `${classes[0].term.name} does not implement or extend ${name}. ${this.#adviceOnType(name, types)}`;
    }
    const infos = [...new Set(fitting.map(({ info }) => info))];
    if (infos.length > 1) return several(this.#selectorsOf(infos));
    const [{ as, info }] = fitting;
    const concrete = catalog.classOf(as);
    if (concrete && concrete.obstacle === undefined) return this.#standsForItself(as, info);

    const idleBecause = `no parameter of a wired class is left to take one ${partsOf(name).name}`;
    const label = args && squeeze(as.name + args);
    this.#types.push({ option, info, declaration: as.declaration, label, idleBecause });
    return undefined;
  }

  #bindParameter(option: string, name: string, parameter: string, classes: readonly ClassInfo[]): string | undefined {
    const owners = this.#wirable(name);
    if (owners.length === 0) return this.#noClass(name);
    const namesakes = [owners, classes].find((list) => list.length > 1);
    if (namesakes) return several(this.#selectorsOf(namesakes));
    const [[owner], [info]] = [owners, classes];
    const names = parametersOf(this.catalog, this.catalog.instance(owner)).flatMap((each) => each.name ?? []);
    if (!names.includes(parameter)) {
      return `${name} has no parameter ${quote(parameter)}. ${didYouMean(parameter, names)}`.trim();
    }
    const bound = this.#parameters.get(owner) ?? new Map<string, Binding>();
    if ((bound.get(parameter)?.info ?? info) !== info) return 'another --bind names the same parameter. Keep one.';
    this.#parameters.set(owner, bound.set(parameter, { option, info, idleBecause: `${name} is not wired` }));
    return undefined;
  }

  #adviceOnType(selector: string, implemented: readonly Term[]): string {
    const { name } = partsOf(selector);
    const elsewhere = implemented.find((term) => selects(this.catalog, name, term));
    if (elsewhere) return `Did you mean ${quote(withPath(this.catalog, elsewhere, name))}?`;
    const labels = implemented.map((term) => (isLoose(term) || !name.includes('<') ? term.name! : term.label));
    const isClass = this.catalog.classes.some(({ term }) => term.name === name);
    return didYouMean(name, labels) || `Add "${isClass ? 'extends' : 'implements'} ${name}" to it.`;
  }

  #standsForItself(type: Term, chosen: ClassInfo): string {
    const { catalog } = this;
    const reason =
      `${type.name} is a concrete class, so it stands for itself. ` +
      `Mark it @ignore, or bind one parameter: Class.parameter=${chosen.term.name}.`;
    const takesIt = (term: Term): boolean => someTerm(term, ({ declaration }) => declaration === type.declaration);
    for (const owner of catalog.classes.filter((info) => info !== chosen && info.obstacle === undefined)) {
      const parameters = parametersOf(catalog, catalog.instance(owner));
      const found = parameters.find(({ name, term }) => name && term.kind !== 'array' && takesIt(term));
      if (!found) continue;
      const option = `${selectorOf(catalog, owner)}.${found.name}=${selectorOf(catalog, chosen)}`;
      return `${reason}\n  For example: --bind ${shellWord(option)}`;
    }
    return reason;
  }

  #wirable(selector: string): ClassInfo[] {
    return this.catalog.classes.filter(({ term, obstacle }) => !obstacle && selects(this.catalog, selector, term));
  }

  #selectorsOf(classes: readonly ClassInfo[]): string[] {
    return classes.map((info) => selectorOf(this.catalog, info));
  }

  /** @param alternatives Types other than classes that would do. */
  #noClass(selector: string, alternatives: readonly Term[] = []): string {
    const { catalog } = this;
    const unfit = catalog.classes.find(({ term }) => selects(catalog, selector, term));
    if (unfit) return `${selector} cannot be wired, because ${unfit.obstacle}.`;

    const { name } = partsOf(selector);
    const [elsewhere] = this.#selectorsOf(this.#wirable(name));
    const terms = [...catalog.classes.filter(({ obstacle }) => !obstacle).map(({ term }) => term), ...alternatives];
    const names = terms.map((term) => term.name!);
    const advice = elsewhere ? `Did you mean ${quote(elsewhere)}?` : didYouMean(name, names);
    return `there is no class ${selector}. ${advice || 'Export it from a file that the patterns match.'}`;
  }
}

/** Records one use of a binding. It has changed something unless its class would have been taken `otherwise`. */
function note(binding: Binding, subject: string, otherwise: ClassInfo | undefined): void {
  if (otherwise !== binding.info) binding.idleBecause = undefined;
  else binding.idleBecause &&= `${subject} gets ${binding.info.term.name} without it`;
}

function several(selectors: readonly string[]): string {
  return `several types have that name. Write one of ${selectors.map(shellWord).join(', ')}.`;
}
