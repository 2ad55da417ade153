import { measure } from '../harness.mjs';
import { assertGraph, graph } from './graphs.mjs';

export const scenarios = {
  warm: 'Warm read, 64 ids',
  chain: 'Chain of 10 fresh',
  wide: 'Fresh, 10 shared',
  register: 'Register and read 100',
  scope: 'Scope, 3 reads, dispose',
  request: 'Request',
  requestWithValue: 'Request with a value',
};

export const usesScopes = (name) => name === 'scope' || name.startsWith('request');

/** Batches this long each hold several garbage collections, which the fastest of short ones would leave out. */
const WITH_COLLECTIONS = { warmUpMs: 400, batchMs: 60, totalMs: 600 };

/** Holds results, so that the engine cannot drop the work that made them. */
export const alive = new Array(64).fill(null);

/** Checks that the adapter from `load(services)` builds the right graph, then gives its nanoseconds per operation. */
export async function runScenario(name, load) {
  const { services, byId, reads } = graph(name);
  const { build, reader, scope: emptyScope, scopeWith, close } = await load(services);
  const scope = name === 'requestWithValue' ? (c) => scopeWith(c, { isRequest: true }) : emptyScope;
  const c = build(services);
  const open = usesScopes(name) ? () => reader(scope(c)) : () => reader(c);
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
  if (usesScopes(name)) {
    return measure(
      async (count) => {
        for (let i = 0; i < count; i++) {
          const opened = scope(c);
          const read = reader(opened);
          for (let j = 0; j < reads.length; j++) alive[j] = read(reads[j]);
          await close(opened);
        }
      },
      name === 'scope' ? undefined : WITH_COLLECTIONS,
    );
  }
  const mask = reads.length - 1;
  return measure((count) => {
    for (let i = 0; i < count; i++) alive[i & 63] = first(reads[i & mask]);
  });
}
