import { libraries } from '../autowire/libraries.mjs';
import { scenarios } from '../core/scenarios.mjs';
import { figure, race, table, targets } from '../harness.mjs';

const worker = new URL('../autowire/worker.mjs', import.meta.url);
const rows = Object.keys(libraries);
const all = Object.keys(scenarios).filter((scenario) => !scenario.startsWith('request'));
/** Registering is the one scenario that starts from a cold container. */
const warm = all.filter((scenario) => scenario !== 'register');
const baselines = { 'Ids, parameter names': 'Ids, static inject', 'Classes, emitted types': 'Classes, static inject' };

export default function run() {
  const ns = Object.fromEntries(
    all.map((scenario) => [scenario, race(Object.fromEntries(rows.map((row) => [row, [worker, scenario, row]])))]),
  );
  const ratios = (list, row, other) => list.map((scenario) => ns[scenario][row] / ns[scenario][other]);
  const times = (list) => list.map((ratio) => `${ratio.toFixed(2)}×`).join(', ');

  return `Nanoseconds per operation in the first five core scenarios, measured the same way. The \`Ids\` rows assign each class to an id. The \`Classes\` rows
use the classes as keys and pay for one more Map lookup a read; with emitted types, nothing is assigned at all. Each process reuses its classes, so
the register column leaves out the one analysis that slotbox makes of each class, as it leaves out tsyringe's decorators. Awilix parses a class each time it is registered.

${table(
  ['Wiring', ...all.map((scenario) => scenarios[scenario])],
  rows.map((row) => [row, ...all.map((scenario) => figure(ns[scenario][row]))]),
)}

${targets(
  Object.entries(baselines).flatMap(([row, baseline]) => {
    const cost = ratios(warm, row, baseline);
    return [
      [
        `${row}: within 1.1× of \`static inject\` in the warm scenarios`,
        times(cost),
        cost.every((ratio) => ratio <= 1.1),
      ],
      ...['tsyringe', 'Awilix, classic'].map((peer) => {
        const lead = ratios(all, peer, row);
        return [
          `${row}: faster than ${peer} in every scenario`,
          `${times(lead)} as fast`,
          lead.every((ratio) => ratio > 1),
        ];
      }),
    ];
  }),
)}`;
}
