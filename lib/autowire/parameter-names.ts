/** Reads parameters with acorn. Only the entry point imports this file, so a bundle can leave both out. */
import { parseExpressionAt, type AnyNode, type Function as FunctionNode, type Options, type Pattern } from 'acorn';
import { functionCodeOf, sourceOf } from '../classes/code.js';
import { passesRestOn, restoreParameters, type Parameter } from '../classes/lowered.js';
import { ContainerError, type Class } from '../core/index.js';
import { describeValue, invalidArgument, isObject, nameOf, type AnyFunction } from '../core/internal.js';

/** A function is parsed away from its surroundings, where `super`, `#private` names and `import.meta` were legal. */
const OPTIONS: Options = {
  ecmaVersion: 'latest',
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
  checkPrivateFields: false,
};

const known = /* @__PURE__ */ new WeakMap<object, readonly Parameter[] | undefined>();

/**
 * Reads the parameters of a function or class from its source. Pass it to `autowire` to match them to ids.
 * Minifiers rename parameters, so keep it to code that is not minified.
 *
 * @example autowire(c, { parameterNames });
 */
export function parameterNames(fn: Class | AnyFunction): readonly Parameter[] | undefined {
  if (typeof fn !== 'function')
    throw invalidArgument(`parameterNames takes a function or a class, not ${describeValue(fn)}.`);
  if (!known.has(fn)) known.set(fn, read(fn));
  return known.get(fn);
}

function read(fn: Class | AnyFunction): readonly Parameter[] | undefined {
  const source = sourceOf(fn);
  // Built-in and bound functions, and proxies, show no source.
  if (/\{\s*\[native code\]\s*\}\s*$/.test(source))
    return Array.from({ length: fn.length }, () => ({ hasDefault: false }));
  const node = parse(source, fn);
  const declaration = node.type === 'ClassExpression' ? constructorIn(node.body.body) : (node as FunctionNode);
  if (declaration === undefined || (fn.prototype !== undefined && passesEverythingOn(declaration))) return undefined;
  const declared = declaration.params.map(toParameter);
  if (node.type !== 'FunctionExpression') return declared;
  const code = functionCodeOf(fn);
  const isInherited = fn.prototype !== undefined && declared.length === 0 && passesRestOn(code);
  return isInherited ? undefined : restoreParameters(declared, code);
}

/** A function's source is an expression, or a method, which needs an object or (if private) a class around it. */
function parse(source: string, fn: Class | AnyFunction): AnyNode {
  let cause: unknown;
  for (const wrapped of [source, `{${source}}`, `class{${source}}`]) {
    try {
      // The outer function makes `new.target` legal in an arrow, and `await` after `extends`.
      const outer = parseExpressionAt(`async function(){(${wrapped})}`, 0, OPTIONS) as FunctionNode;
      const node = descendants(outer.body).find(({ type }) => /^(Class|Function|ArrowFunction)Expression$/.test(type))!;
      return wrapped === source ? node : methodIn(node);
    } catch (error) {
      cause ??= error;
    }
  }
  const message =
    `Cannot read the parameters of ${nameOf(fn as Class)}: acorn does not know its syntax. ` +
    `Update acorn, or list its dependencies: c.share(${nameOf(fn as Class)}, [...]).`;
  throw new ContainerError('UNREADABLE_SOURCE', message, { cause });
}

function methodIn(node: AnyNode): AnyNode {
  return node.type === 'ClassExpression' ? (node.body.body[0] as { value: AnyNode }).value : node;
}

function constructorIn(members: readonly AnyNode[]): FunctionNode | undefined {
  for (const member of members)
    if (member.type === 'MethodDefinition' && member.kind === 'constructor') return member.value;
  return undefined;
}

/** The nodes of a tree, outermost first. It does not enter a function or class, which has its own `arguments`. */
function descendants(root: AnyNode): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) {
    if (/^(Class|Function)(Expression|Declaration)$/.test(node.type)) continue;
    for (const child of Object.values(node).flat())
      if (isObject(child) && 'type' in child) nodes.push(child as AnyNode);
  }
  return nodes;
}

/** Whether a constructor hands all its arguments to its parent, as mixins do, and those that compilers write. */
function passesEverythingOn({ params, body }: FunctionNode): boolean {
  const [first] = params;
  if (first !== undefined && (first.type !== 'RestElement' || first.argument.type !== 'Identifier')) return false;
  const all = first ? (first.argument as { name: string }).name : 'arguments';
  const isAll = (node: AnyNode): boolean => node.type === 'Identifier' && node.name === all;
  return descendants(body).some((node) => {
    if (node.type !== 'CallExpression') return false;
    const [head] = node.arguments;
    if (node.callee.type === 'Super') return head?.type === 'SpreadElement' && isAll(withoutConcat(head.argument));
    return head?.type === 'ThisExpression' && node.arguments.some(isAll);
  });
}

/** tsyringe's @autoInjectable passes `args.concat(…)`, to add what is missing. */
function withoutConcat(node: AnyNode): AnyNode {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return node;
  const { object, property } = node.callee;
  return property.type === 'Identifier' && property.name === 'concat' ? object : node;
}

function toParameter(node: Pattern): Parameter {
  if (node.type === 'RestElement') return { name: toParameter(node.argument).name, hasDefault: true, isRest: true };
  const hasDefault = node.type === 'AssignmentPattern';
  const target = hasDefault ? node.left : node;
  if (target.type === 'Identifier') return { name: target.name, hasDefault };
  if (target.type !== 'ObjectPattern') return { hasDefault };

  // `{ timeout } = {}` says that every property may be missing.
  const mayBeEmpty = hasDefault && node.right.type === 'ObjectExpression' && node.right.properties.length === 0;
  const properties: Parameter[] = [];
  for (const property of target.properties) {
    if (property.type === 'RestElement') continue;
    const { key, computed, value } = property;
    const name =
      key.type === 'Literal' ? String(key.value) : key.type === 'Identifier' && !computed ? key.name : undefined;
    if (name === undefined) return { hasDefault };
    properties.push({ name, hasDefault: mayBeEmpty || value.type === 'AssignmentPattern' });
  }
  return { hasDefault, properties };
}
