import { expect } from 'chai';
import { CamelCasePlugin } from 'kysely';
import { DbRepository, RepositoryManager } from 'slotbox/repository';
import { Author, Book, warningsOf, type Fixture } from './fixture.js';

export function plugins(f: Fixture) {
  it('lets a plugin give an insert its key', async () => {
    await f.createTable('tag', 'id text primary key, name text');
    const withKey = f.db.insertInto('tag').values({ id: 'made', name: 'a' }).returning('id').toOperationNode();
    const db = f.db.withPlugin({
      transformQuery: ({ node }) => (node.kind === 'InsertQueryNode' ? withKey : node),
      transformResult: async ({ result }) => result,
    });
    expect(await new DbRepository<any>(db, 'tag', class {}).save({ name: 'a' })).to.include({ id: 'made' });
  });

  describe("a repository's schema and plugins", () => {
    const tenant = () => f.db.withSchema('tenant').withPlugin(new CamelCasePlugin());
    const titles = async () => [
      (await f.run('select title from tenant.book'))[0].title,
      (await f.run(`select title from ${f.isPostgres ? '' : 'main.'}book where id = 1`))[0].title,
    ];
    const edit = async (books: DbRepository<any>) =>
      books.save(Object.assign(await books.find(null, 1), { title: 'Edited' }));

    beforeEach(async () => {
      await f.run(f.isPostgres ? 'create schema tenant' : `attach ':memory:' as tenant`);
      await f.createTable('tenant.book', 'id KEY, title text, writer_id integer');
      await f.run(`insert into tenant.book values (1, 'Rented', 1)`);
    });
    afterEach(() => f.run(f.isPostgres ? 'drop schema tenant cascade' : 'detach tenant'));

    it('hold in a transaction that lacks them, or has another schema', async () => {
      const books = new DbRepository<any>(tenant(), 'book', class {});
      for (const db of [f.db, f.db.withSchema('other'), tenant()]) {
        await f.run(`update tenant.book set title = 'Rented'`);
        expect(await db.transaction().execute((trx) => edit(books.using(trx)))).to.include({ writerId: 1 });
        expect(await titles()).to.deep.equal(['Edited', 'The Hobbit']);
      }
    });

    it('do not spread to the repository that a reference leads to', async () => {
      const manager = new RepositoryManager();
      manager.createRepository(Author, { db: f.db, table: 'author' });
      const db = tenant();
      const books = manager.createRepository(Book, { db, table: 'book' });
      await db.transaction().execute(async (trx) => {
        await trx.withoutPlugins().updateTable('author').set({ name: 'Uncommitted' }).execute();
        expect((await (await books.using(trx).getFirst())!.getReference('writer')).name).to.equal('Uncommitted');
      });
    });

    it("give way to a transaction's schema if there is none, with a warning", async () => {
      const books = new DbRepository<any>(f.db, 'book', class {});
      const run = () => f.db.transaction().execute((trx) => edit(books.using(trx.withSchema('tenant'))));
      expect(await warningsOf(run)).to.deep.equal(['SLOTBOX_TRANSACTION_SCHEMA']);
      expect(await titles()).to.deep.equal(['Edited', 'The Hobbit']);
    });

    it('tell two tables of one name apart, so that a model is copied whole', async () => {
      const book = await new DbRepository(tenant(), 'book', Book).getFirst();
      await f.books.save(book!);
      expect(await titles()).to.deep.equal(['Rented', 'Rented']);
    });
  });
}
