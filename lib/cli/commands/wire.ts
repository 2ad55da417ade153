/** The `slotbox wire` command: its arguments, and what it prints. */
import { withSlashes } from '../../config/paths.js';
import { counted, listSome, quote } from '../../core/internal.js';
import type { Problem } from '../../wire/problems.js';
import { MOST_NAMED, propertyName } from '../../wire/text.js';
import { watch } from '../../wire/watch.js';
import { wire, type NeedSummary, type Outcome, type WireOptions } from '../../wire/wire.js';
import { defineCommand, needsNoStack, print, printProblem, UsageError } from '../command.js';
import { reportOutput } from '../output.js';

export const command = defineCommand({
  arguments: { usage: '<pattern...>', min: 1, max: Infinity },
  details: [
    'Reads the exported classes of the files that match, such as "src/**/*.ts", and writes a module that\n' +
      'gives each constructor what its types ask for. A pattern that starts with "!" leaves files out.',
    "In a class's doc comment: @scope prototype, @scope scoped, @primary, @ignore. Before a parameter: @named id.",
  ].join('\n\n'),
  options: {
    out: { type: 'string', short: 'o', value: 'file', description: 'The TypeScript file to write (required)' },
    project: {
      type: 'string',
      short: 'p',
      value: 'tsconfig',
      description: 'By default, the tsconfig.json nearest to the output',
    },
    root: { type: 'string', multiple: true, value: 'Class', description: 'Wire only what this class reaches' },
    bind: {
      type: 'string',
      multiple: true,
      value: 'Type=Class',
      description: 'Choose the class for an interface, or for Class.parameter',
    },
    check: { type: 'boolean', description: 'Write nothing, and exit with 1 if the output is out of date' },
    watch: { type: 'boolean', short: 'w', description: 'Write again whenever a source changes' },
  },
  run(patterns, { out, project, root, bind, check, watch: keepsWatching }) {
    if (out === undefined) throw new UsageError('Missing --out, such as --out src/wiring.ts.');
    if (!/(?<!\.d)\.[cm]?ts$/.test(out))
      throw new UsageError(`--out takes a .ts, .mts or .cts file, not ${quote(out)}.`);
    if (check && keepsWatching) throw new UsageError('--check and --watch do not go together.');
    const options = {
      cwd: process.cwd(),
      patterns,
      out: withSlashes(out),
      project: project && withSlashes(project),
      roots: root,
      bindings: bind,
      check,
    };
    return keepsWatching ? keepWiring(options) : report(wire(options), out);
  },
});

function keepWiring(options: WireOptions): Promise<never> {
  let last = '';
  watch(options, (session) => {
    let outcome: Outcome | Error;
    try {
      outcome = wire(options, session);
    } catch (error) {
      if (!needsNoStack(error)) throw error;
      outcome = error;
    }
    // Most saves change no constructor, and those deserve no line.
    const state = stateOf(outcome);
    if (state === last && (outcome instanceof Error || outcome.status !== 'written')) return;
    if (outcome instanceof Error) printProblem(outcome.message);
    else report(outcome, options.out);
    if (last === '') print('Watching for changes.');
    last = state;
  });
  return new Promise(() => {});
}

/** What a run has to say, besides that it wrote. */
function stateOf(outcome: Outcome | Error): string {
  if (outcome instanceof Error) return outcome.message;
  return JSON.stringify(outcome.status === 'failed' ? outcome : outcome.warnings);
}

function describeProblem({ place, message, code }: Problem<string>): string {
  return `${place ? `${place}: ` : ''}${message.replace(/$/m, ` [${code}]`)}`;
}

function report(outcome: Outcome, out: string): 0 | 1 {
  for (const warning of outcome.warnings) printProblem(describeProblem(warning), 'warning');
  if (outcome.status === 'failed') {
    for (const problem of outcome.problems) printProblem(describeProblem(problem));
    if (outcome.advice) process.stderr.write(`${outcome.advice}\n`);
    print(`Found ${counted(outcome.problems.length, 'problem')}, so ${out} was not written.`);
    return 1;
  }
  if (reportOutput(out, outcome.status, counted(outcome.classes, 'class', 'classes')) === 1) return 1;
  if (outcome.needs.length > 0) print(['Supply these entries:', ...outcome.needs.map(describeNeed)].join('\n'));
  return 0;
}

function describeNeed({ id, type, isOptional, isLazy, neededBy }: NeedSummary): string {
  const entry =
    type === undefined
      ? `${isOptional ? 'optionally, ' : ''}class ${id}`
      : `${propertyName(id)}${isOptional ? '?' : ''}: ${type}`;
  return `  ${entry}  (${isLazy ? 'read lazily, ' : ''}for ${listSome(neededBy, MOST_NAMED)})`;
}
