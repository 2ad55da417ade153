// node --expose-gc memory.mjs services <count> | scopes <count>
import assert from 'node:assert/strict';
import { Container } from '../../../dist/cjs/index.js';
import { report } from '../harness.mjs';

function heap() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Ids and factories are made first, since they are the program's and not the container's. */
function services(count) {
  const ids = Object.keys(Object.fromEntries(Array.from({ length: count }, (_, i) => [`s${i}`, 0])));
  const factories = ids.map((id) => () => ({ id }));
  const fill = () => {
    const c = new Container();
    for (let i = 0; i < count; i++) c[ids[i]] = factories[i];
    return c;
  };
  const before = heap();
  const unbuilt = fill();
  const bytes = (heap() - before) / count;
  assert.equal(unbuilt.keys().length, count);

  // The same total at every size, so that each gets as much warm-up and as many collections.
  const total = 1_000_000;
  const start = performance.now();
  for (let done = 0; done < total; done += count) {
    const c = fill();
    for (const id of ids) assert.ok(c[id].id === id);
  }
  return { bytes, ns: ((performance.now() - start) * 1e6) / total };
}

function scopes(count) {
  const c = new Container({ config: () => ({}) });
  c['session'] = c.scoped((scope) => ({ request: scope['request'], config: scope['config'] }));
  const before = heap();
  for (let i = 0; i < count; i++) assert.equal(c.createScope({ request: { i } })['session'].request.i, i);
  const grown = heap() - before;
  assert.ok(c.has('session'));
  return grown / 2 ** 20;
}

report({ services, scopes }[process.argv[2]](Number(process.argv[3])));
