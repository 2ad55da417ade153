// node worker.mjs <operation> <shape> <slots>
import assert from 'node:assert/strict';
import { Container } from '../../../dist/cjs/index.js';
import { describe, graph, trace, validate } from '../../../dist/cjs/inspect/index.js';
import { measure, report } from '../harness.mjs';

class Service {}

/** The dependencies of service `i`. Each needs the next, so the graph is as deep as it is large. */
const shapes = {
  sound: (i, count) => [i + 1, i * 2 + 2, i * 3 + 3].filter((other) => other < count).map((other) => `s${other}`),
  broken: (i, count) => [...shapes.sound(i, count), ...(i % 10 === 9 ? [`gone${i}`, `s${i - 5}`] : [])],
};

const draws = (format, arrow) => (c, count, edges) => assert.equal(occurrences(graph(c, { format }), arrow), edges);

const operations = {
  validate(c, count, edges, shape) {
    const { problems, checked } = validate(c);
    assert.deepEqual([problems.length, checked.length], [shape === 'broken' ? count / 5 : 0, count]);
  },
  describe: (c, count) => assert.equal(describe(c).length, count),
  mermaid: draws('mermaid', ' --> '),
  dot: draws('dot', ' -> '),
  json: draws('json', '"from"'),
};

function occurrences(text, part) {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}

/** Microseconds per slot. Every size does the same total work, after the same warm-up. */
function perSlot(operation, shape, count) {
  const run = (size, times) => {
    const c = new Container();
    let edges = 0;
    for (let i = 0; i < size; i++) {
      const needs = shapes[shape](i, size);
      c[`s${i}`] = c.share(Service, needs);
      edges += needs.length;
    }
    const start = performance.now();
    for (let i = 0; i < times; i++) operations[operation](c, size, edges, shape);
    return ((performance.now() - start) * 1000) / size / times;
  };
  run(5000, 2);
  return run(count, 100_000 / count);
}

/** Nanoseconds to build a chain of 10 fresh classes. */
function traced(state) {
  const c = new Container();
  for (let i = 0; i < 10; i++)
    c[`s${i}`] = c.factory(
      class {
        constructor(next) {
          this.next = next;
        }
      },
      i < 9 ? [`s${i + 1}`] : [],
    );
  const { get } = c;
  const recording = state === 'never' ? undefined : trace(c);
  let kept = get('s0');
  if (state === 'stopped') assert.equal(recording.stop().services.length, 10);
  return measure((times) => {
    for (let i = 0; i < times; i++) kept = get('s0');
    assert.ok(kept.next);
  });
}

const [operation, shape, count] = process.argv.slice(2);
report(operation === 'trace' ? await traced(shape) : perSlot(operation, shape, Number(count)));
