import { expect } from 'chai';
import fc from 'fast-check';
import { fails, titles, type Fixture } from './fixture.js';

export function conditions(f: Fixture) {
  describe('a condition', () => {
    it('takes its values in order', async () => {
      const books = await f.books.getAll('author LIKE ? AND published > ?', ['%olk%', 1900], {
        order: 'title',
        limit: 5,
        offset: 1,
      });
      expect(titles(books)).to.deep.equal(['The Hobbit']);
    });

    it('may have a placeholder right next to a word', async () => {
      expect(await f.books.count('author LIKE?AND id=?', ['Tol%', 1])).to.equal(1);
    });

    const own = f.isPostgres
      ? [
          String.raw`title <> E'it\'s?'`,
          String.raw`title LIKE'%' AND title <> '\'`,
          "title <> $$?'$$",
          'title <> $a$ $$ ? $a$',
          '/* a /* ? */ ? */ true',
        ]
      : ['EXISTS (SELECT 1 AS `a?`)', 'EXISTS (SELECT 1 AS [a?])', String.raw`title <> '\'`, '/* a /* ? */ true'];
    for (const text of [
      `title = 'Whose Body?'`,
      `title <> 'it''s ?; :a $1 ) --'`,
      'EXISTS (SELECT 1 AS "a""?")',
      `/* it's ? */ true`,
      `-- it's ?\n true`,
      ...own,
    ]) {
      it(`sees no placeholder in ${JSON.stringify(text)}`, async () => {
        expect(titles(await f.books.getAll(`${text} AND id = ?`, [3]))).to.deep.equal(['Whose Body?']);
      });
    }

    it('agrees with the database on where any literal ends', async () => {
      const text = fc.string({ unit: fc.constantFrom(...`?'"\\$1-/*();[]\`eE:\n `), maxLength: 12 });
      await fc.assert(
        fc.asyncProperty(text, async (value) => {
          expect(await f.books.count(`'${value.replaceAll("'", "''")}' = ? AND id = ?`, [value, 1])).to.equal(1);
        }),
        { seed: 8, numRuns: 200 },
      );
    });

    if (f.isPostgres) {
      it('writes the JSON operator ? as ??, and binds inside arrays and casts', async () => {
        expect(await f.books.count(`'{"a":1}'::jsonb ?? ? AND id = ANY(ARRAY[?::int, 2])`, ['a', 1])).to.equal(2);
        expect(await f.books.count('id = ANY(?)', [[1, 2, 3]])).to.equal(3);
      });
    }

    it('needs as many values as it has placeholders', async () => {
      await fails(
        () => f.books.getAll('id = ? OR id = ?', [1]),
        'INVALID_CRITERIA',
        'has 2 placeholders, but got 1 value.',
      );
      await fails(
        () => f.books.getAll(`title = '?'`, ['x']),
        'INVALID_CRITERIA',
        'has 0 placeholders, but got 1 value.',
      );
      await fails(() => f.books.getAll('id = ?'), 'INVALID_CRITERIA', 'got 0 values');
      await fails(() => f.books.getAll({ id: 1 }, [1]), 'INVALID_CRITERIA', 'only a condition');
      await fails(() => f.books.getAll('id = ?', 1 as any), 'INVALID_CRITERIA', 'in an array');
    });

    it('is refused unless it is one whole expression', async () => {
      for (const text of [
        `title = 'a`,
        '"title = 1',
        'id = 1 /* a',
        '(id = 1',
        'id = 1) OR (1 = 1',
        'id = 1; SELECT 1',
        f.isPostgres ? 'title = $a$b' : '[id = 1',
      ]) {
        await fails(() => f.books.getAll(text), 'INVALID_CRITERIA', JSON.stringify(text));
      }
    });

    it("is refused with a numbered or named placeholder, which would take another's value", async () => {
      for (const placeholder of ['$1', '?1', ...(f.isPostgres ? [] : [':id', '@id', '??'])]) {
        await fails(
          () => f.books.getAll(`id = ${placeholder}`, [1]),
          'INVALID_CRITERIA',
          `placeholder ${placeholder}.`,
        );
      }
    });
  });
}
