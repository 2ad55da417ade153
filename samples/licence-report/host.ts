import { ModularContainerBuilder, SlotIsLockedError, type Registry } from 'slotbox';
import { LockfileReader, type Lockfile } from './lockfile.js';
import { Policy } from './policy.js';
import { Printer, TextPrinter } from './printer.js';
import { licenceReport, type Section } from './report.js';

export interface Services {
  path: string;
  reader: { read(): Lockfile };
  lockfile: Lockfile;
  policy: Policy;
  report: Section[];
  printer: Printer;
}

export type Plugin = (c: Registry<Services>) => void;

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

/** The host's services with each plugin that keeps to its rules, and the reason why each other one was left out. */
export function createApp(path: string, plugins: Plugin[]) {
  function host(c: Registry<Services>) {
    c['path'] = path;
    c['reader'] = (c) => new LockfileReader(c['path']);
    c['lockfile'] = (c) => c['reader'].read();
    c['policy'] = () => new Policy(PERMISSIVE);
    c['report'] = (c) => licenceReport(c['lockfile'], c['policy']);
    c['printer'] = TextPrinter;

    c.slot('policy').lock();
    c.slot('printer').mustBeInstanceOf(Printer);
  }

  let builder = new ModularContainerBuilder([host]);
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
