// What every benchmark suite shares. A suite is a file in suites/ whose default export returns Markdown.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Nanoseconds per operation: the fastest of many short batches, after a warm-up. A shared host runs at half speed for
 * stretches of up to seconds, which the median of a process's batches would report as the library's speed.
 * `batch(n)` does the operation n times, keeps its results alive, and may be async.
 */
export async function measure(batch, { warmUpMs = 150, batchMs = 3, totalMs = 350 } = {}) {
  const time = async (count) => {
    const start = performance.now();
    await batch(count);
    return performance.now() - start;
  };
  // Ages what the set-up built. Else keeping a result costs a write barrier only for a library whose import left little garbage.
  globalThis.gc?.();
  let count = 1;
  for (const end = performance.now() + warmUpMs; performance.now() < end;) {
    if ((await time(count)) < batchMs) count *= 2;
  }
  const samples = [];
  for (const end = performance.now() + totalMs; performance.now() < end || samples.length < 3;)
    samples.push(((await time(count)) * 1e6) / count);
  return Math.min(...samples);
}

/** Hands a worker's result, a number or an object of numbers, to `race`. */
export function report(result) {
  console.log(JSON.stringify(result));
}

/**
 * Runs each case, `{ name: [workerUrl, ...arguments] }`, in a process of its own, once a round with the rounds
 * interleaved. Gives `{ name: median }`, or the median of each field where the worker reports an object.
 */
export function race(cases, { rounds = ROUNDS, flags = ['--expose-gc'] } = {}) {
  const samples = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, [worker, ...args]] of Object.entries(cases)) {
      const file = worker instanceof URL ? fileURLToPath(worker) : worker;
      const output = execFileSync(process.execPath, [...flags, file, ...args.map(String)], {
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      samples[name].push(JSON.parse(output.trim().split('\n').at(-1)));
    }
  }
  const medians = (results) =>
    typeof results[0] === 'number'
      ? median(results)
      : Object.fromEntries(
          Object.keys(results[0]).map((field) => [field, median(results.map((result) => result[field]))]),
        );
  return Object.fromEntries(Object.entries(samples).map(([name, results]) => [name, medians(results)]));
}

/** Three significant digits, with thousands separated. */
export function figure(value) {
  return Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 4 });
}

export function times(ratio) {
  return `${ratio.toFixed(2)}×`;
}

/** A row of `targets` for a ratio with an upper limit. */
export function atMost(label, ratio, limit) {
  return [label, times(ratio), ratio <= limit];
}

export function table(header, rows) {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** The table of targets. Each row is `[target, measured, isMet]`. */
export function targets(rows) {
  return table(
    ['Target', 'Measured', 'Met'],
    rows.map(([target, measured, isMet]) => [target, measured, isMet ? 'yes' : '**no**']),
  );
}

/** A suite's Markdown without the tables that `targets` made. */
export function withoutTargets(markdown) {
  return markdown.replace(/\n*^\| Target \| Measured \| Met \|(\n\|.*)*/gm, '').trim();
}
