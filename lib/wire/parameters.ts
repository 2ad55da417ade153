/** Lists the parameters of a class's constructor. */
import type ts from 'typescript';
import type { Catalog, Instance } from './catalog.js';
import { isOwn } from './project.js';
import { namedId } from './tags.js';
import type { Term } from './terms.js';

export interface Parameter {
  /** A destructured parameter has none. */
  readonly name: string | undefined;
  /** From `@named`. */
  readonly id: string | undefined;
  readonly term: Term;
  readonly isOptional: boolean;
  readonly isRest: boolean;
  /** Where to report a problem with it. */
  readonly node: ts.Node;
  /** Where it is written, which may be in a base class. */
  readonly declaration: ts.Node | undefined;
}

/** What the constructor of a class takes, be it its own or inherited. */
export function parametersOf({ project, terms }: Catalog, { info, term }: Instance): Parameter[] {
  const { ts, checker } = project;
  const given = terms.argumentsOf(term);
  const declaration = info.signature?.declaration;
  const isForeign = declaration !== undefined && !isOwn(project, declaration);
  const parameters = (info.signature?.parameters ?? []).flatMap((symbol): Parameter[] => {
    const own =
      symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
    const node = own && !isForeign ? own : (info.node.name ?? info.node);
    const type = checker.getTypeOfSymbolAtLocation(symbol, info.node);
    if (own?.dotDotDotToken && checker.isTupleType(type)) {
      // `...args: ConstructorParameters<typeof Base>`
      const { elementFlags, labeledElementDeclarations } = (type as ts.TupleTypeReference).target;
      return elementFlags.flatMap((flags, i) =>
        flags & ts.ElementFlags.Variable
          ? []
          : {
              ...namesOf(labeledElementDeclarations?.[i]),
              term: terms.of(checker.getTypeArguments(type as ts.TypeReference)[i], given),
              isOptional: Boolean(flags & ts.ElementFlags.Optional),
              isRest: false,
              node,
            },
      );
    }
    const isOptional = own !== undefined && (own.initializer !== undefined || checker.isOptionalParameter(own));
    return [
      { ...namesOf(own), term: terms.of(type, given), isOptional, isRest: own?.dotDotDotToken !== undefined, node },
    ];
  });
  // A class that extends EventEmitter does not mean to get whatever is called "options".
  const isSpare = ({ isOptional, isRest, name, id }: Parameter): boolean =>
    isForeign ? isOptional || isRest : isOptional && (name ?? id) === undefined;
  return parameters.slice(0, parameters.findLastIndex((parameter) => !isSpare(parameter)) + 1);

  function namesOf(
    node: ts.ParameterDeclaration | ts.NamedTupleMember | undefined,
  ): Pick<Parameter, 'name' | 'id' | 'declaration'> {
    return {
      name: node && ts.isIdentifier(node.name) ? node.name.text : undefined,
      declaration: node,
      id: node && namedId(project, node),
    };
  }
}
