/** Opens a config in any format. */
import { createHash } from 'node:crypto';
import { literal } from '../generate/literal.js';
import { lazily } from '../lazy.js';
import { mainExport } from '../load-module.js';
import { extensionOf } from '../paths.js';
import type { Steps } from '../steps.js';
import type { MemoryBudget } from './memory.js';
import { evaluate } from './script.js';
import { snapshot } from './snapshot.js';
import { Source, type Parsed } from './source.js';
import { decode, encodingOf, readBytes } from './text.js';

/** In the order in which `Configuration` tries them. */
export const FORMATS: Record<string, 'json' | 'yaml' | 'script' | undefined> = {
  '.json': 'json',
  '.jsonc': 'json',
  '.yml': 'yaml',
  '.yaml': 'yaml',
  '.js': 'script',
  '.cjs': 'script',
  '.mjs': 'script',
  '.ts': 'script',
  '.cts': 'script',
  '.mts': 'script',
};

/** A config that has been read, but not yet parsed: its fingerprint is all that a warm start needs. */
export interface Document {
  /** Changes with the bytes of JSON or YAML, and with the result of JavaScript, which its text does not settle. */
  readonly fingerprint: string;
  /** The exports of a JavaScript config, or the config object. */
  readonly exports?: unknown;
  parse(budget?: MemoryBudget): Parsed & { source: Source };
}

export function hash(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}

export function* openFile(file: string): Steps<Document> {
  const bytes = readBytes(file);
  const format = FORMATS[extensionOf(file)];
  if (format === undefined)
    throw new Source(file).error(
      `The name does not tell the format. End it with one of ${Object.keys(FORMATS).join(', ')}.`,
    );
  if (format === 'script') {
    const source = decode(file, bytes);
    return openExports((yield* evaluate(source, encodingOf(bytes) === 'UTF-8')).exports, source);
  }
  return {
    fingerprint: hash(bytes),
    parse(budget) {
      const source = decode(file, bytes);
      const parse = format === 'json' ? lazily.json().parseJson : lazily.yaml().parseYaml;
      return { source, ...parse(source, budget) };
    },
  };
}

export function openExports(exports: unknown, source = new Source()): Document {
  let positions: Parsed['offsetOf'] | undefined;
  const offsetOf: Parsed['offsetOf'] = (path, part) =>
    source.text ? (positions ??= lazily.scriptPositions().positionsIn(source))(path, part) : undefined;
  let data: unknown;
  let fingerprint: string | undefined;
  const copy = (): unknown =>
    (data ??= snapshot(mainExport(exports), (message, path) => source.error(message, offsetOf(path, 'value'), path)));
  return {
    get fingerprint() {
      return (fingerprint ??= hash(literal(copy(), () => 'live')));
    },
    exports,
    parse: () => ({ source, data: copy(), offsetOf }),
  };
}
