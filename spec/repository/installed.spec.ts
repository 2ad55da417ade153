import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { Folder, outputOf, root, useProjects } from '../support/project.js';
import { typeErrors } from '../support/typecheck.js';

describe('the built slotbox/repository', () => {
  const project = useProjects();

  it('loads without Kysely, and gives the install command to whoever makes a repository', () => {
    const folder = new Folder({
      'main.cjs': `
        const { DbRepository, Repository } = require('slotbox/repository');
        console.log(Repository.name);
        try { new DbRepository(undefined, 'book', class {}); } catch (error) { console.log(error.message); }`,
    });
    try {
      for (const name of ['package.json', 'dist/cjs'])
        fs.cpSync(path.join(root, name), folder.path('node_modules/slotbox', name), { recursive: true });
      expect(outputOf(folder.node('main.cjs'))).to.match(/^Repository\n.*`npm install kysely@0\.28`/);
    } finally {
      folder.remove();
    }
  });

  it('works with Kysely as an ES module, and loads no second copy', () => {
    const { stdout, stderr } = project({
      'main.mjs': `
        import { createRequire } from 'node:module';
        import { Kysely, sql, SqliteDialect } from 'kysely';
        import Database from 'libsql';
        import { SoftDbRepository } from 'slotbox/repository';

        const db = new Kysely({ dialect: new SqliteDialect({ database: new Database(':memory:') }) });
        await sql\`create table book (id integer primary key, deleted text)\`.execute(db);
        const books = new SoftDbRepository(db, 'book', class {});
        await db.transaction().execute((trx) => books.using(trx).save({}));
        const copies = Object.keys(createRequire(import.meta.url).cache).filter((file) => /node_modules.kysely/.test(file));
        console.log(await books.countSoft(sql\`id = \${1}\`), await books.count('id = ?', [sql\`2 - 1\`]), copies.length);`,
    }).node('main.mjs');
    expect(stdout + stderr).to.equal('1 1 0\n');
  });

  it('has types that fit Kysely from ES modules and from CommonJS', () => {
    const source = `
      import { sql, type Kysely, type Transaction } from 'kysely';
      import { Container, ModularContainerBuilder } from 'slotbox';
      import { DbRepository, Repository, RepositoryManager, SoftDbRepository, type SoftRepository } from 'slotbox/repository';

      interface Tables { book: { id: number; title: string } }
      declare const db: Kysely<Tables>;
      declare const trx: Transaction<Tables>;
      class Book { id: number | null = null; title = ''; }
      class Books extends SoftDbRepository<Book> {
        declare readonly db: Kysely<Tables>;
        titles() { return this.db.selectFrom('book').select('title').where(sql<boolean>\`id > 1\`).execute(); }
        raw() { return sql\`select 1\`.execute(this.db); }
      }

      export async function use() {
        const manager = new RepositoryManager();
        const books = manager.addRepository(new Books(db, 'book', Book));
        await books.using(trx).fetchReferences().titles();
        const soft: SoftRepository<Book> = manager.createRepository(Book, { db, type: 'db-soft', table: 'book' });
        const all: Book[] = await soft.getAllSoft(sql\`id = 1\`, { limit: 1 });
        await manager.getRepository<Book, Books>(Book).getAll((eb) => eb.or([eb('id', '=', 1), sql<boolean>\`true\`]));
        await new Container().register(manager).get(Repository).count();
        new ModularContainerBuilder([manager]).build();
        interface Filter { author?: string }
        const filter: Filter = {};
        await manager.getSoftRepository(Book).getAllSoft(filter, { limit: 1 });
        await books.count({ id: [1], title: null });
        // @ts-expect-error an await is missing
        await books.getAll(Promise.resolve(filter));
        // @ts-expect-error a list of keys
        await books.getAll([1]);
        // @ts-expect-error not an expression
        await books.getAll(() => true);
        // @ts-expect-error there may be none
        (await books.find(null, 1)).title;
        // @ts-expect-error not a Book
        await books.save({ name: '' });
        // @ts-expect-error not a soft repository
        manager.createRepository(Book, { db, table: 'book' }).countSoft();
        // @ts-expect-error not Kysely
        new DbRepository({}, 'book', Book);
        return all;
      }`;
    const folder = project({ 'esm.mts': source, 'common.cts': source });
    expect(typeErrors([folder.path('esm.mts'), folder.path('common.cts')])).to.deep.equal([]);
  });
});
