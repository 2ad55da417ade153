// Milliseconds to boot and stop an application. Arguments: the number of modules, and 'required' or 'optional'.
import assert from 'node:assert/strict';
import { Application } from '../../../dist/cjs/modules/index.js';
import { measure, report } from '../harness.mjs';

const count = Number(process.argv[2]);
const optional = process.argv[3] === 'optional';
let runs = 0;

const modules = Array.from({ length: count }, (_, i) => {
  const keys = Array.from({ length: 5 }, (_, k) => `service${i}.${k}`);
  const previous = `service${Math.max(i - 1, 0)}.1`;
  return {
    id: `module${i}`,
    requires: i > 0 ? [`module${i - 1}`] : [],
    locks: [keys[0]],
    services: () => new Map(keys.map((key) => [key, () => ({ uses: 0 })])),
    extensions: () =>
      new Map([
        [
          previous,
          (service) => {
            service.uses++;
          },
        ],
      ]),
    run(c) {
      runs += c.get(previous).uses > 0 ? 1 : 0;
    },
    stop() {},
  };
}).reverse();

async function bootAndStop() {
  const app = new Application();
  for (const module of modules) app.add(module, { optional });
  runs = 0;
  await app.boot();
  await app.stop();
  assert.equal(runs, count);
}

const start = performance.now();
await bootAndStop();
const first = performance.now() - start;
const ns = await measure(
  async (times) => {
    for (let i = 0; i < times; i++) await bootAndStop();
  },
  { warmUpMs: 600, batchMs: 30 },
);
report({ first, warm: ns / 1e6 });
