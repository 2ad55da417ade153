import { expect } from 'chai';
import * as kysely from 'kysely';
import { SqliteDialect } from 'kysely';
import Database from 'libsql';
import { Container, ModularContainerBuilder, SlotInstanceOfRestrictionViolationError } from 'slotbox';
import {
  DbRepository,
  ManagedModel,
  Repository,
  RepositoryManager,
  SoftDbRepository,
  SoftRepository,
} from 'slotbox/repository';
import { Author, Book, fails, Fixture, make, Review } from './suite/fixture.js';

function fakeOf(model: any, models: object[]): any {
  const { count, getFirst, find, save, insert, delete: remove } = DbRepository.prototype;
  return { model, getAll: async () => models, count, getFirst, find, save, insert, delete: remove };
}

describe('setting up repositories', () => {
  const [f, other] = [new Fixture('sqlite'), new Fixture('sqlite')];
  before(() =>
    [f, other].forEach((fixture) => fixture.open(new SqliteDialect({ database: new Database(':memory:') }))),
  );
  beforeEach(() => f.reset());
  after(() => Promise.all([f.db.destroy(), other.db.destroy()]));

  describe('a repository', () => {
    it('sends no query when it is made', () => {
      expect(new SoftDbRepository(f.db, 'nowhere', Book)).to.include({ table: 'nowhere', model: Book, key: 'id' });
      expect(f.queries).to.deep.equal([]);
    });

    it('refuses what is not Kysely, and says how to get it', async () => {
      await fails(
        () => new DbRepository(new Database(':memory:') as any, 'book', Book),
        'KYSELY_REQUIRED',
        'npm install kysely',
      );
      await fails(() => new DbRepository(Promise.resolve(f.db) as any, 'book', Book), 'KYSELY_REQUIRED', 'Await it');
      await fails(
        () => f.books.using(f.db.transaction() as any),
        'KYSELY_REQUIRED',
        'not begun. Get one from db.transaction().execute((trx) =>',
      );
      await fails(() => new DbRepository(f.db.startTransaction() as any, 'book', Book), 'KYSELY_REQUIRED', 'not begun');
      await fails(() => f.books.using(undefined as any), 'KYSELY_REQUIRED', '.execute((trx) =>');
    });

    it('keeps 64-bit integers when the driver reads them as BigInts', async () => {
      const database = new Database(':memory:');
      database.exec(
        'create table big (id integer primary key, n integer); insert into big values (9007199254740993, 9007199254740995)',
      );
      database.defaultSafeIntegers(true);
      const exact = new Fixture('sqlite');
      exact.open(new SqliteDialect({ database }));
      const bigs = new DbRepository<any>(exact.db, 'big', class {});
      await bigs.save(await bigs.getFirst());
      expect([await exact.run('select * from big'), await bigs.count()]).to.deep.equal([
        [{ id: 9007199254740993n, n: 9007199254740995n }],
        1,
      ]);
      await exact.db.destroy();
    });

    for (const name of ['Mysql', 'Mssql']) {
      it(`only reads with the ${name} dialect, and refuses a write before it sends anything`, async () => {
        const parts: any = kysely;
        const unsupported = new Fixture('sqlite');
        unsupported.open({
          createAdapter: () => new parts[`${name}Adapter`](),
          createDriver: () => new kysely.DummyDriver(),
          createIntrospector: (db) => new parts[`${name}Introspector`](db),
          createQueryCompiler: () => new parts[`${name}QueryCompiler`](),
        });
        const books = new SoftDbRepository(unsupported.db, 'book', Book);
        await fails(() => books.save(new Book()), 'UNSUPPORTED_DATABASE', 'SQLite and PostgreSQL');
        for (const write of ['save', 'insert', 'delete', 'deleteSoft', 'restoreSoft'] as const)
          await fails(() => books[write](make(Book, { id: 1 })), 'UNSUPPORTED_DATABASE');
        expect(unsupported.queries).to.deep.equal([]);
        await books.getAll('id = ?', [1]);
        expect(unsupported.queries.map(({ parameters }) => parameters)).to.deep.equal([[1]]);
      });
    }

    it('saves a model whole to another database', async () => {
      await other.reset();
      await other.run(`update book set author = 'Unknown'`);
      await other.books.save(await f.book(1));
      expect((await other.book(1)).author).to.equal('Tolkien');
    });

    it('refuses a bad table, model or column', async () => {
      await fails(() => new DbRepository(f.db, 'book as b', Book), 'INVALID_ARGUMENT', 'table name');
      await fails(() => new DbRepository(f.db, 'book', new Book() as any), 'INVALID_ARGUMENT', 'needs a model class');
      await fails(() => new DbRepository(f.db, 'book', Book, 'a b'), 'INVALID_COLUMN');
      await fails(() => new SoftDbRepository(f.db, 'book', Book, 'a b'), 'INVALID_COLUMN');
      await fails(
        () => new SoftDbRepository(f.db, 'book', Book, 'id'),
        'INVALID_ARGUMENT',
        'both the key and the mark',
      );
    });

    it('refuses a badly declared reference', async () => {
      const good = { attribute: 'bookId', model: () => Book };
      const declarations: [unknown, string][] = [
        [[good], 'must be an object'],
        [{ book: Book }, 'takes an object such as { attribute, model'],
        [{ book: { ...good, magik: true } }, 'Did you mean "magic"?'],
        [{ book: { model: good.model } }, 'needs an attribute'],
        [{ book: { ...good, model: Book } }, 'model: () => Book'],
        [{ bookId: good }, 'its own attribute'],
        [{ then: good }, 'await'],
        [{ getReference: { ...good, magic: true } }, 'methods'],
      ];
      for (const [references, text] of declarations) {
        await fails(
          () =>
            new DbRepository(
              f.db,
              'review',
              class extends ManagedModel {
                static references = references;
              },
            ),
          'INVALID_REFERENCE',
          text,
        );
      }
      class Plain {
        static references = { book: { ...good, magic: true } };
      }
      await fails(() => new DbRepository(f.db, 'review', Plain), 'INVALID_REFERENCE', 'Plain must extend ManagedModel');
    });
  });

  describe('the contracts', () => {
    it('let a slot demand a repository, or a soft one', () => {
      const c = new Container();
      c.slot('any').mustBeInstanceOf(Repository);
      c.slot('soft').mustBeInstanceOf(SoftRepository);
      for (const fitting of [f.reviews, f.books, fakeOf(Book, [])]) c['any'] = fitting;
      c['soft'] = f.books.fetchReferences();

      expect(() => {
        c['any'] = { getAll() {} };
      }).to.throw(SlotInstanceOfRestrictionViolationError);
      expect(() => {
        c['soft'] = f.reviews;
      }).to.throw(SlotInstanceOfRestrictionViolationError);
    });
  });

  describe('a manager', () => {
    it('makes each type of repository and gives it back by its model', () => {
      expect(f.manager.getRepository(Book)).to.equal(f.books).and.be.instanceOf(SoftDbRepository);
      expect(f.manager.getRepository(Review)).to.equal(f.reviews).and.not.be.instanceOf(SoftDbRepository);
    });

    it('gives a soft repository only if the model has one', async () => {
      expect(f.manager.getSoftRepository(Book)).to.equal(f.books);
      await fails(() => f.manager.getSoftRepository(Review), 'REPOSITORY_NOT_FOUND', "type: 'db-soft'");
    });

    it('passes on the key and the deleted column', async () => {
      const books = new RepositoryManager().createRepository(Book, {
        db: f.db,
        type: 'db-soft',
        table: 'book',
        key: 'title',
        deleted: 'author',
      });
      expect((await books.findSoft(null, 'Beowulf'))!.id).to.equal(4);
      expect(await books.countSoft()).to.equal(1);
    });

    it('refuses bad options and unknown models', async () => {
      const manager = new RepositoryManager();
      const create = (options: object) => () => manager.createRepository(Book, { db: f.db, table: 'book', ...options });
      await fails(create({ type: 'soft' }), 'INVALID_ARGUMENT', '"db" or "db-soft"');
      await fails(create({ tabel: 'book' }), 'INVALID_ARGUMENT', 'Did you mean "table"?');
      await fails(create({ deleted: 'deleted' }), 'INVALID_ARGUMENT', '"db-soft"');
      await fails(create({ slot: 1 }), 'INVALID_KEY');
      await fails(() => manager.addRepository({ model: Book } as any), 'INVALID_ARGUMENT', 'methods of a Repository');
      await fails(() => manager.getRepository(undefined as any), 'INVALID_ARGUMENT', 'not by undefined');
      await fails(() => manager.getRepository(Book), 'REPOSITORY_NOT_FOUND', 'createRepository');
    });

    it('refuses a second repository for a model, and one that another manager has', async () => {
      const second = new DbRepository(f.db, 'book', Book);
      await fails(() => f.manager.addRepository(second), 'DUPLICATE_REPOSITORY', 'already');
      await fails(() => new RepositoryManager().addRepository(f.books), 'DUPLICATE_REPOSITORY', 'another manager');
      expect(f.manager.getRepository(Book)).to.equal(f.books);
      expect(new RepositoryManager().addRepository(second)).to.equal(second);
    });

    it('follows a reference into a fake', async () => {
      const manager = new RepositoryManager();
      const book = make(Book, { id: 1, title: 'Fake' });
      manager.addRepository(fakeOf(Book, [book]));
      const reviews = manager.createRepository(Review, { db: f.db, table: 'review' });
      expect(await (await reviews.find(null, 1))!.getReferenceSoft('book')).to.equal(book);
    });

    it('follows a reference into another database, which stays outside the transaction', async () => {
      await other.reset();
      await other.run(`update book set title = 'Elsewhere' where id = 1`);
      const manager = new RepositoryManager();
      manager.createRepository(Book, { db: other.db, table: 'book' });
      const reviews = manager.createRepository(Review, { db: f.db, table: 'review' });
      const review = await f.db
        .transaction()
        .execute((trx) => reviews.using(trx).fetchReferences('book').find(null, 1));
      expect(review!.book.title).to.equal('Elsewhere');
    });

    it('installs as a module, with a slot for each repository', () => {
      const manager = new RepositoryManager();
      const books = manager.createRepository(Book, { db: f.db, table: 'book', slot: 'books' });
      const reviews = manager.createRepository(Review, { db: f.db, table: 'review' });
      const authors = manager.addRepository(new DbRepository(f.db, 'author', Author), Repository);

      for (const c of [new Container().register(manager), new ModularContainerBuilder([manager]).build()]) {
        expect([
          c['books'],
          c['reviewRepository'],
          c.get(Repository),
          c.get(RepositoryManager),
        ]).to.have.ordered.members([books, reviews, authors, manager]);
      }
      const fake = fakeOf(Book, []);
      expect(new ModularContainerBuilder([manager]).override('books', fake).build()['books']).to.equal(fake);
    });

    it('installs nothing when two repositories want one slot', async () => {
      f.manager.createRepository(class Summary {}, { db: f.db, table: 'book' });
      const c = new Container();
      await fails(() => c.register(f.manager), 'DUPLICATE_REPOSITORY', '"bookRepository"');
      expect(c.keys()).to.deep.equal([]);
    });
  });
});
