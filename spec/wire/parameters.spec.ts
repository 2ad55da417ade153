import { expect } from 'chai';
import { SlotIsLockedError } from 'slotbox';
import { classNames, useSources } from './support.js';

describe('what wire gives a parameter', () => {
  const sources = useSources();
  const DOG = `
    export interface Food { grams: number }
    export interface Toy { name: string }
    export interface Vet { phone: string }
    export class Pork implements Food { grams = 200 }
    export class Ball implements Toy { name = 'ball' }
    export class Rope implements Toy { name = 'rope' }
    export class Dog { constructor(public name: string, public food: Food, public toys: Toy[], public vet?: Vet) {} }`;

  it('is an entry, an implementation, all implementations, or nothing', () => {
    const { c, app, needs } = sources(DOG).build({}, { name: 'Rex' });

    expect({ ...c.get(app.Dog) }).to.deep.equal({
      name: 'Rex',
      food: new app.Pork(),
      toys: [new app.Ball(), new app.Rope()],
      vet: undefined,
    });
    expect(c.get(app.Dog).food).to.equal(c.get(app.Pork)).and.equal(c.get(app.FoodContract));
    expect(needs).to.deep.equal(['name: string', 'vet?: Vet']);
  });

  it('goes through ordinary slots, which take overrides, extensions and locks', () => {
    const { builder, app } = sources(DOG).build({}, { name: 'Rex', vet: { phone: '1' } });
    const c = builder.override(app.FoodContract, { grams: 1 }).override(app.Ball, { name: 'fake' }).build();
    c.extend(app.ToyListContract, (toys) => [...toys, { name: 'stick' }]);
    c.slot(app.Dog).lock();

    expect({ ...c.get(app.Dog) }).to.deep.equal({
      name: 'Rex',
      food: { grams: 1 },
      toys: [{ name: 'fake' }, new app.Rope(), { name: 'stick' }],
      vet: { phone: '1' },
    });
    expect(() => c.set(app.Dog, null)).to.throw(SlotIsLockedError);
  });

  it('is the concrete class itself, even if it has subclasses', () => {
    const { c, app } = sources(`
      export class Db {}
      export class CachingDb extends Db { constructor(public inner: Db) { super(); } }
      export class App { constructor(public db: Db, public all: readonly Db[]) {} }`).build();

    expect(classNames([c.get(app.App).db, c.get(app.CachingDb).inner])).to.deep.equal(['Db', 'Db']);
    expect(classNames(c.get(app.App).all)).to.deep.equal(['Db', 'CachingDb']);
  });

  it('is found through base classes, extended interfaces, aliases and mixins', () => {
    const { c, app } = sources(`
      export interface Reader { read(): void }
      export interface Stream extends Reader {}
      export type Named = { name: string };
      export interface Closer { close(): void }
      type Both = Named & Closer;
      export abstract class Base implements Stream { protected constructor() {} read() {} }
      const Timed = <T extends abstract new (...args: any[]) => object>(Parent: T) => { abstract class Mixed extends Parent { at = 0 } return Mixed; };
      abstract class Open extends Base { constructor(public size: number) { super(); } }
      export class File extends Timed(Open) implements Both { name = ''; close() {} }
      export class App { all: object[]; constructor(a: Reader, b: Stream, c: Named, d: Closer, e: Base) { this.all = [a, b, c, d, e]; } }`).build(
      {},
      { size: 3 },
    );

    expect(classNames(c.get(app.App).all)).to.deep.equal(Array(5).fill('File'));
    expect(c.get(app.Base).size).to.equal(3);
  });

  it('is a lazy read for () => T, which breaks a cycle', () => {
    const { c, app, needs } = sources(`
      export interface Job {}
      export class Backup implements Job { constructor(public queue: Queue) {} }
      type Later<T> = () => T;
      export class Queue {
        constructor(public one: () => Backup, public all: Later<Job[]>, public port: () => number, public host: () => string | undefined, public now: () => number = () => 7) {}
      }`).build();
    const queue = c.get(app.Queue);
    expect(c.slot(app.Backup).isBuilt).to.equal(false);
    c.set('port', 80);

    expect(queue.one().queue).to.equal(queue);
    expect([queue.all(), queue.port(), queue.host(), queue.now()]).to.deep.equal([[queue.one()], 80, undefined, 7]);
    expect(needs).to.deep.equal(['host?: string', 'now?: number', 'port: number']);
  });

  it('is the service if there is one, where it is optional or has a default', () => {
    const { c, app, needs } = sources(`
      export class Cache {}
      export class App { constructor(public retries = 3, public a: Cache | undefined, public b: Cache | null, public c?: Cache, public parent?: App) {} }`).build();
    const cache = c.get(app.Cache);

    expect(Object.values(c.get(app.App))).to.deep.equal([3, cache, cache, cache, undefined]);
    expect(c.set('retries', 0).newInstance(app.App).retries).to.equal(0);
    expect(needs).to.deep.equal(['parent?: App', 'retries?: number']);
  });

  it('is the entry in @named, whatever its type and its id', () => {
    const ids = ['db.url', "it's", 'a "b" \\ ${c}', '@scope/x', 'factory', '__proto__'];
    const { c, app } = sources(`
      export class Db {}
      export class App {
        all: unknown[];
        constructor(/** @named db.url the address */ a: string,
          /** @named it's */ b: Db, /** @named 'a "b" \\ \${c}' */ c: number, /** @named "@scope/x" */ d: boolean, factory: object, /** @named __proto__ */ { e }: { e: 1 }) {
          this.all = [a, b, c, d, factory, e];
        }
      }`).build({}, new Map(ids.map((id, i) => [id, i === 5 ? { e: 5 } : i])));

    expect(c.get(app.App).all).to.deep.equal([0, 1, 2, 3, 4, 5]);
  });

  it("may be an entry with a member's name", () => {
    const { c, app } = sources(`
      /** @scope prototype */
      export class App { constructor(public set: string, public factory: number, public share: () => void, public keys: string[], public get?: boolean) {} }
      export class Other { constructor(public scoped: App) {} }`).build(
      {},
      { set: 's', factory: 1, share: null, keys: ['k'] },
    );

    expect({ ...c.get(app.App) }).to.deep.equal({ set: 's', factory: 1, share: null, keys: ['k'], get: undefined });
  });

  it('is settled, or a promise from a lazy read, where an entry is async', async () => {
    const { c, app } = sources(
      'export class App { constructor(public token: string, public key: () => Promise<string>) {} }',
    ).build({}, { token: async () => 't', key: async () => 'k' });
    const { token, key } = await c.getAsync(app.App);

    expect([token, await key()]).to.deep.equal(['t', 'k']);
  });

  describe('for Promise<T>', () => {
    const OVEN =
      'export class Oven { constructor(public gas: Promise<number>, public timer?: PromiseLike<string>) {} }';

    it('is the very promise that is assigned, bare or protected', () => {
      const { c, app, needs } = sources(OVEN).build();
      const [gas, timer] = [Promise.resolve(7), Promise.resolve('ring')];
      c.set('gas', gas).set('timer', c.protect(timer));

      expect(c.get(app.Oven).gas).to.equal(gas);
      expect(c.get(app.Oven).timer).to.equal(timer);
      expect(needs).to.deep.equal(['gas: Promise<number>', 'timer?: PromiseLike<string>']);
    });

    it('is the promise of an async factory, which the class does not wait for', async () => {
      const { c, app } = sources(OVEN).build({}, { gas: async () => 7 });
      const { gas, timer } = c.get(app.Oven);

      expect(gas).to.be.instanceOf(Promise);
      expect([await gas, timer]).to.deep.equal([7, undefined]);
    });

    it('comes from the entry that another class takes settled', async () => {
      const { c, app, needs } = sources(`${OVEN}
        export class Meter { constructor(/** @named gas */ public reading: number) {} }`).build(
        {},
        { gas: async () => 7 },
      );

      expect((await c.getAsync(app.Meter)).reading).to.equal(7);
      expect(c.get(app.Oven).gas).to.be.instanceOf(Promise);
      expect(needs).to.include('gas: Promise<number>');
    });
  });

  it('is an entry for callbacks, values and arrays with no implementations', () => {
    const { needs, code } = sources(`
      export enum Level { Low, High }
      export type Mode = 'fast' | 'safe';
      export type Json = null | string | Json[] | { [key: string]: Json };
      export class Plain {}
      export class App {
        constructor(done: () => void, log: (line: string) => void, level: Level, plain: Plain[], flag: boolean | 'auto', when: Date | null,
          size: { width: number }, index: Map<string, Plain>, type: typeof Plain, anything: any, mode?: Mode, json?: Json, low?: Level) {}
      }`).compile();

    expect(needs).to.include.members([
      'done: () => void',
      'log: (line: string) => void',
      'level: Level',
      'plain: Plain[]',
      "flag: 'auto' | boolean",
      'when: Date | null',
      'size: { width: number; }',
      'index: Map<string, Plain>',
      'type: typeof Plain',
      'anything: any',
      'mode?: Mode',
      'low?: Level',
    ]);
    expect(code)
      .to.include('  index: Map<string, Plain>;')
      .and.include('  mode?: Mode;')
      .and.include('  size: { width: number; };');
  });

  it('fills a rest parameter with the implementations, and a rest tuple by its labels', () => {
    const { c, app } = sources(`
      export interface Step {}
      export class A implements Step {}
      export class B implements Step {}
      export class Pipe { steps: Step[]; constructor(...steps: Step[]) { this.steps = steps; } }
      export class Base { constructor(public a: A, public port: number) {} }
      export class Child extends Base { constructor(...args: ConstructorParameters<typeof Base>) { super(...args); } }
      export class Words { words: string[]; constructor(...words: string[]) { this.words = words; } }`).build(
      {},
      { port: 80 },
    );

    expect(classNames(c.get(app.Pipe).steps)).to.deep.equal(['A', 'B']);
    expect({ ...c.get(app.Child) }).to.deep.equal({ a: c.get(app.A), port: 80 });
    expect(c.get(app.Words).words).to.deep.equal([]);
  });

  it('comes from the inherited constructor, or the last overload', () => {
    const { c, app, needs } = sources(`
      export class Db {}
      abstract class Base { constructor(public db: Db, /** @named table.prefix */ public prefix: string) {} }
      export class Users extends Base {}
      export class Failure extends Error {}
      export class Either { constructor(); constructor(db: Db); constructor(public db?: Db) {} }
      export class Tuned { constructor({ speed } = { speed: 1 }) {} }`).build(
      {},
      { 'table.prefix': 'x', message: 'unrelated' },
    );

    expect({ ...c.get(app.Users) }).to.deep.equal({ db: c.get(app.Db), prefix: 'x' });
    expect(c.get(app.Either).db).to.equal(c.get(app.Db));
    expect(c.get(app.Failure).message).to.equal('');
    expect(needs).to.deep.equal(['table.prefix: string']);
  });

  it('serves two parameters of one name from one entry, which must fit both', () => {
    const { needs } = sources(`
      export interface A { a: 1 }
      export interface B { b: 1 }
      export class One { constructor(config: A, port?: number) {} }
      export class Two { constructor(config: B, port: number) {} }`).compile();

    expect(needs).to.deep.equal(['config: A & B', 'port: number']);
  });
});
