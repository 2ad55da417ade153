import { expect } from 'chai';
import { SoftDbRepository } from 'slotbox/repository';
import { Book, make, Review, titles, type Fixture } from './fixture.js';

export function transactions(f: Fixture) {
  describe('using a transaction', () => {
    const change = async (trx: any) => {
      const books = f.books.using(trx);
      await books.save(make(Book, { title: 'Emma' }));
      await books.save(make(Book, { id: 1, title: 'Changed' }));
      await books.deleteSoft(make(Book, { id: 2 }));
      await books.delete(make(Book, { id: 3 }));
      return titles(await books.getAllSoft(null, { order: 'id' }));
    };

    it('keeps every write on commit', async () => {
      await f.db.transaction().execute(change);
      expect(titles(await f.books.getAllSoft(null, { order: 'id' }))).to.deep.equal(['Changed', 'Beowulf', 'Emma']);
    });

    it('undoes every write on rollback', async () => {
      const before = await f.books.getAll(null, { order: 'id' });
      const seen = await f.db
        .transaction()
        .execute(async (trx) => {
          throw await change(trx);
        })
        .catch((thrown) => thrown);
      expect(seen).to.deep.equal(['Changed', 'Beowulf', 'Emma']);
      expect(await f.books.getAll(null, { order: 'id' })).to.deep.equal(before);
    });

    it('keeps concurrent transactions apart', async () => {
      await Promise.allSettled(
        Array.from({ length: 20 }, (_, i) =>
          f.db.transaction().execute(async (trx) => {
            await f.books.using(trx).save(make(Book, { title: `#${i}`, published: i }));
            if (i % 2 === 1) throw new Error('odd');
          }),
        ),
      );
      const kept = await f.books.getAll('title LIKE ?', ['#%'], { order: 'published' });
      expect(kept.map((book) => book.published)).to.deep.equal([0, 2, 4, 6, 8, 10, 12, 14, 16, 18]);
    });

    it('does not wait for a save of the same model that waits for the transaction', async () => {
      const book = await f.book(1);
      let outside;
      await f.db.transaction().execute(async (trx) => {
        await f.books.using(trx).save(book);
        outside = f.books.save(book);
        await f.books.using(trx).save(book);
      });
      expect(await outside).to.equal(book);
    });

    it('keeps the methods and fields of a subclass', async () => {
      class Books extends SoftDbRepository<Book> {
        favourite = 'Tolkien';
        constructor(db: any) {
          super(db, 'book', Book);
        }
        countFavourites() {
          return this.countSoft({ author: this.favourite });
        }
      }
      const books = new Books(f.db);
      await f.db.transaction().execute(async (trx) => {
        await books.using(trx).save(make(Book, { title: 'Roverandom', author: 'Tolkien' }));
        expect(await books.using(trx).countFavourites()).to.equal(3);
        expect(books.using(trx).db).to.equal(trx);
      });
      expect(books.db).to.equal(f.db);
    });

    it('reads references inside it', async () => {
      await f.db.transaction().execute(async (trx) => {
        const book = await f.books.using(trx).save(make(Book, { title: 'Emma', writerId: 1 }));
        const review = await f.reviews.using(trx).save(make(Review, { bookId: book.id }));
        expect((await (await review.book).getReference('writer')).name).to.equal('Tolkien');
        for (const view of [f.reviews.using(trx).fetchReferences(), f.reviews.fetchReferences().using(trx)]) {
          expect((await view.find(null, review.id))!.book.title).to.equal('Emma');
        }
      });
    });

    it('lets a model fetch its references after the transaction is over', async () => {
      const committed = await f.db.transaction().execute((trx) => f.reviews.using(trx).find(null, 1));
      expect((await committed!.book).title).to.equal('The Hobbit');

      const trx = await f.db.startTransaction().execute();
      const rolledBack = await f.reviews.using(trx).find(null, 3);
      await trx.rollback().execute();
      expect((await rolledBack!.book).title).to.equal('Silmarillion');
    });
  });
}
