// The suite again, on the oldest and the newest Kysely that docs/repository.md claims.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { otherNode } from '../package/tools.js';
import { root } from '../support/project.js';

const manifestOf = (folder: string) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
const folderOf = (name: string) => path.join(root, '.ci/tools/node_modules', name);

describe('the versions of Kysely', () => {
  it('that are tested are at the ends of the range that the docs claim', () => {
    const [oldest, newest] = ['kysely-oldest', 'kysely-newest'].map((name) => manifestOf(folderOf(name)).version);
    const docs = fs.readFileSync(path.join(root, 'docs/repository.md'), 'utf8');
    expect(docs).to.include(`Kysely ${oldest} to ${newest.replace(/\.\d+$/, '')} works`);
  });

  for (const [kysely, node] of [
    ['kysely-oldest', 'oldest'],
    ['kysely-newest', 'current'],
  ] as const) {
    it(`include ${kysely}, which passes the suite on SQLite and PostgreSQL under the ${node} Node`, () => {
      const files = ['sqlite.spec.ts', 'manager.spec.ts', 'postgres.ci.ts'].map((file) => `spec/repository/${file}`);
      const options = ['--require', './spec/repository/other-kysely.js', '--fail-zero'];
      const { status, stdout, stderr } = spawnSync(
        otherNode(node),
        ['node_modules/mocha/bin/mocha.js', ...options, ...files],
        { cwd: root, encoding: 'utf8', env: { ...process.env, SLOTBOX_TEST_KYSELY: folderOf(kysely) } },
      );
      expect(status, stdout + stderr).to.equal(0);
      expect(stdout).to.include(`Kysely ${manifestOf(folderOf(kysely)).version}`);
    }).timeout(300_000);
  }
});
