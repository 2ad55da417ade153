import { expect } from 'chai';
import { sql } from 'kysely';
import { SoftDbRepository } from 'slotbox/repository';
import { Book, fails, make, type Fixture } from './fixture.js';

export function softDeletion(f: Fixture) {
  describe('soft deletion', () => {
    it('marks the row and the model with the time, and keeps the key', async () => {
      const book = await f.book(1);
      const before = Date.now();
      await f.books.deleteSoft(book);
      expect(book.id).to.equal(1);
      expect(new Date(book.deleted as string).getTime()).to.be.within(before, Date.now());
      expect((await f.book(1)).deleted).to.deep.equal(book.deleted);
    });

    it('hides the row from the soft reads only, until it is restored', async () => {
      const book = await f.book(1);
      await f.books.deleteSoft(book);
      expect([await f.books.countSoft(), await f.books.count()]).to.deep.equal([3, 4]);
      expect(await f.books.findSoft(null, 1)).to.equal(undefined);
      expect((await f.books.getFirstSoft({ author: 'Tolkien' }, { order: 'id' }))!.id).to.equal(2);

      await f.books.restoreSoft(book);
      expect(book.deleted).to.equal(null);
      expect((await f.books.findSoft('title', 'The Hobbit'))!.id).to.equal(1);
    });

    it('hides it whatever the criteria', async () => {
      await f.books.deleteSoft(await f.book(1));
      const all = [
        'id = 1 OR id = 2',
        'id = 1 OR id = 2 -- both',
        'deleted IS NOT NULL OR id = 2',
        { id: [1, 2, null] },
        sql`id = 1 OR id = 2`,
        sql`id = 1 OR id = 2 -- both`,
        () => sql`id = 1 OR id = 2`,
        (eb: any) => eb('id', '=', 1).or('id', '=', 2),
      ];
      for (const criteria of all) {
        expect((await f.books.getAllSoft(criteria)).map((book) => book.id)).to.deep.equal([2]);
        expect(await f.books.countSoft(criteria)).to.equal(1);
      }
    });

    it('keeps the first time when a row is deleted twice', async () => {
      await f.run(`update book set deleted = '2001-01-01T00:00:00.000Z' where id = 1`);
      const book = make(Book, { id: 1 });
      await f.books.deleteSoft(book);
      expect(new Date(book.deleted as string).toISOString()).to.equal('2001-01-01T00:00:00.000Z');
    });

    it('writes no other change of the model', async () => {
      await f.books.deleteSoft(Object.assign(await f.book(1), { title: 'Changed' }));
      expect((await f.book(1)).title).to.equal('The Hobbit');
    });

    it('is not undone by saving a copy that was read before', async () => {
      const stale = await f.book(1);
      await f.books.deleteSoft(await f.book(1));
      await f.books.save(stale);
      expect(await f.books.findSoft(null, 1)).to.equal(undefined);
    });

    it('refuses a model with no row, and leaves it unmarked', async () => {
      const gone = make(Book, { id: 99 });
      await fails(() => f.books.deleteSoft(gone), 'ROW_NOT_FOUND');
      await fails(() => f.books.restoreSoft(gone), 'ROW_NOT_FOUND', 'Cannot restore');
      await fails(() => f.books.deleteSoft(new Book()), 'MISSING_KEY');
      expect(gone.deleted).to.equal(null);
    });

    it('works with other column names, and a mark stored as text', async () => {
      await f.createTable('page', 'number KEY, removed text');
      const pages = new SoftDbRepository<any>(f.db, 'page', class {}, 'removed', 'number');
      const page = await pages.save({});
      await pages.deleteSoft(page);
      expect(page.removed).to.match(/^\d{4}-.*Z$/);
      expect([await pages.countSoft(), await pages.count()]).to.deep.equal([0, 1]);
    });
  });
}
