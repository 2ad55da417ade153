import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { Folder, Project, root } from '../support/project.js';
import { compilerOptions, typeErrors } from '../support/typecheck.js';
import { expectReadable, mistakesProgram } from './mistakes.js';
import { BARE_OPTIONS, programs } from './programs.js';

describe('the types of the core', function () {
  this.timeout(240_000);
  let folder: Folder;
  let program: ts.Program;

  before(() => {
    // A copy, since through a link the compiler would let declaration files name any file of the package.
    folder = new Folder({ 'package.json': '{}', 'mistakes.ts': mistakesProgram, ...programs });
    for (const name of ['package.json', 'dist/cjs'])
      fs.cpSync(path.join(root, name), folder.path('node_modules/slotbox', name), { recursive: true });
    program = ts.createProgram(
      ['mistakes.ts', ...Object.keys(programs)].map((name) => folder.path(name)),
      ts.convertCompilerOptionsFromJson(BARE_OPTIONS, folder.dir).options,
    );
  });
  after(() => folder.remove());

  const errorsIn = (file: ts.SourceFile) =>
    ts.formatDiagnostics(ts.getPreEmitDiagnostics(program, file), ts.createCompilerHost({}));

  for (const name of Object.keys(programs)) {
    it(`accept and refuse what ${name} expects`, () => {
      expect(errorsIn(program.getSourceFile(folder.path(name))!)).to.equal('');
    });
  }

  it('name the culprit of each mistake in under 400 characters', () => {
    expectReadable(errorsIn(program.getSourceFile(folder.path('mistakes.ts'))!));
  });

  it('need no other types installed', () => {
    const files = program.getSourceFiles().filter(({ fileName }) => fileName.includes('/node_modules/slotbox/'));

    expect(files).not.to.have.length(0);
    expect(files.map(errorsIn).join('')).to.equal('');
  });

  it('have a tooltip on every export and every member', () => {
    const checker = program.getTypeChecker();
    const entry = program.getSourceFile(folder.path('node_modules/slotbox/dist/cjs/index.d.ts'))!;
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(entry)!)
      .map((symbol) => checker.getAliasedSymbol(symbol));
    const members = exported.flatMap((symbol) =>
      checker.getApparentType(checker.getDeclaredTypeOfSymbol(symbol)).getProperties(),
    );
    const isOurs = ({ name, declarations }: ts.Symbol) =>
      name !== '#private' &&
      declarations?.some(
        (node) =>
          node.getSourceFile().fileName.includes('/slotbox/dist/') &&
          !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private),
      );
    const ours = [...exported, ...members].filter(isOurs);

    expect(ours.map(({ name }) => name)).to.include.members(['share', 'lock', 'override', 'lockOnUse']);
    expect(
      ours.filter((symbol) => symbol.getDocumentationComment(checker).length === 0).map(({ name }) => name),
    ).to.deep.equal([]);
  });
});

describe('the types of all entry points together', () => {
  it('take typed and untyped containers, with `await using`', () => {
    const project = new Project({ 'together.mts': fs.readFileSync(path.join(__dirname, 'together.ts'), 'utf8') });
    try {
      expect(typeErrors([project.path('together.mts')], compilerOptions()).join('\n')).to.equal('');
    } finally {
      project.remove();
    }
  });
});
