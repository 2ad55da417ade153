import { expect } from 'chai';
import { DbRepository } from 'slotbox/repository';
import { Author, Book, fails, make, type Fixture } from './fixture.js';

export function writing(f: Fixture) {
  describe('save', () => {
    it('inserts a model that has no key, and sets the key', async () => {
      const book = make(Book, { title: 'Emma' });
      expect(await f.books.save(book)).to.equal(book);
      expect(book.id).to.equal(5);
      expect((await f.book(5)).title).to.equal('Emma');
    });

    it('updates the row of a model that has a key, and no other', async () => {
      const book = await f.book(2);
      book.title += ' (2nd revision)';
      book.author = null;
      await f.books.save(book);
      expect(await f.book(2)).to.include({ title: 'Silmarillion (2nd revision)', author: null });
      expect(await f.books.count({ author: 'Tolkien' })).to.equal(1);
    });

    it('refuses to update a row that is gone, and keeps the model', async () => {
      const book = await f.book(1);
      await f.books.delete(await f.book(1));
      await fails(() => f.books.save(book), 'ROW_NOT_FOUND', 'insert()');
      await f.books.insert(book);
      expect((await f.book(1)).title).to.equal('The Hobbit');
    });

    it('copes with a model that has nothing but its key', async () => {
      const author = await f.authors.save(new Author());
      expect(author.id).to.equal(2);
      await f.authors.save(author);
      await fails(() => f.authors.save(make(Author, { id: 99 })), 'ROW_NOT_FOUND');
    });

    it('leaves out undefined properties and functions, so that defaults apply', async () => {
      await f.createTable('note', `id KEY, text text default 'none'`);
      class Note {
        id = null;
        text?: string = undefined;
        shout = () => this.text;
      }
      const notes = new DbRepository(f.db, 'note', Note);
      const note = await notes.save(new Note());
      await notes.save(note);
      expect((await notes.find(null, note.id))!.text).to.equal('none');
    });

    it('leaves out a generated column that the model keeps behind an accessor', async () => {
      await f.createTable('line', 'id KEY, price integer, total integer generated always as (price * 2) stored');
      class Line {
        #total = 0;
        price = 1;
        get total() {
          return this.#total;
        }
        set total(total) {
          this.#total = total;
        }
      }
      const lines = new DbRepository(f.db, 'line', Line);
      await lines.save(new Line());
      await lines.save(Object.assign((await lines.getFirst())!, { price: 4 }));
      expect((await lines.getFirst())!.total).to.equal(8);
    });

    it('stores booleans, dates and bytes, finds by them, and saves them again as read', async () => {
      await f.createTable('file', 'id KEY, shown boolean, made TIME, data BYTES');
      const files = new DbRepository<any>(f.db, 'file', class {});
      const fields = { shown: true, made: new Date('2020-02-03T04:05:06.789Z'), data: Buffer.from('abc') };
      await files.save({ ...fields });
      await files.save(await files.getFirst(fields));
      const file = await files.getFirst('shown = ? AND made = ?', [true, fields.made]);
      expect({ shown: Boolean(file.shown), made: new Date(file.made), data: Buffer.from(file.data) }).to.deep.equal(
        fields,
      );
      expect(await files.count({ shown: [false] })).to.equal(0);
    });

    if (f.isPostgres) {
      it('keeps JSON arrays and SQL arrays as they were read', async () => {
        await f.createTable('post', 'id KEY, empty jsonb, links json, meta jsonb, tags text[]');
        const posts = new DbRepository<any>(f.db, 'post', class {});
        const fields = { empty: [], links: ['a', { b: 1 }], meta: { c: [2] }, tags: ['x', 'y'] };
        await posts.save({ ...fields });
        await posts.save(await posts.getFirst());
        expect({ ...(await posts.getFirst()) }).to.deep.equal({ id: 1, ...fields });
        expect(f.queries.filter((query) => query.sql.includes('pg_attribute'))).to.have.length(1);
      });
    }

    it('leaves the model without a key when the database refuses it', async () => {
      const book = make(Book, { title: 'Beowulf' });
      expect(await f.books.save(book).catch((error) => error.message)).to.match(/unique/i);
      expect(book.id).to.equal(null);
      book.title = 'Grendel';
      await f.books.save(book);
      expect(await f.books.count()).to.equal(5);
    });

    it('says so when the table gives no key', async () => {
      await f.createTable('tag', 'id text, name text');
      await fails(
        () => new DbRepository<any>(f.db, 'tag', class {}).save({ name: 'a' }),
        'MISSING_KEY',
        'gave no "id"',
      );
      if (!f.isPostgres) expect(await f.run('select * from tag')).to.deep.equal([]);
    });

    it('refuses what is not its model, a property that is no column name, and a forgotten await', async () => {
      await fails(() => f.books.save(make(Author, { id: 1 }) as any), 'INVALID_ARGUMENT', 'not an instance of Author');
      await fails(() => f.books.save(undefined as any), 'INVALID_ARGUMENT', 'not undefined');
      await fails(() => f.books.save(make(Book, { 'title" = 1 --': 1 })), 'INVALID_COLUMN');
      await fails(
        () => f.books.save(make(Book, { title: Promise.resolve('a') })),
        'INVALID_ARGUMENT',
        'Book.title is a promise',
      );
      expect(f.queries).to.deep.equal([]);
    });
  });

  describe('concurrent saves', () => {
    it('give each model the key of its own row', async () => {
      const books = await Promise.all(
        Array.from({ length: 200 }, (_, i) => f.books.save(make(Book, { title: `#${i}` }))),
      );
      const stored = await f.books.getAll('title LIKE ?', ['#%']);
      expect(new Map(stored.map((book) => [book.id, book.title]))).to.deep.equal(
        new Map(books.map((book) => [book.id, book.title])),
      );
      expect(stored).to.have.length(200);
    });

    it('of one new model insert one row, which ends in its last state', async () => {
      const author = new Author();
      await Promise.all(
        ['a', 'b', 'c'].map((name) => f.authors.fetchReferences().save(Object.assign(author, { name }))),
      );
      expect(await f.run('select id, name from author where id > 1')).to.deep.equal([{ id: 2, name: 'c' }]);
    });

    it('of one model go on after one of them fails', async () => {
      const book = make(Book, { title: 'Beowulf' });
      const first = f.books.save(book);
      const second = f.books.save(Object.assign(book, { title: 'Grendel' }));
      expect((await Promise.allSettled([first, second])).map(({ status }) => status)).to.deep.equal([
        'rejected',
        'fulfilled',
      ]);
      expect((await f.book(book.id!)).title).to.equal('Grendel');
    });

    it('of two copies of a row leave one of them whole', async () => {
      const copies = [
        Object.assign(await f.book(1), { title: 'a', author: 'a' }),
        Object.assign(await f.book(1), { title: 'b', author: 'b' }),
      ];
      await Promise.all(copies.map((copy) => f.books.save(copy)));
      const { title, author } = await f.book(1);
      expect(`${title}${author}`).to.be.oneOf(['aa', 'bb']);
    });
  });

  describe('insert', () => {
    it('takes a key that the caller chose, under any name', async () => {
      await f.createTable('country', 'code text primary key not null, name text');
      const countries = new DbRepository<any>(f.db, 'country', class {}, 'code');
      const country = await countries.insert({ code: 'se', name: 'Sweden' });
      await countries.save(Object.assign(country, { name: 'Sverige' }));
      expect((await countries.find(null, 'se')).name).to.equal('Sverige');
    });

    it('counts 0 as a key', async () => {
      await f.books.save(await f.books.insert(make(Book, { id: 0, title: 'Zero' })));
      expect((await f.books.getAll({ title: 'Zero' })).map((book) => book.id)).to.deep.equal([0]);
    });

    it('never overwrites a row', async () => {
      expect(await f.books.insert(make(Book, { id: 1, title: 'Other' })).catch((error) => error.message)).to.match(
        /unique/i,
      );
      expect((await f.book(1)).title).to.equal('The Hobbit');
    });
  });

  describe('delete', () => {
    it('removes the row and clears the key, so that saving inserts anew', async () => {
      const book = await f.book(1);
      await f.books.delete(book);
      expect(book.id).to.equal(null);
      expect(await f.books.count()).to.equal(3);
      expect((await f.books.save(book)).id).to.equal(5);
    });

    it('accepts a row that is gone already', async () => {
      const copy = await f.book(1);
      await f.books.delete(await f.book(1));
      await f.books.delete(copy);
      expect(copy.id).to.equal(null);
    });

    it('refuses a model with no key', () => fails(() => f.books.delete(new Book()), 'MISSING_KEY', '"id" is not set'));
  });
}
