import { measure } from '../harness.mjs';
import { assertGraph, graph } from './graphs.mjs';

export const scenarios = {
  warm: 'Warm read, 64 ids',
  chain: 'Chain of 10 fresh',
  wide: 'Fresh, 10 shared',
  register: 'Register and read 100',
  scope: 'Scope, 3 reads, dispose',
};

/** Holds results, so that the engine cannot drop the work that made them. */
export const alive = new Array(64).fill(null);

/** Checks that the adapter from `load(services)` builds the right graph, then gives its nanoseconds per operation. */
export async function runScenario(name, load) {
  const { services, byId, reads } = graph(name);
  const { build, reader, scope, close } = await load(services);
  const c = build(services);
  const open = name === 'scope' ? () => reader(scope(c)) : () => reader(c);
  const [first, second] = [open(), open()];
  for (const id of reads) assertGraph(byId, id, first(id), second(id));

  if (name === 'register') {
    return measure((count) => {
      for (let i = 0; i < count; i++) {
        const read = reader(build(services));
        for (let j = 0; j < reads.length; j++) alive[j & 63] = read(reads[j]);
      }
    });
  }
  if (name === 'scope') {
    return measure(async (count) => {
      for (let i = 0; i < count; i++) {
        const opened = scope(c);
        const read = reader(opened);
        for (let j = 0; j < reads.length; j++) alive[j] = read(reads[j]);
        await close(opened);
      }
    });
  }
  const mask = reads.length - 1;
  return measure((count) => {
    for (let i = 0; i < count; i++) alive[i & 63] = first(reads[i & mask]);
  });
}
