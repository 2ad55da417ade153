/** Rewrites a Kysely expression for SQLite, so that its values mean what they do as column values. */
import type {
  AndNode,
  BinaryOperationNode,
  OperationNode,
  OperatorNode,
  PrimitiveValueListNode,
  RawNode,
  ValueListNode,
  ValueNode,
} from 'kysely';
import { isObject } from '../core/internal.js';
import { expressionOf, nodeOf, sql, type Condition } from './expressions.js';
import { compare, exact, isAnyOf, isBetween } from './sqlite-comparisons.js';
import { rawForSqlite } from './sqlite-text.js';
import { bindable } from './values.js';

const COMPARISONS = ['=', '==', '<>', '!=', '<', '<=', '>', '>=', 'is', 'is not'];
const ARITHMETIC = ['+', '-', '*', '/', '%'];

export function forSqlite(expression: Condition): Condition {
  return expressionOf(rewrite(expression.toOperationNode()));
}

function rewrite(node: OperationNode): OperationNode {
  switch (node.kind) {
    case 'ValueNode':
      return isBound(node) ? nodeOf(exact(node.value)) : node;
    case 'PrimitiveValueListNode':
      return { kind: 'ValueListNode', values: itemsOf(node)!.map((item) => nodeOf(exact(item))) } as ValueListNode;
    case 'RawNode':
      return rewriteRaw(node as RawNode);
    case 'BinaryOperationNode':
      return rewriteOperation(node as BinaryOperationNode) ?? rewriteChildren(node);
    default:
      return rewriteChildren(node);
  }
}

function rewriteChildren(node: OperationNode): OperationNode {
  const visit = (child: unknown): unknown => {
    if (Array.isArray(child)) return child.map(visit);
    return isObject(child) && 'kind' in child ? rewrite(child as OperationNode) : child;
  };
  return Object.fromEntries(Object.entries(node).map(([name, child]) => [name, visit(child)])) as never;
}

/** A literal, as from `eb.lit`, is written into the SQL instead. */
function isBound(node: OperationNode): node is ValueNode {
  return node.kind === 'ValueNode' && !(node as ValueNode).immediate;
}

/** A bound value itself, or else the rewritten expression. */
function sideOf(node: OperationNode): unknown {
  return isBound(node) ? node.value : expressionOf(rewrite(node));
}

function itemsOf(node: OperationNode): readonly unknown[] | undefined {
  if (node.kind === 'PrimitiveValueListNode') return (node as PrimitiveValueListNode).values;
  return node.kind === 'ValueListNode' ? (node as ValueListNode).values.map(sideOf) : undefined;
}

/** Nested pieces, as from `sql.join`, are put together first, since a comparison may span them. */
function rewriteRaw(whole: RawNode): OperationNode {
  const fragments = [''];
  const values: unknown[] = [];
  const append = ({ sqlFragments, parameters }: RawNode): void => {
    sqlFragments.forEach((fragment, index) => {
      fragments[fragments.length - 1] += fragment;
      const parameter: OperationNode | undefined = parameters[index];
      if (parameter?.kind === 'RawNode') return append(parameter as RawNode);
      if (parameter === undefined) return;
      values.push(sideOf(parameter));
      fragments.push('');
    });
  };
  append(whole);
  return rawForSqlite(fragments, values).toOperationNode();
}

function rewriteOperation(node: BinaryOperationNode): OperationNode | undefined {
  const { leftOperand: left, rightOperand: right } = node;
  const operator: string = (node.operator as OperatorNode).operator;
  if (COMPARISONS.includes(operator)) return nodeOf(compare(sideOf(left), operator, sideOf(right)));
  if (ARITHMETIC.includes(operator)) {
    // A number stays real, so that a division keeps its fraction.
    const [leftOperand, rightOperand] = [left, right].map((side) => nodeOf(bindable(sideOf(side), 'sqlite')));
    return { ...node, leftOperand, rightOperand } as BinaryOperationNode;
  }
  if (operator === 'between' && right.kind === 'AndNode') {
    const range = right as AndNode;
    return nodeOf(isBetween(sideOf(left), sideOf(range.left), sideOf(range.right)));
  }
  const items = operator === 'in' || operator === 'not in' ? itemsOf(right) : undefined;
  if (!items?.length) return undefined;
  const isAny = isAnyOf(sideOf(left), items);
  return nodeOf(operator === 'in' ? isAny : sql`(not ${isAny})`);
}
