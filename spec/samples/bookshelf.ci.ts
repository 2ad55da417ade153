import { expect } from 'chai';
import pg from 'pg';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../support/chromium.js';
import { useProjects } from '../support/project.js';
import { titles, useBookshelves } from './bookshelf-process.js';

const DATABASE = `slotbox_bookshelf_${process.pid}`;
const TITLE = '<b>Dune</b> & <img src=x onerror="document.title=1">';

function serverUrl() {
  const url = process.env.SLOTBOX_TEST_POSTGRES_URL;
  if (!url) throw new Error('Set SLOTBOX_TEST_POSTGRES_URL to a throw-away PostgreSQL server.');
  return new URL(url);
}

async function query(url: URL, sql: string) {
  const client = new pg.Client(url.href);
  await client.connect();
  return client.query(sql).finally(() => client.end());
}

describe('the bookshelf in Chromium', () => {
  const project = useProjects();
  const bookshelf = useBookshelves();
  let browser: Browser;
  before(async () => {
    browser = await launchChromium();
  });
  after(() => browser?.close());

  /** With SLOTBOX_SCREENSHOT set to a path, it leaves a picture of the shelf there. */
  async function tour(env: Record<string, string>) {
    const server = bookshelf(env);
    const page = await browser.newPage({ viewport: { width: 1120, height: 790 } });
    const problems: string[] = [];
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    const go = (name: string) => page.getByRole('navigation').getByRole('link', { name, exact: true }).click();
    const card = page.getByRole('listitem').filter({ hasText: TITLE });
    const shown = async (heading: string) => {
      await page.getByRole('heading', { level: 1, name: heading, exact: true }).waitFor();
      await page.waitForLoadState();
      expect(await page.locator('main b, main img').count()).to.equal(0);
      return page.locator('main h2 a').allTextContents();
    };
    const press = (name: string, within: Pick<typeof page, 'getByRole'> = page) =>
      Promise.all([page.waitForEvent('load'), within.getByRole('button', { name }).click()]);

    await page.goto(await server.address());
    expect(await shown('On the shelf')).to.have.length(6);

    await go('Add a book');
    await page.getByLabel('Title', { exact: true }).fill(TITLE);
    await page.getByLabel('Author', { exact: true }).fill('Frank Herbert');
    await page.getByLabel('Year').fill('1965');
    await press('Add to the shelf');
    await shown(TITLE);

    await page.getByLabel('Your review').fill('<b>Sandy</b>');
    await press('Add the review');
    expect(await page.locator('blockquote p').textContent()).to.equal('<b>Sandy</b>');
    await go('Reviews');
    expect(await shown('Latest reviews')).to.deep.equal([TITLE]);

    await go('Shelf');
    expect(await shown('On the shelf'))
      .to.have.length(7)
      .and.include(TITLE);
    if (process.env.SLOTBOX_SCREENSHOT) await page.screenshot({ path: process.env.SLOTBOX_SCREENSHOT });

    await press('Delete', card);
    expect(await shown('On the shelf'))
      .to.have.length(6)
      .and.not.include(TITLE);
    await go('Bin');
    expect(await shown('In the bin')).to.deep.equal([TITLE]);
    await press('Restore', card);

    await page.getByRole('searchbox').fill('HERBERT');
    await press('Search');
    expect(await shown('On the shelf')).to.deep.equal([TITLE]);
    expect(problems).to.deep.equal([]);

    // The browser's connections are still open.
    expect((await server.pressCtrlC()).status).to.equal(0);
    const again = bookshelf(env);
    const address = await again.address();
    expect(await titles(address, ''))
      .to.have.length(7)
      .and.include(TITLE);
    // PostgreSQL refuses to compare these with an integer column.
    for (const id of ['abc', '1.5', '99999999999'])
      expect((await fetch(`${address}/books/view/${id}`)).status).to.equal(404);
    await again.pressCtrlC();
  }

  it('shows a title with markup as text, deletes the book and restores it, on SQLite', () =>
    tour({ BOOKSHELF_FILE: project().path('books.sqlite') }));

  it('does the same on PostgreSQL', async () => {
    const url = Object.assign(serverUrl(), { pathname: DATABASE });
    await query(serverUrl(), `CREATE DATABASE ${DATABASE}`);
    try {
      await tour({ DATABASE_URL: url.href });
      expect((await query(url, 'SELECT title FROM book WHERE id = 7')).rows).to.deep.equal([{ title: TITLE }]);
    } finally {
      await query(serverUrl(), `DROP DATABASE ${DATABASE} WITH (FORCE)`);
    }
  });
});
