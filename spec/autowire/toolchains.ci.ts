import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { installed } from '../package/installed.js';
import { otherNode, tool } from '../package/tools.js';
import { Folder, outputOf, root } from '../support/project.js';

const requireTool = createRequire(path.join(root, '.ci/tools/package.json'));
const FIXTURE = fs.readFileSync(path.join(__dirname, 'fixtures/toolchain.ts'), 'utf8');

/** The ways of wiring that docs/toolchains.md promises for a tool. */
const PLAIN = ['list', 'names'];
const DECORATORS = [...PLAIN, 'decorators'];
const TYPES = [...DECORATORS, 'types'];

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

const BABEL = {
  standard: {
    presets: ['@babel/preset-typescript'],
    plugins: [['@babel/plugin-proposal-decorators', { version: '2023-11' }]],
  },
  legacy: {
    presets: ['@babel/preset-typescript'],
    plugins: [
      'babel-plugin-transform-typescript-metadata',
      ['@babel/plugin-proposal-decorators', { version: 'legacy' }],
      '@babel/plugin-transform-class-properties',
    ],
  },
};

const SWC = {
  standard: { decoratorVersion: '2022-03' },
  legacy: { legacyDecorator: true, decoratorMetadata: true },
};

describe('the packed package wires classes', () => {
  let project: Folder;
  beforeEach(() => {
    project = new Folder({ 'package.json': '{ "type": "module" }' });
    fs.cpSync(installed().path('node_modules'), project.path('node_modules'), { recursive: true });
    // One level up, where the project finds the tools and their plugins.
    fs.symlinkSync(path.join(root, '.ci/tools/node_modules'), project.path('../node_modules'), 'junction');
  });
  afterEach(() => project.remove());

  /** @param run Compiles and runs main.ts, and gives all that was printed. */
  function under(title: string, ways: string[], compilerOptions: object, run: () => string | Promise<string>) {
    it(`under ${title}, by ${ways.join(', ')}`, async () => {
      const main = FIXTURE.replace(/\/\/ (\w+) \{[^]*?\/\/ \}/g, (part, way) => (ways.includes(way) ? part : ''));
      const options = { target: 'es2022', module: 'nodenext', skipLibCheck: true, ...compilerOptions };
      project.write({
        'main.ts': main,
        'tsconfig.json': JSON.stringify({ compilerOptions: options, files: ['main.ts'] }),
      });
      expect((await run()).split('\n').map((line) => line.trim())).to.include(ways.join());
    }).timeout(180_000);
  }

  const node = (...args: string[]) => outputOf(project.node(...args));
  const runCode = (code: string) => outputOf(project.write({ 'out.js': code }).node('out.js'));
  const tsc = () => node(tool('typescript-5.9', 'tsc'));

  for (const isLegacy of [false, true]) {
    const mode = isLegacy ? 'legacy' : 'standard';
    const options = isLegacy ? LEGACY : {};
    const ways = isLegacy ? TYPES : DECORATORS;

    under(`tsc with ${mode} decorators`, ways, options, () => tsc() + node('main.js'));

    under(`tsx with ${mode} decorators`, DECORATORS, { ...options, target: 'esnext' }, () =>
      node(tool('tsx', 'tsx'), 'main.ts'),
    );

    under(`esbuild with ${mode} decorators`, DECORATORS, options, () => {
      const settings = { bundle: true, platform: 'node', target: 'es2022', logLevel: 'error' } as const;
      buildSync({ absWorkingDir: project.dir, entryPoints: ['main.ts'], outfile: 'out.cjs', ...settings });
      return node('out.cjs');
    });

    under(`Vite with ${mode} decorators`, DECORATORS, options, () => {
      const build = {
        minify: false,
        modulePreload: false,
        rollupOptions: { input: 'main.ts', output: { entryFileNames: 'out.js' } },
      };
      project.write({
        'vite.config.js': `export default ${JSON.stringify({ esbuild: { target: 'es2022' }, build })};`,
      });
      return node(tool('vite', 'vite'), 'build') + node('dist/out.js');
    });

    under(`SWC with ${mode} decorators`, ways, {}, () => {
      const jsc = { parser: { syntax: 'typescript', decorators: true }, target: 'es2022', transform: SWC[mode] };
      return runCode(requireTool('@swc/core').transformSync(project.read('main.ts'), { swcrc: false, jsc }).code);
    });

    under(`Babel with ${mode} decorators`, ways, {}, () => {
      const settings = { cwd: project.dir, ...BABEL[mode] };
      return runCode(requireTool('@babel/core').transformFileSync(project.path('main.ts'), settings).code);
    });

    under(`Vitest with ${mode} decorators`, DECORATORS, { ...options, target: 'esnext' }, () => {
      project.write({ 'main.test.ts': "import './main.js'; test('loads', () => {});" });
      return node(tool('vitest', 'vitest'), 'run', '--globals');
    });
  }

  under('webpack, after tsc', TYPES, LEGACY, async () => {
    tsc();
    const config = {
      mode: 'production',
      context: project.dir,
      entry: './main.js',
      target: 'node',
      optimization: { minimize: false },
      output: { path: project.dir, filename: 'out.cjs' },
    };
    await new Promise((resolve, reject) =>
      requireTool('webpack')(config, (error, stats) =>
        error || stats.hasErrors() ? reject(error ?? new Error(`${stats}`)) : resolve(stats),
      ),
    );
    return node('out.cjs');
  });

  under("Node's type stripping", PLAIN, {}, () => outputOf(project.run(otherNode('current'), ['main.ts'])));

  function jest(files: Record<string, string>): string {
    const presets = [['@babel/preset-env', { targets: { node: 'current' } }], ...BABEL.legacy.presets];
    project.write({
      ...files,
      'package.json': '{ "jest": {} }',
      'babel.config.json': JSON.stringify({ ...BABEL.legacy, presets }),
    });
    return node(tool('jest', 'jest'), '--runInBand', '--no-watchman', '--cacheDirectory', project.path('cache'));
  }

  under('Jest, through Babel', TYPES, {}, () => jest({ 'main.test.ts': "import './main'; test('loads', () => {});" }));

  const mocking = (runner: string) => ({
    'mail.ts': `
      import { Inject } from 'slotbox/autowire';
      export class Mailer { static inject = ['host']; send = () => 'sent'; }
      @Inject('host') export class Queue { push() { return 'pushed'; } }
      export function connect() { return 'connected'; }`,
    'mail.test.ts': `
      import { Container } from 'slotbox';
      import { autowire } from 'slotbox/autowire';
      import { connect, Mailer, Queue } from './mail';
      ${runner}.mock('./mail');
      test('mocks', () => {
        const warn = ${runner}.spyOn(process, 'emitWarning');
        connect.mockReturnValue('mocked');
        const c = new Container(structuredClone(new Map([['host', 'localhost']])));
        Object.assign(c, { mailer: Mailer, queue: Queue, link: connect, port: ${runner}.fn(() => 80) });
        expect([c.mailer instanceof Mailer, c.queue instanceof Queue]).toEqual([true, true]);
        expect([c.host, c.link, c.port, c.queue.push()]).toEqual(['localhost', 'mocked', 80, undefined]);
        autowire(c);
        expect([c.get(Mailer) instanceof Mailer, c.get(Queue) instanceof Queue]).toEqual([true, true]);
        expect(warn).not.toHaveBeenCalled();
        console.log('all is mocked');
      });`,
  });

  it('that Jest has automocked', () => {
    expect(jest(mocking('jest'))).to.contain('all is mocked');
  }).timeout(180_000);

  it('that Vitest has automocked', () => {
    project.write({ ...mocking('vi'), 'tsconfig.json': JSON.stringify({ compilerOptions: LEGACY }) });
    expect(node(tool('vitest', 'vitest'), 'run', '--globals')).to.contain('all is mocked');
  }).timeout(180_000);
});
