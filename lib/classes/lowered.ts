/**
 * Recovers the parameters that Babel, SWC or TypeScript moved into a function's body to compile it to ES5.
 * Each writes defaults, rest parameters and destructuring in a few fixed ways, which the patterns below follow.
 */
import type { FunctionCode } from './code.js';

/** One parameter of a function, or one property of a destructured parameter. */
export interface Parameter {
  /** Absent for a destructured parameter. */
  readonly name?: string;
  readonly hasDefault: boolean;
  readonly isRest?: boolean;
  /** What a parameter such as `{ db, logger }` takes from its object. */
  readonly properties?: readonly Parameter[];
}

/** `port = arguments.length > 1 && arguments[1] !== undefined ?`, or `db = arguments.length > 2 ?` after such a one. */
const MOVED = /([\w$]+)\s*=\s*(\(?)arguments\.length\s*>\s*(\d+)\s*(&&[^?]*)?\?\s*arguments\[\3\]\s*:\s*(\{\s*\})?/g;

/** The body of the loop that fills a rest parameter: `rest[_key - 2] = arguments[_key]`. */
const REST = /([\w$]+)\[([\w$]+)(?:\s*-\s*(\d+))?\]\s*=\s*arguments\[\2\]/;

function escaped(name: string): string {
  return `(?<![\\w$.])${name.replaceAll('$', '\\$')}`;
}

/** The parameters as they were before compiling. Those of a function that was not compiled stay as they are. */
export function restoreParameters(declared: readonly Parameter[], { body }: FunctionCode): Parameter[] {
  const parameters = declared.map((parameter) => withLooseDefault(parameter, body));
  for (const [, name, parenthesis, position, test, emptyObject] of body.matchAll(MOVED)) {
    const followsDefault = parameters.some(({ hasDefault }) => hasDefault);
    if (Number(position) !== parameters.length || !(test || followsDefault)) continue;
    // SWC reads the only property of a destructured parameter in place: `db = (arguments.length > 0 && …).db`.
    const parameter = { name: parenthesis ? undefined : name, hasDefault: test !== undefined };
    parameters.push(
      parenthesis && emptyObject ? inPlace(body, position) : destructured(parameter, body, emptyObject !== undefined),
    );
  }
  const [, name, , position = 0] = REST.exec(body) ?? [];
  if (name && Number(position) === parameters.length) parameters.push({ name, hasDefault: true, isRest: true });
  return parameters;
}

function inPlace(body: string, position: string): Parameter {
  const [, name] = new RegExp(`arguments\\[${position}\\]\\s*:\\s*\\{\\s*\\}\\)\\.([\\w$]+)`).exec(body) ?? [];
  return { hasDefault: true, properties: name === undefined ? undefined : [{ name, hasDefault: true }] };
}

/** TypeScript, and the others in loose mode, keep the parameter and test it: `if (port === void 0) port = 80`. */
function withLooseDefault(parameter: Parameter, body: string): Parameter {
  const { name } = parameter;
  if (name === undefined) return parameter;
  const isMissing = `${escaped(name)} === void 0`;
  if (new RegExp(`if \\(${isMissing}\\)[\\s{]*${escaped(name)} =`).test(body)) return { name, hasDefault: true };
  if (!isMadeUp(name, body)) return parameter;
  const [, copy] = new RegExp(`([\\w$]+) = ${isMissing} \\? \\{\\} :`).exec(body) ?? [];
  return destructured(copy ? { name: copy, hasDefault: true } : parameter, body, copy !== undefined);
}

/** Whether a name is one that compilers give to a destructured parameter. SWC's is also one that people use. */
function isMadeUp(name: string, body: string): boolean {
  return /^_(ref\d*|temp\d*|[a-z])$/.test(name) || (/^(param|_ref)\d*$/.test(name) && /_class_call_check/.test(body));
}

/** `db = _ref.db, _ref$log = _ref.log, log = _ref$log === void 0 ? console : _ref$log` was `{ db, log = console }`. */
function destructured(parameter: Parameter, body: string, mayBeEmpty: boolean): Parameter {
  const { name, hasDefault } = parameter;
  if (name === undefined || !isMadeUp(name, body)) return parameter;
  const reads = body.matchAll(new RegExp(`(?:\\bvar|,)\\s+([\\w$]+) = ${escaped(name)}\\.([\\w$]+)(?=[,;])`, 'g'));
  const properties = [...reads].map(([, variable, property]) => ({
    name: property,
    hasDefault: mayBeEmpty || new RegExp(`= ${escaped(variable)} === void 0 \\?`).test(body),
  }));
  return properties.length > 0 ? { hasDefault, properties } : parameter;
}

/** Whether the function copies its arguments to a rest parameter. */
export function hasLoweredRest({ body }: FunctionCode): boolean {
  return REST.test(body);
}

/** Whether an ES5 constructor does what `constructor(...args) { super(...args); }` was compiled to. */
export function passesRestOn({ body }: FunctionCode): boolean {
  const [, name, , position] = REST.exec(body) ?? [];
  if (name === undefined || position !== undefined) return false;
  const all = escaped(name);
  const calls = [
    // `_callSuper(this, Child, [].concat(args))`, or the same with a helper, which a minifier may write in place.
    `\\(this,\\s*(?:[\\w$]+,\\s*)?(?:(?:\\[\\]\\.concat|[\\w$.]+|function)\\()?${all}\\)`,
    // `Base.call.apply(Base, [this].concat(args))`, or `[].concat([this], args)`.
    `\\[\\s*this\\s*\\](?:\\.concat\\(|,\\s*)${all}\\)`,
  ];
  return new RegExp(calls.join('|')).test(body);
}

/** Whether the function uses `arguments` for more than its own parameters. */
export function usesAllArguments({ body }: FunctionCode): boolean {
  return /\barguments\b(?!\s*[.[])/.test(body);
}
