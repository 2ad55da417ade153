import { figure, race, table, targets, times } from '../harness.mjs';

const worker = new URL('../inspect/worker.mjs', import.meta.url);

const ROWS = {
  '`validate`': ['validate', 'sound'],
  '`validate`, with a loop and a missing key at every tenth slot': ['validate', 'broken'],
  '`describe`': ['describe', 'sound'],
  '`graph`, Mermaid': ['mermaid', 'sound'],
  '`graph`, DOT': ['dot', 'sound'],
  '`graph`, JSON': ['json', 'sound'],
};

export default function run() {
  const rounds = Math.min(3, Number(process.env.BENCH_ROUNDS ?? 3));
  const rows = Object.entries(ROWS).map(([name, args]) => {
    const { small, large } = race({ small: [worker, ...args, 10_000], large: [worker, ...args, 100_000] }, { rounds });
    return { name, small, large, growth: large / small };
  });
  const { never, stopped, running } = race(
    Object.fromEntries(['never', 'stopped', 'running'].map((state) => [state, [worker, 'trace', state]])),
  );
  const linear = (name) => {
    const worst = Math.max(...rows.filter((row) => row.name.startsWith(name)).map(({ growth }) => growth));
    return [`${name} is linear: time per slot at 100,000 within 2× of that at 10,000`, times(worst), worst <= 2];
  };

  return `Microseconds per slot, each size in a process of its own. Every slot needs the next one and up to two more, so the graph is as deep as it
is large. Each result is checked.

${table(
  ['Operation', '10,000 slots', '100,000 slots', 'Ratio'],
  rows.map(({ name, small, large, growth }) => [name, figure(small), figure(large), times(growth)]),
)}

A chain of 10 fresh classes takes ${figure(never)} ns in a container that was never traced, ${figure(running)} ns during a trace, and ${figure(stopped)} ns after it.

${targets([linear('`validate`'), linear('`graph`'), ['A stopped trace costs nothing: within 1.1× of never traced', times(stopped / never), stopped / never <= 1.1]])}`;
}
