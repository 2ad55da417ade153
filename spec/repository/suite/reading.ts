import { expect } from 'chai';
import { CamelCasePlugin, sql } from 'kysely';
import { DbRepository } from 'slotbox/repository';
import { Book, fails, make, titles, type Fixture } from './fixture.js';

export function reading(f: Fixture) {
  const ids = async (criteria: any) => (await f.books.getAll(criteria, { order: 'id' })).map((book) => book.id);

  describe('a read', () => {
    it('gives instances of the model with the columns as properties', async () => {
      const book = await f.books.find('title', 'The Hobbit');
      expect(book).to.be.instanceOf(Book);
      expect({ ...book }).to.deep.equal({
        id: 1,
        title: 'The Hobbit',
        author: 'Tolkien',
        published: 1937,
        writerId: 1,
        deleted: null,
      });
    });

    it('finds by the key when the column is null, and by NULL when the value is', async () => {
      expect((await f.books.find(null, 2))!.title).to.equal('Silmarillion');
      expect((await f.books.find('author', null))!.title).to.equal('Beowulf');
    });

    it('gives undefined, an empty array or 0 when nothing matches', async () => {
      expect(await f.books.find(null, 99)).to.equal(undefined);
      expect(await f.books.getFirst({ id: 99 })).to.equal(undefined);
      expect(await f.books.getAll({ id: 99 })).to.deep.equal([]);
      expect(await f.books.count({ id: 99 })).to.equal(0);
    });

    it('takes every row when there are no criteria', async () => {
      for (const none of [undefined, null, '', ' ', {}]) expect(await f.books.count(none)).to.equal(4);
    });

    it('reads an object as equality, null as IS NULL and an array as IN', async () => {
      expect(await ids({ author: 'Tolkien', published: 1977 })).to.deep.equal([2]);
      expect(await ids({ author: null })).to.deep.equal([4]);
      expect(await ids({ id: [3, 1, 99] })).to.deep.equal([1, 3]);
      expect(await ids({ id: [] })).to.deep.equal([]);
      expect(await ids({ author: [null] })).to.deep.equal([4]);
      expect(await ids({ author: ['Sayers', null] })).to.deep.equal([3, 4]);
      expect(await ids({ author: ['Sayers', null], id: 4 })).to.deep.equal([4]);
      expect(await ids(Object.assign(Object.create(null), { id: 2 }))).to.deep.equal([2]);
    });

    it('takes a Kysely expression, or a function that builds one', async () => {
      expect(await ids(sql`published < ${1950}`)).to.deep.equal([1, 3]);
      expect(await ids((eb: any) => eb('id', 'in', eb.selectFrom('review').select('bookId')))).to.deep.equal([1, 2]);
    });

    it('orders by several columns', async () => {
      expect(
        titles(await f.books.getAll('author IS NOT NULL', [], { order: 'author desc,published DESC , title ASC' })),
      ).to.deep.equal(['Silmarillion', 'The Hobbit', 'Whose Body?']);
      expect((await f.books.getFirst(null, { order: 'published NULLS FIRST' }))!.id).to.equal(4);
      expect((await f.books.getFirst(null, { order: 'published DESC nulls last' }))!.id).to.equal(2);
    });

    it('pages alike in getAll, getFirst and count', async () => {
      const pages: [object, number[]][] = [
        [{ limit: 2 }, [1, 2]],
        [{ offset: 1 }, [2, 3, 4]],
        [{ limit: 2, offset: 3 }, [4]],
        [{ limit: 0 }, []],
        [{ offset: 9 }, []],
        [{ limit: undefined, offset: 0 }, [1, 2, 3, 4]],
      ];
      for (const [page, expected] of pages) {
        const options = { order: 'id', ...page };
        expect((await f.books.getAll(null, [], options)).map((book) => book.id)).to.deep.equal(expected);
        expect((await f.books.getFirst(null, [], options))?.id).to.equal(expected[0]);
        expect(await f.books.count(null, [], options)).to.equal(expected.length);
      }
    });

    it('binds values, so that text stays text', async () => {
      const title = `'); DROP TABLE book; -- ? $1 "`;
      await f.books.save(make(Book, { title }));
      for (const book of [
        await f.books.find('title', title),
        await f.books.getFirst('title = ?', [title]),
        await f.books.getFirst({ title: [title] }),
      ]) {
        expect(book!.title).to.equal(title);
      }
      expect(f.queries.filter((query) => query.sql.includes('DROP'))).to.deep.equal([]);
    });

    it('quotes names, so that reserved words work', async () => {
      await f.createTable('"order"', 'id KEY, "group" text, "größe" integer');
      const orders = new DbRepository<any>(f.db, 'order', class {});
      await orders.save({ group: 'a', größe: 2 });
      expect({ ...(await orders.getFirst({ größe: 2 }, { order: 'group DESC' })) }).to.deep.equal({
        id: 1,
        group: 'a',
        größe: 2,
      });
    });

    it('takes a table with its schema', async () => {
      const schema = f.isPostgres ? (await f.run('select current_schema() as name'))[0].name : 'main';
      expect(await new DbRepository(f.db, `${schema}.book`, Book).count({ id: 1 })).to.equal(1);
    });

    it('goes through the plugins of the Kysely instance', async () => {
      await f.createTable('shelf_item', 'item_id KEY, shelf_name text');
      const items = new DbRepository<any>(f.db.withPlugin(new CamelCasePlugin()), 'shelfItem', class {}, 'itemId');
      await items.save({ shelfName: 'top' });
      expect({ ...(await items.getFirst({ shelfName: 'top' }, { order: 'itemId' })) }).to.deep.equal({
        itemId: 1,
        shelfName: 'top',
      });
    });

    it('explains options that were given as criteria, unless they are columns', async () => {
      await fails(() => f.books.getAll({ limit: 2 }), 'INVALID_CRITERIA', 'getAll(null, { limit: ... })');
      await fails(
        () => f.books.getFirstSoft({ author: 'Tolkien', order: 'title' }),
        'INVALID_CRITERIA',
        '"order", which is no column',
      );
      await fails(() => f.books.count({ offset: 1 }), 'INVALID_CRITERIA', '"offset"');
      await f.createTable('quota', 'id KEY, "limit" integer');
      const quotas = new DbRepository<any>(f.db, 'quota', class {});
      await quotas.save({ limit: 2 });
      expect(await quotas.count({ limit: 2 })).to.equal(1);
      expect(await quotas.count({ limit: 2, nope: 1 }).catch((error) => error.message)).to.include('nope');
    });

    it('passes on the error of the database for a column that does not exist', async () => {
      expect(await f.books.count({ nope: 'nope' }).catch((error) => error.message)).to.match(
        /no such column|does not exist/,
      );
    });
  });

  describe('a bad read is refused before it reaches the database:', () => {
    afterEach(() => expect(f.queries).to.deep.equal([]));

    it('a column name that is more than a name', async () => {
      for (const column of ['id = 1 OR 1', 'id"', 'book.id', 'id as x', '', '1', '*', 'id\n']) {
        await fails(() => f.books.find(column, 1), 'INVALID_COLUMN');
        await fails(() => f.books.getAll({ [column]: 1 }), 'INVALID_COLUMN');
      }
      await fails(() => f.books.find(undefined as any, 1), 'INVALID_COLUMN', 'undefined');
    });

    it('an order that is more than columns and directions', async () => {
      for (const order of [
        'id; DROP TABLE book',
        '(select 1)',
        'id DESC --',
        'id,',
        '',
        '1',
        'id sideways',
        ['id'],
        null,
      ] as any[]) {
        await fails(() => f.books.getAll(null, { order }), 'INVALID_QUERY_OPTION', 'Cannot order by');
      }
    });

    it('a limit or offset that is no whole number', async () => {
      for (const bad of [-1, 1.5, NaN, Infinity, '5', null] as any[]) {
        await fails(
          () => f.books.getAll(null, { limit: bad }),
          'INVALID_QUERY_OPTION',
          'The limit must be a whole number',
        );
        await fails(
          () => f.books.count(null, { offset: bad }),
          'INVALID_QUERY_OPTION',
          'The offset must be a whole number',
        );
      }
    });

    it('a misspelt option', async () => {
      await fails(() => f.books.getAll(null, { limt: 1 } as any), 'INVALID_QUERY_OPTION', 'Did you mean "limit"?');
      await fails(() => f.books.getAll(null, [], 5 as any), 'INVALID_QUERY_OPTION', 'not a number');
    });

    it('an undefined value, wherever it is', async () => {
      await fails(() => f.books.getAll({ author: undefined }), 'INVALID_CRITERIA', '"author" is undefined');
      await fails(() => f.books.getAll({ id: [1, undefined] }), 'INVALID_CRITERIA', '"id" is undefined');
      await fails(() => f.books.getAll({ id: new Array(2) }), 'INVALID_CRITERIA', '"id" is undefined');
      await fails(() => f.books.find(null, undefined), 'INVALID_CRITERIA', '"id" is undefined');
      await fails(
        () => f.books.getAll('id IN (?, ?)', [1, undefined]),
        'INVALID_CRITERIA',
        'Value 2 of the condition is undefined',
      );
    });

    it('a value that no column holds', async () => {
      await fails(() => f.books.find(null, Promise.resolve(1)), 'INVALID_CRITERIA', 'await');
      await fails(() => f.books.find(null, () => 1), 'INVALID_CRITERIA', 'a function');
      await fails(() => f.books.find('deleted', new Date('never')), 'INVALID_CRITERIA', 'invalid Date');
    });

    it('an object or a collection where one value belongs', async () => {
      await fails(() => f.books.count({ id: { gt: 1 } }), 'INVALID_CRITERIA', "('id > ?', [1])");
      await fails(() => f.books.find('title', { a: 1 }), 'INVALID_CRITERIA', '"title" is an object');
      await fails(() => f.books.count({ id: [new Book()] }), 'INVALID_CRITERIA', 'an instance of Book');
      for (const id of [new Set([1]), [[1]], [1].values()])
        await fails(() => f.books.count({ id }), 'INVALID_CRITERIA', 'a flat array');
      for (const text of ['id IN (?)', 'id not in ?'])
        await fails(() => f.books.getAll(text, [[1, 2]]), 'INVALID_CRITERIA', 'a ? for each item');
      await fails(() => f.books.getAll('id = ?', [new Set([1])]), 'INVALID_CRITERIA', 'an instance of Set');
      if (!f.isPostgres) await fails(() => f.books.getAll('title = ?', [{}]), 'INVALID_CRITERIA', 'JSON as text');
    });

    it('find with one argument', async () => {
      const books: any = f.books;
      await fails(() => books.find(2), 'INVALID_CRITERIA', 'find(null, 2)');
      await fails(() => books.findSoft('se'), 'INVALID_CRITERIA', 'findSoft(null, "se")');
      await fails(() => books.find({ id: 2 }), 'INVALID_CRITERIA', 'getFirst(criteria)');
    });

    it('a list given to find, or one too long to bind', async () => {
      await fails(() => f.books.find('id', [1, 2]), 'INVALID_CRITERIA', 'getAll');
      await fails(() => f.books.getAll({ id: new Array(30_001).fill(1) }), 'INVALID_CRITERIA', '30001 values');
    });

    it('criteria of another kind', async () => {
      for (const criteria of [1, false, [1], new Map(), Promise.resolve({}), () => undefined] as any[]) {
        await fails(() => f.books.getAll(criteria), 'INVALID_CRITERIA');
      }
    });
  });
}
