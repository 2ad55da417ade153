// A database that repositories only read. The server is this spec's own, and listens on a socket file alone.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect } from 'chai';
import { Kysely, MysqlDialect, sql } from 'kysely';
import { ManagedModel, RepositoryManager } from 'slotbox/repository';
import { Folder, root } from '../support/project.js';
import { fails } from './suite/fixture.js';

const { createPool } = createRequire(path.join(root, '.ci/tools/package.json'))('mysql2');

class Book extends ManagedModel {
  id: number | null = null;
  title = '';
}

class Review extends ManagedModel {
  static references = { book: { attribute: 'bookId', model: () => Book } };
}

const TABLES = [
  'create table book (id int auto_increment primary key, title text, lent boolean, deleted text)',
  'create table review (id int primary key, bookId int)',
  "insert into book values (1, 'Emma', true, null), (2, 'Kim', false, null), (3, 'Ulysses', false, '2020-01-01')",
  'insert into review values (1, 2), (2, 99)',
];

function whenReady(server: ChildProcess): Promise<void> {
  return new Promise((resolve, reject) => {
    let log = '';
    server.on('error', reject).on('exit', () => reject(new Error(`MariaDB has stopped:\n${log}`)));
    server.stderr!.on('data', (text) => {
      log += text;
      if (log.includes('ready for connections')) resolve();
    });
  });
}

describe('repositories on a MariaDB server', function () {
  this.timeout(60_000);
  let folder: Folder, server: ChildProcess, db: Kysely<any>, books, reviews;

  before(async () => {
    folder = new Folder({});
    const socketPath = folder.path('socket');
    const options = ['--no-defaults', '--skip-networking', '--skip-grant-tables', '--user=root'];
    server = spawn('/usr/sbin/mariadbd', [...options, `--datadir=${folder.path('.')}`, `--socket=${socketPath}`]);
    await whenReady(server);
    db = new Kysely({ dialect: new MysqlDialect({ pool: createPool({ socketPath, connectionLimit: 1 }) }) });
    for (const statement of ['create database shelf', 'use shelf', ...TABLES]) await sql.raw(statement).execute(db);

    const manager = new RepositoryManager();
    books = manager.createRepository(Book, { db, type: 'db-soft', table: 'book' });
    reviews = manager.createRepository(Review, { db, table: 'review' });
  });

  after(async () => {
    await db?.destroy();
    if (server.kill()) await once(server, 'exit');
    folder.remove();
  });

  it('read by key, by criteria and through references', async () => {
    const titlesOf = (found) => found.map(({ title }) => title);

    expect((await books.find(null, 2)).title).to.equal('Kim');
    expect(titlesOf(await books.getAll({ lent: false }, { order: 'title DESC' }))).to.eql(['Ulysses', 'Kim']);
    expect(titlesOf(await books.getAllSoft('id > ?', [1]))).to.eql(['Kim']);
    expect(await books.count({ id: [1, 3, 5] })).to.equal(2);
    const found = await reviews.fetchReferences().getAll(null, { order: 'id' });
    expect(found.map(({ book }) => book && book.title)).to.eql(['Kim', null]);
  });

  it('refuse every write, and leave the table as it was', async () => {
    const rows = () => db.selectFrom('book').selectAll().orderBy('id').execute();
    const before = await rows();
    const changed = Object.assign(await books.find(null, 1), { title: 'Persuasion' });

    await fails(() => books.save(new Book()), 'UNSUPPORTED_DATABASE', 'SQLite and PostgreSQL');
    for (const write of ['save', 'insert', 'delete', 'deleteSoft', 'restoreSoft'])
      await fails(() => books[write](changed), 'UNSUPPORTED_DATABASE');
    expect(await rows())
      .to.eql(before)
      .and.have.length(3);
  });
});
