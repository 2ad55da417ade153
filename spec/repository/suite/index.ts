import type { Dialect } from 'kysely';
import { changes } from './changes.js';
import { oneRow } from './one-row.js';
import { rollbacks } from './rollbacks.js';
import { plugins } from './plugins.js';
import { values } from './values.js';
import { conditions } from './conditions.js';
import { Fixture } from './fixture.js';
import { mapping } from './mapping.js';
import { reading } from './reading.js';
import { references } from './references.js';
import { softDeletion } from './soft-deletion.js';
import { transactions } from './transactions.js';
import { writing } from './writing.js';

/** Declares the suite that every supported database must pass. */
export function describeRepositories(name: string, kind: Fixture['kind'], connect: () => Dialect | Promise<Dialect>) {
  describe(`repositories on ${name}`, () => {
    const fixture = new Fixture(kind);
    before(async () => fixture.open(await connect()));
    beforeEach(() => fixture.reset());
    after(() => fixture.db?.destroy());

    const topics = [
      reading,
      conditions,
      values,
      writing,
      changes,
      oneRow,
      mapping,
      softDeletion,
      transactions,
      rollbacks,
      plugins,
      references,
    ];
    for (const topic of topics) topic(fixture);
  });
}
