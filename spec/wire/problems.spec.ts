import { expect } from 'chai';
import { thrown } from '../core/support.js';
import { useSources } from './support.js';

describe('what wire refuses', () => {
  const sources = useSources();

  it('is reported all at once, with file and line, and the old output stays', () => {
    const project = sources('export class App {}');
    project.wire();
    const old = project.read('src/wiring.ts');
    project.write({
      'src/app.ts': [
        'export interface Food {}',
        'export class Beef implements Food {}',
        'export class Pork implements Food {}',
        'export class Dog { constructor(food?: Food) {} }',
      ].join('\n'),
      'src/loop.ts': [
        'export interface Step {}',
        'export class A implements Step { constructor(b: B) {} }',
        'export class B { constructor(steps: Step[]) {} }',
        'export class Self { constructor(self: Self) {} }',
      ].join('\n'),
      'src/scopes.ts': [
        'export interface Who {}',
        '/** @scope scoped */ export class Session implements Who {}',
        '/** @scope prototype */ export class Audit { constructor(who: Who) {} }',
        'export class Cache { constructor(audit: Audit,',
        '  later: () => Session) {} }',
        'export class Blameless { constructor(cache: Cache) {} }',
      ].join('\n'),
    });

    expect(project.problems()).to.deep.equal([
      'AMBIGUOUS_DEPENDENCY src/app.ts:4:32 Parameter "food" of Dog: Food has 2 implementations:\n    Beef (src/app.ts:2:14)\n    Pork (src/app.ts:3:14)\n' +
        '  Mark one /** @primary */, or pass --bind Food=Beef.',
      'CIRCULAR_DEPENDENCY src/loop.ts:3:30 B depends on itself. Remove one link, or take it as () => Step[] to read it later.\n  loop: B -> Step[] -> A -> B',
      'CIRCULAR_DEPENDENCY src/loop.ts:4:33 Self depends on itself. Remove one link, or take it as () => Self to read it later.\n  loop: Self -> Self',
      'SCOPE_REQUIRED src/scopes.ts:4:34 Cache is shared, so it cannot use Session, which is scoped. Mark Cache /** @scope scoped */ too.\n' +
        '  needed by: Cache -> Audit -> Who -> Session',
      'SCOPE_REQUIRED src/scopes.ts:5:3 Cache is shared, so it cannot use Session, which is scoped. Mark Cache /** @scope scoped */ too.',
    ]);
    expect(project.read('src/wiring.ts')).to.equal(old);
  });

  it('includes a loop of 5,000 classes, without overflowing the stack', () => {
    const classes = Array.from(
      { length: 5000 },
      (_, i) => `export class C${i} { constructor(next: C${(i + 1) % 5000}) {} }`,
    );
    const problems = sources(classes.join('\n')).problems();

    expect(problems).to.have.length(1);
    expect(problems[0]).to.include('src/app.ts:5000:').and.include('C4999 -> C0 -> C1');
  });

  for (const [what, source, expected] of [
    [
      'two primary classes',
      'export interface I {}\n/** @primary */ export class A implements I {}\n/** @primary */ export class B implements I {} export class C { constructor(i: I) {} }',
      /^AMBIGUOUS_DEPENDENCY .*2 primary implementations[^]*Keep @primary on only one/,
    ],
    [
      'a misspelt scope',
      '/** @scope protoype */ export class A {}',
      /^INVALID_TAG src\/app.ts:1:5 .*Did you mean "prototype"/,
    ],
    [
      'a lifetime as a tag',
      '/** @scoped */ export class A {}',
      /^INVALID_TAG src\/app.ts:1:5 .*Did you mean "@scope scoped"/,
    ],
    [
      'a misspelt tag',
      '/**\n * Text.\n * @scop prototype\n */ export class A {}',
      /^INVALID_TAG src\/app.ts:3:4 .*Did you mean "@scope"/,
    ],
    ['a tag in the wrong case', '/** @Ignore */ export class A {}', /^INVALID_TAG .*Did you mean "@ignore"/],
    [
      'a misspelt @named',
      'export class A { constructor(/** @name url */ a: string) {} }',
      /^INVALID_TAG .*Did you mean "@named"/,
    ],
    [
      '@scope on the constructor',
      'export class A {\n/** @scope scoped */ constructor() {} }',
      /^INVALID_TAG .*belongs before the class/,
    ],
    ['a tag in a plain comment', '// @scope scoped\nexport class A {}', /^INVALID_TAG src\/app.ts:1:1 .*doc comment/],
    [
      '@named in a plain comment',
      'export class A { constructor(/* @named url */ a: string) {} }',
      /^INVALID_TAG src\/app.ts:1:30 .*doc comment/,
    ],
    [
      '@named without an id',
      'export class A { constructor(/** @named */ a: string) {} }',
      /^INVALID_TAG .*needs an id/,
    ],
    [
      '@named on the constructor',
      'export class A {\n/** @named url */ constructor(a: string) {} }',
      /^INVALID_TAG .*right before a parameter/,
    ],
    [
      'an id in a legacy encoding',
      Buffer.from('export class A { constructor(/** @named größe */ a: string) {} }', 'latin1'),
      /^INVALID_TAG .*Save the file as UTF-8/,
    ],
    [
      'a destructured parameter with no id',
      'export class A { constructor({ url }: { url: string }) {} }',
      /^UNSUPPORTED_PARAMETER .*Parameter 1 of A/,
    ],
    [
      '@named on a rest parameter',
      'export class A { constructor(/** @named all */ ...a: string[]) {} }',
      /^UNSUPPORTED_PARAMETER .*Make it an array/,
    ],
    [
      'a plain and a generic implementation of a plain type',
      'export interface I {} export class A implements I {} export class B<T> implements I {} export class C { constructor(i: I) {} }',
      /^AMBIGUOUS_DEPENDENCY/,
    ],
    [
      'one name for a string and a number',
      'export class A { constructor(id: string) {} } export class B { constructor(id: 1 | 2) {} }',
      /^CONFLICTING_NEED .*B needs "id" as 1 \| 2, but A \(src\/app.ts:1:30\) needs it as string/,
    ],
    [
      'a type whose import is missing',
      "import type { Db } from './gone.js'; export class A { constructor(db?: Db[]) {} }",
      /^UNRESOLVED_TYPE .*"db" of A/,
    ],
    ['a type that is not declared', 'export class A { constructor(db: Db) {} }', /^UNRESOLVED_TYPE .*"db" of A/],
    [
      'a base class that is missing',
      "import { Base } from './gone.js'; export class A extends Base {}",
      /^UNRESOLVED_TYPE .*inherits its constructor from Base/,
    ],
    ['a syntax error', 'export class A { constructor(a: string {} }', /^INVALID_SOURCE src\/app.ts:1:40 /],
    [
      'a generic class that grows for ever',
      'export class G<T> { constructor(g: G<T[]>) {} } export class A { constructor(g: G<1>) {} }',
      /^CIRCULAR_DEPENDENCY .*ever larger/,
    ],
  ] as const) {
    it(`includes ${what}`, () => {
      const project = sources({ 'src/app.ts': source });
      const problems = project.problems();

      expect(problems).to.have.length(1);
      expect(problems[0]).to.match(expected);
      expect(project.exists('src/wiring.ts')).to.equal(false);
    });
  }

  it('includes each root and binding that names nothing fit', () => {
    const problems = sources(`
      export interface Food {}
      export class Pork implements Food {}
      export class Ham extends Pork {}
      /** @ignore */ export class Beef implements Food {}
      export class Dog { constructor(food: Food) {} }`).problems({
      roots: ['Dgo', 'Beef', 'Food', 'Dog'],
      bindings: ['Food', 'Food=Prok', 'Food=Beef', 'Fod=Pork', 'Food=Dog', 'Pork=Ham', 'Dog.fod=Pork', 'Dog.food=Dog'],
    });

    expect(problems.map((problem) => problem.split('\n')[0])).to.deep.equal([
      'INVALID_BINDING --bind Food: write it as Interface=Class, or Class.parameter=Class.',
      'INVALID_BINDING --bind Food=Prok: there is no class Prok. Did you mean "Pork"?',
      'INVALID_BINDING --bind Food=Beef: Beef cannot be wired, because it is marked @ignore.',
      'INVALID_BINDING --bind Fod=Pork: Pork does not implement or extend Fod. Did you mean "Food"?',
      'INVALID_BINDING --bind Food=Dog: Dog does not implement or extend Food. Add "implements Food" to it.',
      'INVALID_BINDING --bind Pork=Ham: Pork is a concrete class, so it stands for itself. Mark it @ignore, or bind one parameter: Class.parameter=Ham.',
      'INVALID_BINDING --bind Dog.fod=Pork: Dog has no parameter "fod". Did you mean "food"?',
      'INVALID_ROOT --root Dgo: there is no class Dgo. Did you mean "Dog"?',
      'INVALID_ROOT --root Beef: Beef cannot be wired, because it is marked @ignore.',
      'INVALID_ROOT --root Food: Food has 2 implementations:',
      'INVALID_BINDING src/app.ts:6:38 Parameter "food" of Dog: --bind gives it Dog, which does not implement or extend Food.',
    ]);
  });

  for (const [what, files, options, code, text] of [
    ['patterns that match nothing', {}, { patterns: ['lib/*.ts'] }, 'NO_SOURCES', '"lib/*.ts"'],
    ['files with no class', { 'src/app.ts': 'export const a = 1;' }, {}, 'NO_CLASSES', 'exported'],
    ['a tsconfig that is missing', {}, { project: 'nope.json' }, 'INVALID_PROJECT', 'no nope.json'],
    [
      'a tsconfig that is malformed',
      { 'tsconfig.json': '{\n"compilerOptions": { "strict" true } }' },
      {},
      'INVALID_PROJECT',
      'tsconfig.json(2,',
    ],
    [
      'a tsconfig whose base is missing',
      { 'tsconfig.json': '{ "extends": "./base.json" }' },
      {},
      'INVALID_PROJECT',
      'base.json',
    ],
    [
      'an output file that someone wrote',
      { 'src/wiring.ts': 'export const mine = 1;' },
      {},
      'OUTPUT_NOT_GENERATED',
      'src/wiring.ts',
    ],
  ] as const) {
    it(`includes ${what}`, () => {
      const project = sources({ 'src/app.ts': 'export class App {}', ...files });
      const error = thrown(() => project.wire(options));

      expect(error.code).to.equal(code);
      expect(error.message).to.include(text);
      expect(project.exists('src/wiring.ts') ? project.read('src/wiring.ts') : undefined).to.equal(
        files['src/wiring.ts'],
      );
    });
  }
});
