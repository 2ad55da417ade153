import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { Folder, manifest, outputOf, root, useProjects } from '../support/project.js';

const command = path.join(root, manifest.bin.slotbox);
const WIRE = ['wire', 'src/**/*.ts', '--out', 'src/wiring.ts'];
const FILES = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      module: 'nodenext',
      target: 'es2022',
      lib: ['es2022'],
      types: [],
      skipLibCheck: true,
      rootDir: 'src',
      outDir: 'dist',
    },
  }),
  'src/food.ts': 'export interface Food { name: string }\nexport class Pork implements Food { name = "pork" }\n',
  'src/dog.ts':
    'import type { Food } from "./food";\nexport class Dog { constructor(public name: string, public food: Food, public age = 3) {} }\n',
  'src/main.ts': `
    import { ModularContainerBuilder } from 'slotbox';
    import { Dog } from './dog';
    import { wiring } from './wiring';
    declare const console: { log(text: string): void };
    console.log(JSON.stringify(new ModularContainerBuilder([wiring, (c) => { c['name'] = 'Rex'; }]).build().get(Dog)));`,
};
const BEEF = {
  'src/more/beef.ts': 'import type { Food } from "../food";\nexport class Beef implements Food { name = "beef" }\n',
};

describe('slotbox wire', () => {
  const project = useProjects();

  it('says what to supply, and its output runs under tsc, ts-node and minifying esbuild', () => {
    const app = project(FILES);
    const rex = '{"name":"Rex","food":{"name":"pork"},"age":3}\n';

    expect(outputOf(app.slotbox(...WIRE))).to.equal(
      'Wrote src/wiring.ts: 2 classes.\nSupply these entries:\n  age?: number  (for Dog)\n  name: string  (for Dog)\n',
    );
    outputOf(app.node(require.resolve('typescript/lib/tsc.js')));
    buildSync({ entryPoints: [app.path('src/main.ts')], outfile: app.path('bundle.js'), bundle: true, minify: true });
    expect([app.node('dist/main.js'), app.tsNode('src/main.ts'), app.node('bundle.js')].map(outputOf)).to.deep.equal([
      rex,
      rex,
      rex,
    ]);
  });

  it('exits with 1 on problems and on stale output', () => {
    const app = project({ ...FILES, ...BEEF });

    const failed = app.slotbox(...WIRE);
    expect(failed).to.include({ status: 1, stdout: 'Found 1 problem, so src/wiring.ts was not written.\n' });
    expect(failed.stderr).to.include(
      'error: src/dog.ts:2:53: Parameter "food" of Dog: Food has 2 implementations: [AMBIGUOUS_DEPENDENCY]',
    );

    outputOf(app.slotbox(...WIRE, '--bind', 'Food=Beef', '--root', 'Dog'));
    expect(outputOf(app.slotbox(...WIRE, '--bind', 'Food=Beef', '--root', 'Dog', '--check'))).to.match(
      /^src\/wiring.ts is up to date: 2 classes/,
    );
    expect(app.slotbox(...WIRE, '--bind', 'Food=Pork', '--root', 'Dog', '--check')).to.include({
      status: 1,
      stderr: 'error: src/wiring.ts is out of date. Run the same command without --check.\n',
    });
  });

  it('prints warnings and advice to standard error, and only a problem makes it fail', () => {
    const app = project(FILES);
    expect(app.slotbox(...WIRE, '--bind', 'Food=Pork')).to.include({
      status: 0,
      stderr: 'warning: --bind Food=Pork changes nothing: Food gets Pork without it. [UNUSED_BINDING]\n',
    });

    app.write({ 'src/fed.ts': 'export class Fed { constructor({ at }: { at: Date }) {} }' });

    expect(app.slotbox(...WIRE).stderr).to.match(/as in: --root Dog\n$/);
  });

  for (const [args, text] of [
    [['src'], 'Missing --out'],
    [['src', '--out', 'wiring.js'], 'takes a .ts'],
    [['src', '--out', 'wiring.ts', '--check', '--watch'], 'do not go together'],
  ] as const) {
    it(`exits with 2 on ${args.join(' ')}`, () => {
      const { status, stderr } = project().slotbox('wire', ...args);

      expect(status).to.equal(2);
      expect(stderr).to.include(text);
    });
  }

  it('keeps writing under --watch, through new folders, mistakes and deletions', async () => {
    const app = project(FILES);
    const child = spawn(process.execPath, [command, ...WIRE, '--watch'], { cwd: app.dir });
    const exited = once(child, 'exit');
    let output = '';
    let heard = () => {};
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => {
        output += text;
        heard();
      });
    const printed = async (text: string) => {
      const failure = new Promise((_, reject) =>
        setTimeout(() => reject(new Error(`No "${text}" in: ${output}`)), 40_000).unref(),
      );
      while (!output.includes(text))
        await Promise.race([
          failure,
          new Promise<void>((resolve) => {
            heard = resolve;
          }),
        ]);
      output = '';
    };
    try {
      await printed('Watching');
      app.write(BEEF);
      await printed('Found 1 problem');
      expect(app.read('src/wiring.ts')).to.include('ref(Pork)');

      app.write({ 'src/more/beef.ts': BEEF['src/more/beef.ts'].replace('export', '/** @primary */\nexport') });
      await printed('3 classes');
      expect(app.read('src/wiring.ts')).to.include('ref(Beef)');

      fs.rmSync(app.path('src/more'), { recursive: true });
      await printed('2 classes');
      expect(app.read('src/wiring.ts')).to.not.include('Beef');

      fs.rmSync(app.path('src/wiring.ts'));
      await printed('Wrote');
      expect(app.exists('src/wiring.ts')).to.equal(true);
    } finally {
      child.kill();
      await exited;
    }
  });

  describe('and the compiler', () => {
    // What TypeScript 7 gives to `require`.
    const NATIVE = {
      'node_modules/typescript/index.js': "module.exports = { version: '7.1.2', versionMajorMinor: '7.1' };",
    };
    let folder: Folder;
    beforeEach(() => {
      folder = new Folder(FILES);
    });
    afterEach(() => folder.remove());

    it('says what to install if the project has none', () => {
      const { status, stderr } = folder.node(command, ...WIRE);

      expect(status).to.equal(1);
      expect(stderr).to.include('npm install --save-dev typescript@6');
    });

    it('asks for a stand-in beside TypeScript 7, and also takes @typescript/typescript6', () => {
      expect(folder.write(NATIVE).node(command, ...WIRE).stderr)
        .to.include('TypeScript 7.1.2')
        .and.include('npm install --save-dev @ts-morph/common');
      folder.write({
        'node_modules/@typescript/typescript6/index.js': `module.exports = require(${JSON.stringify(require.resolve('typescript'))});`,
      });

      expect(outputOf(folder.node(command, ...WIRE))).to.include('2 classes');
    });
  });
});
