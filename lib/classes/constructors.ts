/** What can be told of a constructor or a function without a parser: how many parameters it has, and whose they are. */
import type { Class } from '../core/index.js';
import { isClassSyntax, type AnyFunction } from '../core/internal.js';
import { needsNoArguments } from './built-ins.js';
import { codeOf, endOfBrackets, functionAt, functionCodeOf, sourceOf, type FunctionCode } from './code.js';
import { lineageOf } from './lineage.js';
import { hasLoweredRest, passesRestOn, restoreParameters, usesAllArguments } from './lowered.js';

/** The function itself, or the constructor that a class declares, if it does. */
function declarationOf(fn: Class | AnyFunction): FunctionCode | undefined {
  if (!isClassSyntax(fn)) return functionCodeOf(fn);
  const source = sourceOf(fn);
  if (!source.includes('constructor')) return undefined;
  const code = codeOf(fn);
  // What follows `extends` may have braces too, so the body is the last pair.
  let body = 0;
  while (code[body] !== '{' || endOfBrackets(code, body) < code.length) {
    body = '({'.includes(code[body]) ? endOfBrackets(code, body) : body + 1;
    if (body >= code.length) return undefined;
  }
  for (let member = body + 1, i = member; i < code.length; i++) {
    if (!'([{'.includes(code[i])) continue;
    const isNamed = /(?<![.#\w$]|static\s+)constructor\s*$/.test(code.slice(member, i));
    if (code[i] === '(' && (isNamed || /['"]constructor['"]\s*$/.test(source.slice(member, i))))
      return functionAt(code, i);
    member = endOfBrackets(code, i);
    i = member - 1;
  }
  return undefined;
}

/** Whether a class has no constructor, or one that passes everything on, as compilers write to set fields in it. */
export function inheritsConstructor(type: Class): boolean {
  if (type.length > 0) return false;
  const declaration = declarationOf(type);
  if (declaration === undefined) return true;
  if (!isClassSyntax(type)) return usesAllArguments(declaration) || passesRestOn(declaration);
  // The `concat` is that of tsyringe's @autoInjectable.
  return /\bsuper\s*\(\s*\.\.\.[\w$]+\s*(\)|\.concat\()/.test(declaration.body);
}

export function hasRestParameter(fn: Class | AnyFunction): boolean {
  const declaration = declarationOf(fn);
  return declaration !== undefined && (/\.\.\.[\w$]+\s*$/.test(declaration.parameters) || hasLoweredRest(declaration));
}

/** How many parameters come before the first default. That is `length`, unless a compiler has moved the defaults. */
export function requiredCountOf(fn: Class | AnyFunction): number {
  if (fn.length === 0 || isClassSyntax(fn) || !sourceOf(fn).includes('void 0')) return fn.length;
  const code = functionCodeOf(fn);
  const declared = code.parameters.split(',').map((name) => ({ name: name.trim(), hasDefault: false }));
  if (!declared.every(({ name }) => /^[\w$]+$/.test(name))) return fn.length;
  const firstDefault = restoreParameters(declared, code).findIndex(({ hasDefault }) => hasDefault);
  return firstDefault < 0 ? fn.length : firstDefault;
}

/** Whether the class's own constructor, or the one that it inherits, requires more than `count` arguments. */
export function needsMoreThan(count: number, type: Class): boolean {
  const lineage = lineageOf(type);
  // This settles most classes without reading their source.
  if (lineage.every(({ length }) => length <= count)) return false;
  const owner = lineage.find((step) => needsNoArguments(step) || !inheritsConstructor(step));
  return owner !== undefined && !needsNoArguments(owner) && requiredCountOf(owner) > count;
}

/** Whether the class has a field of this name, or assigns one. Compilers write `_defineProperty(this, "name", …)`. */
export function setsField(type: Class, name: string): boolean {
  const source = sourceOf(type);
  if (!source.includes(name)) return false;
  const code = codeOf(type);
  const assigned = [...code.matchAll(/([\w$]+)\s*=(?![=>])/g)];
  const defined = [...source.matchAll(/\(this,\s*['"]([\w$]+)['"],/g)].filter(({ index }) => code[index] === '(');
  return [...assigned, ...defined].some((match) => match[1] === name);
}
