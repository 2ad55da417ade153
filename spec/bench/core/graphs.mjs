// The service graphs of the scenarios. Every service has a class and factories of its own, as in a real program;
// sharing one would let the engine specialise call sites that it never could there.
import assert from 'node:assert/strict';
import vm from 'node:vm';

/** Gives each `{ id, needs, lifetime }` its `Class`, and factories that read `byIndex` and `byGet`. */
export function compile(services) {
  const source = services.map(
    ({ id, needs }) => `(() => {
    class Service_${id} {
      static inject = ${JSON.stringify(needs)};
      constructor(${needs}) { ${needs.map((need) => `this.${need} = ${need};`).join(' ')} }
    }
    return {
      Class: Service_${id},
      byIndex: (c) => new Service_${id}(${needs.map((need) => `c['${need}']`)}),
      byGet: (c) => new Service_${id}(${needs.map((need) => `c.get('${need}')`)}),
    };
  })()`,
  );
  // Ids come back out of compiled source, so they are interned strings like the literals in a program.
  return vm.runInThisContext(`[${source.map((code, i) => `{ ...${JSON.stringify(services[i])}, ...${code} }`)}]`);
}

const range = (count) => Array.from({ length: count }, (_, i) => i);
const leaves = (count) => range(count).map((i) => ({ id: `s${i}`, needs: [], lifetime: 'shared' }));
/** Each needs up to two earlier ones. */
const layered = (count) =>
  range(count).map((i) => ({ id: `s${i}`, needs: i < 10 ? [] : [`s${i - 10}`, `s${i % 7}`], lifetime: 'shared' }));

/** A fresh controller over 12 scoped classes with two to six dependencies each, in an application of 100 services. */
function request(values) {
  const scoped = range(12).map((i) => {
    const candidates = [`s${i}`, `r${i - 1}`, `s${i + 20}`, `r${i - 2}`, `s${i + 40}`, `r${i - 3}`];
    const needs = candidates
      .map((id, position) => (id.startsWith('r-') ? `s${60 + position}` : id))
      .slice(0, 2 + (i % 5));
    // Every fourth one reads the scope's value.
    if (values.length > 0 && i % 4 === 0) needs[0] = values[0];
    return { id: `r${i}`, needs, lifetime: 'scoped' };
  });
  const controller = { id: 'controller', needs: ['r11', 'r10', 'r7', 's3'], lifetime: 'fresh' };
  return { services: [...layered(87), ...scoped, controller], reads: ['controller'] };
}

/** Services are listed after what they need. `reads` are the ids that the scenario asks for. */
export const graphs = {
  warm: () => ({ services: leaves(64), reads: range(64).map((i) => `s${i}`) }),
  chain: () => ({
    services: range(10).map((i) => ({ id: `s${i}`, needs: i ? [`s${i - 1}`] : [], lifetime: 'fresh' })),
    reads: ['s9'],
  }),
  wide: () => ({
    services: [...leaves(10), { id: 'top', needs: range(10).map((i) => `s${i}`), lifetime: 'fresh' }],
    reads: ['top'],
  }),
  register: () => ({ services: layered(100), reads: range(100).map((i) => `s${i}`) }),
  cold: () => ({ services: layered(300), reads: range(300).map((i) => `s${i}`) }),
  request: () => request([]),
  requestWithValue: () => request(['request']),
  scope: () => ({
    services: [
      ...layered(97),
      ...range(3).map((i) => ({ id: `r${i}`, needs: i ? [`r${i - 1}`, `s${i}`] : ['s0'], lifetime: 'scoped' })),
    ],
    reads: ['r0', 'r1', 'r2'],
  }),
};

export function graph(name) {
  const { services, reads } = graphs[name]();
  const compiled = compile(services);
  const byId = new Map(compiled.map((service) => [service.id, service]));
  return { services: compiled, byId, reads: reads.map((id) => byId.get(id).id) };
}

/** Checks two results for `id` all the way down: the right classes, shared where shared, and new where not. */
export function assertGraph(byId, id, first, second) {
  if (id === 'request') return assert.ok(first.isRequest && second.isRequest && first !== second, 'wrong request');
  const { Class, needs, lifetime } = byId.get(id);
  assert.ok(first instanceof Class && second instanceof Class, `${id} has the wrong class`);
  assert.equal(first === second, lifetime === 'shared', `${id} has the wrong lifetime`);
  for (const need of needs) assertGraph(byId, need, first[need], second[need]);
}
