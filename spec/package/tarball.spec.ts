import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { manifest, outputOf, root, type Folder } from '../support/project.js';
import { entryPoints, installed, portableEntryPoints, TARBALL } from './installed.js';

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

  /** The files that importing `name` loads, from node_modules on. */
  function loadedBy(name: string): string[] {
    const files: string[] = evaluate(`await import('${name}'); return Object.keys(require.cache);`);
    return files.map((file) => path.relative(project.path('node_modules'), file));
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

  it('opens two files for slotbox', () => {
    expect(loadedBy('slotbox')).to.deep.equal(['slotbox/dist/cjs/index.js', 'slotbox/dist/cjs/chunks/core.js']);
  });

  for (const name of portableEntryPoints.filter((name) => !['slotbox/autowire', 'slotbox/http'].includes(name))) {
    it(`loads no other package for ${name}`, () => {
      expect(loadedBy(name).filter((file) => !file.startsWith('slotbox/'))).to.deep.equal([]);
    });
  }

  for (const name of entryPoints) {
    it(`gives the exports of ${name} under the names that the source has, with no getters`, () => {
      const fromSource = Object.entries<any>(require(name)).map(([key, value]) => [key, value.name ?? null]);
      const published = evaluate(`
        const descriptors = Object.entries(Object.getOwnPropertyDescriptors(require('${name}')));
        return descriptors.filter(([, it]) => it.enumerable).map(([key, { value }]) => [key, value.name]);
      `);

      expect(published).to.have.deep.members(fromSource);
    });
  }

  for (const format of ['cjs', 'esm']) {
    it(`has one copy of the core's classes in dist/${format}, with their private fields as written`, () => {
      const files = globSync(`node_modules/slotbox/dist/${format}/**/*.js`, { cwd: project.dir });
      const having = (pattern: RegExp) => files.filter((file) => pattern.test(project.read(file)));

      expect(having(/class ContainerError extends/)).to.have.length(1);
      expect(having(/this\.#\w/)).to.have.length.above(0);
      expect(having(/__(class)?private/i)).to.deep.equal([]);
    });
  }

  it('installs only the parsers and the glob library with it', () => {
    const packages = fs.readdirSync(project.path('node_modules')).filter((name) => !name.startsWith('.'));

    expect(packages).to.have.members(['slotbox', 'acorn', 'jsonc-parser', 'yaml', 'tinyglobby', 'fdir', 'picomatch']);
  });

  it('keeps its internals private', () => {
    expect(evaluate("return import('slotbox/dist/cjs/chunks/core.js').catch((error) => error.code);")).to.equal(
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
