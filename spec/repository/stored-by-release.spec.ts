import { expect } from 'chai';
import { Kysely, SqliteDialect } from 'kysely';
import Database from 'libsql';
import { RepositoryManager } from 'slotbox/repository';

// Tables and rows as the bookshelf sample of 0.1.0 stored them. Do not change them.
const STORED = `
  CREATE TABLE "book" ("id" integer primary key, "title" text not null, "author" text not null, "year" integer,
    "search" text not null, "deleted" text);
  CREATE TABLE "review" ("id" integer primary key, "bookId" integer not null references "book" ("id"),
    "stars" integer not null, "text" text not null);
  INSERT INTO book VALUES
    (2, 'Frankenstein', 'Mary Shelley', 1818, 'frankenstein mary shelley', '2026-12-21T17:30:14.125Z'),
    (7, '1984', 'George Orwell', 1949, '1984 george orwell', NULL);
  INSERT INTO review VALUES (1, 7, 5, 'Bleak');
`;

describe('a database that slotbox 0.1.0 stored', () => {
  it('is read, compared and written without a migration', async () => {
    class Book {}
    class Review {
      static references = { book: { attribute: 'bookId', model: () => Book } };
    }
    const database = new Database(':memory:');
    database.exec(STORED);
    const db = new Kysely({ dialect: new SqliteDialect({ database }) });
    const manager = new RepositoryManager();
    const books = manager.createRepository<any>(Book, { db, type: 'db-soft', table: 'book' });
    const reviews = manager.createRepository<any>(Review, { db, table: 'review' });
    const ids = async (...query: any[]) => (await books.getAll(...(query as []))).map(({ id }) => id);
    const deleted = new Date('2026-12-21T17:30:14.125Z');

    expect(await ids({ deleted })).to.deep.equal([2]);
    expect(await ids('deleted < ?', [deleted])).to.deep.equal([]);
    expect(await ids('deleted < ?', [new Date(deleted.getTime() + 1)])).to.deep.equal([2]);
    expect(await ids({ title: 1984, year: 1949 })).to.deep.equal([7]);
    expect((await reviews.fetchReferences().find('stars', 5)).book.title).to.equal('1984');

    await books.save(Object.assign(await books.find(null, 2), { year: 1831 }));
    expect(await books.find(null, 2)).to.include({ year: 1831, deleted: deleted.toISOString() });
    expect(await books.countSoft()).to.equal(1);
    await db.destroy();
  });
});
