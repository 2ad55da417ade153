#!/usr/bin/env node
import { inspect } from 'node:util';
import { slotboxVersion } from '../config/version.js';
import { didYouMean, quote } from '../core/internal.js';
import { assertCount, parseArguments } from './arguments.js';
import { needsNoStack, print, printProblem, UsageError } from './command.js';
import { commands } from './commands/index.js';
import { exit } from './guard.js';
import { commandHelp, HELP, mainHelp, VERSION } from './help.js';

async function run([name, ...args]: string[]): Promise<number> {
  if (name === 'help') return run([...args, '--help']);
  if (name === undefined || name.startsWith('-')) return runWithoutCommand(name === undefined ? [] : [name, ...args]);
  if (!Object.hasOwn(commands, name)) {
    const names = Object.keys(commands);
    throw new UsageError(
      `Unknown command ${quote(name)}. ${didYouMean(name, names) || `The commands are ${names.join(', ')}.`}`,
    );
  }
  const { command } = await commands[name].load();
  const { positionals, values } = parseArguments(args, { ...command.options, ...HELP, ...VERSION });
  if (values.help || values.version) {
    print(values.help ? commandHelp(name, command) : slotboxVersion());
    return 0;
  }
  assertCount(positionals, command.arguments);
  return command.run(positionals, values);
}

function runWithoutCommand(args: string[]): number {
  const { values } = parseArguments(args, { ...HELP, ...VERSION });
  if (!values.help && !values.version) {
    process.stderr.write(`${mainHelp()}\n`);
    return 2;
  }
  print(values.help ? mainHelp() : slotboxVersion());
  return 0;
}

function report(error: unknown, [name]: string[]): number {
  if (error instanceof UsageError) {
    printProblem(`${error.message}\nRun "slotbox ${Object.hasOwn(commands, name) ? `${name} ` : ''}--help" for usage.`);
    return 2;
  }
  printProblem(needsNoStack(error) ? error.message : inspect(error));
  return 1;
}

async function main(args: string[]): Promise<void> {
  // A reader such as `head` may close the pipe early, which is no failure of the command.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') exit(report(error, args));
  });
  process.once('beforeExit', () => {
    printProblem('A module never finished loading. Look at what it awaits.');
    exit(1);
  });
  const code = await run(args).catch((error: unknown) => report(error, args));
  // A user's module may have left a timer or a socket open, so end the process, once the output has drained.
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  exit(code);
}

void main(process.argv.slice(2));
