import { expect } from 'chai';
import fc from 'fast-check';
import { sql, SqliteDialect } from 'kysely';
import Database from 'libsql';
import { DbRepository } from 'slotbox/repository';
import { Fixture } from './fixture.js';

const OPERATORS: Record<string, (one: number, other: number) => boolean> = {
  '=': (one, other) => one === other,
  '<>': (one, other) => one !== other,
  '<': (one, other) => one < other,
  '<=': (one, other) => one <= other,
  '>': (one, other) => one > other,
  '>=': (one, other) => one >= other,
};

export function values(f: Fixture) {
  describe('a value', () => {
    let things: DbRepository<any>;
    const open = async (type: string, literals: string[]) => {
      await f.createTable('thing', `id KEY, v ${type}`);
      await f.run(`insert into thing (v) values ${[...literals, 'null'].map((literal) => `(${literal})`)}`);
      things = new DbRepository(f.db, 'thing', class {});
    };

    /** `stored` is what each row means, as a number. */
    async function expectEveryForm(stored: number[], value: any, high: any) {
      const [sought, limit] = [Number(value), Number(high)];
      const forms: [(held: number) => boolean, any, unknown[]?][] = [];
      for (const [operator, holds] of Object.entries(OPERATORS)) {
        const test = (held: number) => holds(held, sought);
        forms.push(
          [test, `v ${operator} ?`, [value]],
          [test, `id > 0 AND (thing."v"${operator}?)`, [value]],
          [test, sql`${sql.ref('v')} ${sql.raw(operator)} ${sql.val(value)}`],
          [test, (eb: any) => eb('id', 'in', eb.selectFrom('thing').select('id').where('v', operator, value))],
          [(held) => holds(sought, held), `? ${operator} v`, [value]],
        );
        if (value instanceof Date) forms.push([test, `coalesce(v, v) ${operator} ? or id < 0`, [value]]);
      }
      const isEither = (held: number) => held === sought || held === limit;
      const isBetween = (held: number) => held >= sought && held <= limit;
      forms.push(
        [(held) => held === sought, { v: value }],
        [isEither, { v: [value, high] }],
        [isEither, 'v IN (?, ?)', [value, high]],
        [isEither, sql`v in (${sql.join([value, high])})`],
        [(held) => !isEither(held), (eb: any) => eb('v', 'not in', [value, high])],
        [isBetween, (eb: any) => eb.between('v', value, high)],
        [(held) => !isBetween(held), 'v NOT BETWEEN ? AND ?', [value, high]],
      );
      for (const [test, criteria, bound = []] of forms) {
        const found = await things.getAll(criteria, bound, { order: 'id' });
        const expected = stored.flatMap((held, index) => (test(held) ? [index + 1] : []));
        expect(
          found.map(({ id }) => id),
          f.queries.at(-1)!.sql,
        ).to.deep.equal(expected);
      }
    }

    it('that is a boolean means the same in every form of criteria', async () => {
      await open('boolean', ['true', 'false']);
      await expectEveryForm([1, 0], false, true);
      expect(
        await things.count((eb) => eb.and([eb.val(true), eb(eb.fn.coalesce('v', eb.val(true)), '=', true)])),
      ).to.equal(2);
      await things.save({ id: 2, v: sql`v or ${true}` });
      expect(await things.count('v = ?', [sql`${true}`])).to.equal(2);
    });

    it('that is a whole number means the same in a text column, whether that holds "5" or "5.0"', async () => {
      await open('text', ["'4'", "''", f.isPostgres ? "'5'" : "'5.0'", "'6'", "'7'"]);
      await things.save({ id: 2, v: 5 });
      expect((await things.find(null, 2)).v).to.equal('5');
      await expectEveryForm([4, 5, 5, 6, 7], 5, 6);
    });

    it('that is a date compares by time, however the row spells it', async () => {
      const noon = Date.UTC(2026, 0, 1, 12);
      const near = fc.constantFrom(-86_400, -43_200, -1, 0, 1, 43_200, 200_000).map((shift) => noon + shift * 1000);
      const spellings = (time: number) => {
        const iso = new Date(time).toISOString();
        const eastern = new Date(time + 14 * 3_600_000).toISOString().replace('Z', '+14:00');
        return [iso, iso.slice(0, 19).replace('T', ' ') + (f.isPostgres ? 'Z' : ''), eastern];
      };
      await fc.assert(
        fc.asyncProperty(fc.array(near, { minLength: 3 }), near, near, fc.nat(1), async (times, low, high, extra) => {
          await open(
            'TIME',
            times.flatMap(spellings).map((time) => `'${time}'`),
          );
          await expectEveryForm(
            times.flatMap((time) => [time, time, time]),
            new Date(low + extra),
            new Date(high),
          );
        }),
        { seed: 17, numRuns: 8 },
      );
    });

    it("that is a date compares with the database's own timestamp", async () => {
      await open('TIME', ['current_timestamp']);
      const [before, after] = [new Date(Date.now() - 60_000), new Date(Date.now() + 60_000)];
      expect(await things.count('v > ? AND v < ? AND ? < current_timestamp', [before, after, before])).to.equal(1);
      expect(await things.count('v < ?', [before])).to.equal(0);
    });

    if (f.isPostgres) return;

    it('is no equal of other text that reads as the same number', async () => {
      await open('text', ["'007'", "'7'", "'7.0'"]);
      expect([await things.count({ v: 7 }), await things.count('v = ?', [7])]).to.deep.equal([2, 2]);
      expect(await things.count('v LIKE ?', [7])).to.equal(1);
    });

    it('finds its row as a key in either spelling, unless both are there', async () => {
      await open('text', ["'5.0'", "'6'", "'7'", "'7.0'"]);
      const byValue = new DbRepository<any>(f.db, 'thing', class {}, 'v');
      for (const v of [5, 6]) await byValue.delete({ v });
      expect(await byValue.delete({ v: 7 }).catch((error) => error.code)).to.equal('AMBIGUOUS_KEY');
      expect(await things.count('v is not null')).to.equal(2);
    });

    it('stays real in arithmetic, and is not taken for one side of a comparison there', async () => {
      await open('integer', ['5']);
      expect(await things.count('v / ? = ?', [2, 2.5])).to.equal(1);
      expect(await things.count('1 + v = ? AND v = ? + 1', [6, 4])).to.equal(1);
      expect(await things.count((eb) => eb(eb('v', '/', 2), '=', 2.5))).to.equal(1);
      expect(await things.count('v IS NOT ?', [5])).to.equal(1);
    });

    it('that is a date may be the first or last that there is', async () => {
      await open('text', ['current_timestamp']);
      expect(await things.count('v BETWEEN ? AND ?', [new Date(-8.64e15), new Date(8.64e15)])).to.equal(1);
    });

    it('is still looked up in an index', async () => {
      // libsql keeps a table locked after an EXPLAIN, so this has a database of its own.
      const own = new Fixture('sqlite');
      own.open(new SqliteDialect({ database: new Database(':memory:') }));
      await own.createTable('thing', 'id KEY, v text');
      await own.run('create index thing_v on thing (v)');
      things = new DbRepository(own.db, 'thing', class {});
      const now = new Date();
      const reads: any[][] = [[{ v: 5 }], [{ v: [5, 6] }], [{ v: now }], ['v > ?', [now]], ['v <= ?', [now]]];
      for (const read of reads) {
        await things.getAll(...(read as []));
        const query: any = own.queries.at(-1);
        const { rows } = await own.db.executeQuery<any>({ ...query, sql: `explain query plan ${query.sql}` });
        expect(rows.map(({ detail }) => detail).join()).to.match(/SEARCH thing USING .*thing_v/);
      }
    });
  });
}
