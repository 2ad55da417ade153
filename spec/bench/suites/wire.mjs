import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { figure, race, table, targets, times } from '../harness.mjs';
import { prepare, scenarios } from '../wire/graphs.mjs';
import { createProject, layeredSources, node, root, TSC, WIRE } from '../wire/project.mjs';

const command = new URL('../wire/command.mjs', import.meta.url);
const resolve = new URL('../wire/resolve.mjs', import.meta.url);
const SIZES = [1000, 5000, 10_000];
/** Two runs of the same code differ by about this much. */
const NOISE = 1.05;

function timeCommands(temp) {
  const [small, medium, large] = SIZES.map((size) =>
    createProject(path.join(temp, `classes-${size}`), layeredSources(size)),
  );
  assert.match(node(small, WIRE), / 1000 classes/);
  return race(
    {
      small: [command, small, ...WIRE],
      tsc: [command, small, ...TSC],
      tscAll: [command, small, ...TSC, '--project', 'tsconfig.all.json'],
      medium: [command, medium, ...WIRE],
      large: [command, large, ...WIRE],
    },
    { rounds: Number(process.env.BENCH_ROUNDS ?? 3) },
  );
}

function timeResolution(temp) {
  return Object.entries(scenarios).map(([name, [title, graph]]) => {
    prepare(path.join(temp, name), name);
    return {
      title,
      ...race(
        Object.fromEntries(
          ['wire', 'inject', 'hand'].map((way) => [way, [resolve, graph, path.join(temp, name, `${way}.cjs`)]]),
        ),
      ),
    };
  });
}

export default function run() {
  fs.mkdirSync(path.join(root, '.tmp'), { recursive: true });
  const temp = fs.mkdtempSync(path.join(root, '.tmp', 'wire-'));
  try {
    const { small, medium, large, tsc, tscAll } = timeCommands(temp);
    const rows = timeResolution(temp);
    const growth = (large - medium) / (SIZES[2] - SIZES[1]) / ((medium - small) / (SIZES[1] - SIZES[0]));
    const resolving = rows.slice(0, -1);

    return `Seconds for a whole process, as medians. The generated projects have five small classes a file, with interfaces, generic
interfaces, lists and lazy reads. \`tsc --noEmit\` checks the same sources with \`skipLibCheck\`, first without and then with the wiring.

${table(
  ['Command', 'Classes', 'Seconds'],
  [
    ['`slotbox wire`', 1000, small],
    ['`slotbox wire`', 5000, medium],
    ['`slotbox wire`', 10_000, large],
    ['`tsc --noEmit`', 1000, tsc],
    ['`tsc --noEmit`, wiring included', 1000, tscAll],
  ].map(([name, size, seconds]) => [name, figure(size), figure(seconds)]),
)}

Nanoseconds per operation on the core's graphs, written as TypeScript classes and read through a detached \`get\`. Each graph is checked before
it is timed. Hand-wired code is one expression of \`new\` calls, which the engine inlines whole; generated wiring keeps a slot for each
class, so that any of them can be replaced.

${table(
  ['Scenario', 'Generated wiring', '`static inject`', 'Hand-wired', 'Generated to hand-wired'],
  rows.map(({ title, wire, inject, hand }) => [title, figure(wire), figure(inject), figure(hand), times(wire / hand)]),
)}

${targets([
  ['`wire` on 1,000 classes: at most 1.5× `tsc --noEmit`', times(small / tsc), small / tsc <= 1.5],
  [
    'Linear growth: a class from 5,000 to 10,000 costs at most 1.25× one from 1,000 to 5,000',
    times(growth),
    growth <= 1.25,
  ],
  [
    'Generated wiring resolves as fast as `static inject`, within 5% for noise',
    `${resolving.map(({ wire, inject }) => times(wire / inject)).join(', ')} the time`,
    resolving.every(({ wire, inject }) => wire / inject <= NOISE),
  ],
  [
    'Generated wiring resolves within 1.5× of hand-wired code',
    resolving.map(({ wire, hand }) => times(wire / hand)).join(', '),
    resolving.every(({ wire, hand }) => wire / hand <= 1.5),
  ],
])}`;
  } finally {
    fs.rmSync(temp, { recursive: true, force: true });
  }
}
