import { figure, race, table, targets } from '../harness.mjs';

const worker = new URL('../repository/worker.mjs', import.meta.url);

export default function run() {
  const { times } = race({ times: [worker] });
  const names = new Set(Object.keys(times).map((field) => field.replace(/^\w+: /, '')));
  const rows = [...names].map((name) => {
    const [kysely, repository] = [times[`kysely: ${name}`], times[`repository: ${name}`]];
    return { name, kysely, repository, ratio: repository / kysely, isWrite: /^(Insert|Update)/.test(name) };
  });
  const target = (kind, limit, chosen) => {
    const worst = Math.max(...chosen.map(({ ratio }) => ratio));
    return [`Every ${kind} within ${limit}× of Kysely`, `${worst.toFixed(2)}× at worst`, worst <= limit];
  };
  return [
    'Each operation runs through a repository and as the same query written in Kysely, which gives plain rows instead of models. The two take turns in one process. ' +
      'The database is SQLite in memory (`libsql`) with 2,000 rows a table, so no network or disk hides the cost of the layer. Figures are medians, in µs of processor time.',
    table(
      ['Operation', 'Kysely', 'Repository', 'Ratio'],
      rows.map(({ name, kysely, repository, ratio }) => [
        name,
        figure(kysely),
        figure(repository),
        `${ratio.toFixed(2)}×`,
      ]),
    ),
    targets([
      target(
        'read',
        1.35,
        rows.filter(({ isWrite }) => !isWrite),
      ),
      target(
        'write',
        1.2,
        rows.filter(({ isWrite }) => isWrite),
      ),
    ]),
  ].join('\n\n');
}
