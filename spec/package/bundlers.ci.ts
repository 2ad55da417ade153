import path from 'node:path';
import { expect } from 'chai';
import { build } from 'esbuild';
import { Folder, root } from '../support/project.js';
import { entryPoints, installed, portableEntryPoints } from './installed.js';

/** The name of a file in the project, and whether it is bundled for Node or for a browser. */
type Program = { name: string; isForNode: boolean };
/** Writes each program's bundle to `out`, with no setting but the platform, and fails on any warning. */
type Bundler = (programs: Program[], project: Folder, out: (program: Program) => string) => Promise<unknown>;

const tools = path.join(root, '.ci/tools/node_modules');

function webpack(mode: string): Bundler {
  return async (programs, project, out) => {
    const configs = programs.map((program) => ({
      mode,
      context: project.dir,
      entry: `./${program.name}.mjs`,
      target: program.isForNode ? 'node' : 'web',
      output: { path: path.dirname(out(program)), filename: path.basename(out(program)) },
      performance: false,
    }));
    const stats = await new Promise<any>((resolve, reject) =>
      require(path.join(tools, 'webpack'))(configs, (error, stats) => (error ? reject(error) : resolve(stats))),
    );
    expect(stats.hasErrors() || stats.hasWarnings(), stats.toString('errors-warnings')).to.equal(false);
  };
}

const vite: Bundler = async (programs, project, out) => {
  const configs = programs.map((program) => ({
    logLevel: 'warn',
    ssr: { noExternal: true },
    build: {
      ssr: program.isForNode,
      outDir: path.dirname(out(program)),
      emptyOutDir: false,
      rollupOptions: { input: `${program.name}.mjs`, output: { entryFileNames: path.basename(out(program)) } },
    },
  }));
  const script = `
    import { build } from ${JSON.stringify(path.join(tools, 'vite/dist/node/index.js'))};
    for (const config of ${JSON.stringify(configs)}) await build(config);`;
  expect(project.write({ 'vite.mjs': script }).run(process.execPath, ['vite.mjs'], { timeout: 600_000 })).to.include({
    status: 0,
    stdout: '',
  });
};

function esbuild(format: 'cjs' | 'esm'): Bundler {
  return async (programs, project, out) => {
    for (const program of programs) {
      const { warnings } = await build({
        entryPoints: [project.path(`${program.name}.mjs`)],
        outfile: out(program),
        platform: program.isForNode ? 'node' : 'browser',
        bundle: true,
        format,
      });
      expect(warnings).to.deep.equal([]);
    }
  };
}

const BUNDLERS: [title: string, bundler: Bundler, extension: string][] = [
  ['webpack in development mode', webpack('development'), 'cjs'],
  ['webpack in production mode', webpack('production'), 'cjs'],
  ['Vite', vite, 'mjs'],
  ['esbuild as CommonJS', esbuild('cjs'), 'cjs'],
  ['esbuild as an ES module', esbuild('esm'), 'mjs'],
];

/** Imports each export by name, as users do: that is when a bundler skips files and changes their order. */
function importing(names: string[]): { code: string; output: string } {
  const exports = names.map((name) => Object.keys(require(name)));
  const local = (i: number) => exports[i].map((key) => `${key}_${i}`);
  const imports = names.map(
    (name, i) => `import { ${exports[i].map((key) => `${key} as ${key}_${i}`)} } from '${name}';`,
  );
  return {
    code: `${imports.join('\n')}\nconsole.log([${names.flatMap((_, i) => local(i))}].filter(Boolean).length);`,
    output: `${exports.flat().length}\n`,
  };
}

const SHARING = {
  code: `
    import { Application } from 'slotbox/modules';
    import { validate } from 'slotbox/inspect';
    import { ServiceNotFoundError } from 'slotbox';
    const app = new Application().add({ services: () => ({ port: 80 }) });
    app.boot().then((c) => {
      validate(c);
      try { c.get('prot'); } catch (error) { console.log(c.port, error instanceof ServiceNotFoundError); }
    });`,
  output: '80 true\n',
};

/** Takes every path that loads something at run time: each parser, the cache, a glob, and both kinds of module. */
const CONFIGURING = {
  code: `
    import { Container } from 'slotbox';
    import { CompilerContainerBuilder, loadClasses } from 'slotbox/config';
    const c = new Container();
    console.log(loadClasses(c, 'src/*.cjs').join(), c.clock.hour);
    for (const start of ['cold', 'warm']) console.log(new CompilerContainerBuilder('c.yml').build().all.join());
    new CompilerContainerBuilder('late.json').buildAsync().then((c) => console.log(c.late));`,
  output: 'clock 12\n2,12 h\n2,12 h\nlate\n',
};

const CONFIGS = {
  'src/clock.cjs': 'module.exports = class { hour = 12; toString() { return `${this.hour} h`; } };',
  'src/late.mjs': "await null; export default () => 'late';",
  'c.yml': "imports: [b.json]\ncomponents: [{ id: all, value: ['@id: two', '@id: clock'] }]",
  'b.json': JSON.stringify({
    components: [
      { id: 'two', value: '@int: 2' },
      { id: 'double', value: '@func: (n) => n * 2' },
      { id: 'clock', class: './src/clock.cjs', autowire: true },
    ],
  }),
  'late.json': JSON.stringify({ components: [{ id: 'late', factory: './src/late.mjs' }] }),
};

const isPortable = (name: string) => portableEntryPoints.includes(name);

for (const [title, bundler, extension] of BUNDLERS) {
  describe(`the packed package, bundled by ${title}`, () => {
    const programs = [
      ...entryPoints.map((name) => ({
        title: `loads ${name} alone`,
        isForNode: !isPortable(name),
        ...importing([name]),
      })),
      { title: 'loads all entry points in order', isForNode: true, ...importing(entryPoints) },
      { title: 'loads all entry points in reverse', isForNode: true, ...importing(entryPoints.toReversed()) },
      { title: 'shares one core between entry points', isForNode: false, ...SHARING },
      { title: 'compiles configs and loads their classes', isForNode: true, ...CONFIGURING },
    ].map((program, index) => ({ ...program, name: `program${index}` }));

    // The bundles run where no package is installed.
    let elsewhere: Folder;
    const out = ({ name }: Program) => elsewhere.path(`${name}.${extension}`);

    before(async function () {
      this.timeout(600_000);
      elsewhere = new Folder(CONFIGS);
      const project = installed().write(Object.fromEntries(programs.map(({ name, code }) => [`${name}.mjs`, code])));
      await bundler(programs, project, out);
    });
    after(() => elsewhere.remove());

    for (const program of programs) {
      it(program.title, () => {
        expect(elsewhere.node(out(program))).to.deep.equal({ status: 0, stdout: program.output, stderr: '' });
      });
    }
  });
}
