/** The classes that the sources export, and what each of them implements. */
import type ts from 'typescript';
import { Exports, type Export } from './exports.js';
import { Locations } from './locations.js';
import { isOwn, type Project } from './project.js';
import { classTags, type ClassTags } from './tags.js';
import { isLoose, NO_ARGUMENTS, Terms, type Arguments, type Term } from './terms.js';

/** A class of the project. */
export interface ClassInfo extends ClassTags {
  readonly node: ts.ClassLikeDeclaration;
  /** Its instance type, with its type parameters as variables. */
  readonly term: Term;
  readonly signature: ts.Signature | undefined;
  /** Why it cannot be wired, as in "it is abstract". */
  readonly obstacle: string | undefined;
  readonly isAbstract: boolean;
  /** Whether the class can be the key of something that is assigned to it. A generic one stands for too many types. */
  readonly isKey: boolean;
}

/** A class with its type arguments. */
export interface Instance {
  readonly info: ClassInfo;
  readonly term: Term;
}

/** A class, and one of the types that it implements or extends. */
export interface Offer {
  readonly info: ClassInfo;
  readonly as: Term;
}

export function pushTo<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export class Catalog {
  readonly terms: Terms;
  readonly exports: Exports;
  readonly locations: Locations;
  /** By file, then by position. */
  readonly classes: ClassInfo[];
  readonly offers: Offer[] = [];
  readonly #infos = new Map<ts.Declaration, ClassInfo | undefined>();
  readonly #byDeclaration = new Map<ts.Declaration, Offer[]>();
  readonly #byId = new Map<string, Offer[]>();
  /** Offers such as `Memory<T> implements Repository<T>`, which fit many types. */
  readonly #open = new Map<ts.Declaration, Offer[]>();
  readonly #order = new Map<ClassInfo, number>();

  constructor(readonly project: Project) {
    this.terms = new Terms(project);
    this.exports = new Exports(project);
    this.locations = new Locations(project, this.exports);
    const exported = project.sources.flatMap((file) =>
      [...this.exports.ofFile(file)].sort(([a], [b]) => a.pos - b.pos),
    );
    this.classes = [...new Set(exported.flatMap(([, { symbol }]) => this.#info(symbol) ?? []))];
    for (const info of this.classes) {
      this.#order.set(info, this.#order.size);
      if (info.obstacle === undefined) for (const as of this.supertypes(info.term)) this.#offer({ info, as });
    }
  }

  /** The project's class that a term names, whether or not the patterns match its file. */
  classOf({ kind, type }: Term): ClassInfo | undefined {
    return kind === 'named' && type.symbol ? this.#info(type.symbol) : undefined;
  }

  /** The classes that implement or extend `wanted`, in the order of `classes`. */
  implementations(wanted: Term): Instance[] {
    if (wanted.kind !== 'named') return [];
    const offers = isLoose(wanted)
      ? this.offersOf(wanted)
      : [...(this.#byId.get(wanted.id) ?? []), ...(this.#open.get(wanted.declaration!) ?? [])];
    const found = new Map<ClassInfo, Instance>();
    for (const { info, as } of offers) {
      const given = new Map<ts.Type, Term>();
      if (!found.has(info) && this.#unify(as, wanted, given)) found.set(info, this.instance(info, given));
    }
    return this.inOrder([...found.values()]);
  }

  /** The offers of a generic type with any arguments. */
  offersOf({ declaration }: Term): readonly Offer[] {
    return this.#byDeclaration.get(declaration!) ?? [];
  }

  inOrder(instances: readonly Instance[]): Instance[] {
    return instances.toSorted((a, b) => this.#order.get(a.info)! - this.#order.get(b.info)!);
  }

  /** The class with the `given` type arguments, and the default, the constraint or `unknown` for the rest. */
  instance(info: ClassInfo, given = NO_ARGUMENTS): Instance {
    if (info.term.args.length === 0) return { info, term: info.term };
    const all = new Map(given);
    for (const { type } of info.term.args) if (!all.has(type)) all.set(type, this.terms.unknown);
    for (const { type } of info.term.args) {
      const stated = given.has(type) ? undefined : (type.getDefault() ?? type.getConstraint());
      if (stated) all.set(type, this.terms.of(stated, all));
    }
    return { info, term: this.terms.of(info.term.type, all) };
  }

  #info(symbol: ts.Symbol): ClassInfo | undefined {
    const { ts, checker } = this.project;
    const node = symbol.valueDeclaration;
    if (!node || !ts.isClassLike(node)) return undefined;
    if (this.#infos.has(node) || !isOwn(this.project, node)) return this.#infos.get(node);
    const term = this.terms.of(checker.getDeclaredTypeOfSymbol(symbol));
    const tags = classTags(this.project, node);
    // Of several overloads, the compiler infers from the last, so that is the one that the output is checked against.
    const signature = checker.getTypeOfSymbolAtLocation(symbol, node).getConstructSignatures().at(-1);
    const access = signature?.declaration ? ts.getCombinedModifierFlags(signature.declaration) : 0;
    const modifiers = ts.getCombinedModifierFlags(node);
    const noKey = this.#whyNotImportable(node, term);
    const isAbstract = Boolean(modifiers & ts.ModifierFlags.Abstract);
    const obstacle =
      (tags.isIgnored ? 'it is marked @ignore' : isAbstract ? 'it is abstract' : noKey) ??
      (access & ts.ModifierFlags.NonPublicAccessibilityModifier ? 'its constructor is not public' : undefined);
    const info = {
      ...tags,
      node,
      term,
      signature,
      obstacle,
      isAbstract,
      isKey: noKey === undefined && term.args.length === 0,
    };
    this.#infos.set(node, info);
    return info;
  }

  #whyNotImportable(node: ts.ClassLikeDeclaration, { declaration }: Term): string | undefined {
    const { ts, workspace } = this.project;
    const file = node.getSourceFile();
    const isValue = (found: Export | undefined): boolean => found !== undefined && found.meaning !== 'type';
    if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient || file.isDeclarationFile) {
      return 'it is only declared';
    }
    if (!isValue(this.exports.find(declaration!))) return 'it is not exported';
    if (isValue(this.locations.find(declaration!))) return undefined;
    return `the package ${workspace.packageOf(file.fileName)!.name} does not export it`;
  }

  #offer(offer: Offer): void {
    const { as } = offer;
    this.offers.push(offer);
    pushTo(this.#byDeclaration, as.declaration!, offer);
    if (isLoose(as)) pushTo(this.#open, as.declaration!, offer);
    else pushTo(this.#byId, as.id, offer);
  }

  /**
   * Whether the two are one type once the variables of `offered` have arguments, which go into `given`.
   * `any` fits everything.
   */
  #unify(offered: Term, wanted: Term, given: Map<ts.Type, Term>): boolean {
    if (offered.kind === 'variable') {
      if (!given.has(offered.type)) given.set(offered.type, wanted);
      return given.get(offered.type)!.id === wanted.id && this.#meetsConstraint(offered.type, wanted);
    }
    if (offered.id === wanted.id || offered.label === 'any' || wanted.label === 'any') return true;
    const isAlike =
      offered.kind === wanted.kind &&
      offered.declaration === wanted.declaration &&
      offered.args.length === wanted.args.length;
    return (
      isAlike && offered.args.length > 0 && offered.args.every((arg, i) => this.#unify(arg, wanted.args[i], given))
    );
  }

  #meetsConstraint(parameter: ts.Type, argument: Term): boolean {
    const constraint = parameter.getConstraint();
    // The compiler can only judge types that need no arguments put in.
    if (!constraint || [constraint, argument.type].some((type) => isLoose(this.terms.of(type)))) return true;
    return this.project.checker.isTypeAssignableTo(argument.type, constraint);
  }

  /** Everything that a class implements or extends, at any distance. */
  supertypes(start: Term): Term[] {
    const found = new Map<string, Term>();
    const visit = (term: Term, given: Arguments, above: readonly ts.Declaration[]): void => {
      if (term.kind === 'named' && (found.has(term.id) || above.includes(term.declaration!))) return;
      if (term.kind === 'named') found.set(term.id, term);
      const [parents, passed] = term.type.isIntersection()
        ? [term.type.types, given]
        : [this.#parents(term), this.terms.argumentsOf(term)];
      for (const parent of parents)
        visit(this.terms.of(parent, passed), passed, term.declaration ? [...above, term.declaration] : above);
    };
    visit(start, NO_ARGUMENTS, []);
    return [...found.values()].slice(1);
  }

  #parents({ type }: Term): ts.Type[] {
    const { ts, checker } = this.project;
    const declared = (type as ts.TypeReference).target ?? type;
    if (!declared.isClassOrInterface()) return [];
    const node = declared.symbol.valueDeclaration;
    const implemented =
      node && ts.isClassLike(node)
        ? [
            ...(node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword)?.types ?? []),
            ...this.#documented(node),
          ]
        : [];
    return [...checker.getBaseTypes(declared), ...implemented.map((clause) => checker.getTypeFromTypeNode(clause))];
  }

  /** JavaScript says it with `@implements`. */
  #documented(node: ts.Node): ts.TypeNode[] {
    const { ts } = this.project;
    return node.flags & ts.NodeFlags.JavaScriptFile ? ts.getJSDocImplementsTags(node).map((tag) => tag.class) : [];
  }
}
