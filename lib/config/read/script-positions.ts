/** Finds places in the text of a JavaScript config. */
import { basename } from 'node:path';
import { parse, type AnyNode, type Program } from 'acorn';
import type { Parsed, Source } from './source.js';

/** The syntax tree, or the offset of the error. Of the errors as a module and as a script, the later is real. */
function parseEitherWay(text: string): Program | number {
  let offset = 0;
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return parse(text, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction: true });
    } catch (error) {
      offset = Math.max(offset, (error as { pos?: number }).pos ?? 0);
    }
  }
  return offset;
}

/** Where in a JavaScript config an error came from: its syntax error, or else its line in the stack. */
export function offsetOfError({ file, text }: Source, error: unknown): number | undefined {
  const program = parseEitherWay(text);
  if (typeof program === 'number') return program;
  const afterName = String((error as Error | undefined)?.stack)
    .split(`${basename(file!)}:`)
    .slice(1);
  const position = afterName.map((rest) => /^(\d+):(\d+)/.exec(rest)).find(Boolean);
  if (!position) return undefined;
  return text
    .split('\n', Number(position[1]) - 1)
    .reduce((offset, line) => offset + line.length + 1, Number(position[2]) - 1);
}

/** Follows a path through the exported literals and top-level variables, as far as the config is written out. */
export function positionsIn({ text }: Source): Parsed['offsetOf'] {
  const program = parseEitherWay(text);
  if (typeof program === 'number') return () => undefined;
  const variables = new Map<string, AnyNode>();
  let exported: AnyNode | undefined;
  for (const statement of program.body) {
    const node =
      statement.type === 'ExportNamedDeclaration'
        ? statement.declaration
        : statement.type === 'ExpressionStatement'
          ? statement.expression
          : statement;
    if (node?.type === 'ExportDefaultDeclaration') exported = node.declaration as AnyNode;
    if (node?.type === 'AssignmentExpression' && text.slice(node.left.start, node.left.end) === 'module.exports')
      exported = node.right;
    if (node?.type !== 'VariableDeclaration') continue;
    for (const { id, init } of node.declarations) if (id.type === 'Identifier' && init) variables.set(id.name, init);
  }

  return (path, part) => {
    let node = exported ?? variables.get(String(path[0]));
    for (let index = exported ? 0 : 1; node && index < path.length; index++) {
      const child = childOf((node.type === 'Identifier' && variables.get(node.name)) || node, path[index]);
      if (!child) break;
      node = child.type === 'Property' && (part === 'value' || index < path.length - 1) ? child.value : child;
    }
    return node?.start;
  };
}

function childOf(node: AnyNode, step: string | number): AnyNode | null | undefined {
  if (node.type === 'ArrayExpression') {
    // After a spread, the place in the text no longer tells the index.
    return node.elements.find((element, index) => index === step || element?.type === 'SpreadElement');
  }
  if (node.type !== 'ObjectExpression') return undefined;
  return node.properties.findLast(
    (property) =>
      property.type === 'Property' &&
      !property.computed &&
      (property.key.type === 'Identifier' ? property.key.name : String((property.key as { value?: unknown }).value)) ===
        step,
  );
}
