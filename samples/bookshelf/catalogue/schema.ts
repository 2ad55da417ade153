import { Migrator, PostgresAdapter, type CreateTableBuilder, type Kysely, type Migration } from 'kysely';
import { searchText, type Book } from './models.js';

const FIRST_BOOKS = [
  { title: 'Pride and Prejudice', author: 'Jane Austen', year: 1813 },
  { title: 'Frankenstein', author: 'Mary Shelley', year: 1818 },
  { title: 'Jane Eyre', author: 'Charlotte Brontë', year: 1847 },
  { title: 'The Hobbit', author: 'J. R. R. Tolkien', year: 1937 },
  { title: 'Things Fall Apart', author: 'Chinua Achebe', year: 1958 },
  { title: 'A Wizard of Earthsea', author: 'Ursula K. Le Guin', year: 1968 },
];

function createTable(db: Kysely<unknown>, name: string): CreateTableBuilder<string, 'id'> {
  const isPostgres = db.getExecutor().adapter instanceof PostgresAdapter;
  return db.schema
    .createTable(name)
    .addColumn('id', isPostgres ? 'serial' : 'integer', (column) => column.primaryKey());
}

/** Each runs once for a database, in name order. To change the schema, add another. */
const migrations: Record<string, Migration> = {
  '001-books-and-reviews': {
    async up(db: Kysely<{ book: Pick<Book, 'title' | 'author' | 'year' | 'search'> }>) {
      await createTable(db as Kysely<unknown>, 'book')
        .addColumn('title', 'text', (column) => column.notNull())
        .addColumn('author', 'text', (column) => column.notNull())
        .addColumn('year', 'integer')
        .addColumn('search', 'text', (column) => column.notNull())
        .addColumn('deleted', 'text')
        .execute();
      await createTable(db as Kysely<unknown>, 'review')
        .addColumn('bookId', 'integer', (column) => column.notNull().references('book.id'))
        .addColumn('stars', 'integer', (column) => column.notNull())
        .addColumn('text', 'text', (column) => column.notNull())
        .execute();
      await db
        .insertInto('book')
        .values(FIRST_BOOKS.map((book) => ({ ...book, search: searchText(book.title, book.author) })))
        .execute();
    },
  },
};

export async function migrate(db: Kysely<unknown>): Promise<void> {
  const { error } = await new Migrator({ db, provider: { getMigrations: async () => migrations } }).migrateToLatest();
  if (error) throw error;
}
