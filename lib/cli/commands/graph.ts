import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { codeOf } from '../../config/errors.js';
import { extensionOf } from '../../config/paths.js';
import { ContainerError } from '../../core/index.js';
import { graph } from '../../inspect/index.js';
import { defineCommand, printProblem, UsageError } from '../command.js';
import { examine, TARGET, TARGET_DETAILS, TARGET_OPTIONS } from '../target.js';

const FORMATS = ['mermaid', 'dot', 'json', 'svg'] as const;

const FORMAT_OF_EXTENSION: Record<string, (typeof FORMATS)[number] | undefined> = { '.dot': 'dot', '.gv': 'dot', '.json': 'json', '.svg': 'svg' };

type Viz = typeof import('@viz-js/viz');

export const command = defineCommand({
  arguments: TARGET,
  details: `${TARGET_DETAILS}\n\nSVG needs the package @viz-js/viz.`,
  options: {
    format: { type: 'string', choices: FORMATS, description: 'The default goes by the name of --out, else it is mermaid' },
    focus: { type: 'string', value: 'id', description: 'Show only this service, what it needs and what needs it' },
    out: { type: 'string', short: 'o', value: 'file', description: 'Write to this file instead of standard output' },
    ...TARGET_OPTIONS,
  },

  async run([target], options): Promise<0> {
    const { out, focus, format = FORMAT_OF_EXTENSION[extensionOf(out ?? '')] ?? 'mermaid' } = options;
    if (out !== undefined && isSameFile(out, target)) throw new UsageError(`--out would overwrite the target, ${target}.`);
    // Before the target runs, so that nothing is built in vain.
    const viz = format === 'svg' ? loadViz() : undefined;

    const { result, disposal } = await examine(target, options, ({ container, problems, built }) => ({
      text: graph(container, { format: format === 'svg' ? 'dot' : format, focus, trace: built?.trace, scopeKeys: options['scope-key'] }),
      problems: [...problems, ...built?.validation.problems ?? []],
    }));
    // A picture of broken wiring is still a picture. `check` is the command that fails.
    for (const { message } of [...result.problems, ...disposal]) printProblem(message, 'warning');

    const text = viz ? (await viz.instance()).renderString(result.text, { format: 'svg' }) : result.text;
    if (out === undefined) {
      process.stdout.write(text);
    } else {
      fs.mkdirSync(path.dirname(out), { recursive: true });
      fs.writeFileSync(out, text);
    }
    return 0;
  },
});

function isSameFile(out: string, target: string): boolean {
  return fs.existsSync(out) && [target, target.replace(/#[^#]*$/, '')].some((file) => fs.existsSync(file) && fs.realpathSync(file) === fs.realpathSync(out));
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
  throw new ContainerError('VIZ_MISSING', 'An SVG graph needs @viz-js/viz.\n  Install it: npm install --save-dev @viz-js/viz');
}
