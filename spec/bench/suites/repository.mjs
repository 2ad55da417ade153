import { figure, race, table, targets } from '../harness.mjs';

const worker = new URL('../repository/worker.mjs', import.meta.url);

export default function run() {
  const { kysely, repository } = race({ kysely: [worker, 'kysely'], repository: [worker, 'repository'] });
  const rows = Object.keys(kysely).map((name) => ({ name, ratio: repository[name] / kysely[name], isWrite: /^(Insert|Update)/.test(name) }));
  const target = (kind, chosen) => {
    const worst = Math.max(...chosen.map(({ ratio }) => ratio));
    return [`Every ${kind} within 1.2× of Kysely`, `${worst.toFixed(2)}× at worst`, worst <= 1.2];
  };
  return [
    'Each operation runs through a repository and, in another process, as the same query written in Kysely, which gives plain rows instead of models. '
      + 'The database is SQLite in memory (`libsql`) with 2,000 rows a table, so no network or disk hides the cost of the layer. Times are medians in µs.',
    table(
      ['Operation', 'Kysely', 'Repository', 'Ratio'],
      rows.map(({ name, ratio }) => [name, figure(kysely[name] / 1000), figure(repository[name] / 1000), `${ratio.toFixed(2)}×`]),
    ),
    targets([target('read', rows.filter(({ isWrite }) => !isWrite)), target('write', rows.filter(({ isWrite }) => isWrite))]),
  ].join('\n\n');
}
