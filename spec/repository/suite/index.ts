import type { Dialect } from 'kysely';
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

    for (const topic of [reading, conditions, writing, mapping, softDeletion, transactions, references]) topic(fixture);
  });
}
