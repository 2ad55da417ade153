// node start.mjs <cold | warm | production | peer> <folder> <count>
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { report } from '../harness.mjs';
import { graphOf } from './project.mjs';

const require = createRequire(import.meta.url);
const [how, folder, count] = process.argv.slice(2);
const graph = graphOf(Number(count));
const cacheDir = path.join(folder, how === 'cold' ? 'cold' : 'warm');
if (how === 'cold') fs.rmSync(cacheDir, { recursive: true, force: true });

const start = performance.now();
const library = require(how === 'peer' ? 'node-dependency-injection' : '../../../dist/cjs/config/index.js');
const imported = performance.now();
let c;
if (how === 'peer') {
  c = new library.ContainerBuilder();
  await new library.YamlFileLoader(c).load(path.join(folder, 'peer.yml'));
} else {
  const Builder = how === 'production' ? library.CachedCompilerContainerBuilder : library.CompilerContainerBuilder;
  c = new Builder(path.join(folder, 'slotbox.yml'), { cacheDir }).build();
}
const services = new Map(graph.map(({ id }) => [id, c.get(id)]));
const end = performance.now();

for (const { id, needs, texts } of graph) {
  const { constructor, args } = services.get(id);
  const expected = [...needs.map((need) => services.get(need)), ...texts];
  assert.ok(
    constructor.name === `C${id}` && args.length === expected.length && args.every((arg, i) => arg === expected[i]),
    `${id} is wired wrongly`,
  );
}
const packages = new Set(
  Object.keys(require.cache).flatMap((file) => /.*node_modules[\\/]([^\\/]+)/.exec(file)?.[1] ?? []),
);
report({ total: end - start, importing: imported - start, packages: packages.size });
