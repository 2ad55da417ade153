// Loading and unloading a plugin. Arguments: 'time' or 'heap', and the number of services in the host.
import assert from 'node:assert/strict';
import { tagged } from '../../../dist/cjs/index.js';
import { Application } from '../../../dist/cjs/modules/index.js';
import { measure, report } from '../harness.mjs';

const [what, size] = process.argv.slice(2);
const keys = Array.from({ length: Number(size) }, (_, i) => `service${i}`);
const app = new Application().add({ id: 'core', services: () => new Map(keys.map((key) => [key, () => ({ key })])) });
const c = await app.boot();
for (const key of keys) c.get(key);
let open = 0;

/** New code each time, as after an import. */
function pluginOf(id) {
  class Parser {
    table = new Array(100).fill(id);
    constructor() {
      open++;
    }
    dispose() {
      open--;
    }
  }
  return {
    id,
    exports: [`render.${id}`],
    install(c) {
      c['parser'] = Parser;
      c[`render.${id}`] = ({ parser, service0, config }) => ({ parser, service0, config });
      c.slot(`render.${id}`).tag('renderer');
    },
    async run() {},
    stop() {},
  };
}

async function loadAndUnload(id) {
  await app.load(pluginOf(id), { uses: ['service0'], values: { config: {} } });
  assert.equal(c.get(tagged('renderer'))[0].parser.table[0], id);
  await app.unload(id);
  assert.equal(open, 0);
}

async function heapAfter(from, to) {
  for (let i = from; i < to; i++) await loadAndUnload(`plugin${i}`);
  await new Promise((resolve) => setImmediate(resolve));
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

if (what === 'heap') {
  const before = await heapAfter(0, 5_000);
  report({ before, after: await heapAfter(5_000, 15_000) });
} else {
  // One id again and again, as when a file is edited. A Map's slowest case is one key that comes and goes.
  const batch = async (times) => {
    for (let i = 0; i < times; i++) await loadAndUnload('markdown');
  };
  // Batches long enough to take in the host's Map filling with deleted entries and being rebuilt.
  report(await measure(batch, { warmUpMs: 2000, batchMs: 700, totalMs: 2000 }));
}
