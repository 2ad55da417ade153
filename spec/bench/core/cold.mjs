// node cold.mjs import|require <library>
// Microseconds for a new process to load the library, register 300 services and read each once.
import { createRequire } from 'node:module';
import { report } from '../harness.mjs';
import { assertGraph, graph } from './graphs.mjs';
import { importFile, libraries } from './libraries.mjs';

const [way, library] = process.argv.slice(2);
const require = createRequire(import.meta.url);
const { services, byId, reads } = graph('cold');
// Node sets its CommonJS loader up on first use, which is no library's doing.
require('./nothing.cjs');
await import('./nothing.cjs');

const start = performance.now();
const { build, reader } = await libraries[library](
  services,
  way === 'import' ? importFile : (entry) => require(entry.require),
);
const read = reader(build(services));
const built = reads.map((id) => read(id));
const time = performance.now() - start;

reads.forEach((id, i) => assertGraph(byId, id, built[i], read(id)));
report(time * 1000);
