import path from 'node:path';
import { didYouMean, quote } from '../core/internal.js';
import { relativePath } from '../files/relative-path.js';
import type { Catalog, ClassInfo, Instance } from './catalog.js';
import { parametersOf } from './parameters.js';
import { isOwn } from './project.js';
import { someTerm, type Term } from './terms.js';

const squeeze = (text: string): string => text.replace(/\s/g, '');

/** `--bind Type=Class`. */
interface Binding {
  readonly declaration: Term['declaration'];
  /** Set if the option gave type arguments. */
  readonly label: string | undefined;
  readonly info: ClassInfo;
}

/** What the user chose with `--root`, `--bind` and `@primary`. */
export class Choices {
  readonly #bindings: Binding[] = [];
  readonly #parameters = new Map<ClassInfo, Map<string, ClassInfo>>();

  constructor(
    private readonly catalog: Catalog,
    bindings: readonly string[],
  ) {
    for (const binding of bindings) this.#read(binding);
  }

  /** The type that `--root` names: a class, or else an interface that a class implements. */
  root(name: string): Term | undefined {
    const { catalog } = this;
    const classes = this.#classes(name)
      .filter(({ obstacle }) => obstacle === undefined)
      .map((info) => catalog.instance(info).term);
    const supertypes = catalog.offers
      .map(({ as }) => as)
      .filter((term) => this.#isNamed(term, name) && !someTerm(term, ({ kind }) => kind === 'variable'));
    const found = [...new Map((classes.length > 0 ? classes : supertypes).map((term) => [term.id, term])).values()];
    if (found.length === 1) return found[0];
    catalog.project.problems.add(
      'INVALID_ROOT',
      `--root ${name}: ${found.length > 1 ? this.#several(found) : this.#noClass(name)}`,
    );
    return undefined;
  }

  /** The class that `--bind Owner.parameter=Class` names. */
  forParameter(owner: ClassInfo, parameter: string | undefined): ClassInfo | undefined {
    return parameter === undefined ? undefined : this.#parameters.get(owner)?.get(parameter);
  }

  /** The best of the `candidates` for `wanted`. More than one is an ambiguity. */
  narrow(wanted: Term, candidates: readonly Instance[]): readonly Instance[] {
    const bindings = this.#bindings.filter(({ declaration }) => declaration === wanted.declaration);
    const boundWith = (label: string | undefined): Instance[] =>
      candidates.filter(({ info }) => bindings.some((binding) => binding.info === info && binding.label === label));
    const bound = [boundWith(squeeze(wanted.label)), boundWith(undefined)];
    const primary = candidates.filter(({ info }) => info.isPrimary);
    // A class written for this very type comes before a generic one that fits any.
    const specific = wanted.args.length === 0 ? [] : candidates.filter(({ term }) => term.args.length === 0);
    const preferences =
      wanted.declaration && isOwn(this.catalog.project, wanted.declaration)
        ? [...bound, primary, specific, candidates]
        : bound;
    return preferences.find((list) => list.length > 0) ?? [];
  }

  #read(option: string): void {
    const refuse = (reason: string): void =>
      this.catalog.project.problems.add('INVALID_BINDING', `--bind ${option}: ${reason}`);
    const [, left, right] = /^\s*(.*\S)\s*=(?!>)\s*(.*\S)/.exec(option) ?? [];
    if (left === undefined) return refuse('write it as Interface=Class, or Class.parameter=Class.');
    const classes = this.#classes(right).filter(({ obstacle }) => obstacle === undefined);
    if (classes.length === 0) return refuse(this.#noClass(right));
    const [, owner, parameter] = /^(.+)\.([\p{ID_Continue}$]+)$/u.exec(left) ?? [];
    const reason = owner === undefined ? this.#bindType(left, classes) : this.#bindParameter(owner, parameter, classes);
    if (reason) refuse(reason);
  }

  #bindType(name: string, classes: readonly ClassInfo[]): string | undefined {
    const { catalog } = this;
    const [, head, args] = /^([^<]*)(<.*)?$/s.exec(name)!;
    const offered = catalog.offers.filter(({ info }) => classes.includes(info));
    const fitting = offered.filter(({ as }) =>
      this.#isNamed(as, someTerm(as, ({ kind }) => kind === 'variable') ? head : name),
    );
    if (fitting.length === 0) {
      const advice =
        didYouMean(
          name,
          offered.map(({ as }) => as.label),
        ) || `Add "implements ${name}" to it.`;
      return `${classes[0].term.name} does not implement or extend ${name}. ${advice}`;
    }
    const infos = [...new Set(fitting.map(({ info }) => info))];
    if (infos.length > 1) return this.#several(infos.map(({ term }) => term));
    const [{ as, info }] = fitting;
    const concrete = catalog.classOf(as);
    if (concrete && concrete.obstacle === undefined)
      return `${as.name} is a concrete class, so it stands for itself. Mark it @ignore, or bind one parameter: Class.parameter=${info.term.name}.`;
    this.#bindings.push({ declaration: as.declaration, label: args && squeeze(as.name + args), info });
    return undefined;
  }

  #bindParameter(name: string, parameter: string, classes: readonly ClassInfo[]): string | undefined {
    const owners = this.#classes(name).filter(({ obstacle }) => obstacle === undefined);
    if (owners.length === 0) return this.#noClass(name);
    const several = [owners, classes].find((list) => list.length > 1);
    if (several) return this.#several(several.map(({ term }) => term));
    const [owner] = owners;
    const names = parametersOf(this.catalog, this.catalog.instance(owner)).flatMap((each) => each.name ?? []);
    if (!names.includes(parameter))
      return `${name} has no parameter ${quote(parameter)}. ${didYouMean(parameter, names)}`.trim();
    const bound = this.#parameters.get(owner) ?? new Map<string, ClassInfo>();
    if ((bound.get(parameter) ?? classes[0]) !== classes[0])
      return 'another --bind names the same parameter. Keep one.';
    this.#parameters.set(owner, bound.set(parameter, classes[0]));
    return undefined;
  }

  #classes(name: string): ClassInfo[] {
    return this.catalog.classes.filter(({ term }) => this.#isNamed(term, name));
  }

  /** Whether `Name`, `Name<Arguments>` or `path/to/file.ts#Name` names the term. */
  #isNamed(term: Term, selector: string): boolean {
    const [, file, name] = /^(?:([^<]*)#)?(.*)$/s.exec(selector)!;
    if (name !== term.name && !(name.includes('<') && squeeze(name) === squeeze(term.label))) return false;
    return (
      file === undefined ||
      path.resolve(this.catalog.project.cwd, file) === path.resolve(term.declaration!.getSourceFile().fileName)
    );
  }

  #noClass(name: string): string {
    const [unfit] = this.#classes(name);
    if (unfit) return `${name} cannot be wired, because ${unfit.obstacle}.`;
    const advice =
      didYouMean(
        name,
        this.catalog.classes.map(({ term }) => term.name!),
      ) || 'Export it from a file that the patterns match.';
    return `there is no class ${name}. ${advice}`;
  }

  #several(terms: readonly Term[]): string {
    const names = terms.map(
      ({ declaration, label }) =>
        `${relativePath(this.catalog.project.cwd, declaration!.getSourceFile().fileName)}#${label}`,
    );
    return `several types have that name. Write one of ${names.join(', ')}.`;
  }
}
