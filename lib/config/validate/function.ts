import { Script } from 'node:vm';
import { parse, type Token } from 'acorn';

export interface FunctionText {
  source: string;
  /** Every identifier in it. Generated code keeps clear of them, so that they mean the globals. */
  names: string[];
}

/** Reads the text of a `@func:`. It throws unless that is one function and nothing else, and runs none of it. */
export function readFunction(written: string): FunctionText {
  const text = `(${written.replace(/;$/, '')}\n)`;
  const tokens: Token[] = [];
  const { body } = parse(text, { ecmaVersion: 'latest', sourceType: 'module', onToken: tokens });
  const node = body.length === 1 && body[0].type === 'ExpressionStatement' ? body[0].expression : undefined;
  if (node?.type !== 'ArrowFunctionExpression' && node?.type !== 'FunctionExpression') throw new SyntaxError('This is something else');
  const source = text.slice(node.start, node.end);
  // It goes into CommonJS as well as ES modules, and this engine has the last word on new syntax.
  new Script(`'use strict'; (${source});`);
  return { source, names: tokens.filter(({ type }) => type.label === 'name').map((token) => (token as Token & { value: string }).value) };
}
