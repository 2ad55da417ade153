import { expect } from 'chai';
import fc from 'fast-check';
import { CamelCasePlugin, sql } from 'kysely';
import { DbRepository } from 'slotbox/repository';
import { Book, fails, make, warningsOf, type Fixture } from './fixture.js';

const text = fc.string({ unit: 'grapheme', maxLength: 8 }).filter((value) => !value.includes('\0'));
const quoted = (values: fc.Arbitrary<unknown>) => values.map((value) => `'${String(value).replaceAll("'", "''")}'`);
const int64 = fc.bigInt({ min: -(2n ** 63n) + 1n, max: 2n ** 63n - 1n });
const decimal = fc.tuple(int64, fc.bigInt({ min: 0n, max: 10n ** 18n - 1n })).map((parts) => parts.join('.'));
const double = fc.double({ noNaN: true, noDefaultInfinity: true });
const hex = fc.uint8Array({ maxLength: 8 }).map((bytes) => Buffer.from(bytes).toString('hex'));
const time = fc
  .tuple(fc.date({ min: new Date('1800-01-01'), max: new Date('2100-01-01'), noInvalidDate: true }), fc.nat(999))
  .map(([date, micros]) => date.toISOString().replace('T', ' ').replace('Z', String(micros)));
const json = fc.oneof(
  fc.constantFrom('null', '[]', '"123"', '[[1, 2], [3]]', '{"a_b": 1,  "aB": 2}'),
  decimal.map((number) => `{"api_key": [${number}]}`),
  text.map((value) => JSON.stringify(value)),
);
const anything = fc.oneof(
  quoted(text),
  int64,
  double,
  quoted(time),
  hex.map((digits) => `x'${digits}'`),
);

/** For each type of column, SQL literals that a driver cannot read and write back unharmed. */
const literals: Record<Fixture['kind'], [type: string, fc.Arbitrary<unknown>][]> = {
  sqlite: ['', 'text', 'integer', 'real', 'numeric', 'blob'].map((type) => [type, anything]),
  postgres: [
    ['text', quoted(text)],
    ['bigint', int64],
    ['bigint[]', quoted(int64.map((number) => `[0:0]={${number}}`))],
    ['numeric[]', quoted(decimal.map((number) => `{${number}}`))],
    ['double precision', quoted(double)],
    ['bytea', quoted(hex.map((digits) => `\\x${digits}`))],
    ['json', quoted(json)],
    ['jsonb', quoted(json)],
    ['jsonb[]', quoted(json).map((literal) => `array[${literal}]::jsonb[]`)],
    ['timestamp', quoted(time)],
    ['timestamptz', quoted(time)],
    ['date', quoted(time)],
    ['interval', quoted(fc.integer().map((micros) => `1 month ${micros} microseconds`))],
    ['point', quoted(fc.tuple(fc.integer(), fc.integer()).map((pair) => `(${pair})`))],
  ],
};

export function changes(f: Fixture) {
  const updates = () => f.queries.map((query) => query.sql).filter((statement) => statement.startsWith('update'));

  describe('saving a model that was read', () => {
    it('leaves every other column byte for byte as it was', async () => {
      const columns = literals[f.kind].map(([type, literal], index) => ({ name: `col_${index}`, type, literal }));
      await f.createTable('sample', `id KEY, ${columns.map(({ name, type }) => `${name} ${type}`)}`);
      const exactly = (name: string) => (f.isPostgres ? `${name}::text` : `quote(${name})`);
      const stored = async () =>
        (await f.run(`select ${columns.map(({ name }) => `${exactly(name)} as ${name}`)} from sample`))[0];
      const row = fc.tuple(...columns.map(({ literal }) => fc.option(literal, { nil: 'null', freq: 10 })));

      await fc.assert(
        fc.asyncProperty(row, fc.nat(columns.length - 1), fc.boolean(), async (values, chosen, isCamel) => {
          await f.run('delete from sample');
          await f.run(`insert into sample values (1, ${values})`);
          await f.run(`update sample set col_0 = 'before' where ${chosen} = 0`);
          const before = await stored();
          const db = isCamel ? f.db.withPlugin(new CamelCasePlugin({ underscoreBeforeDigits: true })) : f.db;
          const samples = new DbRepository<any>(db, 'sample', class {});
          const sample = await samples.getFirst();
          const property = `col${isCamel ? '' : '_'}${chosen}`;
          sample[property] = chosen === 0 ? 'after' : sql`null`;
          await samples.save(sample);

          const [after, none] = f.isPostgres ? ['after', null] : ["'after'", 'NULL'];
          expect(await stored()).to.deep.equal({ ...before, [`col_${chosen}`]: chosen === 0 ? after : none });
        }),
        { seed: 17, numRuns: 100 },
      );
    });

    it("keeps another writer's change to another column, save after save", async () => {
      const [mine, theirs] = [await f.book(1), await f.book(1)];
      await f.books.save(Object.assign(mine, { author: 'Mine' }));
      await f.books.save(Object.assign(theirs, { author: 'Theirs', published: 1 }));
      await new DbRepository(f.db, 'book', Book).save(Object.assign(mine, { title: 'Mine' }));
      expect(await f.book(1)).to.include({ title: 'Mine', author: 'Theirs', published: 1 });
    });

    it('does the same for a model that was inserted', async () => {
      const book = await f.books.save(make(Book, { title: 'Emma' }));
      await f.run(`update book set author = 'Austen'`);
      await f.books.save(Object.assign(book, { published: 1815 }));
      expect(await f.book(5)).to.include({ author: 'Austen', published: 1815 });
    });

    it('writes nothing when nothing changed, but still needs the row', async () => {
      const book = await f.books.save(await f.book(1));
      expect(updates()).to.deep.equal([]);
      await f.run('delete from book');
      await fails(() => f.books.save(book), 'ROW_NOT_FOUND');
    });

    it('writes a value that was changed back, and one whose save failed', async () => {
      const book = await f.book(1);
      await f.books.save(Object.assign(book, { author: 'Other' }));
      await f.books.save(Object.assign(book, { author: 'Tolkien', title: 'Beowulf' })).catch(() => {});
      await f.books.save(Object.assign(book, { title: 'Emma' }));
      expect(await f.book(1)).to.include({ title: 'Emma', author: 'Tolkien' });
    });

    it('writes an expression every time', async () => {
      const book = Object.assign(await f.book(1), { published: sql`published + ${1}` });
      await f.books.save(await f.books.save(book));
      expect((await f.book(1)).published).to.equal(1939);
    });

    it('writes everything when the model was given another key', async () => {
      await f.books.save(Object.assign(await f.book(1), { id: 4, title: 'Copy' }));
      expect(await f.book(4)).to.include({ author: 'Tolkien', published: 1937 });
    });

    it('sees bytes that were changed in place', async () => {
      await f.createTable('file', 'id KEY, data BYTES');
      const files = new DbRepository<any>(f.db, 'file', class {});
      await files.save({ data: Buffer.from('abc') });
      const file = await files.getFirst();
      (file.data instanceof ArrayBuffer ? new Uint8Array(file.data) : file.data)[0] = 65;
      await files.save(file);
      expect(Buffer.from((await files.getFirst()).data).toString()).to.equal('Abc');
    });

    it("takes an accessor's conversion for no change", async () => {
      class Loud {
        #title = '';
        get title() {
          return this.#title;
        }
        set title(title) {
          this.#title = title.toUpperCase();
        }
      }
      const books = new DbRepository(f.db, 'book', Loud);
      await books.save(Object.assign((await books.find(null, 1))!, { published: 1 }));
      expect(await f.book(1)).to.include({ title: 'The Hobbit', published: 1 });
    });

    if (!f.isPostgres) return;

    it('sees changes inside JSON, arrays and dates', async () => {
      await f.run('drop domain if exists document cascade');
      await f.run('create domain document as jsonb');
      await f.createTable('post', 'id KEY, meta jsonb, tags text[], made TIME, links document, parts jsonb[]');
      await f.run(`insert into post values (1, '{"a": {"b": [1]}}', '{x}', '2020-01-01Z', '[1]', '{"[1]"}')`);
      const posts = new DbRepository<any>(f.db, 'post', class {});
      const post = await posts.getFirst();
      for (const next of [2, 3]) {
        post.meta.a.b.push(next);
        post.tags.push(`${next}`);
        post.made.setUTCDate(next);
        await posts.save(post);
      }
      expect({ ...(await posts.getFirst()) }).to.deep.include({
        meta: { a: { b: [1, 2, 3] } },
        tags: ['x', '2', '3'],
        made: new Date('2020-01-03Z'),
      });
      await posts.save(Object.assign(post, { links: [], parts: [[1, 2], [3]] }));
      expect(await f.run('select links::text, parts::text from post')).to.deep.equal([
        { links: '[]', parts: '{"[1, 2]",[3]}' },
      ]);
    });

    it('warns when it writes JSON whose keys CamelCasePlugin may have renamed', async () => {
      await f.createTable('post', 'id KEY, meta jsonb');
      await f.run(`insert into post values (1, '{"api_key": 1, "uiTheme": 2}')`);
      const change = (maintainNestedObjectKeys: boolean) => async () => {
        const db = f.db.withPlugin(new CamelCasePlugin({ maintainNestedObjectKeys }));
        const posts = new DbRepository<any>(db, 'post', class {});
        const post = await posts.getFirst();
        post.meta.uiTheme++;
        await posts.save(post);
      };
      expect(await warningsOf(change(true))).to.deep.equal([]);
      expect(await f.run('select meta from post')).to.deep.equal([{ meta: { api_key: 1, uiTheme: 3 } }]);
      expect(await warningsOf(change(false))).to.deep.equal(['SLOTBOX_JSON_KEYS']);
    });
  });
}
