import { expect } from 'chai';
import { DbRepository, SoftDbRepository } from 'slotbox/repository';
import { fails, type Fixture } from './fixture.js';

export function oneRow(f: Fixture) {
  for (const constraint of ['primary key (tenant, id)', 'primary key (id, tenant)', 'unique (title)']) {
    describe(`a key that is not unique, with ${constraint},`, () => {
      const stored = () => f.run('select * from doc order by title');
      let docs: SoftDbRepository<any>;
      beforeEach(async () => {
        await f.createTable('doc', `tenant integer, id integer, title text, deleted TIME, ${constraint}`);
        await f.run(`insert into doc (tenant, id, title) values (1, 1, 'a'), (2, 1, 'b'), (1, 2, 'c')`);
        docs = new SoftDbRepository(f.db, 'doc', class {});
      });

      it('is refused by every write when it matches several rows', async () => {
        const before = await stored();
        const doc = await docs.find('title', 'a');
        await fails(() => docs.save(doc), 'AMBIGUOUS_KEY');
        doc.title = 'changed';
        for (const write of ['save', 'delete', 'deleteSoft', 'restoreSoft'] as const)
          await fails(() => docs[write](doc), 'AMBIGUOUS_KEY', 'nothing was changed');
        expect([await stored(), doc.id]).to.deep.equal([before, 1]);
      });

      it('serves when it matches one', async () => {
        const doc = await docs.save({ id: 2, title: 'd' });
        await docs.deleteSoft(doc);
        expect(await docs.count(`title = 'd' and deleted is not null`)).to.equal(1);
        await docs.delete(doc);
        expect((await stored()).map(({ title }) => title)).to.deep.equal(['a', 'b']);
      });
    });
  }

  describe('a write through a view', () => {
    let shelf: DbRepository<any>;
    beforeEach(async () => {
      await f.run('create view shelf as select id, title, published from book where published is not null');
      const triggers = {
        insert: 'insert into book (id, title, published) values (new.id, new.title, new.published)',
        update: 'update book set title = new.title, published = new.published where id = old.id',
        delete: 'delete from book where id = old.id',
      };
      for (const [event, statement] of f.isPostgres ? [] : Object.entries(triggers))
        await f.run(`create trigger on_${event} instead of ${event} on shelf begin ${statement}; end`);
      shelf = new DbRepository(f.db, 'shelf', class {});
    });
    afterEach(() => f.run('drop view shelf'));

    it('is recognised, also when it moves the row out of the view', async () => {
      const book = await shelf.find(null, 1);
      await shelf.save(Object.assign(book, { title: 'Changed', published: null }));
      expect(await f.book(1)).to.include({ title: 'Changed', published: null });
      await fails(() => shelf.save(Object.assign(book, { title: 'Again' })), 'ROW_NOT_FOUND');
      await shelf.delete(await shelf.insert({ id: 9, title: 'Emma', published: 1815 }));
      expect(await f.books.count()).to.equal(4);
    });

    if (!f.isPostgres) {
      it('is refused beforehand when it could not give the new key', async () => {
        await fails(() => shelf.save({ title: 'Emma', published: 1815 }), 'MISSING_KEY', 'Nothing was inserted');
        expect(await f.books.count()).to.equal(4);
      });
    }
  });

  it('reports an update that a trigger skipped', async () => {
    await f.run(
      f.isPostgres
        ? 'create rule skip as on update to book do instead nothing'
        : 'create trigger skip before update on book begin select raise(ignore); end',
    );
    await fails(async () => f.books.save(Object.assign(await f.book(1), { title: 'a' })), 'ROW_NOT_FOUND', 'skipped');
  });
}
