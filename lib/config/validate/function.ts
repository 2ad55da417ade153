/** Reads the source of functions and classes. */
import { Script } from 'node:vm';
import { parse, type AnyNode, type Token } from 'acorn';

export interface FunctionText {
  source: string;
  /** Every identifier in it. Generated code keeps clear of them, so that they mean the globals. */
  names: string[];
  /** The names that it uses and does not declare, with `this` and `arguments` where no function binds them. */
  free: string[];
}

/** Reads the text of a `@func:`. It throws unless that is one function and nothing else, and runs none of it. */
export function readFunction(written: string): FunctionText {
  const text = `(${written.replace(/;$/, '')}\n)`;
  const tokens: Token[] = [];
  const { body } = parse(text, { ecmaVersion: 'latest', sourceType: 'module', onToken: tokens });
  const node = body.length === 1 && body[0].type === 'ExpressionStatement' ? body[0].expression : undefined;
  if (node?.type !== 'ArrowFunctionExpression' && node?.type !== 'FunctionExpression')
    throw new SyntaxError('This is something else');
  const source = text.slice(node.start, node.end);
  // It goes into CommonJS as well as ES modules, and this engine has the last word on new syntax.
  new Script(`'use strict'; (${source});`);
  return {
    source,
    free: freeNames(node),
    names: tokens
      .filter(({ type }) => type.label === 'name')
      .map((token) => (token as Token & { value: string }).value),
  };
}

function childrenOf(node: AnyNode): AnyNode[] {
  const isComputed = 'computed' in node && node.computed;
  return Object.entries(node)
    .filter(([key]) => key !== 'label' && (isComputed || (key !== 'key' && key !== 'property')))
    .flatMap(([, value]) => value as AnyNode | AnyNode[])
    .filter((child) => typeof child?.type === 'string');
}

function boundBy(pattern: AnyNode | null | undefined): string[] {
  if (!pattern) return [];
  if (pattern.type === 'Identifier') return [pattern.name];
  return (
    pattern.type === 'AssignmentPattern'
      ? [pattern.left]
      : pattern.type === 'Property'
        ? [pattern.value]
        : childrenOf(pattern)
  ).flatMap(boundBy);
}

/** A name that is declared anywhere in a function counts for all of it. */
function freeNames(scope: AnyNode): string[] {
  const used: string[] = [];
  const declared = new Set(scope.type === 'ArrowFunctionExpression' ? [] : ['this', 'arguments']);
  const visit = (node: AnyNode): void => {
    const patterns = [
      ...('id' in node ? [node.id] : []),
      ...(node.type === 'CatchClause' ? [node.param] : []),
      ...(node === scope && 'params' in node ? node.params : []),
    ];
    for (const name of patterns.flatMap(boundBy)) declared.add(name);
    if (node.type === 'Identifier' || node.type === 'ThisExpression') used.push('name' in node ? node.name : 'this');
    else if (node !== scope && ('params' in node || node.type === 'ClassBody')) used.push(...freeNames(node));
    else childrenOf(node).forEach(visit);
  };
  visit(scope);
  return used.filter((name) => !declared.has(name));
}

/** Whether `source` is a class with no computed field, and whose constructor cannot return another object. */
export function isPlainClass(source: string): boolean {
  const returns = (node: AnyNode): boolean =>
    node.type === 'ReturnStatement' ? Boolean(node.argument) : !('params' in node) && childrenOf(node).some(returns);
  try {
    const [statement] = parse(`(${source})`, { ecmaVersion: 'latest' }).body;
    return (
      statement.type === 'ExpressionStatement' &&
      statement.expression.type === 'ClassExpression' &&
      !statement.expression.body.body.some((member) =>
        member.type === 'PropertyDefinition'
          ? member.computed
          : member.type === 'MethodDefinition' && member.kind === 'constructor' && returns(member.value.body),
      )
    );
  } catch {
    // Native code, or syntax that only its own file allows.
    return false;
  }
}
