import {
  BootstrapContainerBuilder,
  Container,
  ModularContainerBuilder,
  lazy,
  optional,
  readOnly,
  ref,
  tagged,
  type Key,
  type Marker,
  type Slot,
} from 'slotbox';
import { Db, Logger, Mailer, Smtp, typeOf, Users, type Services } from './support.js';

class Person {
  constructor(
    public name: string,
    public age: number,
  ) {}
  sayHello(): void {}
}

// It takes and gives anything. By index, a factory's parameter needs its type.
const c = new Container();
c['name'] = 'David Smith';
c['david'] = (c: Container) => new Person(c['name'], 24);
c['david'].sayHello();
c.extend('david', (david: Person) => {
  david.age += 1;
});
c.extend('david', (david, c) => c['wrap'](david));
c.slot('david').mustBeInstanceOf(Person).lock();
c['david'] = 'someone else';
c.newInstance('david').sayHello();
c.raw('david')(c);
c[Symbol('id')] = Users;
c['both'] = ({ db, logger }: Container) => new Users(db, logger);
c['both'] = c.share(({ db, logger }) => new Users(db, logger));
c['db'] = c.share(async (c) => new Db(c['url']));
c.set('db', async (c) => new Db(c['url']))
  .set('users', Users)
  .set('alias', ref('db'))
  .set('none', undefined);
c.set('unknown', JSON.parse('1') as unknown);
c.set(Mailer, { fake: true }).set(Logger, Smtp);
c.register((c) => {
  c['a'] = 1;
})
  .register({
    register(c) {
      c['a'] = 1;
    },
  })
  .register(
    {
      install(c: Container) {
        c['a'] = 1;
      },
    },
    { b: 2 },
  );
delete c['name'];
const { get, set } = c;
set('a', get('b').anything);
typeOf(c.get('x')).is<any>();
typeOf(c.getAsync('x')).is<Promise<any>>();
typeOf(c.slot('x')).is<Slot<any>>();
typeOf(c.get('x' as Key)).is<any>();
typeOf(c.get('x' as any)).is<any>();
c.get(optional('x') as Marker);

// Values do not make it typed.
typeOf(new Container({ port: 80, db: (c) => new Db(c['url']) })['other']).is<any>();
typeOf(
  new Container(new Map([[Logger, Logger]]), { fallback: new Map<string, number>(), lockOnUse: true }),
).is<Container>();
typeOf(c.createScope({ request: 1 })).is<Container>();
new Container({} as Services);
new Container({} as object);

// Classes and contracts carry their type.
abstract class Food {
  protected constructor(readonly calories: number) {}
}
typeOf(c.get(Logger)).is<Logger>();
typeOf(c.get(Mailer)).is<Mailer>();
typeOf(c.get(Food)).is<Food>();
typeOf(c.get(optional(Food))).is<Food | undefined>();
typeOf(c.get(lazy(Mailer))).is<() => Mailer>();
typeOf(c.get(ref(() => Logger))).is<Logger>();
typeOf(c.get(tagged('handler'))).is<any[]>();
c.extend(Logger, (logger) => {
  typeOf(logger).is<Logger>();
});
export const generic = <T>(key: new () => T): T => c.get(key);

// A list of dependencies is checked as far as its classes and contracts allow.
class Dog {
  constructor(
    readonly name: string,
    readonly food: Food,
    readonly mailers: Mailer[],
    readonly later: () => Db,
    readonly logger?: Logger,
  ) {}
}
c.set(Dog, c.share(Dog, ['name', Food, tagged<Mailer>('mailer'), lazy(Db), optional(Logger)]));
c.set(Dog, c.scoped(Dog, ['name', ref(() => Food), tagged('mailer'), lazy('db')]));
c.factory(Logger, []);
c.factory(Users, ['db', 'logger'] as string[]);
c.factory(
  (db, logger) => {
    typeOf(db).is<any>();
    typeOf(logger).is<Logger>();
  },
  ['db', Logger],
);
// @ts-expect-error the keys are swapped
c.share(Users, [Logger, Db]);
// @ts-expect-error a contract of another type
c.share(Users, [Db, Mailer]);
// @ts-expect-error one too few
c.share(Users, [Db]);
// @ts-expect-error one too many
c.share(Users, [Db, Logger, 'extra']);
// @ts-expect-error the parameter is not optional
c.share(Users, [Db, optional(Logger)]);
// @ts-expect-error the parameter is not a function
c.share(Users, [Db, lazy(Logger)]);
// @ts-expect-error a function's parameters are checked too
c.share((db: Db) => db, [Logger]);
// @ts-expect-error a function needs more than is listed
c.share((db: Db, logger: Logger) => [db, logger], [Db]);
// @ts-expect-error a value needs no lifetime
c.share(80);
// @ts-expect-error a number is no key
c.get(80);

// Modules are written with or without an annotation.
const core = (c: Container): void => {
  c['port'] = 80;
};
const built = new ModularContainerBuilder([
  core,
  (c) => {
    c['a'] = c['port'].toFixed();
  },
  {
    id: 'mail',
    install(c) {
      c['b'] = 1;
    },
  },
])
  .add((c) => {
    c['c'] = 1;
  })
  .add(async (c: Container) => {
    c['d'] = 1;
  })
  .override('mailer', { fake: true })
  .override(Mailer, (c) => c['fake'])
  .build();
typeOf(built).is<Container>();
typeOf(new ModularContainerBuilder().build()['x']).is<any>();
typeOf(
  new ModularContainerBuilder()
    .add((c) => {
      c['a'] = 1;
    })
    .build(),
).is<Container>();
typeOf(
  new BootstrapContainerBuilder((c) => {
    c['a'] = 1;
  }).build(),
).is<Container>();
typeOf(new BootstrapContainerBuilder(core).build()['x']).is<any>();

// A view only reads.
const view = readOnly(c, ['db', Logger]);
typeOf(view['db']).is<any>();
view.createScope()['mine'] = 1;
// @ts-expect-error read-only
view['db'] = 1;
// @ts-expect-error a view is no container
core(view);
