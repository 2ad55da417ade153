/** Turns the compiler's types into terms, which can be compared, taken apart and given type arguments. */
import path from 'node:path';
import type ts from 'typescript';
import type { Project } from './project.js';
import { compareText, identifier, pascalCase } from './text.js';

/**
 * A type, taken apart as far as wiring needs. The compiler's API cannot put type arguments into a type,
 * which it takes to see that `Users extends Table<User>` is a `Repository<User>`, so terms do that.
 */
export interface Term {
  /** A `getter` is `() => T`, and a `variable` is a type parameter that has no argument yet. */
  readonly kind: 'named' | 'array' | 'getter' | 'union' | 'variable' | 'unresolved' | 'other';
  /** Equal for equal types, within one run. */
  readonly id: string;
  /** As people write it: `Repository<User>`. */
  readonly label: string;
  readonly args: readonly Term[];
  readonly type: ts.Type;
  /** Of a named term: its name without arguments, and the first declaration of that name. */
  readonly name?: string;
  readonly declaration?: ts.Declaration;
}

/** The arguments of type parameters. */
export type Arguments = ReadonlyMap<ts.Type, Term>;

export const NO_ARGUMENTS: Arguments = new Map();

/** Ends the descent into a type such as `type Nested = Nested[]`. */
const DEEPEST = 8;

export function someTerm(term: Term, test: (part: Term) => boolean): boolean {
  return test(term) || term.args.some((arg) => someTerm(arg, test));
}

/** Whether the term mentions a type parameter or `any`, and so stands for many types. */
export function isLoose(term: Term): boolean {
  return someTerm(term, ({ kind, label }) => kind === 'variable' || label === 'any');
}

/** Writes a term that is made of others, given their text. */
export function compose({ kind, args }: Pick<Term, 'kind' | 'args'>, head: string, texts: readonly string[]): string {
  const tight = texts.map((text, i) =>
    args[i].kind === 'getter' || args[i].kind === 'union' || /^\(|^readonly /.test(text) ? `(${text})` : text,
  );
  if (kind === 'array') return `${head}${tight[0]}[]`;
  if (kind === 'getter') return `() => ${texts[0]}`;
  if (kind === 'union') return tight.join(' | ');
  return texts.length > 0 ? `${head}<${texts.join(', ')}>` : head;
}

export class Terms {
  readonly #serials = new Map<object, number>();
  readonly #plain = new Map<ts.Type, Term>();

  constructor(private readonly project: Project) {}

  get unknown(): Term {
    const { ts, checker } = this.project;
    return this.of(checker.getTypeFromTypeNode(ts.factory.createKeywordTypeNode(ts.SyntaxKind.UnknownKeyword)));
  }

  of(type: ts.Type, given = NO_ARGUMENTS, depth = 0): Term {
    let term = given.get(type) ?? this.#plain.get(type);
    if (term) return term;
    term = depth > DEEPEST ? this.#other(type) : this.#convert(type, (part) => this.of(part, given, depth + 1));
    if (term.args.length === 0 && depth <= DEEPEST) this.#plain.set(type, term);
    return term;
  }

  /** Whether the term is, or is a union with, a type that has one of `flags`. */
  includes(term: Term, flags: ts.TypeFlags): boolean {
    return (term.kind === 'union' ? term.args : [term]).some(({ type }) => type.flags & flags);
  }

  /** The term without the members of its union that have one of `flags`. */
  without(term: Term, flags: ts.TypeFlags): Term {
    const kept = term.kind === 'union' ? term.args.filter(({ type }) => !(type.flags & flags)) : [];
    return kept.length === 0 ? term : this.#union(term.type, kept);
  }

  /** The type parameters of a named term, each with the term's argument. */
  argumentsOf(term: Term): Arguments {
    if (term.args.length === 0) return NO_ARGUMENTS;
    const { typeParameters } = (term.type as ts.TypeReference).target ?? {};
    return new Map(
      (this.#nominal(term.type) ? typeParameters : undefined)?.map((parameter, i) => [parameter, term.args[i]]),
    );
  }

  /** The call signature of a type that is only `() => T`. */
  #getterSignature(type: ts.Type): ts.Signature | undefined {
    const [signature, ...others] = type.getCallSignatures();
    const isGetter =
      signature?.parameters.length === 0 &&
      !signature.typeParameters &&
      others.length === 0 &&
      type.getProperties().length === 0;
    return isGetter &&
      !(signature.getReturnType().flags & (this.project.ts.TypeFlags.Void | this.project.ts.TypeFlags.Never))
      ? signature
      : undefined;
  }

  #convert(type: ts.Type, convert: (part: ts.Type) => Term): Term {
    const {
      ts: { TypeFlags, SymbolFlags },
      checker,
    } = this.project;
    if (type.flags & TypeFlags.Any && (type as { intrinsicName?: string }).intrinsicName !== 'any')
      return { ...this.#other(type), kind: 'unresolved' };
    if (type.flags & TypeFlags.TypeParameter)
      return { ...this.#other(type), kind: 'variable', id: `?${this.#serial(type)}` };
    if (this.#nominal(type)) {
      const count = (type as ts.TypeReference).target?.typeParameters?.length ?? 0;
      const args =
        count === 0
          ? []
          : checker
              .getTypeArguments(type as ts.TypeReference)
              .slice(0, count)
              .map(convert);
      if (!checker.isArrayType(type)) return this.#named(type, type.symbol, args);
      return this.#composed('array', type, args, type.symbol.name === 'Array' ? '' : 'readonly ');
    }
    if (type.symbol?.flags & SymbolFlags.Enum) return this.#named(type, type.symbol, []);
    const getter = type.flags & TypeFlags.Object ? this.#getterSignature(type) : undefined;
    if (getter) return this.#composed('getter', type, [convert(getter.getReturnType())]);
    const members = type.isUnion() && !(type.flags & TypeFlags.Boolean) ? this.#members(type) : undefined;
    if (members) return this.#union(type, members.map(convert));
    return type.aliasSymbol
      ? this.#named(type, type.aliasSymbol, (type.aliasTypeArguments ?? []).map(convert))
      : this.#other(type);
  }

  /** Whether it is an instance of a class or an interface. `typeof Class` has the same symbol, but is not. */
  #nominal(type: ts.Type): boolean {
    return (
      Boolean(type.flags & this.project.ts.TypeFlags.Object) &&
      ((type as ts.TypeReference).target ?? type).isClassOrInterface()
    );
  }

  /** What a union is made of, or nothing if it is best known by its alias. */
  #members(type: ts.UnionType): ts.Type[] | undefined {
    const {
      ts: { TypeFlags },
      checker,
    } = this.project;
    const nullish = type.types.filter(({ flags }) => flags & (TypeFlags.Null | TypeFlags.Undefined));
    const others = type.types.filter((member) => !nullish.includes(member));
    if (others.length <= 1) return [...others, ...nullish];
    if (type.aliasSymbol) return undefined;
    const present = nullish.length > 0 ? checker.getNonNullableType(type) : type;
    if (present.aliasSymbol || present.symbol || present.flags & TypeFlags.Boolean) return [present, ...nullish];
    const hasBoolean = others.filter(({ flags }) => flags & TypeFlags.BooleanLiteral).length === 2;
    return [
      ...new Set(
        type.types.map((member) =>
          hasBoolean && member.flags & TypeFlags.BooleanLiteral ? checker.getBaseTypeOfLiteralType(member) : member,
        ),
      ),
    ];
  }

  #union(type: ts.Type, members: readonly Term[]): Term {
    // The compiler orders members by when it first met them, which another file can change.
    const rank = ({ label }: Term): number => ['null', 'undefined'].indexOf(label);
    const flat = members.flatMap((member) => (member.kind === 'union' ? member.args : [member]));
    return flat.length === 1
      ? flat[0]
      : this.#composed(
          'union',
          type,
          flat.sort((a, b) => rank(a) - rank(b) || compareText(a.label, b.label)),
        );
  }

  #composed(kind: Term['kind'], type: ts.Type, args: readonly Term[], name = ''): Term {
    const id = `${kind} ${name}(${args.map((arg) => arg.id).join()})`;
    return {
      kind,
      id,
      label: compose(
        { kind, args },
        name,
        args.map((arg) => arg.label),
      ),
      args,
      type,
      name,
    };
  }

  #named(type: ts.Type, symbol: ts.Symbol, args: readonly Term[]): Term {
    const declaration = symbol.declarations![0];
    const name = this.#nameOf(declaration);
    return {
      ...this.#composed('named', type, args, name),
      id: `${this.#serial(declaration)}(${args.map((arg) => arg.id).join()})`,
      declaration,
    };
  }

  #nameOf(declaration: ts.Declaration): string {
    const name = this.project.ts.getNameOfDeclaration(declaration);
    if (name && this.project.ts.isIdentifier(name)) return name.text;
    const file = path.parse(declaration.getSourceFile().fileName);
    return identifier(pascalCase(file.name === 'index' ? path.basename(file.dir) : file.name));
  }

  #other(type: ts.Type): Term {
    const label = this.project.checker.typeToString(
      type,
      undefined,
      this.project.ts.TypeFormatFlags.NoTruncation |
        this.project.ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType,
    );
    return { kind: 'other', id: JSON.stringify(label), label, args: [], type };
  }

  #serial(thing: object): number {
    if (!this.#serials.has(thing)) this.#serials.set(thing, this.#serials.size);
    return this.#serials.get(thing)!;
  }
}
