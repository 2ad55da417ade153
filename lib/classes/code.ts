/** The source of a function, cut down so that a search of it finds only what the function itself does. */

export function sourceOf(fn: unknown): string {
  return Function.prototype.toString.call(fn);
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /'(?:\\[^]|[^\\'\n])*'|"(?:\\[^]|[^\\"\n])*"/;
/** It may hold templates, one level deep. */
const TEMPLATE = /`(?:\\[^]|\$\{(?:[^`}]|`(?:\\[^]|[^\\`])*`)*\}|\$(?!\{)|[^\\`$])*`/;
/** A slash begins one only where a value is expected. Elsewhere it divides. */
const REGULAR_EXPRESSION = /\/(?<=(?:[(,=:[!&|?{;>]|\breturn)\s*\/)(?:\\.|\[(?:\\.|[^\\\]\n])*\]|[^\\/[\n])+\//;

const TEXT = /* @__PURE__ */ anyOf(COMMENT, STRING, TEMPLATE, REGULAR_EXPRESSION);

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), 'g');
}

/** The source with spaces in place of its comments and its text. All else keeps its position. */
export function codeOf(fn: unknown): string {
  return sourceOf(fn).replace(TEXT, (text) => ' '.repeat(text.length));
}

/** The position after the bracket that closes the one at `start`. */
export function endOfBrackets(code: string, start: number): number {
  let depth = 0;
  for (let i = start; i < code.length; i++) {
    if ('([{'.includes(code[i])) depth++;
    else if (')]}'.includes(code[i]) && --depth === 0) return i + 1;
  }
  return code.length;
}

export interface FunctionCode {
  /** What stands between the parentheses. */
  readonly parameters: string;
  /** Of each `function` inside it, which has its own `arguments`, only that word is left. */
  readonly body: string;
}

/** The function or method whose parameters open at `start`. */
export function functionAt(code: string, start: number): FunctionCode {
  const end = endOfBrackets(code, start);
  let rest = code.slice(end, endOfBrackets(code, end));
  let body = '';
  for (let inner; (inner = /\bfunction\b[\s*\w$]*\(/.exec(rest));) {
    body += `${rest.slice(0, inner.index)}function`;
    rest = rest.slice(endOfBrackets(rest, endOfBrackets(rest, inner.index)));
  }
  return { parameters: code.slice(start + 1, end - 1), body: body + rest };
}

export function functionCodeOf(fn: unknown): FunctionCode {
  const code = codeOf(fn);
  return functionAt(code, code.indexOf('('));
}
