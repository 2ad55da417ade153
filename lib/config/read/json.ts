/** Reads JSON, with comments and trailing commas. */
import { findNodeAtLocation, parseTree, printParseErrorCode, visit, type Node } from 'jsonc-parser';
import { ConfigError, type ConfigProblem } from '../errors.js';
import type { Path } from '../types.js';
import { lostDigits, NO_BREAK_SPACE, repeatedKey } from './data.js';
import { MAX_DEPTH, TOO_DEEP } from './limits.js';
import { COST, MemoryBudget } from './memory.js';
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

export function parseJson(source: Source, budget = new MemoryBudget()): Parsed {
  assertSyntax(source, budget);
  const tree = parseTree(source.text, [], OPTIONS);
  const problems: ConfigProblem[] = [];
  const report = (message: string, offset: number): void => {
    budget.spend(COST.problem, source);
    problems.push(source.problem(message, offset));
  };
  const data = tree && toData(tree, source, report);
  if (problems.length > 0) throw new ConfigError(problems);
  return { data, offsetOf: (path, part) => tree && offsetOf(tree, path, part) };
}

/** Stops at the first error, as later ones mostly follow from it, and before a tree could outgrow stack or heap. */
function assertSyntax(source: Source, budget: MemoryBudget): void {
  let depth = 0;
  // A list or a map also has an array of children, and a key is two nodes with one.
  const count = (nodes: number): void => budget.spend(nodes * COST.jsonNode, source);
  const open = (offset: number): void => {
    count(3);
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
      onObjectProperty: () => count(4),
      onLiteralValue: () => count(1),
      onError(code, offset) {
        if (source.text[offset] === '\u00a0') throw source.error(NO_BREAK_SPACE, offset);
        const name = printParseErrorCode(code);
        const advice = ADVICE[name] ?? name.replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
        throw source.error(`This is not valid JSON. ${advice}.`, offset);
      },
    },
    OPTIONS,
  );
}

function toData(node: Node, source: Source, report: (message: string, offset: number) => void): unknown {
  if (node.type === 'array') return node.children!.map((child) => toData(child, source, report));
  if (node.type !== 'object') {
    const loss =
      node.type === 'number' && lostDigits(source.text.slice(node.offset, node.offset + node.length), node.value);
    if (loss) report(loss, node.offset);
    return node.value;
  }
  const entries = new Map<string, unknown>();
  for (const { children } of node.children!) {
    const [key, value] = children!;
    if (entries.has(key.value)) report(repeatedKey(key.value), key.offset);
    entries.set(key.value, toData(value, source, report));
  }
  return Object.fromEntries(entries);
}

function offsetOf(tree: Node, path: Path, part: Part): number {
  const node = findNodeAtLocation(tree, [...path]);
  if (node === undefined) return offsetOf(tree, path.slice(0, -1), 'value');
  return (part === 'key' && node.parent?.type === 'property' ? node.parent : node).offset;
}
