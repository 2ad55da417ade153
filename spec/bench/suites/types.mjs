// How long the compiler takes to check an application of 1,000 services.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { figure, race, table, targets, times } from '../harness.mjs';
import { program } from '../types/programs.mjs';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const check = new URL('../types/check.mjs', import.meta.url);
const MODULES = Number(process.env.BENCH_MODULES ?? 100);

const COMPILERS = [
  '.ci/tools/node_modules/typescript-5.9',
  'node_modules/typescript',
  '.ci/tools/node_modules/typescript-7',
].map((folder) => path.join(root, folder));

const PROGRAMS = {
  classes: 'The classes alone',
  inject: '`defineModule`, `static inject`',
  factories: '`defineModule`, factories',
  inferdi: 'InferDI',
  awilix: 'Awilix, which checks no dependency',
};

const TSCONFIG = {
  files: ['main.ts'],
  compilerOptions: { strict: true, noEmit: true, skipLibCheck: true, target: 'es2022', module: 'nodenext', types: [] },
};

function writeProjects(temp) {
  fs.mkdirSync(path.join(temp, 'node_modules'));
  for (const name of ['package.json', 'dist/cjs'])
    fs.cpSync(path.join(root, name), path.join(temp, 'node_modules/slotbox', name), { recursive: true });
  for (const peer of ['@inferdi', 'awilix'])
    fs.symlinkSync(path.join(root, 'spec/bench/node_modules', peer), path.join(temp, 'node_modules', peer), 'junction');

  for (const name of Object.keys(PROGRAMS)) {
    const files = {
      ...program(name, MODULES),
      'package.json': '{"type":"module"}',
      'tsconfig.json': JSON.stringify(TSCONFIG),
    };
    fs.mkdirSync(path.join(temp, name));
    for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(temp, name, file), text);
  }
}

function timeCompiler(folder, temp) {
  if (!fs.existsSync(folder))
    throw new Error(`${folder} is missing. Run: npm install --no-package-lock --prefix .ci/tools`);
  const { version } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const cases = Object.keys(PROGRAMS).map((name) => [
    name,
    [check, path.join(folder, 'bin/tsc'), path.join(temp, name)],
  ]);
  return { version, seconds: race(Object.fromEntries(cases), { rounds: Number(process.env.BENCH_ROUNDS ?? 3) }) };
}

const ratio = (seconds, name) => (seconds[name] < 0 ? 'fails' : times(seconds[name] / seconds.classes));
const cell = (seconds, name) => (seconds[name] < 0 ? 'fails' : `${figure(seconds[name])} (${ratio(seconds, name)})`);

export default function run() {
  fs.mkdirSync(path.join(root, '.tmp'), { recursive: true });
  const temp = fs.mkdtempSync(path.join(root, '.tmp', 'types-'));
  try {
    writeProjects(temp);
    const results = COMPILERS.map((folder) => timeCompiler(folder, temp));
    const ours = ['inject', 'factories'];

    return `Seconds for \`tsc --noEmit --skipLibCheck\` as a whole process, as medians. The application has ${figure(MODULES * 10)} classes in ${MODULES} modules,
each module needing the one before. Its main file reads every service, and must be refused one wrong read. "The classes alone" has no
wiring and no reads. A check fails if it reports an error or takes over 30 seconds.

${table(
  ['Program', ...results.map(({ version }) => `TypeScript ${version}`)],
  Object.entries(PROGRAMS).map(([name, title]) => [title, ...results.map(({ seconds }) => cell(seconds, name))]),
)}

${targets(
  results.map(({ version, seconds }) => [
    `\`defineModule\` checks within 3× of the classes alone on TypeScript ${version}`,
    ours.map((name) => ratio(seconds, name)).join(', '),
    ours.every((name) => seconds[name] > 0 && seconds[name] <= 3 * seconds.classes),
  ]),
)}`;
  } finally {
    fs.rmSync(temp, { recursive: true, force: true });
  }
}
