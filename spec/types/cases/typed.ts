import { Container, contract, lazy, optional, readOnly, ref, tagged, type ReadOnlyContainer, type Slot } from 'slotbox';
import { Db, Logger, Mailer, SECRET, Smtp, typeOf, Users, type Services } from './support.js';

const c = new Container<Services>({ port: 80, db: (c) => new Db(c['url']), users: Users });

// Reads.
typeOf(c['db']).is<Db>();
typeOf(c[SECRET]).is<string>();
typeOf(c.get('mode')).is<'dev' | 'prod'>();
typeOf(c.get(SECRET)).is<string>();
typeOf(c.get('metrics')).is<Logger | undefined>();
typeOf(c.get(Mailer)).is<Mailer>();
typeOf(c.newInstance('db')).is<Db>();
typeOf(c.slot('db')).is<Slot<Db>>();
typeOf(c.raw('db')).is<unknown>();
c.has('anything');

// Wrong ids.
// @ts-expect-error by index
void c['bd'];
// @ts-expect-error in an assignment
c['bd'] = 1;
// @ts-expect-error in get
c.get('bd');
// @ts-expect-error in getAsync
void c.getAsync('bd');
// @ts-expect-error in set
c.set('bd', 1);
// @ts-expect-error in slot
c.slot('bd');
// @ts-expect-error in extend
c.extend('bd', () => {});
// @ts-expect-error in delete
c.delete('bd');
// @ts-expect-error in newInstance
c.newInstance('bd');
// @ts-expect-error inside a factory
c.set('db', (c) => new Db(c['ulr']));
// @ts-expect-error in the first values
new Container<Services>({ prot: 80 });

// Writes.
c['port'] = 81;
c['db'] = c.share((c) => new Db(c['url']));
c['mode'] = c.factory(() => 'dev');
c['users'] = c.scoped(Users);
c['users'] = c.share(Users, ['replica', Logger]);
c['db'] = c.share((url, port) => new Db(url + port.toFixed()), ['url', 'port']);
c['format'] = c.protect((value) => value.toFixed());
c.set('port', 81)
  .set('mode', () => 'prod')
  .set('db', ({ url }) => new Db(url))
  .set('users', Users)
  .set('metrics', undefined);
c.set(
  'format',
  c.protect((value: number) => value.toFixed()),
).set('format', () => (value) => value.toFixed());
c.set(Mailer, Smtp)
  .set(Mailer, new Smtp())
  .set(Mailer, () => ({
    send(to) {
      to.trim();
    },
  }))
  .set(Mailer, c.factory(Smtp));

// Wrong values.
// @ts-expect-error by index
c['port'] = '81';
// @ts-expect-error from a wrapped factory
c['db'] = c.share(() => 'db');
// @ts-expect-error from a wrapped class
c['db'] = c.share(Logger);
// @ts-expect-error in set
c.set('port', '81');
// @ts-expect-error from a factory
c.set('mode', () => 'test');
// @ts-expect-error from a class
c.set('db', Logger);
// @ts-expect-error for a contract
c.set(Mailer, Logger);
// @ts-expect-error for a class
c.set(Logger, () => new Smtp());
// @ts-expect-error a bare function would be run as a factory
c.set('format', (value: number) => value.toFixed());
// @ts-expect-error in the first values
new Container<Services>({ port: '80' });
// @ts-expect-error a member that the interface lacks
contract<Mailer>('Mailer', ['sned']);

// static inject.
class WrongType {
  static inject = ['port', Logger] as const;
  constructor(
    readonly db: Db,
    readonly logger: Logger,
  ) {}
}
class WrongId {
  static inject = ['bd', Logger] as const;
  constructor(
    readonly db: Db,
    readonly logger: Logger,
  ) {}
}
class TooFew {
  static inject = ['db'] as const;
  constructor(
    readonly db: Db,
    readonly logger: Logger,
  ) {}
}
class NotConst {
  static inject = ['db', Logger];
  constructor(
    readonly db: Db,
    readonly logger: Logger,
  ) {}
}
class Heir extends WrongType {}
c.set('users', NotConst).set('users', c.share(NotConst));
// @ts-expect-error a number for a Db
c.set('users', WrongType);
// @ts-expect-error the same, wrapped
c.factory(WrongType);
// @ts-expect-error the same, inherited
c.set('users', Heir);
// @ts-expect-error no such id
c.set('users', WrongId);
// @ts-expect-error no such id, wrapped
c.share(WrongId);
// @ts-expect-error a parameter is left over
c.set('users', TooFew);
// @ts-expect-error a list with a number for a Db
c.share(Users, ['port', Logger]);
// @ts-expect-error a list with no such id
c.share(Users, ['bd', Logger]);

// Markers.
class Marked {
  static inject = [optional('db'), lazy('users'), tagged<Mailer>('mailer'), ref(() => Logger)] as const;
  constructor(
    readonly db: Db | undefined,
    readonly users: () => Users,
    readonly mailers: Mailer[],
    readonly logger: Logger,
  ) {}
}
c.set(Marked, Marked).set('replica', ref('db')).set(Mailer, ref(Smtp));
typeOf(c.get(optional('db'))).is<Db | undefined>();
typeOf(c.get(lazy(optional('port')))).is<() => number | undefined>();
typeOf(c.get(tagged<Mailer>('mailer'))).is<Mailer[]>();
// @ts-expect-error no such id
c.get(lazy(optional('bd')));
// @ts-expect-error an alias to no such id
c.set('replica', ref('bd'));
// @ts-expect-error an alias to another type
c.set('replica', ref('port'));

// Extensions.
c.extend('names', (names, c) => {
  names.push(c['url']);
}).extend('port', (port) => port + 1);
// @ts-expect-error push returns a number
c.extend('names', (names) => names.push('x'));
// @ts-expect-error it would make the service a promise
c.extend('db', async (db) => db);

// Async services.
class Pooled {
  static inject = ['pool', lazy('pool')] as const;
  constructor(
    readonly db: Db,
    readonly later: () => Promise<Db>,
  ) {}
}
c['pool'] = c.share(async (c) => new Db(c['url']));
c.set('pool', async (c) => new Db(c['url']))
  .set(Db, async () => new Db(''))
  .set(Pooled, Pooled);
c.extend('pool', (db) => {
  typeOf(db).is<Db>();
}).extend('pool', async (db) => {
  db.query();
});
c.slot('pool')
  .onDispose((db) => db.query())
  .mustSatisfy((db) => db.url !== '');
typeOf(c['pool']).is<Promise<Db>>();
typeOf(c.getAsync('pool')).is<Promise<Db>>();
typeOf(c.getAsync(Pooled)).is<Promise<Pooled>>();
typeOf(c.getAsync(optional('pool'))).is<Promise<Db | undefined>>();
// @ts-expect-error reads would give a promise, which the type does not say
c.set('db', async () => new Db(''));

// Scopes.
typeOf(c.createScope()).is<Container<Services>>();
typeOf(c.createScope({ db: (c) => new Db(c['url']) })).is<Container<Services>>();
const scope = c.createScope({ user: 'ann', logger: Logger, port: 1 });
typeOf(scope['user']).is<string>();
typeOf(scope.get('logger')).is<Logger>();
typeOf(scope['db']).is<Db>();
// @ts-expect-error a wrong value for a known id
c.createScope({ port: '80' });

// Views.
const view = readOnly(c);
typeOf(view['db']).is<Db>();
typeOf(view.createScope().get('db')).is<Db>();
// @ts-expect-error read-only
view['port'] = 1;
// @ts-expect-error no writing members
view.set('port', 1);
const narrow = readOnly(c, ['db', Logger]);
typeOf(narrow['db']).is<Db>();
typeOf(narrow.get(Logger)).is<Logger>();
// @ts-expect-error hidden
void narrow['url'];
// @ts-expect-error hidden from its scopes too
narrow.createScope().get('url');
// @ts-expect-error no such id
readOnly(c, ['bd']);

// A container goes wherever less is asked for.
export const untyped: Container = c;
export const fewer: Container<Pick<Services, 'db'>> = c;
export const reader: ReadOnlyContainer<Pick<Services, 'db'>> = c;
export const anyReader: ReadOnlyContainer = view;
export const annotated: Container<Services> = new Container();
export const forget = <S extends object>(typed: Container<S>): Container => typed;
// @ts-expect-error more is asked for
export const more: Container<Services & { extra: 1 }> = c;

// Options and arguments.
c.slot('db').lock({ deep: true });
void c.dispose({ timeout: 100 });
c.set('db', (c, name: string) => new Db(c['url'] + name));
c['db'] = c.factory((c, name: string) => new Db(c['url'] + name));
typeOf(c.newInstance('db', ['test'])).is<Db>();
// @ts-expect-error a mistyped option
c.slot('db').lock({ deeply: true });
// @ts-expect-error a timeout is a number
void c.dispose({ timeout: '100' });
