import { createRequire } from 'node:module';
import path from 'node:path';
import { codeOf } from '../../config/errors.js';
import { extensionOf, pathArgument } from '../../config/paths.js';
import { ContainerError } from '../../core/index.js';
import { readGenerated, saveGenerated } from '../../files/generated-file.js';
import { graph } from '../../inspect/index.js';
import { defineCommand, printProblem, UsageError } from '../command.js';
import { examine, TARGET, TARGET_DETAILS, TARGET_OPTIONS } from '../target.js';

const FORMATS = ['mermaid', 'dot', 'json', 'svg'] as const;

type Format = (typeof FORMATS)[number];

const FORMAT_OF_EXTENSION: Record<string, Format | undefined> = {
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
  '.dot': 'dot',
  '.gv': 'dot',
  '.json': 'json',
  '.svg': 'svg',
};

/** How our output starts in each format, which tells it from a file of the user's. */
const MARK = new RegExp(
  [
    /^flowchart LR\s+(subgraph m\d+\["|n\d+[[(]"|$)/,
    /^digraph slotbox \{/,
    /^\{\s*"version": 1,\s*"nodes": \[/,
    /^<\?xml[^]{0,400}<!-- Title: slotbox /,
  ]
    .map(({ source }) => source)
    .join('|'),
);

type Viz = typeof import('@viz-js/viz');

export const command = defineCommand({
  arguments: TARGET,
  details: `${TARGET_DETAILS}\n\nSVG needs the package @viz-js/viz.`,
  options: {
    format: {
      type: 'string',
      choices: FORMATS,
      description: 'The default goes by the extension of --out, else it is mermaid',
    },
    focus: { type: 'string', value: 'id', description: 'Show only this service, what it needs and what needs it' },
    out: { type: 'string', short: 'o', value: 'file', description: 'Write to this file instead of standard output' },
    ...TARGET_OPTIONS,
  },

  async run([target], options): Promise<0> {
    const { out, focus } = options;
    const format = formatFor(out, options.format);
    const output =
      out === undefined ? undefined : { file: pathArgument(out, '--out'), shown: out, command: 'graph', mark: MARK };
    // Before the target runs, so that nothing is built in vain.
    if (output) readGenerated(output);
    const viz = format === 'svg' ? loadViz() : undefined;

    const { result, problems } = await examine(target, options, ({ container, built }) => ({
      text: graph(container, {
        format: format === 'svg' ? 'dot' : format,
        focus,
        trace: built?.trace,
        scopeKeys: options['scope-key'],
      }),
      problems: built?.validation.problems ?? [],
    }));
    // A picture of broken wiring is still a picture. `check` is the command that fails.
    for (const { message } of problems) printProblem(message, 'warning');

    const text = viz ? (await viz.instance()).renderString(result.text, { format: 'svg' }) : result.text;
    if (output) saveGenerated(output, text);
    else process.stdout.write(text);
    return 0;
  },
});

/** A name that promises another kind of file is refused, as is an unknown one that comes without `--format`. */
function formatFor(out: string | undefined, given: Format | undefined): Format {
  const extension = extensionOf(out ?? '');
  if (/^\.(png|jpe?g|gif|webp|bmp|pdf)$/.test(extension))
    throw new UsageError(`graph cannot write ${extension}. For a picture, end --out with .svg.`);
  const format = given ?? (extension === '' ? 'mermaid' : FORMAT_OF_EXTENSION[extension]);
  if (format) return format;
  throw new UsageError(
    `The name ${out} does not tell the format. ` +
      `End it with one of ${Object.keys(FORMAT_OF_EXTENSION).join(', ')}, or give --format.`,
  );
}

/** The project's copy, else one beside slotbox. */
function loadViz(): Viz {
  for (const parent of [path.resolve('package.json'), __filename]) {
    try {
      return createRequire(parent)('@viz-js/viz') as Viz;
    } catch (error) {
      if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  throw new ContainerError(
    'VIZ_MISSING',
    'An SVG graph needs @viz-js/viz.\n  Install it: npm install --save-dev @viz-js/viz',
  );
}
