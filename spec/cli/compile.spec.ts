import fs from 'node:fs';
import vm from 'node:vm';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { useConfigs, withComponents } from '../config/support.js';
import { outputOf } from '../support/project.js';
import { typeErrors } from '../support/typecheck.js';

const david = {
  id: 'david',
  class: 'Person',
  tags: 'people',
  injections: { new: ['@int: @env: SLOTBOX_AGE ?? 24', '@func: (a) => a * 2'] },
};
const files = withComponents([david, { id: 'all', value: '@tagged: people' }], {
  slots: [{ id: 'david', instanceOf: 'Person', locked: true }],
});

describe('slotbox compile', () => {
  const project = useConfigs();
  const run = (p, out, expression) =>
    outputOf(
      p.node('--input-type=module', '-e', `const c = (await import('./${out}')).build(); console.log(${expression});`),
    );

  for (const out of ['out/deep/c.mjs', 'c.cjs', 'esm/c.js', 'c.js']) {
    it(`writes ${out}, which needs only the core and the classes`, () => {
      const p = project({ ...files, 'esm/package.json': { type: 'module' } });
      expect(outputOf(p.slotbox('compile', 'c.json', '--out', out))).to.equal(`Wrote ${out}: 2 components.\n`);
      fs.rmSync(p.path('c.json'));
      expect(run(p, out, "c.david.args[1](c.all[0].args[0]), c.slot('david').isLocked")).to.equal('48 true\n');
      expect(
        [...p.read(out).matchAll(/(?:from |require\()"(?:\.+\/)*([^"]+)"\)?;/g)].map(([, name]) => name),
      ).to.deep.equal(['slotbox', 'classes.js']);
    });
  }

  it('imports every kind of export in a way that Node and a bundler both follow', () => {
    const classes = {
      './plain.js': 'Plain',
      './hidden.js#Hidden': 'Hidden',
      './compiled.js': 'Compiled',
      './compiled.js#Named': 'Named',
      './50% #1/e.mjs': 'Esm',
      './50% #1/e.mjs#Space.Inner': 'Inner',
      'dual#Dual': 'Dual',
      'vendored#default': 'Vendored',
      'node:events#EventEmitter': 'EventEmitter',
    };
    const components = [
      ...Object.keys(classes).map((name) => ({ id: name, class: name })),
      { id: 'made', factory: './classes.js#Person.create' },
    ];
    const p = project({
      'c.json': { compiler: { vendor_dir: 'vendor' }, imports: 'live.js', components },
      'live.js': "module.exports = { components: [{ id: 'live', class: class Live {} }] };",
      'plain.js': 'module.exports = class Plain {};',
      'hidden.js': 'Object.assign(exports, { Hidden: class Hidden {} });',
      'compiled.js':
        "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = class Compiled {}; exports.Named = class Named {};",
      '50% #1/e.mjs': 'export default class Esm {} export const Space = { Inner: class Inner {} };',
      'node_modules/dual/package.json': { exports: { import: './m.mjs', require: './c.js' } },
      'node_modules/dual/m.mjs': 'export class Dual {}',
      'node_modules/dual/c.js': 'module.exports = { Dual: class Dual {} };',
      'vendor/vendored/index.js': 'module.exports = class Vendored {};',
    });
    const outs = ['out.mjs', 'out.cjs'];
    for (const out of outs) outputOf(p.slotbox('compile', 'c.json', '-o', out));
    // Bundlers read an import as a path, where Node reads it as a URL.
    p.write({ 'plain.mjs': p.read('out.mjs').replace('50%25 %231', '50% #1') });
    buildSync({
      entryPoints: [p.path('plain.mjs')],
      bundle: true,
      platform: 'node',
      format: 'esm',
      keepNames: true,
      outfile: p.path('bundle.mjs'),
      logLevel: 'error',
    });
    const expected = `${['Live', ...Object.values(classes), 'Person'].join()}\n`;
    for (const out of [...outs, 'bundle.mjs'])
      expect(run(p, out, 'c.keys().map((id) => c.get(id).constructor.name).join()'), out).to.equal(expected);
  });

  it('writes a module that runs bundled for a browser, with no process and no eval', () => {
    const p = project(files);
    outputOf(p.slotbox('compile', 'c.json', '-o', 'c.mjs'));
    const { outputFiles } = buildSync({
      entryPoints: [p.path('c.mjs')],
      bundle: true,
      minify: true,
      platform: 'browser',
      globalName: 'app',
      write: false,
    });
    expect(
      vm.runInNewContext(
        `${outputFiles[0].text}; app.build().david.args[0]`,
        {},
        { contextCodeGeneration: { strings: false } },
      ),
    ).to.equal(24);
  });

  it('writes TypeScript for TypeScript classes, also with no loader', () => {
    const p = project({
      'c.yml':
        "compiler: { autoloaders: ./src/dog.ts }\ncomponents:\n  - { id: dog, class: Dog, autowire: true }\n  - { id: name, value: '@env: SLOTBOX_NAME ?? Rex' }",
      'src/dog.ts': 'export class Dog { constructor(readonly name: string) {} }',
      'src/main.ts':
        "import { ModularContainerBuilder } from 'slotbox';\nimport { build, install } from './container';\nconsole.log(build()['dog'].name, new ModularContainerBuilder([install]).build().has('dog'));",
    });
    const flags = 'typescript' in process.features ? '--no-experimental-strip-types' : undefined;
    expect(
      p.run('node_modules/.bin/slotbox', ['compile', 'c.yml', '-o', 'src/container.ts'], {
        env: { NODE_OPTIONS: flags },
      }),
    ).to.include({
      status: 0,
      stderr: 'warning: Without a TypeScript loader, the exports of src/dog.ts were not checked.\n',
    });
    expect(typeErrors([p.path('src/main.ts')])).to.deep.equal([]);
    expect(outputOf(p.tsNode('src/main.ts'))).to.equal('Rex true\n');
  });

  it('takes top-level await for an ES module only', () => {
    const p = project({
      'c.json': { components: [{ id: 'a', class: './late.mjs' }] },
      'late.mjs': 'await null; export default class Late {}',
    });
    expect(p.slotbox('compile', 'c.json', '-o', 'c.cjs')).to.include({
      status: 1,
      stderr: 'error: late.mjs cannot be loaded synchronously. Use an output that ends in .mjs.\n',
    });
    outputOf(p.slotbox('compile', 'c.json', '-o', 'c.mjs'));
    expect(run(p, 'c.mjs', 'c.a')).to.equal('Late {}\n');
  });

  it('with --check exits with 1 for a missing or stale file, and writes nothing', () => {
    const p = project(files);
    const check = () => p.slotbox('compile', 'c.json', '-o', 'c.mjs', '--check');
    expect(check()).to.include({
      status: 1,
      stderr: 'error: c.mjs does not exist. Run the same command without --check.\n',
    });
    outputOf(p.slotbox('compile', 'c.json', '-o', 'c.mjs'));
    const checkedOut = p.read('c.mjs').replaceAll('\n', '\r\n');
    p.write({ 'c.mjs': checkedOut });
    expect(outputOf(check())).to.equal('c.mjs is up to date: 2 components.\n');
    p.write({ 'c.json': p.read('c.json').replace('24', '25') });
    expect(check()).to.include({
      status: 1,
      stderr: 'error: c.mjs is out of date. Run the same command without --check.\n',
    });
    expect(p.read('c.mjs')).to.equal(checkedOut);
  });

  it('reports problems with exit code 1, and leaves the old output and foreign files alone', () => {
    const p = project({ ...files, 'bad.yml': "components: [{ id: a, value: '@id: b' }]" });
    outputOf(p.slotbox('compile', 'c.json', '-o', 'c.mjs'));
    const before = [p.read('c.mjs'), p.read('classes.js')];
    const { status, stderr } = p.slotbox('compile', 'bad.yml', '-o', 'c.mjs');
    expect([status, stderr.split('. ')[0]]).to.deep.equal([1, 'error: bad.yml:1:30: "@id: b" names no component']);
    expect(p.slotbox('compile', 'c.json', '-o', 'classes.js').stderr).to.contain('was not written by slotbox compile');
    expect([p.read('c.mjs'), p.read('classes.js')]).to.deep.equal(before);
    expect([p.slotbox('compile', 'c.json').status, p.slotbox('compile', 'c.json', '-o', 'c.txt').status]).to.deep.equal(
      [2, 2],
    );
  });

  it('fails if a class file exits or never finishes loading', () => {
    for (const [source, text] of [
      ['process.exit(0);', 'called process.exit(0)'],
      ['await new Promise(() => {});', 'never finished loading'],
    ]) {
      const { status, stderr } = project({
        'a.mjs': source,
        'a.yml': 'components: [{ id: a, class: ./a.mjs }]',
      }).slotbox('compile', 'a.yml', '--out', 'out.mjs');
      expect([status, stderr.includes(text)], stderr).to.deep.equal([1, true]);
    }
  });
});
