import { expect } from 'chai';
import { sql } from 'kysely';
import { DbRepository } from 'slotbox/repository';
import { Book, fails, make, type Fixture } from './fixture.js';

export function rollbacks(f: Fixture) {
  type Work = (trx: any) => Promise<unknown>;
  const ignore = () => {};

  /** Each runs the work in a transaction, and has it undone. */
  const undoers: Record<string, (work: Work) => Promise<unknown>> = {
    'an error': (work) =>
      f.db
        .transaction()
        .execute((trx) => work(trx).then(() => Promise.reject('undo')))
        .catch((error) => expect(error).to.equal('undo')),
    async 'rollback()'(work) {
      const trx = await f.db.startTransaction().execute();
      await work(trx).finally(() => trx.rollback().execute());
    },
    async 'a savepoint that was set first'(work) {
      const trx = await (await f.db.startTransaction().execute()).savepoint('a b').execute();
      await work(trx).finally(async () => (await trx.rollbackToSavepoint('a b').execute()).commit().execute());
    },
    'savepoints in SQL': (work) =>
      f.db.transaction().execute(async (trx) => {
        await f.books.using(trx).count();
        for (const statement of ['SAVEPOINT A', 'savepoint a']) await sql.raw(statement).execute(trx);
        await work(trx);
        for (const statement of ['release savepoint a', 'rollback transaction to savepoint "a";'])
          await sql.raw(statement).execute(trx);
      }),
    'the database': (work) =>
      f.db
        .transaction()
        .execute(async (trx) => {
          await work(trx);
          const clash = `insert ${f.isPostgres ? '' : 'or rollback'} into book (title) values ('Beowulf')`;
          await sql.raw(clash).execute(trx).catch(ignore);
        })
        .catch((error) => expect(error.message).to.match(/aborted|no transaction/)),
  };

  for (const [cause, undo] of Object.entries(undoers)) {
    describe(`after a rollback by ${cause}`, () => {
      it('a model that was inserted cannot touch the row that took its key', async () => {
        const mine = make(Book, { title: 'Mine' });
        let copy!: Book;
        await undo(async (trx) => {
          await f.books.using(trx).save(mine);
          await f.books.using(trx).save(Object.assign(mine, { author: 'Me' }));
          copy = (await f.books.using(trx).find(null, mine.id))!;
        });
        const theirs = await f.books.insert(make(Book, { id: mine.id, title: 'Theirs', writerId: null }));
        for (const book of [mine, copy]) {
          book.title = 'Changed';
          await fails(() => f.books.save(book), 'ROW_NOT_FOUND', 'rolled back');
          await fails(() => f.books.deleteSoft(book), 'ROW_NOT_FOUND', 'rolled back');
          await f.books.delete(book);
        }
        expect(await f.book(theirs.id!)).to.deep.equal(theirs);
      });

      it('a second save writes the changes again, and only those', async () => {
        const book = Object.assign(await f.book(1), { title: 'Changed' });
        await undo((trx) => f.books.using(trx).save(book));
        await f.run(`update book set author = 'Other'`);
        await f.db.transaction().execute((trx) => f.books.using(trx).save(book));
        expect(await f.book(1)).to.include({ title: 'Changed', author: 'Other' });
      });

      it('a model fetches its references from the database', async () => {
        let review: any;
        await undo(async (trx) => (review = await f.reviews.using(trx).find(null, 1)));
        expect((await review.book).title).to.equal('The Hobbit');
      });
    });
  }

  describe('the end of a transaction', () => {
    it('undoes the writes of a repository that was made with it', async () => {
      const book = Object.assign(await f.book(1), { title: 'Changed' });
      await undoers['an error']((trx) => new DbRepository(trx, 'book', Book).save(book));
      await f.books.save(book);
      expect((await f.book(1)).title).to.equal('Changed');
    });

    it('keeps what came before a savepoint, and counts it as saved', async () => {
      const book = make(Book, { title: 'Emma', author: 'Austen' });
      const trx = await f.db.startTransaction().execute();
      await f.books.using(trx).save(book);
      const saved = await trx.savepoint('a').execute();
      await f.books.using(saved).save(Object.assign(book, { published: 1815 }));
      await f.books
        .using(saved)
        .save(make(Book, { title: 'Emma' }))
        .catch(ignore);
      await saved.rollbackToSavepoint('a').execute();
      await trx.commit().execute();
      await f.run(`update book set author = 'Other'`);
      await f.books.save(book);
      expect(await f.book(book.id!)).to.include({ published: 1815, author: 'Other' });
    });

    it('does not take with it a save that began outside while it was open', async () => {
      const book = Object.assign(await f.book(1), { title: 'Changed' });
      let outside;
      await undoers['an error'](async (trx) => {
        await f.books.using(trx).save(book);
        outside = f.books.save(book);
      });
      await outside;
      expect((await f.book(1)).title).to.equal('Changed');
    });

    it("keeps its models and views out of someone else's transaction", async () => {
      const [review, view] = await f.db
        .transaction()
        .execute(async (trx) => [await f.reviews.using(trx).find(null, 1), f.books.using(trx)] as const);
      let fetched: any;
      await undoers['an error'](async (trx) => {
        await sql`update book set title = 'Uncommitted' where id = 1`.execute(trx);
        fetched = review!.book;
        await fails(() => view.count(), 'TRANSACTION_ENDED', 'already committed');
        await fails(() => view.save(new Book()), 'TRANSACTION_ENDED');
      });
      expect((await fetched).title).to.equal('The Hobbit');
    });
  });
}
