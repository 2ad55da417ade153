import { expect } from 'chai';
import { CamelCasePlugin } from 'kysely';
import { DbRepository, RepositoryManager, SoftDbRepository } from 'slotbox/repository';
import { Book, fails, make, type Fixture } from './fixture.js';

export function mapping(f: Fixture) {
  const camel = () => f.db.withPlugin(new CamelCasePlugin());

  describe('a name that the rows spell differently', () => {
    class Note {
      noteId = null;
      deletedAt = null;
    }
    beforeEach(async () => {
      await f.createTable('note', 'note_id KEY, parent_id integer, deleted_at TIME');
      await f.run(`insert into note (parent_id, deleted_at) values (1, '2001-01-01T00:00:00Z')`);
    });

    it('is refused as the mark of deletion, so that no save undeletes the row', async () => {
      const notes = new SoftDbRepository(camel(), 'note', Note, 'deleted_at', 'noteId');
      await fails(() => notes.save(make(Note, { noteId: 1 })), 'INVALID_COLUMN', 'Write "deletedAt"');
      await fails(() => notes.find(null, 1), 'INVALID_COLUMN', 'Write "deletedAt"');
      expect(await notes.countSoft()).to.equal(0);
    });

    it('leaves no stray property after deleteSoft', async () => {
      const note = make(Note, { noteId: 1 });
      await new SoftDbRepository(camel(), 'note', Note, 'deleted_at', 'noteId').deleteSoft(note);
      expect(note).to.have.keys('noteId', 'deletedAt');
      expect(new Date(note.deletedAt!).getUTCFullYear()).to.equal(2001);
    });

    it('is refused as the key', async () => {
      const notes = new DbRepository<any>(camel(), 'note', Note, 'note_id');
      for (const action of [() => notes.getAll(), () => notes.save(new Note()), () => notes.delete({ noteId: 1 })])
        await fails(action, 'INVALID_COLUMN', 'Write "noteId"');
      expect(await notes.count()).to.equal(1);
      await fails(() => notes.save({}), 'INVALID_COLUMN', 'The insert ran');
    });

    it('is refused as a field, whose changes would be lost', async () => {
      await fails(
        () =>
          new DbRepository(
            camel(),
            'note',
            class {
              parent_id = null;
            },
            'noteId',
          ).getAll(),
        'INVALID_COLUMN',
        'Write "parentId"',
      );
    });

    it('is refused on either side of a reference', async () => {
      const notesWith = (reference: object) => {
        class Child {
          static references: any = { parent: { model: () => Child, ...reference } };
        }
        return new RepositoryManager()
          .createRepository<any>(Child, { db: camel(), table: 'note', key: 'noteId' })
          .fetchReferences();
      };
      await fails(
        () => notesWith({ attribute: 'parentId', key: 'note_id' }).getAll(),
        'INVALID_REFERENCE',
        'Did you mean "noteId"?',
      );
      await fails(
        () => notesWith({ attribute: 'parent_id' }).getAll(),
        'INVALID_REFERENCE',
        'Did you mean "parentId"?',
      );
      await fails(
        () => notesWith({ attribute: 'parent_id' }).save({ parentId: 1 }),
        'INVALID_COLUMN',
        'Write "parentId"',
      );
    });

    it('is refused when the rows lack it, except the default key', async () => {
      await fails(
        () => new DbRepository(f.db, 'note', class {}, 'rowid').getAll(),
        'INVALID_COLUMN',
        '"rowid", which is no column',
      );
      await fails(
        () => new SoftDbRepository(f.db, 'note', class {}).getAll(),
        'INVALID_COLUMN',
        '"deleted", which is no column',
      );
      expect(await new DbRepository(f.db, 'note', class {}).getAll()).to.have.length(1);
    });

    it('is told apart from a column of its own', async () => {
      await f.createTable('twin', `id KEY, _id integer${f.isPostgres ? ', "ID" integer' : ''}`);
      const twins = new DbRepository<any>(f.db, 'twin', class {});
      await twins.save({ _id: 7 });
      await twins.save(await twins.getFirst());
      expect(await twins.getFirst()).to.include({ id: 1, _id: 7 });
    });

    if (!f.isPostgres) {
      it('is refused when only its case differs', () =>
        fails(
          () => new SoftDbRepository(f.db, 'book', Book, 'Deleted').save(make(Book, { id: 1 })),
          'INVALID_COLUMN',
          'Write "deleted"',
        ));
    }
  });

  describe('an accessor', () => {
    class Titled {
      #title = '';
      get fullTitle() {
        return this.#title;
      }
      set fullTitle(title) {
        this.#title = title;
      }
    }
    class Paper extends Titled {
      id = null;
      get shout() {
        return this.fullTitle.toUpperCase();
      }
      set shout(text) {
        this.fullTitle = text.toLowerCase();
      }
    }

    it('is saved when it is a column, for the price of one query', async () => {
      await f.createTable('draft_paper', 'id KEY, full_title text');
      const schema = f.isPostgres ? (await f.run('select current_schema() as name'))[0].name : 'main';
      const papers = new DbRepository(camel().withSchema(schema), 'draftPaper', Paper);
      f.queries = [];
      await f.db
        .transaction()
        .execute((trx) =>
          papers.using(trx.withPlugin(new CamelCasePlugin())).save(make(Paper, { fullTitle: 'first' })),
        );
      const paper = (await papers.find('fullTitle', 'first'))!;
      paper.fullTitle = 'changed';
      await papers.save(paper);
      expect(await f.run('select * from draft_paper')).to.deep.equal([{ id: 1, full_title: 'changed' }]);
      expect(f.queries.filter(({ sql }) => /pragma|pg_attribute/.test(sql))).to.have.length(1);
    });

    it('is saved to a table that was made after a failed save', async () => {
      await f.run('drop table if exists late');
      const papers = new DbRepository(f.db, 'late', Paper);
      const paper = make(Paper, { fullTitle: 'kept' });
      expect(await papers.save(paper).catch((error) => error.message)).to.include('late');
      await f.createTable('late', 'id KEY, "fullTitle" text');
      await papers.save(paper);
      expect(await papers.count({ fullTitle: 'kept' })).to.equal(1);
    });

    it('does not undo a soft deletion', async () => {
      class Hidden {
        #deleted = null;
        get deleted() {
          return this.#deleted;
        }
        set deleted(time) {
          this.#deleted = time;
        }
      }
      const books = new SoftDbRepository(f.db, 'book', Hidden);
      const stale = (await books.find(null, 1))!;
      await f.books.deleteSoft(await f.book(1));
      await books.save(stale);
      expect(await books.countSoft()).to.equal(3);
    });
  });

  describe('a number that may have been rounded', () => {
    const open = async () => {
      await f.createTable(
        'big',
        `id bigint primary key, n bigint, r double precision, doc ${f.isPostgres ? 'jsonb' : 'text'}`,
      );
      await f.run('insert into big (id, n) values (1, 9007199254740993), (9007199254740992, 0)');
      return new DbRepository<any>(f.db, 'big', class {});
    };
    const stored = async () => (await f.run('select cast(n as text) as n from big where id = 1'))[0].n;

    it('is never written back', async () => {
      const bigs = await open();
      const big = await bigs.find(null, 1);
      await bigs.save(Object.assign(big, { r: 2 }));
      expect(await stored()).to.equal('9007199254740993');
      big.n = Number(big.n) + 2;
      await fails(() => bigs.save(big), 'UNSAFE_INTEGER', 'defaultSafeIntegers');
      await fails(() => bigs.insert({ id: 2, n: -(2 ** 63) }), 'UNSAFE_INTEGER');
      await bigs.save(Object.assign(big, { n: undefined, r: 1 }));
      expect(await stored()).to.equal('9007199254740993');
      await bigs.save(Object.assign(big, { n: 9007199254740995n }));
      expect(await stored()).to.equal('9007199254740995');
    });

    it('never picks a row', async () => {
      const bigs = await open();
      await fails(() => bigs.save({ id: 2 ** 53, n: 1 }), 'UNSAFE_INTEGER');
      await fails(() => bigs.delete({ id: 2 ** 53 }), 'UNSAFE_INTEGER');
      await fails(async () => Object.assign(await f.review(1), { bookId: 2 ** 53 }).book, 'UNSAFE_INTEGER');
      expect(await bigs.count({ n: 0 })).to.equal(1);
    });

    it('is fine in a floating-point column, as is the largest safe integer anywhere', async () => {
      const bigs = await open();
      await bigs.save({ id: 1, n: Number.MAX_SAFE_INTEGER, r: 1e18 });
      expect([await stored(), (await bigs.find(null, 1)).r]).to.deep.equal(['9007199254740991', 1e18]);
    });

    if (f.isPostgres) {
      it('is found inside JSON', async () => {
        const bigs = await open();
        await f.run(`update big set doc = '{"ids": [9007199254740993]}'`);
        const big = await bigs.find(null, 1);
        big.doc.ids.push(1);
        await fails(() => bigs.save(big), 'UNSAFE_INTEGER', 'as text');
      });
    }
  });

  it('refuses to save what the driver would store as NULL or {}', async () => {
    for (const author of [new Set([1]), new Map(), ...(f.isPostgres ? [] : [NaN])])
      await fails(() => f.books.save(make(Book, { author })), 'INVALID_ARGUMENT', 'no column can hold');
  });
}
