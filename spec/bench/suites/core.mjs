import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { libraries } from '../core/libraries.mjs';
import { scenarios } from '../core/scenarios.mjs';
import { atMost, figure, race, table, targets, times } from '../harness.mjs';

const worker = new URL('../core/worker.mjs', import.meta.url);
const memory = new URL('../core/memory.mjs', import.meta.url);
const [INDEX, GET, INJECT, LOCKED, PROXY, AWILIX] = [
  'slotbox, index',
  'slotbox, c.get',
  'slotbox, inject',
  'slotbox, locked',
  'Bare Proxy over a Map',
  'Awilix, proxy',
];
const names = Object.keys(libraries);
const peers = names.filter((name) => !name.startsWith('slotbox') && name !== PROXY && name !== 'Hand-wired');

function takesPart(name, scenario) {
  return name === LOCKED ? scenario === 'warm' : scenario !== 'scope' || (name !== 'Jimple' && name !== PROXY);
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

export default function run() {
  const ns = Object.fromEntries(
    Object.keys(scenarios).map((scenario) => [
      scenario,
      race(
        Object.fromEntries(
          names.filter((name) => takesPart(name, scenario)).map((name) => [name, [worker, scenario, name]]),
        ),
      ),
    ]),
  );
  const { small, large, dropped } = race(
    {
      small: [memory, 'services', 10_000],
      large: [memory, 'services', 100_000],
      dropped: [memory, 'scopes', 1_000_000],
    },
    { rounds: 3 },
  );
  const kb = bundleKb();

  const beats = (label, scenario, wanted) => {
    const [best] = peers.filter((name) => name in ns[scenario]).sort((a, b) => ns[scenario][a] - ns[scenario][b]);
    const ratio = ns[scenario][best] / ns[scenario][INJECT];
    return [
      `${label}: ${wanted === 1 ? '' : `${wanted}× `}as fast as the fastest peer`,
      `${times(ratio)} as fast as ${best}`,
      ratio >= wanted,
    ];
  };
  const byIndex = (peer) => {
    const ratios = Object.keys(scenarios)
      .filter((scenario) => peer in ns[scenario])
      .map((scenario) => ns[scenario][peer] / ns[scenario][INDEX]);
    return [
      `Factories read by index: faster than ${peer} in every scenario`,
      `${ratios.map(times).join(', ')} as fast`,
      ratios.every((ratio) => ratio > 1),
    ];
  };
  const { warm } = ns;
  const versions = createRequire(import.meta.url)('../package.json').dependencies;

  return `Nanoseconds per operation; lower is better. Each library and scenario runs in a process of its own.
Every service has its own class, each library's graph is checked before it is timed, and results are kept alive.

slotbox is shown three ways: function factories assigned and read by \`index\`; the same with \`c.set\` and \`c.get\`; and classes with \`static inject\`,
through a detached \`set\` and \`get\`. The \`locked\` row is \`index\` with every slot locked and restricted. Peers use their default checks:
${['@inferdi/inferdi', 'inversify', 'awilix', 'typed-inject', 'tsyringe', 'jimple'].map((name) => `${name} ${versions[name]}`).join(', ')}.
Jimple has no scopes. InversifyJS and typed-inject get theirs from a child container. The last two rows are floors, not containers.

${table(
  ['Library', ...Object.values(scenarios)],
  names.map((name) => [
    name,
    ...Object.keys(scenarios).map((scenario) => (name in ns[scenario] ? figure(ns[scenario][name]) : '–')),
  ]),
)}

${targets([
  atMost('Warm read by index: at most 1.25× the bare Proxy', warm[INDEX] / warm[PROXY], 1.25),
  [
    "Warm read by index: 1.5× as fast as Awilix's cradle",
    times(warm[AWILIX] / warm[INDEX]),
    warm[AWILIX] / warm[INDEX] >= 1.5,
  ],
  beats('Warm read, detached `get`', 'warm', 1),
  beats('Chain of 10 fresh classes', 'chain', 1),
  beats('Fresh class with 10 shared dependencies', 'wide', 3),
  beats('Register 100 classes and read each', 'register', 1),
  beats('Open a scope over 100 services, read 3, dispose', 'scope', 2),
  atMost('Warm `c.get(id)`: at most 1.5× the bare Proxy', warm[GET] / warm[PROXY], 1.5),
  byIndex(AWILIX),
  byIndex('Jimple'),
  atMost('Locked and restricted, warm: no slower than plain (5% allowed for noise)', warm[LOCKED] / warm[INDEX], 1.05),
  [
    '100,000 against 10,000 services: time per service within 2×',
    `${times(large.ns / small.ns)} (${figure(large.ns)} and ${figure(small.ns)} ns)`,
    large.ns / small.ns <= 2,
  ],
  atMost('100,000 against 10,000 services: memory per service within 2×', large.bytes / small.bytes, 2),
  [
    'At most 400 bytes per unbuilt slot',
    `${figure(Math.max(small.bytes, large.bytes))} bytes`,
    Math.max(small.bytes, large.bytes) <= 400,
  ],
  ['A million scopes opened and dropped: heap back within 5 MB', `${dropped.toFixed(2)} MB`, dropped <= 5],
  ['`import { Container }`, minified by esbuild and gzipped: at most 6 KB', `${figure(kb)} KB`, kb <= 6],
])}`;
}
