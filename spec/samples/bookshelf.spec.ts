import { once } from 'node:events';
import http from 'node:http';
import { expect } from 'chai';
import { createApp } from '../../samples/bookshelf/app.js';
import { openDatabase } from '../../samples/bookshelf/catalogue/database.js';
import { listen } from '../../samples/bookshelf/web/listen.js';
import { printedErrors } from '../http/support.js';
import { useProjects } from '../support/project.js';
import { api, titles, useBookshelves } from './bookshelf-process.js';

describe('the bookshelf sample', () => {
  const testApp = () => createApp().override('db', () => openDatabase('', ':memory:'));
  let app: ReturnType<typeof createApp>;
  let c: Awaited<ReturnType<typeof app.boot>>;
  let server: Awaited<ReturnType<typeof listen>>;
  let address: string;

  async function start(chosen = testApp()) {
    app = chosen;
    c = await app.boot();
    server = await listen(c.site, 0);
    ({ address } = server);
  }

  async function page(path: string, form?: Record<string, string>, headers = {}) {
    const response = await fetch(address + path, form && { method: 'POST', body: new URLSearchParams(form), headers });
    return { status: response.status, path: new URL(response.url).pathname, text: await response.text() };
  }

  afterEach(() => server.close().then(() => app.stop()));

  describe('as JSON', () => {
    beforeEach(() => start());

    it('adds, reviews, deletes and restores a book', async () => {
      const book = { id: 7, title: 'Dune', author: 'Frank Herbert', year: 1965, deleted: null };
      const review = { id: 1, bookId: 7, stars: 5, text: 'Sandy.' };
      expect(
        await api(address, '/create', { id: 1, title: ' Dune ', author: 'Frank Herbert', year: 1965, deleted: 'now' }),
      ).to.deep.equal({ status: 201, data: book });
      expect(await api(address, '/review/7', { stars: 5, text: 'Sandy.' })).to.deep.equal({
        status: 201,
        data: review,
      });

      await api(address, '/delete/7', {});
      expect([await titles(address, '?q=dune'), await titles(address, '/bin')]).to.deep.equal([[], ['Dune']]);
      await api(address, '/restore/7', {});
      expect([await titles(address, '?q=dune'), await titles(address, '/bin')]).to.deep.equal([['Dune'], []]);
      expect((await api(address, '/view/7')).data).to.deep.equal({ ...book, reviews: [review] });
    });

    it('searches for text as it is typed, whatever its case and accents', async () => {
      await api(address, '/create', { title: '100% Émile!', author: 'Anonymous' });
      const found = (query: string) => titles(address, `?q=${encodeURIComponent(query)}`);
      expect(await found('')).to.have.length(7);
      expect(await found(' BRONTE ')).to.deep.equal(['Jane Eyre']);
      for (const query of ['%', '!', 'éMILE']) expect(await found(query)).to.deep.equal(['100% Émile!']);
      for (const query of ['_', "' OR 1=1 --", 'x\0y']) expect(await found(query)).to.deep.equal([]);
    });

    it('finds letters that Unicode does not split, typed either way', async () => {
      const title = 'Łódź Søren Straße Œuvre Đà Işık ΟΔΟΣΤΡΩΜΑ';
      await api(address, '/create', { title, author: 'Anonymous' });
      for (const query of ['lodz', 'ŁÓDŹ', 'soren', 'STRASSE', 'oeuvre', 'da isik', 'ΟΔΟΣ'])
        expect(await titles(address, `?q=${encodeURIComponent(query)}`), query).to.deep.equal([title]);
    });

    it('takes no review of a book in the bin, and shows no form for one', async () => {
      await api(address, '/delete/1', {});
      expect(await api(address, '/review/1', { stars: 5, text: 'Late.' })).to.deep.equal({
        status: 409,
        data: { error: 'This book is in the bin. Restore it to review it.' },
      });
      expect((await page('/books/review/1', { stars: '5', text: 'Late.' })).status).to.equal(409);
      expect((await page('/books/view/1')).text).to.not.include('Add the review');
      expect((await page('/books/view/2')).text).to.include('Add the review');
      expect(await c.reviews.count()).to.equal(0);
    });

    it('says what is wrong with a request, and stores nothing', async () => {
      const cases: [string, unknown, number, string][] = [
        ['/create', null, 422, 'The title is missing.'],
        ['/create', { title: 'x'.repeat(201), author: 'A' }, 422, 'The title is longer than 200 characters.'],
        ['/create', { title: 'T', author: ['A'] }, 422, 'The author must be text.'],
        ['/create', { title: 1984, author: 'A' }, 422, 'The title must be text.'],
        ['/create', [{ title: 'T', author: 'A' }], 422, 'The body must be a form or a JSON object.'],
        ['/view/abc', undefined, 404, 'There is no such book.'],
        ['/create', { title: 'T', author: 'A', year: 19.5 }, 422, 'The year must be a whole number from 1 to 9999.'],
        ['/review/1', { stars: 6, text: 'Too good.' }, 422, 'The number of stars must be a whole number from 1 to 5.'],
        ['/view/99', undefined, 404, 'There is no such book.'],
        ['/delete/1e0', {}, 404, 'There is no such book.'],
        ['/delete/1', undefined, 405, 'Method Not Allowed'],
      ];
      for (const [path, body, status, error] of cases)
        expect(await api(address, path, body)).to.deep.equal({ status, data: { error } });
      expect([await c.books.countSoft(), await c.reviews.count()]).to.deep.equal([6, 0]);
    });
  });

  describe('as pages', () => {
    beforeEach(() => start());

    it('leads from the root to the shelf', async () => {
      const shelf = await page('/');
      expect(shelf.path).to.equal('/books');
      expect(shelf.text).to.include('The Hobbit').and.include('<a href="/books" aria-current="page">');
      expect((await page('/style.css')).status).to.equal(200);
    });

    it('shows what users typed as text, on every page', async () => {
      const markup = '"><script>alert(1)</script>';
      const pages = [
        await page('/books/create', { title: markup, author: markup, year: '' }),
        await page('/books/review/7', { stars: '4', text: markup }),
        await page('/books/review/7', { stars: '0', text: markup }),
        await page('/books/create', { title: markup }),
        await page(`/books?q=${encodeURIComponent(markup)}`),
        await page('/reviews'),
        await page('/books/delete/7', {}).then(() => page('/books/bin')),
      ];
      expect(pages.map(({ status }) => status)).to.deep.equal([200, 200, 422, 422, 200, 200, 200]);
      for (const { text } of pages) expect(text).to.include('&quot;&gt;&lt;script&gt;').and.not.include('<script>');
      expect((await page('/reviews')).text).to.include('Nobody has written a review yet.');
    });

    it('has error pages that reveal nothing', async () => {
      expect(await page('/nowhere'))
        .to.have.property('text')
        .that.includes('<h1>Error 404</h1>');
      await c.db.schema.dropTable('review').execute();
      const printed = await printedErrors(async () =>
        expect((await page('/books/view/1')).text)
          .to.include('<h1>Error 500</h1>')
          .and.not.include('no such table'),
      );
      expect(String(printed)).to.include('no such table');
    });

    it("refuses a form from another site's page", async () => {
      expect((await page('/books/delete/1', {}, { origin: 'http://elsewhere.example' })).status).to.equal(403);
      expect(await c.books.countSoft()).to.equal(6);
    });

    it('finishes a request that is in flight when it stops', async () => {
      const request = http.request(`${address}/api/books/create`, {
        method: 'POST',
        agent: false,
        headers: { 'content-type': 'application/json', expect: '100-continue' },
      });
      await once(request, 'continue');
      const stopped = server.close();
      setTimeout(() => request.end('{"title":"Late","author":"Anonymous"}'), 50);
      const [response] = await once(request, 'response');
      expect(response.resume().statusCode).to.equal(201);
      await stopped;
    });
  });

  describe('and its plugins', () => {
    it('runs without the one that it has', async () => {
      await start(testApp().filter((modules) => modules.filter(({ optional }) => !optional)));
      expect((await page('/reviews')).status).to.equal(404);
      expect((await page('/books')).text)
        .to.include('The Hobbit')
        .and.not.include('/reviews');
    });

    it('leaves out one that replaces the core', async () => {
      const { warn } = console;
      const warnings: string[] = [];
      console.warn = (warning) => warnings.push(warning);
      await start(testApp().add({ id: 'intruder', services: () => ({ catalogue: {} }) }, { optional: true })).finally(
        () => {
          console.warn = warn;
        },
      );
      expect(warnings.join()).to.include('"intruder"').and.include('module "catalogue" locked it');
      expect([app.status('intruder'), app.status('latest-reviews')]).to.deep.equal(['failed', 'registered']);
      expect(await titles(address, '')).to.have.length(6);
    });
  });
});

describe('npm run sample:bookshelf', () => {
  const project = useProjects();
  const bookshelf = useBookshelves();

  it('stops cleanly on Ctrl-C, keeps its data, and says so when its port is taken', async () => {
    const env = { BOOKSHELF_FILE: project().path('new folder', 'books.sqlite') };
    const first = bookshelf(env);
    const address = await first.address();
    await api(address, '/create', { title: 'Dune', author: 'Frank Herbert' });
    const { port } = new URL(address);
    expect(await bookshelf({ ...env, PORT: port }).ended).to.deep.equal({
      status: 1,
      output: `Port ${port} is taken. Set PORT to another, or to 0 for any.\n`,
    });
    expect(await first.pressCtrlC()).to.deep.equal({
      status: 0,
      output: `Bookshelf is at ${address}/ (Ctrl-C stops it)\nStopped.\n`,
    });

    expect(await titles(await bookshelf(env).address(), ''))
      .to.have.length(7)
      .and.include('Dune');
  });
});
