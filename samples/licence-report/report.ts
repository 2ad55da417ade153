import type { Lockfile, Package } from './lockfile.js';
import type { Policy } from './policy.js';

export interface Section {
  title: string;
  rows: string[][];
}

const NOT_RECORDED = '(not recorded)';

/** Counts the packages under each licence, and lists those that the policy does not allow. */
export function licenceReport({ project, version, packages }: Lockfile, policy: Policy): Section[] {
  const title = `${project}: ${packages.length} ${packages.length === 1 ? 'package' : 'packages'}, ${packages.filter(({ dev }) => dev).length} only for development`;
  if (packages.length > 0 && packages.every(({ licence }) => licence === undefined)) {
    const subject = version === 1 ? 'Lockfile version 1' : 'This lockfile';
    return [
      {
        title,
        rows: [
          [`${subject} records no licences, so none was checked. A lockfile written anew by a current npm has them.`],
        ],
      },
    ];
  }
  const counts = [...groupBy(packages, ({ licence = NOT_RECORDED }) => licence)].sort(
    (a, b) => b[1].length - a[1].length,
  );
  const refused = packages.filter(({ licence }) => licence === undefined || !policy.allows(licence));
  return [
    { title, rows: counts.map(([licence, group]) => [licence, String(group.length)]) },
    {
      title: `To review: ${refused.length}`,
      rows: refused.map((item) => [
        `${item.name}@${item.version}`,
        item.licence ?? NOT_RECORDED,
        item.dev ? 'development' : 'production',
      ]),
    },
  ];
}

export function groupBy(packages: Package[], keyOf: (item: Package) => string): Map<string, Package[]> {
  const groups = new Map<string, Package[]>();
  for (const item of packages) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}
