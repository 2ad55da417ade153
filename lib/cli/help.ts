import { paint, type Command, type Option, type Options } from './command.js';
import { commands } from './commands/index.js';

export const HELP = { help: { type: 'boolean', short: 'h', description: 'Show this help' } } satisfies Options;
export const VERSION = {
  version: { type: 'boolean', short: 'v', description: 'Show the version of slotbox' },
} satisfies Options;

export function mainHelp(): string {
  return [
    `${paint('bold', 'Usage:')} slotbox <command> [options]`,
    section(
      'Commands',
      Object.entries(commands).map(([name, { summary }]) => [name, summary]),
    ),
    optionSection({ ...HELP, ...VERSION }),
    'Run "slotbox <command> --help" for its options.\nExit codes: 0 success, 1 problems found, 2 wrong usage.',
  ].join('\n\n');
}

export function commandHelp(name: string, command: Command): string {
  return [
    `${paint('bold', 'Usage:')} slotbox ${name} ${command.arguments.usage} [options]`,
    `${commands[name].summary}.`,
    command.details,
    optionSection({ ...command.options, ...HELP }),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function optionSection(options: Options): string {
  return section(
    'Options',
    Object.entries(options).map(([name, option]) => [
      usageOf(name, option),
      option.multiple ? `${option.description} (may be repeated)` : option.description,
    ]),
  );
}

/** `-o, --out <file>` */
function usageOf(name: string, { type, short, value, choices }: Option): string {
  const argument = type === 'string' ? ` <${choices?.join('|') ?? value ?? 'value'}>` : '';
  return `${short ? `-${short},` : '   '} --${name}${argument}`;
}

function section(title: string, rows: string[][]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return [paint('bold', `${title}:`), ...rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}`)].join('\n');
}
