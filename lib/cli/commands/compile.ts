import fs from 'node:fs';
import { pathArgument, shownPath } from '../../config/paths.js';
import { compileStandalone, MARK } from '../../config/standalone.js';
import { writeAtomically } from '../../config/write-file.js';
import { ContainerError } from '../../core/index.js';
import { quote } from '../../core/internal.js';
import { defineCommand, print, printProblem, UsageError } from '../command.js';

export const command = defineCommand({
  arguments: { usage: '<config>', min: 1, max: 1 },
  details: 'The module exports build() and install(c). It imports only the slotbox core and the classes\nthat the config names, so it can be bundled, also for a browser.',
  options: {
    out: { type: 'string', short: 'o', value: 'file', description: 'The .mjs, .cjs, .js or .ts file to write (required)' },
    check: { type: 'boolean', description: 'Write nothing, and exit with 1 if the output is out of date' },
  },
  async run([config], { out, check }) {
    if (config === '') throw new UsageError('Missing <config>.');
    if (out === undefined) throw new UsageError('Missing --out, such as --out container.mjs.');
    if (!/(?<!\.d)\.[cm]?[jt]s$/.test(out)) throw new UsageError(`--out takes a .mjs, .cjs, .js, .ts, .mts or .cts file, not ${quote(out)}.`);
    const file = pathArgument(out, '--out');
    const old = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
    if (old?.trim() && !MARK.test(old)) {
      throw new ContainerError('OUTPUT_NOT_GENERATED', `${out} was not written by slotbox compile, so it is left alone. Give --out another path, or delete the file.`);
    }

    const { code, components, unchecked } = await compileStandalone(pathArgument(config, 'The config'), file);
    if (unchecked.length > 0) printProblem(`Without a TypeScript loader, the exports of ${unchecked.map(shownPath).join(', ')} were not checked.`, 'warning');
    // Git on Windows checks the file out with CRLF, which does not make it stale.
    const isCurrent = old?.replaceAll('\r\n', '\n') === code.replaceAll('\r\n', '\n');
    if (check && !isCurrent) {
      printProblem(`${out} ${old === undefined ? 'does not exist' : 'is out of date'}. Run the same command without --check.`);
      return 1;
    }
    if (!isCurrent) writeAtomically(file, code);
    print(`${isCurrent ? `${out} is up to date` : `Wrote ${out}`}: ${components} ${components === 1 ? 'component' : 'components'}.`);
    return 0;
  },
});
