import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ModularContainerBuilder } from 'slotbox';
import { tsconfig, useSources } from './support.js';

const fixture = (name: string) => fs.readFileSync(path.join(__dirname, 'fixtures', 'format-1', name), 'utf8');

describe('the output of wire', () => {
  const sources = useSources();

  describe('in format 1', () => {
    it('is what this release writes', () => {
      expect(sources(fixture('app.ts')).compile().code).to.equal(fixture('wiring.ts'));
    });

    // Users commit their wiring, so this fixture is never regenerated. A new format gets a folder of its own.
    it('compiles and runs', () => {
      const project = sources({ 'src/app.ts': fixture('app.ts'), 'src/wiring.ts': fixture('wiring.ts') });
      const app = project.load('src/app.ts');
      const { wiring, FoodContract } = project.load('src/wiring.ts');
      const scope = new ModularContainerBuilder([wiring, (c) => c.set('name', 'Rex')]).build().createScope();
      const { dog, lead } = scope.get<any>(app.Walk);

      expect(project.typeErrors()).to.equal('');
      expect({ ...dog, home: dog.home() }).to.deep.equal({
        name: 'Rex',
        food: scope.get(FoodContract),
        toys: [new app.Ball(), new app.Rope()],
        home: new app.Kennel(),
        vet: undefined,
      });
      expect(lead).to.be.instanceOf(app.Lead).and.not.equal(scope.get(app.Lead));
    });
  });

  describe('when stale', () => {
    for (const [change, from, to] of [
      ['a new parameter', 'readonly lead: Lead)', 'readonly lead: Lead, readonly ball: Ball)'],
      ['a new parameter of a fresh class', 'metres = 2;', 'constructor(readonly ball: Ball) {}'],
      ['a parameter less', ', readonly lead: Lead)', ')'],
      ['swapped parameters', 'readonly dog: Dog, readonly lead: Lead', 'readonly lead: Lead, readonly dog: Dog'],
      ["an entry's new type", 'readonly name: string,', 'readonly name: number,'],
      ['an optional parameter that became required', 'vet?: Vet', 'vet: Vet'],
      ['a lazy parameter that became eager', '() => Home', 'Home'],
      ['a class that no longer fits its interface', 'Pork implements Food { grams', 'Pork { weight'],
      ['a class that no longer fits its list', 'Rope implements Toy { sound', 'Rope { length'],
      ['a class that became abstract', 'export class Lead', 'export abstract class Lead'],
    ]) {
      it(`fails to compile after ${change}`, () => {
        expect(fixture('app.ts')).to.include(from);
        const project = sources({
          'src/app.ts': fixture('app.ts').replace(from, to),
          'src/wiring.ts': fixture('wiring.ts'),
        });

        expect(project.typeErrors()).to.match(/wiring\.ts\(\d+,\d+\): error TS(2769|2345|2554|2511)/);
      });
    }

    it('is found by a check, also where it would compile, and left as it is', () => {
      const project = sources(fixture('app.ts').replace('@scope prototype', ''));
      expect(project.wire({ check: true }).status).to.equal('missing');
      project.write({ 'src/wiring.ts': fixture('wiring.ts') });

      expect(project.wire({ check: true }).status).to.equal('stale');
      expect(project.read('src/wiring.ts')).to.equal(fixture('wiring.ts'));
      expect([project.wire().status, project.wire().status, project.wire({ check: true }).status]).to.deep.equal([
        'written',
        'current',
        'current',
      ]);
    });
  });

  it('types what the user supplies and reads', () => {
    const project = sources({
      'src/app.ts': fixture('app.ts'),
      'src/wiring.ts': fixture('wiring.ts'),
      'src/main.ts': `
        import { ModularContainerBuilder, type Registry } from 'slotbox';
        import { Dog } from './app.js';
        import { FoodContract, wiring, type Needs } from './wiring.js';
        const builder = new ModularContainerBuilder([wiring, (c) => { c['name'] = 'Rex'; }]);
        export const read: [string, number] = [builder.build().get(Dog).name, builder.build().get(FoodContract).grams];
        // @ts-expect-error
        export const wrong = (c: Registry<Needs>): void => { c['name'] = 5; };
        // @ts-expect-error
        new ModularContainerBuilder([wiring]).build().set(FoodContract, { grams: 'many' });`,
    });

    expect(project.typeErrors('src/main.ts')).to.equal('');
  });

  it('does not depend on the order of the patterns, the folder it runs in, or a broken old output', () => {
    const project = sources({
      'src/b.ts':
        "import type { Step } from './a.js'; export class B implements Step {} export class Pipe { constructor(steps: Step[], mode: 'y' | 'x') {} }",
      'src/a.ts': "import './wiring.js'; export interface Step {} export class A implements Step {}",
      'src/a.spec.ts': "export class Fake { mode: 'x' | 'y' = 'x' }",
    });
    const { code } = project.compile({ patterns: ['src/**/*.ts', '!**/*.spec.ts'] });
    project.write({ 'src/wiring.ts': `${code}<<<<<<< HEAD\nexport class Stray {}` });
    project.wire({ cwd: project.path('src'), patterns: ['b.ts', 'a.ts'], out: 'wiring.ts' });

    expect(project.read('src/wiring.ts')).to.equal(code);
  });

  it('is split among functions for a large project, which spares the compiler', () => {
    const classes = Array.from(
      { length: 120 },
      (_, i) => `export class C${i} { constructor(public next${i < 119 ? `: C${i + 1}` : ' = 0'}) {} }`,
    );
    const { c, app, code } = sources(classes.join('\n')).build();

    expect(code).to.include('    installPart1(c);\n    installPart2(c);\n  },');
    expect(c.keys()).to.have.length(120);
    expect(c.get(app.C0).next.next).to.equal(c.get(app.C2));
  });

  it('is the same for files from Windows, and keeps their line endings', () => {
    const crlf = (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    const project = sources({
      'tsconfig.json': crlf(tsconfig()),
      'src/app.ts': Buffer.from(crlf(fixture('app.ts')), 'utf16le'),
      'src/wiring.ts': crlf(fixture('wiring.ts')),
    });
    expect(project.wire({ check: true }).status).to.equal('current');
    project.write({ 'src/more.ts': 'export class More {}' }).wire();

    expect(project.read('src/wiring.ts'))
      .to.include('More')
      .and.not.match(/[^\r]\n/);
  });

  const ESM = '{ "type": "module" }';
  const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' };
  for (const [when, manifest, options, habit, file, expected] of [
    ['Node runs ES modules', ESM, {}, '', 'db.ts', '../db.js'],
    ['CommonJS shows no habit', '{}', {}, '', 'db.ts', '../db'],
    ['CommonJS has endings', '{}', {}, './db.js', 'db.ts', '../db.js'],
    ['a bundler has none', ESM, BUNDLER, './db', 'db.ts', '../db'],
    ['TypeScript files are imported', ESM, { rewriteRelativeImportExtensions: true }, './db.ts', 'db.ts', '../db.ts'],
    ['a file is .cts', ESM, BUNDLER, '', 'db.cts', '../db.cjs'],
    ['a file is .tsx', ESM, { jsx: 'react' }, '', 'db.tsx', '../db.js'],
    ['a path is odd', '{}', {}, '', "it's [1]/db.v2.ts", "../it\\'s [1]/db.v2"],
  ] as const) {
    it(`imports ${expected} when ${when}`, () => {
      const project = sources({
        'package.json': manifest,
        'tsconfig.json': tsconfig(options),
        [`src/${file}`]: 'export class Db {}',
        'src/main.ts': habit && `import '${habit}';`,
      });

      expect(
        project.compile({ patterns: ['src/main.ts', `src/${file}`], out: 'src/generated/wiring.ts' }).code,
      ).to.include(`import { Db } from '${expected}';`);
    });
  }

  it('follows a tsconfig that only lists references, and ignores options that it does not know', () => {
    const project = sources({
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'tsconfig.app.json': tsconfig({ paths: { '~/*': ['./src/*'] }, optionOfTheFuture: true }),
      'src/db.ts': 'export class Db {}',
      'src/app.ts': "import type { Db } from '~/db'; export class App { constructor(db: Db) {} }",
    });
    project.wire();

    expect(project.read('src/wiring.ts')).to.include('c.share(App, [Db])');
  });
});
