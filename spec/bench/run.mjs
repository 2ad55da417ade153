// npm run bench [-- suite...] [--write]
// With --write, each suite's result replaces the text between its markers in docs/performance.md.
// Our targets, and whether they are met, are only printed.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { ROUNDS, withoutTargets } from './harness.mjs';

const here = new URL('.', import.meta.url);
const page = new URL('../../docs/performance.md', here);
const suites = fs
  .readdirSync(new URL('suites', here))
  .filter((file) => file.endsWith('.mjs'))
  .map((file) => file.slice(0, -4));
const chosen = process.argv.slice(2).filter((argument) => argument !== '--write');

const unknown = chosen.find((name) => !suites.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from: ${suites.join(', ')}.`);
  process.exit(2);
}
if (!fs.existsSync(new URL('node_modules', here))) execSync('npm ci', { cwd: here, stdio: 'inherit' });

function publish(name, text) {
  console.log(`\n## ${name}\n\n${text}`);
  if (!process.argv.includes('--write')) return;
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const old = fs.readFileSync(page, 'utf8');
  if (!old.includes(open)) throw new Error(`docs/performance.md has no ${open} marker.`);
  fs.writeFileSync(
    page,
    `${old.slice(0, old.indexOf(open))}${open}\n${withoutTargets(text)}\n${old.slice(old.indexOf(close))}`,
  );
}

publish(
  'machine',
  `Measured on ${os.cpus()[0].model.trim()}, ${os.availableParallelism()} cores, ${Math.round(os.totalmem() / 2 ** 30)} GiB, ${os.type()} ${os.arch()}, Node ${process.versions.node}, with BENCH_ROUNDS=${ROUNDS}.`,
);
for (const name of chosen.length > 0 ? chosen : suites) {
  const { default: run } = await import(new URL(`suites/${name}.mjs`, here));
  publish(name, await run());
}
