import { defineModule, ModularContainerBuilder, SlotIsLockedError, type Registry, type ServicesOf } from 'slotbox';
import { LockfileReader } from './lockfile.js';
import { Policy } from './policy.js';
import { Printer, TextPrinter } from './printer.js';
import { licenceReport } from './report.js';

const PERMISSIVE = [
  'MIT',
  'MIT-0',
  'ISC',
  '0BSD',
  'BSD-2-Clause',
  'BSD-3-Clause',
  'Apache-2.0',
  'BlueOak-1.0.0',
  'CC0-1.0',
  'Unlicense',
];

function host(path: string) {
  return defineModule('host')
    .share({ path, policy: () => new Policy(PERMISSIVE), printer: TextPrinter })
    .share({ reader: (c) => new LockfileReader(c.path) })
    .share({ lockfile: (c) => c.reader.read() })
    .share({ report: (c) => licenceReport(c.lockfile, c.policy) })
    .lock('policy')
    .slot('printer', (slot) => slot.mustBeInstanceOf(Printer));
}

export type Plugin = (c: Registry<ServicesOf<ReturnType<typeof host>>>) => void;

/** The host's services with each plugin that keeps to its rules, and the reason why each other one was left out. */
export function createApp(path: string, plugins: Plugin[]) {
  let builder = new ModularContainerBuilder([host(path)]);
  const refusals: string[] = [];
  for (const plugin of plugins) {
    try {
      // A trial build runs no factory, and what a refused plugin did first is thrown away with it.
      builder.add(plugin).build();
      builder = builder.add(plugin);
    } catch (error) {
      if (!(error instanceof SlotIsLockedError)) throw error;
      refusals.push(error.message.split('\n')[0]);
    }
  }
  return { builder, refusals };
}
