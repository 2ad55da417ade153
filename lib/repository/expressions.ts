/** Builds Kysely expressions without Kysely's code, which is never imported. */
import type {
  BinaryOperationNode,
  Expression,
  OperationNode,
  RawNode,
  ReferenceNode,
  SqlBool,
  ValueNode,
} from 'kysely';
import { isObject } from '../core/internal.js';

export type Condition = Expression<SqlBool>;

export function isExpression(value: unknown): value is Condition {
  return isObject(value) && typeof (value as Condition).toOperationNode === 'function';
}

export function expressionOf(node: OperationNode): Condition {
  return { expressionType: undefined, toOperationNode: () => node };
}

/** The node of an expression. Anything else becomes a bound value. */
export function nodeOf(value: unknown): OperationNode | ValueNode {
  return isExpression(value) ? value.toOperationNode() : { kind: 'ValueNode', value };
}

/** Pieces of SQL, with an expression or a bound value between each two. */
export function raw(sqlFragments: readonly string[], values: readonly unknown[]): Condition {
  const node: RawNode = { kind: 'RawNode', sqlFragments, parameters: values.map(nodeOf) };
  return expressionOf(node);
}

/** Like Kysely's tag of this name. */
export function sql(fragments: TemplateStringsArray, ...values: unknown[]): Condition {
  return raw(fragments, values);
}

/** A column, which Kysely's plugins may rename. */
export function reference(name: string): Condition {
  const column = { kind: 'ColumnNode', column: { kind: 'IdentifierNode', name } } as const;
  const node: ReferenceNode = { kind: 'ReferenceNode', column };
  return expressionOf(node);
}

export function equals(left: unknown, right: unknown): Condition {
  const node: BinaryOperationNode = {
    kind: 'BinaryOperationNode',
    leftOperand: nodeOf(left),
    operator: { kind: 'OperatorNode', operator: '=' } as OperationNode,
    rightOperand: nodeOf(right),
  };
  return expressionOf(node);
}

/** SQL that this library wrote, such as an operator. Never pass a user's text. */
export function verbatim(text: string): Condition {
  return raw([text], []);
}

/** One or more values in parentheses, with `separator` between them. */
export function listOf(values: readonly unknown[], separator = ', '): Condition {
  return raw(['(', ...new Array<string>(values.length - 1).fill(separator), ')'], values);
}
