import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { libraries } from '../core/libraries.mjs';
import { buildRelease, RELEASE } from '../core/release.mjs';
import { scenarios, usesScopes } from '../core/scenarios.mjs';
import { atMost, figure, race, ROUNDS, table, targets, times } from '../harness.mjs';

const worker = new URL('../core/worker.mjs', import.meta.url);
const cold = new URL('../core/cold.mjs', import.meta.url);
const memory = new URL('../core/memory.mjs', import.meta.url);
const [INDEX, GET, INJECT, LOCKED] = ['index', 'c.get', 'inject', 'locked'].map((way) => `slotbox, ${way}`);
const [PROXY, AWILIX] = ['Bare Proxy over a Map', 'Awilix, proxy'];
const released = (name) => name.replace('slotbox', RELEASE.version);
const names = Object.keys(libraries);

function takesPart(name, scenario) {
  if (name.endsWith('locked')) return scenario === 'warm';
  if (scenario.startsWith('request'))
    return /^(slotbox|InferDI|Awilix|Hand)/.test(name) || name.startsWith(RELEASE.version);
  return !usesScopes(scenario) || (name !== 'Jimple' && name !== PROXY);
}

function bundleKb() {
  const stdin = {
    contents: 'export { Container } from "slotbox";',
    resolveDir: fileURLToPath(new URL('../../..', import.meta.url)),
  };
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    alias: { slotbox: './dist/esm/index.js' },
    absWorkingDir: stdin.resolveDir,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000;
}

/** Milliseconds by way of loading, then by library. One start is short and noisy, so there are more rounds. */
function coldStarts() {
  const starters = [INJECT, released(INJECT), 'InferDI'];
  const raceBy = (way) =>
    race(Object.fromEntries(starters.map((name) => [name, [cold, way, name]])), { rounds: ROUNDS * 5 });
  return { starters, byRequire: raceBy('require'), byImport: raceBy('import') };
}

/** The row in which this build does worst against the release. */
function worstAgainstRelease(ns) {
  const rows = Object.entries(ns).flatMap(([scenario, row]) =>
    [INDEX, GET, INJECT, LOCKED]
      .filter((name) => name in row)
      .map((name) => [`${scenarios[scenario]}, ${name}`, row[name] / row[released(name)]]),
  );
  const slower = rows.filter(([, ratio]) => ratio > 1.1).map(([label, ratio]) => `${label} ${times(ratio)}`);
  return [
    `Every row: at most 1.1× the time of ${RELEASE.version}`,
    slower.join('; ') || times(Math.max(...rows.map(([, ratio]) => ratio))),
    slower.length === 0,
  ];
}

export default function run() {
  buildRelease();
  const raceIn = (scenario) =>
    race(
      Object.fromEntries(
        names.filter((name) => takesPart(name, scenario)).map((name) => [name, [worker, scenario, name]]),
      ),
    );
  const ns = Object.fromEntries(Object.keys(scenarios).map((scenario) => [scenario, raceIn(scenario)]));
  const { starters, byRequire, byImport } = coldStarts();
  const { small, large, dropped } = race(
    {
      small: [memory, 'services', 10_000],
      large: [memory, 'services', 100_000],
      dropped: [memory, 'scopes', 1_000_000],
    },
    { rounds: 3 },
  );
  const kb = bundleKb();
  const bytes = Math.max(small.bytes, large.bytes);

  const beats = (label, row, ours, peer, wanted) => [
    `${label}: ${wanted}× as fast as ${peer}`,
    times(row[peer] / row[ours]),
    row[peer] / row[ours] >= wanted,
  ];
  const { warm } = ns;
  const versions = createRequire(import.meta.url)('../package.json').dependencies;

  return `Nanoseconds per operation; lower is better. Each library and scenario runs in a process of its own.
Every service has its own class, each library's graph is checked before it is timed, and results are kept alive.

slotbox is shown three ways: function factories assigned and read by \`index\`; the same with \`c.set\` and \`c.get\`; and classes with \`static inject\`,
through a detached \`set\` and \`get\`. The \`locked\` row is \`index\` with every slot locked and restricted. The ${RELEASE.version} rows are slotbox's last release. Peers use their default checks:
${['@inferdi/inferdi', 'inversify', 'awilix', 'typed-inject', 'tsyringe', 'jimple'].map((name) => `${name} ${versions[name]}`).join(', ')}.
Jimple has no scopes. InversifyJS and typed-inject get theirs from a child container. The last two rows are floors, not containers.

A request opens a scope, reads a fresh controller over 12 scoped classes with two to six dependencies each, and disposes the scope.
It is timed in batches of at least 60 ms, so its garbage collections are included. In the last column, three of the classes read a value that the scope is given.

${table(
  ['Library', ...Object.values(scenarios)],
  names.map((name) => [
    name,
    ...Object.keys(scenarios).map((scenario) => (name in ns[scenario] ? figure(ns[scenario][name]) : '–')),
  ]),
)}

Milliseconds for a new process to load the library, register 300 classes and read each once, without Node's own start:

${table(
  ['Library', 'By `require`', 'By `import`'],
  starters.map((name) => [name, figure(byRequire[name] / 1000), figure(byImport[name] / 1000)]),
)}

${table(
  ['Size', 'Measured'],
  [
    ['An unbuilt slot', `${figure(bytes)} bytes`],
    [
      'Assigning and reading one of 10,000 services, and one of 100,000',
      `${figure(small.ns)} and ${figure(large.ns)} ns`,
    ],
    ['Heap left by a million scopes that were opened and dropped', `${dropped.toFixed(2)} MB`],
    ['`import { Container }`, minified by esbuild and gzipped', `${figure(kb)} KB`],
  ],
)}

${targets([
  beats('Request', ns.request, INJECT, 'InferDI', 1.5),
  beats('Request with a value', ns.requestWithValue, INJECT, 'InferDI', 1.5),
  beats('Request, factories by index', ns.request, INDEX, 'InferDI', 1),
  beats('Request with a value, factories by index', ns.requestWithValue, INDEX, 'InferDI', 1),
  beats('New process, by `require`', byRequire, INJECT, 'InferDI', 0.9),
  beats('New process, by `import`', byImport, INJECT, 'InferDI', 0.9),
  beats('Scope with three reads', ns.scope, INJECT, 'InferDI', 2),
  beats('Chain of 10 fresh factories by index', ns.chain, INDEX, 'Jimple', 0.9),
  beats('Register 100 classes and read each', ns.register, INJECT, 'InferDI', 1),
  beats('The same, assigned by index', ns.register, INDEX, 'InferDI', 1),
  worstAgainstRelease(ns),
  beats('Warm read, detached `get`', warm, INJECT, 'InferDI', 1),
  beats('Warm read by index', warm, INDEX, AWILIX, 1.5),
  atMost('Warm read by index: at most 1.25× the bare Proxy', warm[INDEX] / warm[PROXY], 1.25),
  atMost('Locked and restricted, warm: no slower than plain (5% allowed for noise)', warm[LOCKED] / warm[INDEX], 1.05),
  atMost('100,000 against 10,000 services: time per service within 2×', large.ns / small.ns, 2),
  atMost('100,000 against 10,000 services: memory per service within 2×', large.bytes / small.bytes, 2),
  ['At most 400 bytes per unbuilt slot', `${figure(bytes)} bytes`, bytes <= 400],
  ['A million scopes opened and dropped: heap back within 5 MB', `${dropped.toFixed(2)} MB`, dropped <= 5],
  ['`import { Container }`, minified and gzipped: at most 12 KB', `${figure(kb)} KB`, kb <= 12],
])}`;
}
