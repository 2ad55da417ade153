import { expect } from 'chai';
import { CamelCasePlugin } from 'kysely';
import { inspect } from 'node:util';
import { DbRepository, ManagedModel, RepositoryManager } from 'slotbox/repository';
import { Book, fails, make, Review, type Fixture } from './fixture.js';

export function references(f: Fixture) {
  describe('a reference on demand', () => {
    it('gives the other model, or null when there is none', async () => {
      const book = await (await f.review(1)).getReference('book');
      expect(book).to.be.instanceOf(Book).and.include({ title: 'The Hobbit' });
      expect(await (await f.review(4)).getReference('book')).to.equal(null);
      expect(await (await f.review(5)).getReference('book')).to.equal(null);
    });

    it('follows the attribute as it is now', async () => {
      const review = await f.reviews.save(make(Review, { bookId: 1 }));
      expect((await review.book).id).to.equal(1);
      review.bookId = 2;
      expect((await review.book).id).to.equal(2);
    });

    it('heeds soft deletion only in getReferenceSoft', async () => {
      await f.books.deleteSoft(await f.book(1));
      const review = await f.review(2);
      expect(await review.getReferenceSoft('book')).to.equal(null);
      expect((await review.getReference('book')).id).to.equal(1);
      expect((await review.book).id).to.equal(1);
      expect((await review.getReferenceSoft('parent')).text).to.equal('good');
    });

    it('is a property only when it is magic', async () => {
      expect('parent' in (await f.review(2))).to.equal(false);
    });

    it('is not fetched by JSON.stringify, spreading or printing', async () => {
      const review = await f.review(1);
      expect(JSON.parse(JSON.stringify(review))).to.deep.equal({ id: 1, bookId: 1, parentId: null, text: 'good' });
      expect({ ...review }).to.have.keys('id', 'bookId', 'parentId', 'text');
      expect(inspect(review)).to.equal(`Review { id: 1, bookId: 1, parentId: null, text: 'good' }`);
      await f.books.count();
      expect(f.queries).to.have.length(2);
    });

    it('is not hidden by a field that declares its type', async () => {
      class Typed extends Review {
        override book: any = undefined;
      }
      const review = await f.manager.createRepository(Typed, { db: f.db, table: 'review' }).find(null, 1);
      expect((await review!.book).id).to.equal(1);
    });

    it('can match another column than the key', async () => {
      class Named extends ManagedModel {
        static references = { book: { attribute: 'name', model: () => Book, key: 'title' } };
      }
      const named = await f.manager
        .createRepository(Named, { db: f.db, table: 'author' })
        .save(make(Named, { name: 'Beowulf' }));
      expect((await named.getReference('book')).id).to.equal(4);
    });

    it('says what is missing', async () => {
      await fails(async () => (await f.review(1)).getReference('bok'), 'UNKNOWN_REFERENCE', 'Did you mean "book"?');
      await fails(() => new Review().getReference('book'), 'NOT_MANAGED', 'Save it first');
      const alone = new DbRepository(f.db, 'review', Review);
      await fails(async () => (await alone.find(null, 1))!.book, 'NOT_MANAGED', 'needs a RepositoryManager');
      new RepositoryManager().addRepository(alone);
      await fails(async () => (await alone.find(null, 1))!.book, 'REPOSITORY_NOT_FOUND', 'no repository for Book');
    });

    it('is refused when it does not fit the table', async () => {
      class Misspelt {
        static references = { book: { attribute: 'book_id', model: () => Book } };
      }
      class Clashing {
        static references = { text: { attribute: 'bookId', model: () => Book } };
      }
      await fails(
        () => new DbRepository(f.db, 'review', Misspelt).getAll(),
        'INVALID_REFERENCE',
        'Did you mean "bookId"?',
      );
      await fails(
        () => new DbRepository(f.db, 'review', Clashing).getAll(),
        'INVALID_REFERENCE',
        'the name of a column',
      );
    });
  });

  describe('fetchReferences', () => {
    it('loads every reference into a plain property, with one query for each', async () => {
      const reviews = await f.reviews.fetchReferences().getAll(null, { order: 'id' });
      expect(reviews.map(({ book, parent }) => [book && book.id, parent && parent.id])).to.deep.equal([
        [1, null],
        [1, 1],
        [2, 2],
        [null, null],
        [null, null],
      ]);
      expect(f.queries).to.have.length(3);
      expect(f.queries[1].parameters).to.deep.equal([1, 2, 99]);
      expect(JSON.parse(JSON.stringify(reviews[0])).book.title).to.equal('The Hobbit');
    });

    it('loads only the named ones, one level deep', async () => {
      const review = await f.reviews.fetchReferences(['parent']).find(null, 3);
      expect(Object.keys(review!)).to.include('parent').and.not.include('book');
      expect(Object.keys(review!.parent)).to.not.include('parent');
      await fails(() => f.reviews.fetchReferences(['bok']), 'UNKNOWN_REFERENCE', 'Did you mean "book"?');
    });

    it('stays one level deep when the manager holds such a view', async () => {
      const reviews = new RepositoryManager().addRepository(
        new DbRepository(f.db, 'review', Review).fetchReferences('parent'),
      );
      expect(Object.keys((await reviews.find(null, 3))!.parent)).to.not.include('parent');
    });

    it('leaves the shared repository as it was', async () => {
      const [eager, plain] = await Promise.all([
        f.reviews.fetchReferences().getFirst({ id: 1 }),
        f.reviews.getFirst({ id: 1 }),
      ]);
      expect([Object.hasOwn(eager!, 'book'), Object.hasOwn(plain!, 'book')]).to.deep.equal([true, false]);
    });

    it('leaves out soft-deleted models on request', async () => {
      await f.books.deleteSoft(await f.book(1));
      expect((await f.reviews.fetchReferences(null, true).find(null, 1))!.book).to.equal(null);
      expect((await f.reviews.fetchReferences().find(null, 1))!.book.id).to.equal(1);
    });

    it('also serves the soft reads', async () => {
      expect(await f.books.fetchReferences().findSoft(null, 1)).to.have.nested.property('writer.name', 'Tolkien');
    });

    it('asks nothing when no row refers to anything', async () => {
      await f.reviews.fetchReferences().find(null, 4);
      expect(f.queries).to.have.length(1);
    });

    it('gives models that save without their references', async () => {
      const review = (await f.reviews.fetchReferences().find(null, 2))!;
      review.text = 'edited';
      review.book.title = 'Not saved';
      await f.reviews.save(review);
      await f.reviews.save(make(Review, { bookId: 2, book: await f.book(3) }));
      expect(await f.run(`select "bookId" from review where text = 'edited' or id = 6 order by id`)).to.deep.equal([
        { bookId: 1 },
        { bookId: 2 },
      ]);
      expect((await f.book(1)).title).to.equal('The Hobbit');
    });

    it('gives models that drop a reference when they are saved pointing elsewhere', async () => {
      const [, second, third, lost, stray] = await f.reviews.fetchReferences().getAll(null, { order: 'id' });
      for (const review of [second, lost, stray]) {
        await f.reviews.save(Object.assign(review, { bookId: 2 }));
        expect((await review.book).id).to.equal(2);
      }
      expect(second.parent.id).to.equal(1);
      await f.reviews.save(Object.assign(third, { bookId: null, parentId: 1 }));
      expect([third.book, third.parent]).to.deep.equal([null, undefined]);
    });

    it('gives models that keep a soft-deleted reference as null when they are saved', async () => {
      await f.books.deleteSoft(await f.book(1));
      const review = (await f.reviews.fetchReferences(null, true).find(null, 1))!;
      expect((await f.reviews.save(review)).book).to.equal(null);
    });

    it('matches keys that the driver gives in different types, and binary keys', async () => {
      await f.createTable('part', 'id bigint primary key, hash BYTES, "byId" integer, "byHash" BYTES');
      class Part {
        static references = {
          a: { attribute: 'byId', model: () => Part },
          b: { attribute: 'byHash', model: () => Part, key: 'hash' },
        };
      }
      const parts = f.manager.createRepository<any>(Part, { db: f.db, table: 'part' });
      await parts.insert({ id: 1, hash: Buffer.from([0xfe]), byId: 2, byHash: Buffer.from([0xff]) });
      await parts.insert({ id: 2, hash: Buffer.from([0xff]), byId: 1, byHash: Buffer.from([0xfe]) });
      const loaded = await parts.fetchReferences().getAll(null, { order: 'id' });
      expect(loaded.map(({ a, b }) => `${a.id}${b.id}`)).to.deep.equal(['22', '11']);
    });

    it('finds the row that the database matches, however its key is spelt', async () => {
      const uuid = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11';
      const kinds: [type: string, stored: string, ...spellings: unknown[]][] = f.isPostgres
        ? [
            ['uuid', uuid, uuid.toUpperCase(), uuid.replaceAll('-', ''), uuid.replace('a0', 'b0')],
            ['char(5)', 'ab', 'ab ', 'ab   ', 'ba'],
            ['numeric(5, 2)', '1.5', 1.5, '01.500', 2],
          ]
        : [
            ['text collate nocase', 'abc', 'ABC', 'Abc', 'abd'],
            ['integer', '5', '5.0', '05', 6],
            ['text', '5.0', 5, '5.0', '05'],
          ];
      for (const [type, stored, ...spellings] of kinds) {
        await f.createTable('code', `id ${type} primary key`);
        await f.createTable('coded', `id KEY, code_id ${f.isPostgres ? 'text' : ''}`);
        await f.run(`insert into code values ('${stored}')`);
        class Code {}
        class Coded extends ManagedModel {
          static references = { code: { attribute: 'codeId', model: () => Code } };
        }
        const db = f.db.withPlugin(new CamelCasePlugin());
        const manager = new RepositoryManager();
        manager.createRepository(Code, { db, table: 'code' });
        const coded = manager.createRepository<any>(Coded, { db, table: 'coded' });
        const onDemand = [];
        for (const codeId of spellings)
          onDemand.push(await (await coded.save(make(Coded, { codeId }))).getReference('code'));
        expect(onDemand.map(Boolean), type).to.deep.equal([true, true, false]);

        const loaded = await coded.fetchReferences().getAll(null, { order: 'id' });
        for (const model of loaded) await coded.save(model);
        expect(
          loaded.map(({ code }) => code),
          type,
        ).to.deep.equal(onDemand);
      }
    });

    it('loads 100,000 rows that each refer to another, in a few batches', async () => {
      const numbers = 'with recursive n(i) as (select 101 union all select i + 1 from n where i < 100100)';
      await f.run(`insert into book (id, title) ${numbers} select i, 'Book ' || i from n`);
      await f.run(`insert into review (id, "bookId") ${numbers} select i, 100201 - i from n`);
      f.queries = [];

      const reviews = await f.reviews.fetchReferences(['book']).getAll('id > ?', [100]);
      expect(reviews.length).to.equal(100_000);
      expect(reviews.filter((review) => review.book?.title !== `Book ${100_201 - review.id!}`).length).to.equal(0);
      expect(f.queries.map((query) => query.parameters.length)).to.deep.equal([1, 30_000, 30_000, 30_000, 10_000]);
    });
  });
}
