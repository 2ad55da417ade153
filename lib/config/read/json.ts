import { findNodeAtLocation, parseTree, printParseErrorCode, visit, type Node } from 'jsonc-parser';
import { ConfigError, type ConfigProblem } from '../errors.js';
import type { Path } from '../types.js';
import { lostDigits, NO_BREAK_SPACE, repeatedKey } from './data.js';
import { MAX_DEPTH, TOO_DEEP } from './limits.js';
import type { Parsed, Part, Source } from './source.js';

const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };

const ADVICE: Record<string, string> = {
  InvalidSymbol: 'Keys and text go in straight double quotes',
  InvalidEscapeCharacter: 'A backslash in text is written twice, as in "Sample\\\\Person"',
  InvalidCharacter: 'A tab in text is written as \\t',
  UnexpectedEndOfString: 'The closing quote is missing',
  CloseBraceExpected: 'A "}" is missing',
  CloseBracketExpected: 'A "]" is missing',
  EndOfFileExpected: 'There is more text after the end of the value',
};

export function parseJson(source: Source): Parsed {
  assertSyntax(source);
  const tree = parseTree(source.text, [], OPTIONS);
  const problems: ConfigProblem[] = [];
  const data = tree && toData(tree, source, problems);
  if (problems.length > 0) throw new ConfigError(problems);
  return { data, offsetOf: (path, part) => tree && offsetOf(tree, path, part) };
}

/** Stops at the first error, as later ones mostly follow from it, and before nesting can overflow the parser's stack. */
function assertSyntax(source: Source): void {
  let depth = 0;
  const open = (offset: number): void => {
    if (++depth > MAX_DEPTH) throw source.error(TOO_DEEP, offset);
  };
  const close = (): void => void depth--;
  visit(
    source.text,
    {
      onObjectBegin: open,
      onArrayBegin: open,
      onObjectEnd: close,
      onArrayEnd: close,
      onError(code, offset) {
        if (source.text[offset] === '\u00a0') throw source.error(NO_BREAK_SPACE, offset);
        const name = printParseErrorCode(code);
        throw source.error(
          `This is not valid JSON. ${ADVICE[name] ?? name.replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}.`,
          offset,
        );
      },
    },
    OPTIONS,
  );
}

function toData(node: Node, source: Source, problems: ConfigProblem[]): unknown {
  if (node.type === 'array') return node.children!.map((child) => toData(child, source, problems));
  if (node.type !== 'object') {
    const loss =
      node.type === 'number' && lostDigits(source.text.slice(node.offset, node.offset + node.length), node.value);
    if (loss) problems.push(source.problem(loss, node.offset));
    return node.value;
  }
  const entries = new Map<string, unknown>();
  for (const { children } of node.children!) {
    const [key, value] = children!;
    if (entries.has(key.value)) problems.push(source.problem(repeatedKey(key.value), key.offset));
    entries.set(key.value, toData(value, source, problems));
  }
  return Object.fromEntries(entries);
}

function offsetOf(tree: Node, path: Path, part: Part): number {
  const node = findNodeAtLocation(tree, [...path]);
  if (node === undefined) return offsetOf(tree, path.slice(0, -1), 'value');
  return (part === 'key' && node.parent?.type === 'property' ? node.parent : node).offset;
}
