/** Reads YAML. */
import {
  Composer,
  CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  Parser,
  type Alias,
  type ParsedNode,
  type Scalar,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import { didYouMean } from '../../core/internal.js';
import { ConfigError, type ConfigProblem } from '../errors.js';
import type { Path } from '../types.js';
import { isMap as isDataMap, lostDigits, NO_BREAK_SPACE, repeatedKey } from './data.js';
import { MAX_DEPTH, Repeats, TOO_DEEP } from './limits.js';
import { COST, MemoryBudget } from './memory.js';
import type { Parsed, Part, Source } from './source.js';

type Node = ParsedNode | null;
type Pair = YAMLMap.Parsed['items'][number];

export function parseYaml(source: Source, budget = new MemoryBudget()): Parsed {
  const documents = [...composerFor(source, budget).compose(tokensOf(source, budget), true, source.text.length)];
  const errors = documents.flatMap(({ errors, warnings }) => [
    ...errors,
    ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED'),
  ]);
  if (errors.length > 0)
    throw new ConfigError(firstOfEachLine(errors.map((error) => source.problem(explain(error, source), error.pos[0]))));

  const [first, second] = documents.filter(
    ({ contents }) => contents !== null && !(isScalar(contents) && contents.source === ''),
  );
  if (second)
    throw source.error(
      'A second YAML document starts here. Put it in a file of its own, and list that under "imports".',
      second.range[0],
    );
  const root = first?.contents ?? null;
  const reader = new Reader(source, budget);
  const data = root ? reader.toData(root, 1) : undefined;
  if (reader.problems.length > 0) throw new ConfigError(firstOfEachLine(reader.problems));
  return { data, offsetOf: (path, part) => reader.offsetOf(root, path, part) };
}

function composerFor(source: Source, budget: MemoryBudget): Composer {
  // The library's own check for repeated keys takes quadratic time.
  const composer = new Composer({ resolveKnownTags: false, uniqueKeys: false });
  // It may make an Error for every token, and has no public way to limit them.
  const keepError = composer['onError'];
  composer['onError'] = (...details: unknown[]) => {
    budget.spend(2 * COST.problem, source);
    keepError(...details);
  };
  return composer;
}

/** Drives the parser by hand, to give up on deep nesting or too many values before all the tokens are in memory. */
function* tokensOf(source: Source, budget: MemoryBudget): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(source.text)) {
    const isSpace = lexeme === CST.SCALAR || lexeme.trim() === '';
    budget.spend(isSpace ? COST.yamlSpace : COST.yamlToken + lexeme.length, source);
    yield* parser.next(lexeme);
    // Besides collections, the stack holds the document and the scalar that is being read.
    if (parser.stack.length > MAX_DEPTH + 2) throw source.error(TOO_DEEP, parser.offset - lexeme.length);
  }
  yield* parser.end();
}

function explain({ code, message, pos }: YAMLError, { text }: Source): string {
  if (text[pos[0]] === '@') return 'In YAML, text that starts with @ goes in quotes, as in "@id: logger".';
  if (/^.*\u00a0/.test(text.slice(pos[0], pos[1] + 200))) return NO_BREAK_SPACE;
  if (code === 'BAD_DQ_ESCAPE')
    return `This is not valid YAML. ${message}. Put text with backslashes in single quotes.`;
  return code === 'TAG_RESOLVE_FAILED'
    ? `${message}. Remove the tag, or put the text in quotes.`
    : `This is not valid YAML. ${message}.`;
}

function firstOfEachLine(problems: ConfigProblem[]): ConfigProblem[] {
  const lines = new Set<number | undefined>();
  return problems.filter(({ line }) => !lines.has(line) && lines.add(line)).sort((a, b) => a.line! - b.line!);
}

function isMerge({ key }: Pair): boolean {
  return isScalar(key) && key.type === 'PLAIN' && key.source === '<<';
}

/**
 * Turns nodes into data. The library's `toJS` searches the document for each alias,
 * and refuses a hundred uses of one anchor.
 */
class Reader {
  readonly problems: ConfigProblem[] = [];
  readonly #anchors = new Map<string, ParsedNode>();
  readonly #targets = new Map<Alias, ParsedNode>();
  readonly #open = new Set<ParsedNode>();
  readonly #repeats = new Repeats();
  /** The outermost alias that is being expanded. */
  #alias: Alias.Parsed | undefined;

  constructor(
    private readonly source: Source,
    private readonly budget: MemoryBudget,
  ) {}

  toData(node: Node, depth: number): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.#expand(node, depth);
    this.budget.spend(COST.cell, this.source);
    if (this.#alias === undefined) {
      if (node.anchor) this.#anchors.set(node.anchor, node);
    } else if (!this.#repeats.allow(isScalar(node) ? node.value : node)) {
      throw this.source.error(Repeats.refusal('The YAML aliases'), this.#alias.range[0]);
    }
    if (isScalar(node)) return this.#scalar(node);
    if (depth > MAX_DEPTH) throw this.source.error(TOO_DEEP, (this.#alias ?? node).range[0]);
    this.#open.add(node);
    const data = isSeq(node) ? node.items.map((item) => this.toData(item as Node, depth + 1)) : this.#map(node, depth);
    this.#open.delete(node);
    return data;
  }

  #expand(alias: Alias.Parsed, depth: number): unknown {
    const target = this.#targets.get(alias) ?? this.#anchors.get(alias.source);
    if (target === undefined) {
      const advice = didYouMean(alias.source, this.#anchors.keys()) || 'Put text that starts with * in quotes.';
      throw this.source.error(`No anchor &${alias.source} comes before this alias. ${advice}`, alias.range[0]);
    }
    if (this.#open.has(target))
      throw this.source.error(
        `The alias *${alias.source} is inside its own anchor, so it would never end.`,
        alias.range[0],
      );
    this.#targets.set(alias, target);
    const outer = this.#alias;
    this.#alias ??= alias;
    const data = this.toData(target, depth);
    this.#alias = outer;
    return data;
  }

  #scalar(node: Scalar.Parsed): unknown {
    const loss = typeof node.value === 'number' && lostDigits(node.source, node.value);
    if (loss) this.#report(loss, node);
    // To YAML it is a letter, so as indentation or after a colon or dash it silently changes the structure.
    if (node.type === 'PLAIN' && /(^|^-|[: ])\u00a0|\u00a0$/.test(node.source)) this.#report(NO_BREAK_SPACE, node);
    // Under a %YAML 1.1 directive the library also makes dates, which stay text here as they do in YAML 1.2.
    return typeof node.value === 'symbol' || (typeof node.value === 'object' && node.value !== null)
      ? node.source
      : node.value;
  }

  #map(node: YAMLMap.Parsed, depth: number): object {
    const entries = new Map<string, unknown>();
    const own = new Set<string>();
    for (const pair of node.items) {
      if (isMerge(pair)) {
        for (const merged of [this.toData(pair.value, depth)].flat()) {
          if (!isDataMap(merged)) this.#report('"<<" takes a map or a list of maps, as in <<: *defaults.', pair.key);
          else for (const [key, value] of Object.entries(merged)) if (!entries.has(key)) entries.set(key, value);
        }
        continue;
      }
      this.toData(pair.key, depth + 1);
      const key = this.#keyOf(pair);
      if (key === undefined)
        this.#report(
          'A key must be text, not a list or a map. Put text that starts with { or [ in quotes.',
          pair.key ?? node,
        );
      else if (own.has(key)) this.#report(repeatedKey(key), pair.key);
      own.add(key ?? '');
      entries.set(key ?? '', this.toData(pair.value, depth + 1));
    }
    return Object.fromEntries(entries);
  }

  /** A key as it is written, so that `1.10` and `007` stay what they are. */
  #keyOf({ key }: Pair): string | undefined {
    const node = this.#follow(key);
    return isScalar(node) ? node.source : undefined;
  }

  #report(message: string, node: ParsedNode): void {
    if (this.#alias !== undefined) return;
    this.budget.spend(COST.problem, this.source);
    this.problems.push(this.source.problem(message, node.range[0]));
  }

  #follow(node: Node): Node {
    return isAlias(node) ? this.#targets.get(node)! : node;
  }

  offsetOf(root: Node, path: Path, part: Part): number | undefined {
    let node = root;
    for (const [index, step] of path.entries()) {
      const parent = this.#follow(node);
      const pair = isSeq(parent) ? undefined : this.#pair(parent, step);
      if (pair && part === 'key' && index === path.length - 1) return pair.key.range[0];
      node = (isSeq(parent) ? (parent.items[step as number] as Node) : (pair?.value ?? pair?.key)) ?? node;
    }
    return node?.range[0];
  }

  /** The pair that gives `key` to a map, or to a list of maps that are merged. */
  #pair(start: Node, key: string | number): Pair | undefined {
    const node = this.#follow(start);
    const own = isMap(node) ? node.items.find((pair) => this.#keyOf(pair) === key) : undefined;
    if (own) return own;
    const merged = isMap(node)
      ? node.items.filter(isMerge).map(({ value }) => value)
      : isSeq(node)
        ? (node.items as Node[])
        : [];
    return merged.map((item) => this.#pair(item, key)).find(Boolean);
  }
}
