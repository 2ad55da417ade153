import { expect } from 'chai';
import { classNames, tsconfig, useSources } from './support.js';

describe('the classes that wire takes', () => {
  const sources = useSources();
  const keys = (c) => c.keys().map(({ name }) => name);

  it('have the lifetime in @scope', () => {
    const { c, app } = sources(`
      /** @scope singleton */ export class Pool {}
      /** @scope prototype */
      /** A second comment. */
      export class Id {}
      /**
       * One for each request.
       * @scope scoped because it holds the user
       */
      export class Session {}`).build();
    const [a, b] = [c.createScope(), c.createScope()];

    expect(
      [app.Pool, app.Id, app.Session].map((key) => [a.get(key) === a.get(key), a.get(key) === b.get(key)]),
    ).to.deep.equal([
      [true, true],
      [false, false],
      [true, false],
    ]);
  });

  it('are not those that are ignored, abstract, declared, unexported or closed', () => {
    const { c } = sources(`
      /** @ignore */ export class Ignored {}
      export abstract class Abstract {}
      export declare class Declared {}
      class Hidden {}
      class TypeOnly extends Hidden {}
      export type { TypeOnly };
      export class Private { private constructor() {} }
      export class Protected { protected constructor() {} }
      export class Kept {}`).build();

    expect(keys(c)).to.deep.equal(['Kept']);
  });

  it('leave a skipped class for the user to assign', () => {
    const { c, app, needs } = sources(`
      /** @ignore */ export class Db {}
      export class Config { private constructor() {} static load() { return new Config(); } }
      export class App { constructor(public database: Db, public config: Config) {} }`).build();
    c.set(app.Db, 'db').set(app.Config, app.Config.load);

    expect({ ...c.get(app.App) }).to.deep.equal({ database: 'db', config: app.Config.load() });
    expect(needs).to.deep.equal(['class Config', 'class Db']);
  });

  it('are only those that the roots reach', () => {
    const { c, needs } = sources(`
      export interface Job {}
      export interface Unclear {}
      export class A implements Unclear {}
      export class B implements Unclear {}
      export class User { constructor(id: number, unclear: Unclear) {} }
      export class Db {}
      export class Backup implements Job { constructor(db: () => Db) {} }
      export class App {}`).build({ roots: ['App', 'Job'] });

    expect(keys(c)).to.deep.equal(['Db', 'Backup', 'App', 'Job']);
    expect(needs).to.deep.equal([]);
  });

  it('come through re-exports, default exports, namespaces, type imports and path aliases', () => {
    const project = sources({
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
      'src/index.ts':
        "export * from './app.js'; export { default as Mail } from './smtp-mailer/index.js'; export * as parts from './parts.js';",
      'src/ports.ts': 'export default interface Mailer { send(): void }',
      'src/smtp-mailer/index.ts':
        "import type Port from '@/ports.js'; export default class implements Port { send() {} }",
      'src/parts.ts':
        'class Inner {} export { Inner as delete }; export const Made = class {}; export namespace Deep { export class Part {} }',
      'src/outside.ts': 'export class Outside {} export class Unused {}',
      'src/app.ts': `
        import type Mailer from '@/ports.js';
        import type { parts } from '@/index.js';
        import type { Outside as Other } from './outside.js';
        export class App { all: object[]; constructor(a: Mailer, b: parts.delete, c: InstanceType<typeof parts.Made>, d: parts.Deep.Part, e: Other) { this.all = [a, b, c, d, e]; } }`,
    });
    const { c, app, code } = project.build({ patterns: ['src/index.ts'] });
    const parts = project.load('src/parts.ts');

    expect(c.get(app.App).all.map(({ constructor }) => constructor)).to.deep.equal([
      project.load('src/smtp-mailer/index.ts').default,
      parts.delete,
      parts.Made,
      parts.Deep.Part,
      project.load('src/outside.ts').Outside,
    ]);
    expect(code).to.include("import SmtpMailer from './smtp-mailer/index.js';").and.not.include('Unused');
  });

  it('may share a name with each other, with a global or with a name of the output', () => {
    const store = (name) =>
      `export interface Port { ${name}: 1 } export class Store implements Port { ${name} = 1 as const } export class Spare implements Port { ${name} = 1 as const }`;
    const project = sources({
      'src/users/store.ts': store('users'),
      'src/orders/store.ts': store('orders'),
      'src/clash.ts':
        'export class Date {} export class c {} export class ref {} export class Needs {} export class Contract {} export class UsersStorePortContract {}',
      'src/app.ts': `
        import type * as users from './users/store.js';
        import type * as orders from './orders/store.js';
        export class App { constructor(public a: users.Port, public b: orders.Port, when?: Date) {} }`,
    });
    expect(project.problems({ bindings: ['Port=Store'] })[0]).to.include(
      'Write one of src/orders/store.ts#Store, src/users/store.ts#Store.',
    );

    const { c, app, code } = project.build({
      bindings: ['Port=src/users/store.ts#Store', 'src/orders/store.ts#Port=Store'],
    });

    expect(JSON.parse(JSON.stringify(c.get(app.App)))).to.deep.equal({ a: { users: 1 }, b: { orders: 1 } });
    expect(c.get(app.UsersStorePortContract)).to.equal(c.get(app.App).a);
    expect(app.OrdersStorePortContract.name).to.equal('Port (orders/store)');
    expect(code).to.include('when?: globalThis.Date;').and.include('Store as UsersStore');
    expect(Object.values(project.load('src/clash.ts')).every((key) => c.has(key))).to.equal(true);
  });

  it('may use types that their file does not export', () => {
    const project = sources({
      'src/app.ts': `
        interface Options { depth: number }
        interface Rule { test(): boolean }
        interface Clock { now(): number }
        export class Always implements Rule { test() { return true; } }
        export class Fixed implements Clock { now() { return 1; } }
        export class App { constructor(public rules: Rule[] | null, public clock?: () => Clock, public options?: Options) {} }`,
      'src/use.ts': `
        import { Container } from 'slotbox';
        import { ClockContract, RuleListContract, type Needs } from './wiring.js';
        // @ts-expect-error
        export const wrong: Needs = { options: { depth: 'deep' } };
        // @ts-expect-error
        new Container().get(ClockContract).later();
        export const right: [Needs, boolean] = [{ options: { depth: 1 } }, new Container().get(RuleListContract)[0].test()];`,
    });
    const { c, app } = project.build();

    expect(classNames([...c.get(app.App).rules, c.get(app.App).clock()])).to.deep.equal(['Always', 'Fixed']);
    expect(project.typeErrors('src/use.ts')).to.equal('');
  });

  it('may be JavaScript with types in comments, if the project allows that', () => {
    const { code } = sources({
      'tsconfig.json': tsconfig({ allowJs: true, outDir: 'dist' }),
      'src/port.ts': 'export interface Port {}',
      'src/app.js': `
        /** @import { Port } from './port.js' */
        /** @implements {Port} */
        export class Plug {}
        export class App {
          /** @param {Port} port */
          constructor(port) {}
        }`,
    }).compile({ patterns: ['src'] });

    expect(code).to.include('c.share(App, [PortContract])').and.include('c.set(PortContract, ref(Plug))');
  });
});
