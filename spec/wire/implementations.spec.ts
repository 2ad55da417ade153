import { expect } from 'chai';
import { classNames, useSources } from './support.js';

describe('the implementation that wire chooses', () => {
  const sources = useSources();
  const food = (tag = '') => `
    export interface Food {}
    export class Beef implements Food {}
    ${tag} export class Pork implements Food {}
    export class Dog { constructor(public food: Food) {} }
    export class Cat { constructor(public food: Food) {} }`;

  it('is the one marked @primary', () => {
    const { c, app } = sources(food('/** @primary */')).build();

    expect(c.get(app.Dog).food).to.be.instanceOf(app.Pork);
  });

  it('is the bound one before the primary one, and a bound parameter before both', () => {
    const { c, app } = sources(food('/** @primary */')).build({ bindings: ['Food=Beef', 'Cat.food=Pork'] });

    expect(classNames([c.get(app.Dog).food, c.get(app.Cat).food])).to.deep.equal(['Beef', 'Pork']);
  });

  it('is never the class that asks, so decorators and composites get the others', () => {
    const { c, app } = sources(`
      export interface Store {}
      export class Disk implements Store {}
      /** @primary */ export class Cached implements Store { constructor(public inner: Store) {} }
      export interface Log {}
      export class Console implements Log {}
      export class Tee implements Log { constructor(public logs: Log[]) {} }
      export class File implements Log {}
      export interface Remote {}
      export class Retrying implements Remote { constructor(public remote: Remote) {} }
      export class App { constructor(public store: Store, public logs: Log[]) {} }`).build({}, { remote: 'supplied' });

    expect(c.get(app.App).store.inner).to.be.instanceOf(app.Disk);
    expect(classNames(c.get(app.Tee).logs)).to.deep.equal(['Console', 'File']);
    expect(classNames(c.get(app.App).logs)).to.deep.equal(['Console', 'Tee', 'File']);
    expect(c.get(app.Retrying).remote).to.equal('supplied');
  });

  it('stacks decorators as their parameters are bound', () => {
    const project = sources(`
      export interface Store {}
      export class Disk implements Store {}
      export class Cached implements Store { constructor(public inner: Store) {} }
      /** @primary */ export class Logged implements Store { constructor(public inner: Store) {} }`);
    expect(project.problems().join()).to.include('--bind Logged.inner=Disk');

    const { c, app } = project.build({ bindings: ['Logged.inner=Cached', 'Cached.inner=Disk'] });

    expect(c.get(app.StoreContract).inner.inner).to.be.instanceOf(app.Disk);
  });

  describe('for a generic type', () => {
    const TYPES = `
      export interface User { user: 1 }
      export interface Order { order: 1 }
      export interface Repository<T> { last?: T }`;

    it('has the same arguments, also through a generic base and its constructor', () => {
      const { c, app } = sources(`${TYPES}
        export abstract class Table<T> implements Repository<T[]> { last?: T[] }
        export class Users extends Table<User> {}
        export class Orders extends Table<Order> {}
        export class Names implements Repository<{ name: string }> { last?: { name: string } }
        abstract class Service<T> { constructor(public rows: Repository<T[]>, public table: Table<T>) {} }
        export class Billing extends Service<Order> {}
        type UserRows = Repository<Array<User>>;
        export class App { constructor(public users: UserRows, public names: Repository<{ name: string }>, public all: Repository<any>[]) {} }`).build();
      const { users, names, all } = c.get(app.App);

      expect(classNames([users, names, ...Object.values<object>(c.get(app.Billing))])).to.deep.equal([
        'Users',
        'Names',
        'Orders',
        'Orders',
      ]);
      expect(classNames(all)).to.deep.equal(['Users', 'Orders', 'Names']);
      expect(c.get(app.RepositoryOfUserListContract)).to.equal(users);
    });

    it('is a generic class, one for each argument, unless a class is written for it', () => {
      const { c, app, needs } = sources(`${TYPES}
        export class Memory<T extends object> implements Repository<T> { last?: T }
        export class Users implements Repository<User> { last?: User }
        export class Finder<T> { constructor(public rows: Repository<T>) {} }
        export class Bus<Event = string> { last?: Event }
        export class App {
          constructor(public users: Finder<User>, public orders: Finder<Order>, public dates: Repository<Date>, public bus: Bus, public ids?: Repository<number>) {}
        }`).build();
      const { users, orders, dates, bus } = c.get(app.App);

      expect(classNames([users.rows, orders.rows, dates])).to.deep.equal(['Users', 'Memory', 'Memory']);
      expect(orders.rows).to.equal(c.get(app.MemoryOfOrderContract)).and.not.equal(dates);
      expect(bus).to.equal(c.get(app.Bus));
      expect(needs).to.deep.equal(['ids?: Repository<number>']);
    });

    it('is bound with or without the arguments', () => {
      const { c, app } = sources(`${TYPES}
        export class Memory<T> implements Repository<T> { last?: T }
        export class Sql<T> implements Repository<T> { last?: T }
        export class App { constructor(public users: Repository<User>, public orders: Repository<Order>) {} }`).build({
        bindings: ['Repository=Sql', 'Repository< Order >=Memory'],
      });

      expect(classNames(Object.values(c.get(app.App)))).to.deep.equal(['Sql', 'Memory']);
    });
  });

  it("is none for a package's type, unless it is bound", () => {
    const project = sources({
      'node_modules/logs/index.d.ts': "export * from './inner.js'; export default class Pool { private size; }",
      'node_modules/logs/inner.d.ts':
        'export interface Logger { info(): void } export declare namespace Logger { interface Options { level: number } }',
      'src/app.ts': `
        import type Connections from 'logs';
        import type * as logs from 'logs';
        export class Quiet implements logs.Logger { info() {} }
        export class App { constructor(public logger: logs.Logger, pool?: Connections, options?: logs.Logger.Options) {} }`,
    });
    const { needs, code } = project.compile();
    expect(needs).to.deep.equal(['logger: Logger', 'options?: Options', 'pool?: Pool']);
    expect(code)
      .to.include("import type { Logger, default as Pool } from 'logs';")
      .and.include('options?: Logger.Options;');

    const { c, app } = project.build({ bindings: ['Logger=Quiet'] });

    expect(c.get(app.App).logger).to.be.instanceOf(app.Quiet);
  });
});
