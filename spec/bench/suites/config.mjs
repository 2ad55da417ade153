import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeProject } from '../config/project.mjs';
import { scenarios } from '../core/scenarios.mjs';
import { figure, race, table, targets } from '../harness.mjs';

const worker = (name) => new URL(`../${name}.mjs`, import.meta.url);
const SIZES = [1000, 2500, 5000, 10_000];
const READS = ['warm', 'chain', 'wide', 'scope'];
const STARTS = {
  warm: 'slotbox, warm cache',
  production: 'slotbox, `CachedCompilerContainerBuilder`',
  cold: 'slotbox, no cache yet',
  peer: '`node-dependency-injection`',
};

function measureAll(folder) {
  const start = (how, count) => [worker('config/start'), how, path.join(folder, String(count)), count];
  for (const count of SIZES) writeProject(path.join(folder, String(count)), count);
  race({ fill: start('warm', 1000) }, { rounds: 1 });
  return {
    starts: race(Object.fromEntries(Object.keys(STARTS).map((how) => [how, start(how, 1000)]))),
    sizes: race(Object.fromEntries(SIZES.map((count) => [count, start('cold', count)])), {
      rounds: Math.min(3, Number(process.env.BENCH_ROUNDS ?? 3)),
    }),
    reads: race(
      Object.fromEntries(
        READS.flatMap((name) => [
          [`${name} inject`, [worker('core/worker'), name, 'slotbox, inject']],
          ...['references', 'constant'].map((style) => [
            `${name} ${style}`,
            [worker('config/resolve'), name, style, folder],
          ]),
        ]),
      ),
    ),
  };
}

function describe({ starts, sizes, reads }) {
  const speedUp = starts.peer.total / starts.warm.total;
  // The cost of one more component leaves out what every cold start pays for loading the compiler.
  const added = (from, to) => (sizes[to].total - sizes[from].total) / (to - from);
  const growth = added(5000, 10_000) / added(1000, 5000);
  const worst = Math.max(
    ...READS.flatMap((name) =>
      ['references', 'constant'].map((style) => reads[`${name} ${style}`] / reads[`${name} inject`]),
    ),
  );
  return [
    'Both libraries get the same graph of 1,000 components in YAML, each with a class of its own. A start is a new process, timed from before the library is imported ' +
      'until every service has been read. Figures are medians, in ms.',
    table(
      ['Start', 'Total', 'Importing the library', 'The rest', 'Other packages loaded'],
      Object.entries(STARTS).map(([how, label]) => {
        const { total, importing, packages } = starts[how];
        return [label, figure(total), figure(importing), figure(total - importing), packages - Number(how === 'peer')];
      }),
    ),
    table(
      ['Components', 'Start with no cache, ms', 'µs a component'],
      SIZES.map((count) => [figure(count), figure(sizes[count].total), figure((sizes[count].total * 1000) / count)]),
    ),
    "Reads use the core's scenarios and a detached `get`, in ns. A component whose arguments are all `@id:` gets the same definition as a class with `static inject`. " +
      'One that also takes a constant gets a generated function.',
    table(
      ['Scenario', '`static inject`', 'Compiled', 'Compiled, with a constant'],
      READS.map((name) => [
        scenarios[name],
        ...['inject', 'references', 'constant'].map((style) => figure(reads[`${name} ${style}`])),
      ]),
    ),
    targets([
      ["A warm start at least 3× as fast as the peer's", `${speedUp.toFixed(1)}×`, speedUp >= 3],
      ['No parser loaded on a warm start', `${starts.warm.packages} other packages`, starts.warm.packages === 0],
      [
        'Compile time linear to 10,000 components: one more costs at most 1.5× as much above 5,000 as below',
        `${growth.toFixed(2)}×`,
        growth <= 1.5,
      ],
      [
        'Compiled services resolve as fast as `static inject` ones, allowing 5% for noise',
        `${worst.toFixed(2)}× the time at worst`,
        worst <= 1.05,
      ],
    ]),
  ].join('\n\n');
}

export default function run() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbox-bench-'));
  try {
    return describe(measureAll(folder));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
