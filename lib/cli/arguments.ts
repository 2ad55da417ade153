import { parseArgs } from 'node:util';
import { didYouMean, quote } from '../core/internal.js';
import { UsageError, type Command, type Options, type Values } from './command.js';

/** Splits a command line. It checks the options itself, because the strict mode of `parseArgs` offers no near match. */
export function parseArguments(args: string[], options: Options): { positionals: string[]; values: Values<Options> } {
  const { positionals, values, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const seen = new Set<string>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(options, name)) {
      throw new UsageError(
        `Unknown option ${rawName}. ${didYouMean(
          rawName,
          Object.keys(options).map((known) => `--${known}`),
        )}`.trim(),
      );
    }
    const { type, choices, multiple } = options[name];
    if (type === 'boolean') {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
      continue;
    }
    if (!value || (!inlineValue && /^-./.test(value))) throw new UsageError(`${rawName} needs a value.`);
    if (choices && !choices.includes(value))
      throw new UsageError(`${rawName} takes one of ${choices.join(', ')}, not ${quote(value)}.`);
    if (seen.has(name) && !multiple) throw new UsageError(`${rawName} is given twice.`);
    seen.add(name);
  }
  return { positionals, values: values as Values<Options> };
}

export function assertCount(positionals: string[], { usage, min, max }: Command['arguments']): void {
  if (positionals.length < min) throw new UsageError(`Missing ${usage}.`);
  if (positionals.length > max) throw new UsageError(`Unexpected argument ${quote(positionals[max])}.`);
}
