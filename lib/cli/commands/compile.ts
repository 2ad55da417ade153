/** `slotbox compile` */
import { pathArgument, shownPath } from '../../config/paths.js';
import { compileStandalone, MARK } from '../../config/standalone.js';
import { counted, quote } from '../../core/internal.js';
import { saveGenerated } from '../../files/generated-file.js';
import { defineCommand, printProblem, UsageError } from '../command.js';
import { Guard } from '../guard.js';
import { reportOutput } from '../output.js';

export const command = defineCommand({
  arguments: { usage: '<config>', min: 1, max: 1 },
  details:
    'The module exports build() and install(c). It imports only the slotbox core and the classes\n' +
    'that the config names, so it can be bundled, also for a browser.',
  options: {
    out: {
      type: 'string',
      short: 'o',
      value: 'file',
      description: 'The .mjs, .cjs, .js or .ts file to write (required)',
    },
    check: { type: 'boolean', description: 'Write nothing, and exit with 1 if the output is out of date' },
  },
  async run([config], { out, check }) {
    if (config === '') throw new UsageError('Missing <config>.');
    if (out === undefined) throw new UsageError('Missing --out, such as --out container.mjs.');
    if (!/(?<!\.d)\.[cm]?[jt]s$/.test(out))
      throw new UsageError(`--out takes a .mjs, .cjs, .js, .ts, .mts or .cts file, not ${quote(out)}.`);
    const file = pathArgument(out, '--out');
    const { code, components, unchecked } = await new Guard().loading(
      compileStandalone(pathArgument(config, 'The config'), file),
    );
    if (unchecked.length > 0)
      printProblem(
        `Without a TypeScript loader, the exports of ${unchecked.map(shownPath).join(', ')} were not checked.`,
        'warning',
      );
    const status = saveGenerated({ file, shown: out, command: 'compile', mark: MARK }, code, check);
    return reportOutput(out, status, counted(components, 'component'));
  },
});
