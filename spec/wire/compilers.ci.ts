import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { Folder, manifest, outputOf, root, useProjects, type Files } from '../support/project.js';

const TOOLS = path.join(root, '.ci/tools/node_modules');
const WIRE = ['wire', 'src', '--out', 'src/wiring.ts'];
const tsconfig = (compilerOptions: object) => JSON.stringify({ compilerOptions, include: ['src'] });

const APP = `
  export interface Command { id: number }
  export interface Ship extends Command { port: string }
  export interface Handler<T> { handle: (command: T) => void }
  export class Ships implements Handler<Ship> { handle = (_: Ship) => {} }
  interface Hidden { secret: string }
  export class Memory<T = Command> { constructor(public hidden?: Hidden, public last?: T) {} }
  export class App {
    constructor(public all: Handler<Command>[], public ships: Memory<Ship>, public ready?: Promise<void>) {}
  }`;
const MAIN = `
  const { ModularContainerBuilder } = require('slotbox');
  const { App, Memory } = require('./src/app.js');
  const c = new ModularContainerBuilder([require('./src/wiring.js').wiring]).build();
  console.log(c.get(App).all.length, c.get(App).ships instanceof Memory, c.get(App).ships !== c.get(Memory));`;

describe('wire under other compilers', () => {
  const projects = useProjects();

  function project(compiler: string, files: Files) {
    const made = projects(files);
    fs.mkdirSync(made.path('node_modules/@ts-morph'));
    fs.symlinkSync(path.join(TOOLS, compiler), made.path('node_modules/typescript'), 'junction');
    fs.symlinkSync(path.join(TOOLS, '@ts-morph/common'), made.path('node_modules/@ts-morph/common'), 'junction');
    return made;
  }

  for (const [compiler, parser, options] of [
    ['typescript-4.0', 'typescript-4.0', { target: 'es3', lib: ['es2019'], importsNotUsedAsValues: 'remove' }],
    ['typescript-5.0', 'typescript-5.0', { target: 'es2020', module: 'commonjs' }],
    ['typescript-7', 'typescript-5.9', { target: 'es2026', lib: ['es2026'], module: 'nodenext', strict: false }],
  ] as const) {
    it(`writes for ${compiler} what it can parse and run`, () => {
      const app = project(compiler, { 'tsconfig.json': tsconfig({ ...options, types: [] }), 'src/app.ts': APP });
      outputOf(app.slotbox(...WIRE));

      const ts = require(path.join(TOOLS, parser));
      for (const name of ['src/app', 'src/wiring']) {
        const settings = { compilerOptions: { target: 'es2019', module: 'commonjs' }, reportDiagnostics: true };
        const { outputText, diagnostics } = ts.transpileModule(app.read(`${name}.ts`), settings);
        expect(diagnostics.map(({ messageText }) => messageText)).to.deep.equal([]);
        app.write({ [`${name}.js`]: outputText });
      }
      expect(outputOf(app.node('-e', MAIN))).to.equal('1 true true\n');
    });
  }

  it('finds what TypeScript 4 finds: past "exports", by "typesVersions", and in every @types package', () => {
    const app = project('typescript-4.9', {
      'tsconfig.json': tsconfig({ module: 'commonjs', target: 'es2019', typeRoots: ['node_modules/@types'] }),
      'node_modules/closed/package.json': '{ "exports": { ".": "./main.js" } }',
      'node_modules/closed/inner.d.ts': 'export interface Inner {}',
      'node_modules/aged/package.json': '{ "typesVersions": { "<5": { "*": ["four/*"] } } }',
      'node_modules/aged/four/part.d.ts': 'export interface Part {}',
      'node_modules/@types/weather/index.d.ts': 'interface Forecast {}',
      'src/app.ts': `import { Inner } from 'closed/inner'; import { Part } from 'aged/part';
        export class App { constructor(inner: Inner, part: Part, forecast: Forecast) {} }`,
    });
    outputOf(app.node('node_modules/typescript/bin/tsc', '--noEmit'));

    expect(outputOf(app.slotbox(...WIRE))).to.match(/forecast: Forecast[^]*inner: Inner[^]*part: Part/);
  });

  for (const version of ['4.9.5', '7.1.2']) {
    it(`advises an install that works beside TypeScript ${version}, and leaves it the project's tsc`, function () {
      this.timeout(240_000);
      const folder = new Folder({ 'package.json': '{}', 'tsconfig.json': '{}', 'src/app.ts': 'export class App {}' });
      const npm = (...args: string[]) => outputOf(folder.run('npm', [...args, '--no-audit', '--prefer-offline']));
      const slotbox = () => folder.node(path.join(root, manifest.bin.slotbox), ...WIRE);
      const tsc = () => outputOf(folder.run(folder.path('node_modules/.bin/tsc'), ['--version'])).trim();
      try {
        npm('install', '--save-dev', `typescript@${version}`);
        npm(.../npm (install .*)/.exec(slotbox().stderr)![1].split(' '));
        expect(tsc()).to.equal(`Version ${version}`);
        npm('ci');

        expect(tsc()).to.equal(`Version ${version}`);
        expect(outputOf(slotbox())).to.include('1 class');
      } finally {
        folder.remove();
      }
    });
  }
});
