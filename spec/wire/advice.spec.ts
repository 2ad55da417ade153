import { expect } from 'chai';
import { outputOf, run } from '../support/project.js';
import { classNames, useSources } from './support.js';

/** The words that a shell makes of a text. */
const words = (text: string) =>
  outputOf(run('bash', ['-c', `printf '%s\\n' ${text}`]))
    .trimEnd()
    .split('\n');
const bindingIn = (message: string) => words(/--bind (.*?)\.?$/m.exec(message)![1])[0];
const tagIn = (message: string) => /\/\*\* @named .*? \*\//.exec(message)![0];

describe('a fix that wire suggests', () => {
  const sources = useSources();
  const two = (type: string, implemented = type) => `
    export interface Box<T> { last?: T }
    export class A implements ${implemented} { last?: never }
    export class B implements ${implemented} { last?: never }
    export class App { constructor(box: ${type}) {} }`;
  const STORE = "import type { Store } from './app.js'; export class Disk implements Store {}";

  for (const [when, files, roots] of [
    ['the type has arguments', two('Box<string[]>')],
    ['the type has quotes and a dollar', two(`Box<'$HOME "a" !'>`)],
    ['any is asked for', two('Box<any>', 'Box<string>')],
    ['any is implemented', two('Box<string>', 'Box<any>')],
    [
      'two classes have one name',
      {
        'src/app.ts': 'export interface Store {} export class App { constructor(store: Store) {} }',
        'src/my a.ts': STORE,
        'src/my b.ts': STORE,
      },
    ],
    [
      'two interfaces have one name',
      {
        'src/other.ts': 'export interface Port {}',
        'src/app.ts': `import type * as other from './other.js';
          export interface Port {}
          export class A implements other.Port, Port {} export class B implements Port {}
          export class App { constructor(port: Port) {} }`,
      },
    ],
    [
      'two decorators come first',
      `export interface Store {}
      export class Cached implements Store { constructor(inner: Store) {} }
      export class Logged implements Store { constructor(inner: Store) {} }
      export class Disk implements Store {}`,
    ],
    [
      'the first candidate is scoped',
      `export interface Store {}
      /** @scope scoped */ export class Visit implements Store {}
      export class Disk implements Store {}
      export class App { constructor(store: Store) {} }`,
    ],
    [
      "a root is a package's interface",
      {
        'node_modules/logs/index.d.ts': 'export interface Logger {}',
        'src/app.ts': "import type { Logger } from 'logs'; export class Quiet implements Logger {}",
      },
      ['Logger'],
    ],
  ] as [string, any, string[]?][]) {
    it(`is a --bind that a shell passes on and that works, when ${when}`, () => {
      const project = sources(files);
      const bindings = project.problems({ roots }).map(bindingIn);

      expect(project.warnings({ roots, bindings })).to.deep.equal([]);
      expect(project.typeErrors()).to.equal('');
    });
  }

  it('is to drop a --bind where two compete', () => {
    const [problem] = sources(two('Box<1>')).problems({ bindings: ['Box=A', 'Box=B'] });

    expect(problem).to.include('Keep only one of --bind Box=A, --bind Box=B.');
  });

  it('names a real parameter where a concrete class is bound', () => {
    const project = sources(`
      export class Pork {} export class Ham extends Pork {} export class Dog { constructor(public meal: Pork) {} }`);
    const [problem] = project.problems({ bindings: ['Pork=Ham'] });
    const { c, app } = project.build({ bindings: [bindingIn(problem.split('\n')[1])] });

    expect(c.get(app.Dog).meal).to.be.instanceOf(app.Ham);
  });

  it('names each of two generic classes so that --root takes it', () => {
    const project = sources({
      'src/a.ts': 'export class Bus<T = 1> { a?: T }',
      'src/b.ts': 'export class Bus<T = 2> { b?: T }',
    });
    const roots = /one of (.*)\.$/.exec(project.problems({ roots: ['Bus'] })[0])![1].split(', ');

    expect(project.wire({ roots }).classes).to.equal(2);
  });

  for (const [what, parameter] of [
    ['a list that leaves out its reader', 'steps: Step[]'],
    ['a rest parameter', '...steps: Step[]'],
    ["a decorator's interface", 'steps: Step'],
  ]) {
    it(`is a type that breaks a loop through ${what}`, () => {
      const project = sources(`
        export interface Step {}
        export class First implements Step { constructor(all: All) {} }
        export class All implements Step { constructor(${parameter}) {} }`);
      const [, type] = /take it as (.*) to read/.exec(project.problems({ roots: ['First'] })[0])!;

      expect(project.edit('src/app.ts', parameter, `steps: ${type}`).wire().classes).to.equal(2);
    });
  }

  it('is an id that parts two parameters called "id"', () => {
    const project = sources(`
      export class User { constructor(public id: string) {} }
      export class Order { constructor(public id: number) {} }`);
    project.edit('src/app.ts', 'public id: number', `${tagIn(project.problems()[0])} public id: number`);

    expect(project.compile().needs).to.deep.equal(['id: string', 'order.id: number']);
  });

  it('is a constructor where the parameter is inherited', () => {
    const [problem] = sources(`
      abstract class Value<T> { constructor(public value: T) {} }
      export class Name extends Value<string> {} export class Age extends Value<number> {}`).problems();

    expect(problem).to.include('Give Age a constructor of its own, with /** @named age.value */');
  });

  it('changes the tag that a class has, since a second one would not count', () => {
    const [problem] = sources(`
      /** @scope scoped */ export class Visit {}
      /** @scope singleton */ export class Cache { constructor(visit: Visit) {} }`).problems();

    expect(problem).to.include('Change the tag of Cache to @scope scoped.');
  });

  it('is not lost when it is pasted below a decorator', () => {
    const [problem] = sources(
      'const mark = (..._: any) => {};\n@mark\n/** @scope scoped */\nexport class A {}',
    ).problems();

    expect(problem).to.match(/^INVALID_TAG src\/app.ts:3:1 .*before any decorator/);
  });

  it('leaves out specs that a shell has listed, or that lie outside the folder', () => {
    const project = sources({
      'src/app.ts':
        'export interface Store {} export class Real implements Store {} export class App { constructor(store: Store) {} }',
      'src/app.spec.ts': STORE,
      'tools/empty.txt': '',
    });
    const exclusion = words(/prompt: (.*)/.exec(project.problems()[0])![1]);
    const listed = ['src/app.spec.ts', 'src/app.ts'];
    const outside = { cwd: project.path('tools'), out: '../src/wiring.ts' };

    expect(project.wire({ patterns: [...listed, ...exclusion] })).to.deep.include({ classes: 2, warnings: [] });
    expect(project.wire({ ...outside, patterns: ['../src', ...exclusion] }).classes).to.equal(2);
    expect(project.wire({ patterns: [...exclusion, ...listed] }).status).to.equal('failed');
  });

  describe('after a run with no --root', () => {
    const SERVICES = `
      export interface Courses {}
      export class Memory implements Courses {}
      export class Enrol { constructor(courses: Courses) {} }
      export class Server { constructor(enrol: Enrol, port: number) {} }`;
    const DATA = `
      export class Title { constructor(value: string) {} }
      export class Seats { constructor(value: number) {} }
      export class Course { constructor(title: Title, seats: Seats) {} }
      export class Enrolled { constructor({ id }: { id: string }) {} }`;

    it('is the roots that leave out the entities and events', () => {
      const project = sources(DATA + SERVICES);
      const { advice } = project.wire();
      expect(advice)
        .to.include('Title, Seats, Enrolled')
        .and.match(/as in: --root Server$/);

      const { c } = project.build({ roots: ['Server'] }, { port: 80 });

      expect(
        classNames(
          c
            .keys()
            .filter((key) => typeof key === 'function')
            .map((key) => c.get(key)),
        ),
      ).to.deep.equal(['Memory', 'Enrol', 'Server']);
    });

    it('is --root alone if no class is fit for it, and nothing once it is given', () => {
      const project = sources(DATA);

      expect(project.wire().advice).to.match(/with --root\.$/);
      expect(project.wire({ roots: ['Course'] })).to.include({ status: 'failed', advice: undefined });
    });

    it('is not --root where only services are at fault', () => {
      expect(sources(two('Box<1>')).wire()).to.include({ status: 'failed', advice: undefined });
    });
  });
});
