// Times every scenario both ways, in µs of processor time per operation.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { Kysely, sql, SqliteDialect } from 'kysely';
import Database from 'libsql';
import { ManagedModel, RepositoryManager } from '../../../dist/cjs/repository/index.js';
import { median, report } from '../harness.mjs';

const ROWS = 2000;
const WAYS = ['kysely', 'repository'];
const WARM_UP_PAIRS = 12;
const PAIRS = 24;

const database = new Database(':memory:');
const numbers = `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${ROWS})`;
database.exec(`
  create table book (id integer primary key, title text, author text, published integer, deleted text);
  create index book_author on book (author);
  create table review (id integer primary key, bookId integer, text text);
  insert into book ${numbers} select i, 'Book ' || i, 'Author ' || (i % 100), 1900 + i % 120, null from n;
  insert into review ${numbers} select i, ${ROWS + 1} - i, 'Review ' || i from n;
`);
const db = new Kysely({ dialect: new SqliteDialect({ database }) });

class Book extends ManagedModel {
  id = null;
  title = '';
  author = '';
  published = 0;
  deleted = null;
}

class Review extends ManagedModel {
  static references = { book: { attribute: 'bookId', model: () => Book, magic: true } };
  id = null;
  bookId = null;
  text = '';
}

const manager = new RepositoryManager();
const books = manager.createRepository(Book, { db, type: 'db-soft', table: 'book' });
const reviews = manager.createRepository(Review, { db, table: 'review' });

const idOf = (i) => 1 + (i % ROWS);
const authorOf = (i) => `Author ${i % 100}`;
const newBook = (i) => Object.assign(new Book(), { title: `New ${i}`, author: 'Nobody', published: 2000 });
const loaded = await books.getAll();
/** Each update needs a new value, or the repository would have nothing to write. */
let year = 3000;

/** Each has the two ways to do it, and a check of what operation number 7 gives. */
const scenarios = {
  'Find a row by key': {
    repository: (i) => books.find(null, idOf(i)),
    kysely: (i) => db.selectFrom('book').selectAll().where('id', '=', idOf(i)).limit(1).executeTakeFirst(),
    check: (book) => assert.equal(book.title, 'Book 8'),
  },
  'Read 10 rows by a condition, ordered, leaving out deleted ones': {
    repository: (i) =>
      books.getAllSoft('author = ? AND published > ?', [authorOf(i), 1900], {
        order: 'published DESC, title',
        limit: 10,
      }),
    kysely: (i) =>
      db
        .selectFrom('book')
        .selectAll()
        .where(sql`author = ${authorOf(i)} AND published > ${1900}`)
        .where('deleted', 'is', null)
        .orderBy('published', 'desc')
        .orderBy('title')
        .limit(10)
        .execute(),
    check: (found) => assert.deepEqual([found.length, found[0].title], [10, 'Book 107']),
  },
  'Count by a column': {
    repository: (i) => books.count({ author: authorOf(i) }),
    kysely: async (i) =>
      (
        await db
          .selectFrom('book')
          .select((eb) => eb.fn.countAll().as('count'))
          .where('author', '=', authorOf(i))
          .executeTakeFirst()
      ).count,
    check: (count) => assert.equal(count, ROWS / 100),
  },
  'Read 1,000 rows': {
    batch: 6,
    repository: () => books.getAll(null, { limit: 1000 }),
    kysely: () => db.selectFrom('book').selectAll().limit(1000).execute(),
    check: (found) => assert.equal(found.length, 1000),
  },
  'Read 1,000 rows with a reference each': {
    batch: 6,
    repository: () => reviews.fetchReferences().getAll(null, { limit: 1000 }),
    async kysely() {
      const found = await db.selectFrom('review').selectAll().limit(1000).execute();
      const others = await db
        .selectFrom('book')
        .selectAll()
        .where('id', 'in', [...new Set(found.map((review) => review.bookId))])
        .execute();
      const byId = new Map(others.map((book) => [book.id, book]));
      for (const review of found) review.book = byId.get(review.bookId) ?? null;
      return found;
    },
    check: (found) => assert.deepEqual([found.length, found[0].book.title], [1000, `Book ${ROWS}`]),
  },
  'Update a column of a row': {
    repository: (i) => books.save(Object.assign(loaded[i % ROWS], { published: ++year })),
    kysely: (i) => db.updateTable('book').set({ published: ++year }).where('id', '=', idOf(i)).execute(),
    check: () => assert.equal(database.prepare('select published from book where id = 8').get().published, year),
  },
  'Insert a row and get its key': {
    repository: (i) => books.save(newBook(i)),
    kysely: (i) =>
      db
        .insertInto('book')
        .values({ title: `New ${i}`, author: 'Nobody', published: 2000, deleted: null })
        .returning('id')
        .executeTakeFirst(),
    check: ({ id }) => assert.equal(database.prepare('select title from book where id = ?').get(id).title, 'New 7'),
  },
};

async function time(operation, count) {
  const start = process.cpuUsage();
  for (let i = 0; i < count; i++) globalThis.kept = await operation(i);
  // libsql frees its statements on a turn of the event loop. Without one they pile up and slow both ways.
  await setImmediate();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / count;
}

// The difference is a few µs, less than two processes differ by, so the two ways take turns in this one.
const results = {};
for (const [name, scenario] of Object.entries(scenarios)) {
  for (const way of WAYS) scenario.check(await scenario[way](7));
  const samples = { kysely: [], repository: [] };
  for (let pair = 0; pair < WARM_UP_PAIRS + PAIRS; pair++) {
    for (const way of pair % 2 === 0 ? WAYS : WAYS.toReversed())
      samples[way].push(await time(scenario[way], scenario.batch ?? 400));
  }
  for (const way of WAYS) results[`${way}: ${name}`] = median(samples[way].slice(WARM_UP_PAIRS));
}
report(results);
