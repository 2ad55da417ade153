import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { manifest, outputOf, root, type Folder } from '../support/project.js';
import { entryPoints, installed, TARBALL } from './installed.js';

describe('the package, installed from npm pack', () => {
  let project: Folder;
  before(() => {
    project = installed();
  });

  const evaluate = (code: string) =>
    JSON.parse(
      outputOf(
        project.node(
          '--input-type=module',
          '--eval',
          `
    import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    console.log(JSON.stringify(await (async () => { ${code} })()));
  `,
        ),
      ),
    );

  /** The folders of dist, and the other packages, from which importing `name` loads files. */
  function loadedBy(name: string) {
    const files: string[] = evaluate(`await import('${name}'); return Object.keys(require.cache);`);
    return [...new Set(files.map((file) => /.*node_modules\/(?:slotbox\/dist\/cjs\/)?([^/]+)/.exec(file)![1]))].sort();
  }

  it('runs the script sample', () => {
    project.write({ 'script.mjs': fs.readFileSync(path.join(root, 'samples/script/main.mjs')) });

    expect(outputOf(project.node('script.mjs'))).to.match(/^David Smith says "Hello!/);
  });

  it('has the slotbox command', () => {
    expect(outputOf(project.run(project.path('node_modules/.bin/slotbox'), ['--version']))).to.equal(
      `${manifest.version}\n`,
    );
  });

  it('holds the build, the docs, the README and the licence, and nothing else', () => {
    const shipped = fs.readdirSync(project.path('node_modules/slotbox')).filter((name) => name !== 'node_modules');

    expect(shipped).to.have.members(['LICENSE', 'README.md', 'dist', 'docs', 'package.json']);
  });

  it('names no path of the machine that built it', () => {
    const files = globSync('node_modules/slotbox/dist/**', { cwd: project.dir });

    expect(files).to.have.length.above(0);
    expect(files.filter((file) => project.read(file).includes(root + path.sep))).to.deep.equal([]);
  });

  for (const name of entryPoints) {
    it(`gives the same exports of ${name} to require and import`, () => {
      const { names, different } = evaluate(`
        const [required, imported] = [require('${name}'), await import('${name}')];
        const names = Object.keys(required);
        return { names, different: names.filter((key) => required[key] === undefined || required[key] !== imported[key]) };
      `);

      expect(names).to.have.length.above(0);
      expect(different).to.deep.equal([]);
    });
  }

  it('loads only the core and the builders for slotbox', () => {
    expect(loadedBy('slotbox')).to.deep.equal(['builders', 'core', 'index.js']);
  });

  for (const folder of ['modules', 'inspect']) {
    it(`loads no other package for slotbox/${folder}`, () => {
      expect(['builders', 'core', 'index.js', folder]).to.include.members(loadedBy(`slotbox/${folder}`));
    });
  }

  it('keeps its internals private', () => {
    expect(evaluate("return import('slotbox/dist/cjs/core/internal.js').catch((error) => error.code);")).to.equal(
      'ERR_PACKAGE_PATH_NOT_EXPORTED',
    );
  });

  for (const [tool, ...args] of [
    ['publint', 'run', TARBALL, '--strict'],
    ['attw', TARBALL],
  ]) {
    it(`passes ${tool}`, () => {
      const { status, stdout, stderr } = project.run(path.join(root, 'node_modules/.bin', tool), args);

      expect(status, stdout + stderr).to.equal(0);
    });
  }
});
