// node resolve.mjs <graph> <bundle>: nanoseconds per operation
import { createRequire } from 'node:module';
import { assertGraph, graphs } from '../core/graphs.mjs';
import { alive } from '../core/scenarios.mjs';
import { measure, report } from '../harness.mjs';

const [graph, file] = process.argv.slice(2);
const bundle = createRequire(import.meta.url)(file);
const { build, keys } = bundle;
const { services, reads } = graphs[graph]();
const byId = new Map(services.map((service) => [service.id, { ...service, Class: bundle[service.id.toUpperCase()] }]));
const get = build();
reads.forEach((id, i) => assertGraph(byId, id, get(keys[i]), get(keys[i])));

const [key] = keys;
report(
  await measure(
    graph === 'register'
      ? (count) => {
          for (let i = 0; i < count; i++) {
            const read = build();
            for (let j = 0; j < keys.length; j++) alive[j & 63] = read(keys[j]);
          }
        }
      : (count) => {
          for (let i = 0; i < count; i++) alive[i & 63] = get(key);
        },
  ),
);
