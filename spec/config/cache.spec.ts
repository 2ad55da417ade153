import fs from 'node:fs';
import { expect } from 'chai';
import { ContainerError, ModularContainerBuilder } from 'slotbox';
import { CachedCompilerContainerBuilder, CompilerContainerBuilder } from 'slotbox/config';
import { Application } from 'slotbox/modules';
import { thrown } from '../core/support.js';
import { Folder, outputOf, runAsync } from '../support/project.js';
import { build, messagesOf, useConfigs, useEnv, warningsOf, withComponents } from './support.js';

const CACHE = 'node_modules/.cache/slotbox';
const valued = (value, rest = {}) => JSON.stringify({ ...rest, components: [{ id: 'v', value }] });
const cacheFile = (p, folder = CACHE) =>
  p.path(
    folder,
    fs.readdirSync(p.path(folder)).find((name) => name.endsWith('.cjs'))!,
  );

/** Whether `work` replaced the cache file. */
function rewrites(file, work) {
  fs.utimesSync(file, 0, 0);
  work();
  return fs.statSync(file).mtimeMs !== 0;
}

describe('the cache', () => {
  const project = useConfigs();
  const setEnv = useEnv();

  it('is reused until the content of a config file changes', () => {
    const p = project({ 'c.json': { imports: ['base.json'] }, 'base.json': valued(1) });
    build(p);
    expect(rewrites(cacheFile(p), () => build(p.write({ 'base.json': valued(1) })))).to.equal(false);
    const { mtime } = fs.statSync(p.path('base.json'));
    fs.utimesSync(p.write({ 'base.json': valued(2) }).path('base.json'), mtime, mtime);
    expect(build(p)['v']).to.equal(2);
    fs.rmSync(p.path('base.json'));
    expect(messagesOf(p)[0]).to.contain('"base.json" names no file');
    expect(build(p.write({ 'c.json': valued(3) }))['v']).to.equal(3);
    expect(fs.readdirSync(p.path(CACHE))).to.have.length(1);
  });

  it('follows what a JavaScript config computes', () => {
    const p = project({ 'c.js': "module.exports = { components: [{ id: 'v', value: process.env.SLOTBOX_MODE }] };" });
    const start = () =>
      outputOf(p.node('-p', "new (require('slotbox/config').CompilerContainerBuilder)('c.js').build().v"));
    for (const mode of ['test', 'production']) {
      setEnv({ SLOTBOX_MODE: mode });
      expect(start()).to.equal(`${mode}\n`);
    }
  });

  it('follows an edit of a JavaScript config within one process', async () => {
    const p = project();
    for (const value of [1, 2])
      expect(build(p.write({ 'c.js': `module.exports = ${valued(value)};` }), 'c.js')['v']).to.equal(value);
    p.write({
      'main.cjs': `
        const builder = new (require('slotbox/config').CompilerContainerBuilder)('c.mjs');
        const write = (value) => require('fs').writeFileSync('c.mjs', 'export const components = [{ id: "v", value: ' + value + ' }];');
        write(1);
        console.log(builder.build().v);
        write(2);
        try { builder.build(); } catch (error) { console.log(error.code); }
        builder.buildAsync().then((c) => console.log(c.v, builder.build().v));`,
    });
    expect(outputOf(p.node('main.cjs'))).to.equal('1\nASYNC_MODULE\n2 2\n');
  });

  it('is rebuilt if it is cut short, edited or in another format', () => {
    const p = project({ 'c.json': valued('right') });
    build(p);
    const file = cacheFile(p);
    const text = fs.readFileSync(file, 'utf8');
    for (const damaged of [
      '',
      text.slice(0, 50),
      text.slice(0, -3),
      text.replace('right', 'wrong'),
      text.replace('format = 1', 'format = 2'),
      '\0'.repeat(text.length),
    ]) {
      for (const Builder of [CompilerContainerBuilder, CachedCompilerContainerBuilder]) {
        fs.writeFileSync(file, damaged);
        expect(new Builder(p.path('c.json')).build()['v']).to.equal('right');
        expect(fs.readFileSync(file, 'utf8')).to.equal(text);
      }
    }
  });

  it('is rebuilt by another version of slotbox', () => {
    const p = project({ 'c.json': valued(1) });
    const manifest = require('slotbox/package.json');
    const { version } = manifest;
    build(p);
    try {
      for (const Builder of [CompilerContainerBuilder, CachedCompilerContainerBuilder]) {
        manifest.version += '-next';
        expect(rewrites(cacheFile(p), () => new Builder(p.path('c.json')).build())).to.equal(true);
      }
    } finally {
      manifest.version = version;
    }
  });

  it('is rebuilt when a class has moved or has become something else', () => {
    const p = project({
      ...withComponents([{ id: 'v', class: 'A' }], { compiler: { autoloaders: ['./a.js', './b.js'] } }),
      'a.js': 'exports.A = class First {};',
      'b.js': '',
    });
    build(p);
    const [a, b] = [require(p.path('a.js')), require(p.path('b.js'))];
    delete a.A;
    b.A = class Second {};
    expect(
      thrown(() => new CachedCompilerContainerBuilder(p.path('c.json')).build(), 'EXPORT_NOT_FOUND').message,
    ).to.contain('Component "v" needs "A" from a.js');
    expect(build(p)['v']).to.be.instanceOf(b.A);
    b.A = () => {};
    expect(messagesOf(p)[0]).to.contain('not a class');
  });

  it('lets a warm start load no parser, also where the config names the folder', () => {
    const p = project({
      'c.yml':
        "cache: { root: ./cache, filename: app }\nimports: [b.json]\ncomponents: [{ id: v, value: ['@func: () => 1', '@json: @env: SLOTBOX_UNSET ?? []'] }]",
      'b.json': { components: [{ id: 'p', class: './classes.js#Person' }] },
      'main.js': `
        new (require('slotbox/config').CompilerContainerBuilder)('c.yml').build().v;
        const packages = Object.keys(require.cache).map((file) => /node_modules.(yaml|jsonc-parser|ajv|acorn|tinyglobby)\\b/.exec(file)?.[1]);
        console.log([...new Set(packages)].filter(Boolean).sort().join());`,
    });
    expect(outputOf(p.node('main.js'))).to.equal('acorn,jsonc-parser,yaml\n');
    expect(p.exists('cache/app.slotbox.cjs')).to.equal(true);
    expect(outputOf(p.node('main.js'))).to.equal('\n');
  });

  it('follows a change of cache.root, and gives way to cacheDir', () => {
    const p = project({ 'c.json': valued(1, { cache: { root: 'one' } }) });
    build(p);
    build(p.write({ 'c.json': valued(2) }));
    expect(new CachedCompilerContainerBuilder(p.path('c.json')).build()['v']).to.equal(2);
    new CompilerContainerBuilder(p.write({ 'c.json': valued(3, { cache: { root: 'two' } }) }).path('c.json'), {
      cacheDir: p.path('three'),
    }).build();
    expect([p.exists('two'), p.exists('three')]).to.deep.equal([false, true]);
  });

  it('keeps configs apart that share a name or a cache file', () => {
    const cache = { filename: 'app' };
    const p = project({
      'a/c.json': valued(1),
      'b/c.json': valued(2),
      'd.json': valued(3, { cache }),
      'e.json': valued(4, { cache }),
    });
    const files = ['a/c.json', 'b/c.json', 'd.json', 'e.json'];
    expect(
      [...files, ...files].map((file) => new CachedCompilerContainerBuilder(p.path(file)).build()['v']),
    ).to.deep.equal([1, 2, 3, 4, 1, 2, 3, 4]);
    expect(
      [5, 6, 5].map(
        (value) => new CompilerContainerBuilder(JSON.parse(valued(value, { cache })), { baseDir: p.dir }).build()['v'],
      ),
    ).to.deep.equal([5, 6, 5]);
  });

  it('holds no absolute path, so the project can be moved', () => {
    const p = project({
      'conf/c.json': { cache: { root: '../cache' }, imports: ['../c.json'] },
      ...withComponents([{ id: 'v', class: 'Person' }]),
    });
    build(p, 'conf/c.json');
    const moved = new Folder();
    try {
      for (const name of ['package.json', 'classes.js', 'c.json', 'conf', 'cache', 'node_modules/.cache'])
        fs.cpSync(p.path(name), moved.path('deeper', name), { recursive: true });
      const file = cacheFile(moved, 'deeper/cache');
      expect(fs.readFileSync(file, 'utf8')).not.to.contain(p.dir);
      expect(
        rewrites(file, () =>
          expect(build(moved as any, 'deeper/conf/c.json')['v']).to.be.instanceOf(
            require(moved.path('deeper/classes.js')).Person,
          ),
        ),
      ).to.equal(false);
    } finally {
      moved.remove();
    }
  });

  it('runs on the copy of slotbox that loads it', () => {
    const p = project({ 'c.json': valued('@env: SLOTBOX_UNSET') });
    outputOf(p.node('-e', "new (require('slotbox/config').CompilerContainerBuilder)('c.json').build()"));
    expect(rewrites(cacheFile(p), () => expect(() => build(p)['v']).to.throw(ContainerError))).to.equal(false);
  });

  it('that cannot be written gives one warning and a working container', () => {
    const p = project({ 'c.json': valued(1, { cache: { root: 'classes.js/cache' } }) });
    const warnings = warningsOf(() => expect([build(p)['v'], build(p)['v']]).to.deep.equal([1, 1]));
    expect(warnings.map(({ code }) => code)).to.deep.equal(['SLOTBOX_CACHE_UNWRITABLE']);
    expect(warnings[0].message).to.contain('classes.js/cache');
  });

  it('serves many processes that start at once', async () => {
    const components = Array.from({ length: 300 }, (_, i) => ({ id: `s${i}`, value: i }));
    const p = project({ 'c.json': { cache: { root: 'cache', filename: 'app' }, components } });
    const start = () =>
      runAsync(
        process.execPath,
        ['-p', "new (require('slotbox/config').CompilerContainerBuilder)('c.json').build().s299"],
        { cwd: p.dir },
      );
    expect(await Promise.all(Array.from({ length: 6 }, start))).to.deep.equal(
      Array(6).fill({ status: 0, stdout: '299\n', stderr: '' }),
    );
    expect(fs.readdirSync(p.path('cache')).filter((name) => !name.endsWith('.json'))).to.deep.equal([
      'app.slotbox.cjs',
    ]);
  });
});

describe('a CachedCompilerContainerBuilder', () => {
  const project = useConfigs();

  it('compiles if there is no cache, and then never opens the config', () => {
    const p = project({ 'c.json': valued(1) });
    const builder = new CachedCompilerContainerBuilder(p.path('c.json'), { cacheDir: p.path('cache') });
    expect(builder.build()['v']).to.equal(1);
    p.write({ 'c.json': 'not even JSON' });
    expect(builder.build()['v']).to.equal(1);
    fs.rmSync(p.path('c.json'));
    expect(builder.build()['v']).to.equal(1);
  });

  it('finds in cacheDir what a build step left under cache.root', () => {
    const p = project({ 'c.json': valued(1, { cache: { root: './cache', filename: 'app' } }) });
    build(p);
    for (const name of ['c.json', 'node_modules/.cache']) fs.rmSync(p.path(name), { recursive: true });
    expect(new CachedCompilerContainerBuilder(p.path('c.json'), { cacheDir: p.path('cache') }).build()['v']).to.equal(
      1,
    );
  });

  it('does check a JavaScript config that it must take functions from', () => {
    const p = project();
    for (const ids of [
      ['a', 'b'],
      ['b', 'a'],
    ]) {
      p.write({
        'c.js': `module.exports = { components: ${JSON.stringify(ids)}.map((id) => ({ id, factory: () => id })) };`,
      });
      expect(new CachedCompilerContainerBuilder(p.path('c.js')).build()['a']).to.equal('a');
    }
  });
});

describe('a config builder', () => {
  const project = useConfigs();
  const files = withComponents(
    [
      { id: 'user', class: 'Person', injections: { new: ['@id: db', '@id: mailer'] } },
      { id: 'mailer', value: 'real' },
    ],
    { slots: [{ id: 'mailer', locked: true }] },
  );
  const db = (c) => {
    c['db'] = 'db';
  };

  for (const Builder of [CompilerContainerBuilder, CachedCompilerContainerBuilder]) {
    it(`of class ${Builder.name} is a module, which may use the services of others`, async () => {
      const config = new Builder(project(files).path('c.json'), { id: 'app' });
      const builder = new ModularContainerBuilder([config, db]);
      expect(builder.override('mailer', 'fake').build()['user'].args).to.deep.equal(['db', 'fake']);
      expect((await new Application().add(config).add(db).boot())['user'].args).to.deep.equal(['db', 'real']);
      expect(() =>
        builder
          .add((c) => {
            c['mailer'] = 1;
          })
          .build(),
      ).to.throw('module "app" locked it');
      expect(() => config.build()).to.throw('"@id: db" names no component');
    });
  }

  it('refuses what is no config or option', () => {
    const Any: any = CompilerContainerBuilder;
    expect(thrown(() => new Any(), 'INVALID_ARGUMENT').message).to.equal(
      'The config must be a path or a file URL, not undefined.',
    );
    expect(thrown(() => new Any('c.json', { cachedir: 'x' }), 'INVALID_ARGUMENT').message).to.contain(
      'Did you mean "cacheDir"?',
    );
    thrown(() => new Any('c.json', 'cache'), 'INVALID_ARGUMENT');
    thrown(() => new CachedCompilerContainerBuilder({} as any), 'INVALID_ARGUMENT');
  });
});
