import {
  Container,
  defineModule,
  lazy,
  ModularContainerBuilder,
  optional,
  readOnly,
  ref,
  tagged,
  type InScope,
  type Module,
  type Registry,
  type ServicesOf,
} from 'slotbox';
import { Db, Logger, SECRET, Smtp, typeOf, Users, type Mailer } from './support.js';

class Clock {
  now = 0;
}
class Basket {
  static inject = ['db', 'currency'] as const;
  constructor(
    readonly db: Db,
    readonly currency: string,
  ) {}
}
class Receipt {
  constructor(readonly clock: Clock) {}
}
class Till {
  static inject = ['basket'] as const;
  constructor(readonly basket: Basket) {}
}
class Diary {
  static inject = ['clock'] as const;
  constructor(readonly clock: Clock) {}
}

// These are exported so that the compiler must be able to name their types.
export const core = defineModule('core')
  .share({ url: 'sqlite:', clock: Clock })
  .share({ db: (c) => new Db(c.url) })
  .lock('db');
export const shop = defineModule('shop')
  .needs(core)
  .needs<{ currency: string }>()
  .scoped({ basket: ({ db, currency }) => new Basket(db, currency) })
  .factory({ receipt: (c) => new Receipt(c.clock), till: Till, diary: Diary });
export const settings = defineModule('settings').share({ currency: 'EUR' });
export const builder = new ModularContainerBuilder([core, shop, settings]);
export const incomplete = new ModularContainerBuilder([shop]);
export const c = builder.build();
export const scope = c.createScope();

typeOf(c.url).is<string>();
typeOf(c.db).is<Db>();
typeOf(c.get('clock')).is<Clock>();
typeOf(c.receipt).is<Receipt>();
typeOf(scope.basket).is<Basket>();
typeOf(scope.get('till')).is<Till>();
typeOf(scope.createScope({ extra: 1 }).basket).is<Basket>();
typeOf(readOnly(c).createScope().basket).is<Basket>();
typeOf(c.slot('basket').get()).is<Basket>();
void builder.buildAsync().then((c) => typeOf(c.createScope().basket).is<Basket>());
// @ts-expect-error no module has it
void c.other;
// @ts-expect-error a factory sees only the calls before it
defineModule('m').share({ a: 1, b: (c) => c.a });
const afterShop = defineModule('m').needs(shop);
// @ts-expect-error needs are not passed on
afterShop.share({ copy: (c) => c.db });

// Every kind of definition.
export const kinds = defineModule('kinds')
  .needs(core)
  .needs<{ metrics?: Logger }>()
  .share({
    [SECRET]: 'hush',
    list: [1, 2],
    flag: true,
    nothing: undefined,
    anything: JSON.parse('1'),
    cache: Map<string, number>,
    users: Users,
    mailer: (): Mailer => new Smtp(),
    format: () => (value: number) => value.toFixed(),
    pool: async ({ url }) => new Db(url),
    replica: ref('db'),
    later: lazy('db'),
    maybe: optional('metrics'),
    mailers: tagged<Mailer>('mailer'),
    annotated: (c: Container) => String(c['whatever']),
  })
  .factory({ greeting: (c, name: string) => `${name} at ${c.url}` })
  .extend('pool', (db, c) => void typeOf([db, c.replica]).is<Db[]>())
  .extend('url', (url) => url.trim())
  .slot('pool', (slot) => slot.onDispose((db) => db.query()));
const all = new ModularContainerBuilder([core, kinds]).build();
typeOf(all[SECRET]).is<string>();
typeOf(all.list).is<number[]>();
typeOf(all.flag).is<boolean>();
typeOf(all.anything).is<any>();
typeOf(all.cache).is<Map<string, number>>();
typeOf(all.users).is<Users>();
typeOf(all.mailer).is<Mailer>();
typeOf(all.format).is<(value: number) => string>();
typeOf(all.pool).is<Promise<Db>>();
typeOf(all.replica).is<Db>();
typeOf(all.later).is<() => Db>();
typeOf(all.maybe).is<Logger | undefined>();
typeOf(all.mailers).is<Mailer[]>();
typeOf(all.newInstance('greeting', ['Ada'])).is<string>();
// @ts-expect-error a wrong result of an extension
core.extend('url', () => 1);
// @ts-expect-error no such id
core.lock('bd');
// @ts-expect-error an alias to no such id
core.share({ alias: ref('bd') });
// @ts-expect-error a bare function would be run as a factory
core.share({ format: (value: number) => value.toFixed() });
// @ts-expect-error the parameter asks for what is not there
core.share({ size: (c: { port: number }) => c.port });
// @ts-expect-error every scope would get the same array
core.scoped({ items: [] });

// Classes.
class Swapped {
  static inject = ['url', 'db'] as const;
  constructor(
    readonly db: Db,
    readonly url: string,
  ) {}
}
class NotConst {
  static inject = ['db'];
  constructor(readonly db: Db) {}
}
class Defaults {
  constructor(readonly size = 1) {}
}
abstract class Abstract {}
core.share({ notConst: NotConst, defaults: Defaults });
// @ts-expect-error static inject does not fit
core.share({ swapped: Swapped });
// @ts-expect-error the same, beside a factory
core.scoped({ fine: (c) => c.url, swapped: Swapped });
// @ts-expect-error nothing provides currency
core.factory({ basket: Basket });
// @ts-expect-error it needs arguments and has no static inject
core.share({ receipt: Receipt });
// @ts-expect-error it cannot be built
core.share({ abstract: Abstract });

// Lifetimes.
class Audit {
  static inject = ['till'] as const;
  constructor(readonly till: Till) {}
}
shop.share({ copy: (c) => c.diary }).scoped({ audit: Audit, mine: (c) => [c.basket, c.receipt] });
shop.factory({ stamp: (c: { clock: Clock }) => c.clock.now }).share({ first: (c) => c.stamp });
core.factory({ stamp: (c) => c.clock.now }).share({ first: (c) => c.stamp });
shop.share({ job: (c) => () => c.createScope().basket });
shop.extend('basket', (basket, c) => void [basket.currency, c.till]);
// @ts-expect-error a scoped service outside a scope
void c.basket;
// @ts-expect-error the same, with get
c.get('basket');
// @ts-expect-error a fresh one that reads it
void c.till;
// @ts-expect-error a shared factory reads a scoped service
shop.share({ total: (c) => c.basket });
// @ts-expect-error a shared class does
shop.share({ shared: Till });
// @ts-expect-error an alias does
shop.share({ alias: ref('basket') });
// @ts-expect-error an extension of a shared service does
shop.extend('db', (_db, c) => void c.basket);
// @ts-expect-error through a fresh class
shop.share({ audit: Audit });
// @ts-expect-error through a fresh factory
shop.factory({ total: (c) => c.basket.currency }).share({ kept: (c) => c.total });
// @ts-expect-error through two fresh services
shop.factory({ audit: Audit }).share({ kept: (c) => c.audit });
// @ts-expect-error from another module
afterShop.share({ kept: (c) => c.till });

// Needs.
incomplete.add(settings).add(core).build().createScope().basket.db.query();
new ModularContainerBuilder().add(core).add(shop).add(settings).build().db.query();
const needsBasket = defineModule('m').needs<{ basket: Basket }>();
const needsBasketInScope = defineModule('m').needs<InScope<{ basket: Basket; db: Db }>>();
builder.add(needsBasketInScope.scoped({ till2: Till })).build();
// @ts-expect-error nothing provides currency
new ModularContainerBuilder([core, shop]).build();
// @ts-expect-error nothing provides core's services
void new ModularContainerBuilder().add(settings).add(shop).buildAsync();
// @ts-expect-error currency has another type
new ModularContainerBuilder([core, shop, defineModule('s').share({ currency: 1 })]).build();
// @ts-expect-error a shared service could read it
builder.add(needsBasket).build();
// @ts-expect-error no scope has it
new ModularContainerBuilder([core, needsBasketInScope]).build();
new ModularContainerBuilder([core, shop], { fallback: new Map() }).build();
new ModularContainerBuilder<{ currency: string }>([], { fallback: new Map() }).add(core).add(shop).build();

// Replacements.
builder.add(defineModule('dollars').share({ currency: 'USD' })).build();
builder.override('currency', 'USD').override('basket', Basket).override('clock', Clock).build();
// @ts-expect-error within a module
core.share({ url: 1 });
// @ts-expect-error db reads it
core.scoped({ url: () => 'other' });
// @ts-expect-error within a list
new ModularContainerBuilder([core, defineModule('m').share({ clock: Logger })]).build();
// @ts-expect-error by add
builder.add(defineModule('m').share({ clock: Logger })).build();
// @ts-expect-error by a scoped service
builder.add(defineModule('m').scoped({ clock: Clock })).build();
// @ts-expect-error a wrong override
builder.override('basket', Clock);

// The values that each scope is given.
export const web = defineModule('web')
  .given<{ user: string; locale?: string }>()
  .scoped({ hello: (c) => c.user.trim() });
const site = new ModularContainerBuilder([core, web]).build();
typeOf(site.createScope({ user: 'ann' }).hello).is<string>();
typeOf(site.createScope({ user: (c) => c.url, extra: 1 }).extra).is<number>();
typeOf(site.createScope({ user: 'ann' }).createScope().user).is<string>();
// @ts-expect-error the value is missing
void site.createScope().hello;
// @ts-expect-error the value has another type
void site.createScope({ user: 1 }).hello;
// @ts-expect-error only a scope has it
void site.user;
// @ts-expect-error a shared service cannot read it
web.share({ banner: (c) => c.user });

// Exports.
export const narrowed = shop.export('basket', 'diary');
const afterNarrowed = defineModule('m').needs(narrowed);
afterNarrowed.scoped({ both: (c) => [c.basket, c.diary] });
// @ts-expect-error it is not exported
afterNarrowed.scoped({ copy: (c) => c.receipt });
// @ts-expect-error it is another module's
shop.export('db');

// Beside other modules.
const currency = (c: Registry<{ currency: string }>) => void (c['currency'] = 'EUR');
typeOf(new ModularContainerBuilder([core, shop, currency]).build().currency).is<string>();
const open = new ModularContainerBuilder([core, shop, (c) => void (c['currency'] = 'EUR')]).build();
typeOf(open.currency).is<any>();
typeOf(open.createScope().basket).is<Basket>();
builder.add((c) => void (c['db'] = (c) => new Db(c.url))).build();
const list = [core, shop, settings];
typeOf(new ModularContainerBuilder(list).build().db).is<Db>();
export const modules: Module[] = list;
export const anyBuilder: ModularContainerBuilder = builder;
export const anyContainer: Container = c;
export const fewer: Container<ServicesOf<typeof core>> = scope;
new Container().register(core);
new Container<ServicesOf<typeof core>>().register(core);

typeOf(c).is<Container<ServicesOf<typeof builder>>>();
typeOf({} as ServicesOf<typeof c>['db']).is<Db>();
typeOf({} as ServicesOf<typeof incomplete>['diary']).is<Diary>();
