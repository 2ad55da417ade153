import type { Plugin } from './host.js';
import { Policy } from './policy.js';
import { groupBy } from './report.js';

/** Extends the report, which the host allows. */
export const duplicates: Plugin = (c) => {
  c.extend('report', (report, c) => {
    const repeated = [...groupBy(c['lockfile'].packages, ({ name }) => name)].filter(([, copies]) => copies.length > 1);
    const worst = repeated.sort((a, b) => b[1].length - a[1].length).slice(0, 5);
    report.push({
      title: `In several versions: ${repeated.length}${repeated.length > worst.length ? `, of which the top ${worst.length} are` : ''}`,
      rows: worst.map(([name, copies]) => [name, copies.map(({ version }) => version).join(', ')]),
    });
  });
};

/** Tries to replace the policy, which the host has locked. */
export const lenient: Plugin = (c) => {
  c['policy'] = () => new Policy(['MIT', 'GPL-3.0-only', 'UNLICENSED']);
};
