import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { launchChromium } from '../support/chromium.js';
import { outputOf, type Folder } from '../support/project.js';
import { entryPoints, installed, portableEntryPoints } from './installed.js';
import { otherNode, tool } from './tools.js';

const EXPECTED = {
  greeting: 'Ada on db:',
  fresh: 3,
  scoped: 'grace',
  extended: 1,
  tagged: ['Ada'],
  printed: 'Container {\n  port: value\n}',
  errors: ['SERVICE_NOT_FOUND', 'SLOT_LOCKED', 'TYPE_RESTRICTION', 'READ_ONLY', 'CIRCULAR_DEPENDENCY'],
  disposed: ['person', 'db'],
};

/** A program that loads every export of `names`, then reports what the smoke test saw. */
function program(names: string[], report: string) {
  const exports = names.map((name, i) => `export * as entry${i} from '${name}';`);
  return `${exports.join('\n')}\nimport { smoke } from './smoke.mjs';\n${report}(JSON.stringify(await smoke()));\n`;
}

describe('the packed package', () => {
  let project: Folder;
  before(() => {
    project = installed().write({ 'smoke.mjs': fs.readFileSync(path.join(__dirname, 'smoke.mjs')) });
  });

  const runtimes: [title: string, executable: () => string, args: string[], entries: string[]][] = [
    ['Node 20.19', () => otherNode('oldest'), [], entryPoints],
    ['a current Node', () => otherNode('current'), [], entryPoints],
    ['Bun', () => tool('bun', 'bun'), ['--no-install'], portableEntryPoints],
    [
      'Deno, with no permissions',
      () => tool('deno', 'deno'),
      ['run', '--no-prompt', '--cached-only'],
      portableEntryPoints,
    ],
  ];
  for (const [title, executable, args, entries] of runtimes) {
    it(`runs on ${title}`, () => {
      project.write({ 'main.mjs': program(entries, 'console.log') });
      const env = { DENO_NO_UPDATE_CHECK: '1', DENO_DIR: project.path('.deno'), DO_NOT_TRACK: '1' };

      expect(JSON.parse(outputOf(project.run(executable(), [...args, 'main.mjs'], { env })))).to.deep.equal(EXPECTED);
    });
  }

  /** What a page shows once its script has run. `fileAt` gives the script at a URL. */
  async function shownBy(html: string, policy: string, fileAt: (url: string) => string): Promise<unknown> {
    const server = http.createServer(({ url }, response) => {
      response.writeHead(200, {
        'content-type': url === '/' ? 'text/html' : 'text/javascript',
        'content-security-policy': policy,
      });
      const start = '<!doctype html><link rel="icon" href="data:,"><body style="white-space: pre">';
      response.end(url === '/' ? start + html : fileAt(url!));
    });
    const browser = await launchChromium();
    try {
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const page = await browser.newPage();
      const failure = new Promise((_, reject) => page.on('pageerror', reject));
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
      await Promise.race([failure, page.goto(url).then(() => page.getByText('greeting').waitFor())]);
      return JSON.parse(await page.innerText('body'));
    } finally {
      await browser.close();
      server.close();
    }
  }

  it("runs in Chromium, minified, under script-src 'self'", async () => {
    const contents = program(portableEntryPoints, 'document.body.append');
    const { outputFiles } = buildSync({
      stdin: { contents, resolveDir: project.dir },
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    });
    // The inline script shows that the policy is in force: it would spoil the body.
    const html = '<script>document.body.append("inline")</script><script type="module" src="/main.js"></script>';

    expect(await shownBy(html, "script-src 'self'", () => outputFiles[0].text)).to.deep.equal(EXPECTED);
  });

  it('runs in Chromium from a plain module script, with no bundler and no import map', async () => {
    const esm = '/node_modules/slotbox/dist/esm';
    const others = portableEntryPoints.filter(
      (name) => !['slotbox', 'slotbox/autowire', 'slotbox/http'].includes(name),
    );
    const urls = others.map((name) => `${name.replace('slotbox', esm)}/index.js`);
    project.write({ 'page.mjs': program(urls, 'document.body.append') });
    const fileAt = (url: string) =>
      url === '/smoke.mjs' ? project.read(url).replace("from 'slotbox'", `from '${esm}/index.js'`) : project.read(url);
    const html = '<script type="module" src="/page.mjs"></script>';

    expect(await shownBy(html, "script-src 'self'", fileAt)).to.deep.equal(EXPECTED);
  });
});
