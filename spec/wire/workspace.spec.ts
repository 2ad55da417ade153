import fs from 'node:fs';
import { expect } from 'chai';
import ts from 'typescript';
import { outputOf, type Files } from '../support/project.js';
import { useSources, type Sources } from './support.js';

const OPTIONS = { strict: true, module: 'nodenext', lib: ['es2022'], types: [], skipLibCheck: true, composite: true };
const config = (options = {}, rest = {}) =>
  JSON.stringify({
    compilerOptions: { ...OPTIONS, rootDir: 'src', outDir: 'dist', ...options },
    include: ['src'],
    ...rest,
  });
const manifest = (fields: object) => JSON.stringify({ name: '@inn/kitchen', version: '1.0.0', ...fields });
const REFERENCES = { references: [{ path: '../kitchen' }] };
const WIRE = { patterns: ['bar/src', 'kitchen/src'], out: 'bar/src/wiring.ts' };

const FILES = {
  'kitchen/package.json': manifest({ main: 'dist/index.js' }),
  'kitchen/tsconfig.json': config(),
  'kitchen/src/index.ts': "export * from './stove.js'; export * from './cook.js';",
  'kitchen/src/stove.ts': `export interface Stove {}
    /** @scope prototype */ export class Gas implements Stove { private lit = false; }`,
  'kitchen/src/cook.ts': 'export interface Guest {} export class Cook { constructor(public guest: Guest) {} }',
  'bar/package.json': '{ "name": "@inn/bar" }',
  'bar/tsconfig.json': config(),
  'bar/src/waiter.ts': `import type { Cook, Guest, Stove } from '@inn/kitchen';
    export class Regular implements Guest {}
    export class Waiter { constructor(public stove: Stove, public cook: Cook) {} }`,
};
const MAIN = `const { ModularContainerBuilder } = require('slotbox');
  const { Gas, Cook } = require('@inn/kitchen');
  const { Waiter, Regular } = require('./bar/dist/waiter.js');
  const c = new ModularContainerBuilder([require('./bar/dist/wiring.js').wiring]).build();
  const { stove, cook } = c.get(Waiter);
  console.log(stove instanceof Gas, stove !== c.get(Gas), cook === c.get(Cook), cook.guest instanceof Regular);`;

describe('wire in a workspace', () => {
  const sources = useSources();

  function workspace(files: Files = {}): Sources {
    const project = sources({ ...FILES, ...files });
    fs.mkdirSync(project.path('node_modules/@inn'));
    fs.symlinkSync(project.path('kitchen'), project.path('node_modules/@inn/kitchen'), 'junction');
    return project;
  }

  /** Does what `tsc -b` does, which must find no error. */
  function build(project: Sources, name: string): Sources {
    const errors: unknown[] = [];
    const host = ts.createSolutionBuilderHost(ts.sys, undefined, ({ messageText }) => errors.push(messageText));
    ts.createSolutionBuilder(host, [project.path(name)], {}).build();
    expect(errors).to.deep.equal([]);
    return project;
  }

  /** The output's imports from the sibling, after a run that leaves no entry and no doubt. */
  function importsOf(project: Sources, options = {}): string[] {
    expect(project.wire({ ...WIRE, ...options })).to.deep.include({ needs: [], warnings: [] });
    return project.read(WIRE.out).match(/^import \{.*kitchen.*/gm)!;
  }
  const BY_NAME = ["import { Cook, Gas } from '@inn/kitchen';"];

  for (const [how, rest] of [
    ['with', REFERENCES],
    ['without', {}],
  ] as const) {
    it(`wires the very classes that the program imports, ${how} references, built or not`, () => {
      const project = workspace({ 'bar/tsconfig.json': config({}, rest) });
      expect(importsOf(project)).to.deep.equal(BY_NAME);

      expect(build(project, 'kitchen').wire({ ...WIRE, check: true }).status).to.equal('current');
      expect(outputOf(build(project, 'bar').node('-e', MAIN))).to.equal('true true true true\n');
    });
  }

  const BUILT = {
    'kitchen/dist/index.d.ts': 'export interface Stove {} export interface Guest {} export declare class Cook {}',
    'kitchen/dist/index.js': '',
  };
  const CONDITIONS = { exports: { '.': { types: './dist/types/index.d.ts', default: './dist/index.js' } } };
  for (const [when, files, options] of [
    ['its package.json leads to the source', { 'kitchen/package.json': manifest({ main: 'src/index.ts' }) }],
    ['a bundler builds it', { ...BUILT, 'kitchen/tsconfig.json': '{ "compilerOptions": { "noEmit": true } }' }],
    [
      'a second tsconfig builds it',
      {
        'kitchen/package.json': manifest(CONDITIONS),
        'kitchen/tsconfig.json': '{}',
        'kitchen/tsconfig.build.json': config({ rootDir: undefined, declarationDir: 'dist/types' }),
      },
    ],
    ['the patterns match its built files too', BUILT, { patterns: ['{bar,kitchen}/**/*.ts'] }],
    ['the patterns match only its built files', BUILT, { patterns: ['bar/src', 'kitchen/dist'] }],
    ['links are preserved', { ...BUILT, 'bar/tsconfig.json': config({ preserveSymlinks: true }) }],
    [
      'an alias has its name',
      { 'bar/tsconfig.json': config({ paths: { '@inn/kitchen': ['../kitchen/src/index.ts'] } }, REFERENCES) },
    ],
    [
      'it has aliases and global types of its own',
      {
        'kitchen/tsconfig.json': config({ paths: { '~/*': ['./src/*'] } }),
        'kitchen/src/global.d.ts': 'interface Licensed {}',
        'kitchen/src/stove.ts': 'export interface Stove {} export class Gas implements Stove, Licensed {}',
        'kitchen/src/cook.ts': `import type { Stove } from '~/stove';
          export interface Guest {} export class Cook { constructor(stove: Stove, licence: Licensed) {} }`,
      },
    ],
  ] as [string, Files, object?][]) {
    it(`imports a sibling by its name when ${when}`, () => {
      expect(importsOf(workspace(files), options)).to.deep.equal(BY_NAME);
    });
  }

  it('does not take a script that a sibling keeps for a build of its source', () => {
    const project = workspace({
      'kitchen/vendor/index.js': '',
      'kitchen/vendor/index.d.ts': 'export interface Timer {}',
      'kitchen/src/egg.ts': "import type { Timer } from '../vendor'; export class Egg { constructor(timer: Timer) {} }",
    });

    expect(project.wire(WIRE).needs.map(({ id, type }) => `${id}: ${type}`)).to.deep.equal(['timer: Timer']);
  });

  it('imports its sources where the program does', () => {
    const project = workspace().edit('bar/src/waiter.ts', '@inn/kitchen', '../../kitchen/src/index.js');

    expect(importsOf(project)).to.deep.equal([
      "import { Cook } from '../../kitchen/src/cook.js';",
      "import { Gas } from '../../kitchen/src/stove.js';",
    ]);
  });

  it('imports its built files where the program does', () => {
    const project = workspace(BUILT).edit('bar/src/waiter.ts', '@inn/kitchen', '../../kitchen/dist/index.js');

    expect(importsOf(project)).to.deep.equal(["import { Cook, Gas } from '../../kitchen/dist/index.js';"]);
  });

  describe('with a class that the main entry does not export', () => {
    const sink = (fields: object) =>
      workspace({ 'kitchen/package.json': manifest(fields), 'kitchen/src/wet/sink.ts': 'export class Sink {}' });
    const main = { '.': './dist/index.js' };

    for (const [fields, from] of [
      [{ main: 'dist/index.js' }, '@inn/kitchen/dist/wet/sink.js'],
      [{ exports: { ...main, './washing': './dist/wet/sink.js' } }, '@inn/kitchen/washing'],
      [{ exports: { ...main, './*': './dist/*.js' } }, '@inn/kitchen/wet/sink'],
    ] as const) {
      it(`imports it from ${from}`, () => {
        expect(importsOf(sink(fields))).to.include(`import { Sink } from '${from}';`);
      });
    }

    it('says so if nothing can import it', () => {
      expect(sink({ exports: main }).warnings(WIRE).join()).to.include(
        'CLASS_LEFT_OUT Sink is not wired, because the package @inn/kitchen does not export it.',
      );
    });
  });

  it('takes a sibling that no pattern matches for a package, whose interfaces --bind can choose for', () => {
    const project = workspace({
      'bar/src/app.ts': `import type { Guest } from '@inn/kitchen';
        export class Host implements Guest {} export class Table { constructor(guest: Guest) {} }`,
    });
    const options = { ...WIRE, patterns: ['bar/src/app.ts'] };
    expect(project.wire(options).needs.map(({ id }) => id)).to.deep.equal(['guest']);

    expect(project.wire({ ...options, bindings: ['Guest=Host'] })).to.deep.include({ needs: [], warnings: [] });
    expect(project.read(WIRE.out)).to.include("import type { Guest } from '@inn/kitchen';");
  });

  it('warns of built declarations whose source it cannot tell, and takes it from "paths"', () => {
    const project = workspace({
      'kitchen/package.json': manifest({ types: 'dist/rolled-up.d.ts' }),
      'kitchen/dist/rolled-up.d.ts': BUILT['kitchen/dist/index.d.ts'],
    });
    expect(project.warnings(WIRE)[0]).to.include(
      'SOURCE_NOT_FOUND "@inn/kitchen" leads to kitchen/dist/rolled-up.d.ts',
    );

    project.write({ 'bar/tsconfig.json': config({ paths: { '@inn/kitchen': ['../kitchen/src/index.ts'] } }) });

    expect(importsOf(project)).to.deep.equal(BY_NAME);
  });

  it('wires the classes of a referenced project in the same package', () => {
    const project = sources({
      'kitchen/tsconfig.json': config(),
      'kitchen/src/stove.ts': FILES['kitchen/src/stove.ts'],
      'bar/tsconfig.json': config({}, REFERENCES),
      'bar/src/app.ts':
        "import type { Stove } from '../../kitchen/src/stove'; export class A { constructor(s: Stove) {} }",
    });

    expect(importsOf(project)).to.deep.equal(["import { Gas } from '../../kitchen/src/stove';"]);
  });
});
