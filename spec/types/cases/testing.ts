import { Container, defineModule, ModularContainerBuilder, readOnly } from 'slotbox';
import { fork, isolate } from 'slotbox/testing';
import { Db, Logger, Mailer, Smtp, typeOf, Users, type Services } from './support.js';

declare const mock: () => { (...args: unknown[]): unknown; mockReturnValue(value: unknown): void; calls: unknown[][] };

// A typed container
const c = new Container<Services>();
export const isolated = isolate(c, 'users', { mock, real: ['replica', Logger], values: { port: 81 } });
const { service, mocks } = isolated;
typeOf(service).is<Users>();
typeOf(mocks.db.query()).is<string[]>();
typeOf(mocks.db.query.calls).is<unknown[][]>();
mocks.db.query.mockReturnValue(['row']);
mocks.pool.query.mockReturnValue([]);
mocks.format.mockReturnValue('1');
mocks.metrics.log.mockReturnValue('');
mocks.get(Mailer).send.mockReturnValue();
typeOf(mocks.db.url).is<string>();
new Users(mocks.db, mocks.get(Logger));
// @ts-expect-error -- it gives strings
mocks.db.query.mockReturnValue([1]);
// @ts-expect-error -- no such method
void mocks.db.qeury;
// @ts-expect-error -- it is real
void mocks.replica;
// @ts-expect-error -- it is the isolated service
void mocks.users;
// @ts-expect-error -- it is a number
void mocks.port;
// @ts-expect-error -- no such id
isolate(c, 'usres', { mock });
// @ts-expect-error -- no such id
isolate(c, 'users', { mock, real: ['bd'] });
// @ts-expect-error -- it is a number
isolate(c, 'users', { mock, values: { port: '81' } });
// @ts-expect-error -- a view is refused
isolate(readOnly(c), 'users', { mock });

typeOf(isolate(c, 'pool', { mock }).service).is<Promise<Db>>();
typeOf(isolate(c, 'users', { mock, real: ['pool'] }).service).is<Users | Promise<Users>>();
typeOf(isolate(c, Smtp, { mock }).service).is<Smtp>();

export const forked = fork(c, { port: 81, db: (c) => new Db(c.url), users: Users }, { keep: ['pool', Logger] });
typeOf(forked).is<Container<Services>>();
fork(c, new Map([[Mailer, new Smtp()]]));
// @ts-expect-error -- it is a number
fork(c, { port: '81' });
// @ts-expect-error -- no such id
fork(c, { prot: 81 });
// @ts-expect-error -- no such id
fork(c, {}, { keep: ['bd'] });
// @ts-expect-error -- a view is refused
fork(readOnly(c));

// A builder of defined modules, with scoped services
const shop = defineModule('shop')
  .share({ db: () => new Db('sqlite:') })
  .given<{ user: string }>()
  .scoped({ session: () => new Logger() })
  .scoped({ basket: ({ db, user }) => ({ db, user }) });
const builder = new ModularContainerBuilder([shop]);
export const basket = isolate(builder, 'basket', { mock, values: { user: 'ada' } });
typeOf(basket.service.user).is<string>();
basket.mocks.session.log.mockReturnValue('');
basket.mocks.db.query.mockReturnValue([]);
typeOf(fork(builder.build(), { session: () => new Logger() }).createScope({ user: 'ada' }).basket.db).is<Db>();
// @ts-expect-error -- no such id
isolate(builder, 'baskte', { mock });
// @ts-expect-error -- a need is not met
isolate(new ModularContainerBuilder([shop.needs<{ currency: string }>()]), 'db', { mock });

// No types
const loose = isolate(new Container(), 'any', { mock, real: ['other'], values: { more: 1 } });
loose.service.run(loose.mocks.db.query.mockReturnValue(1), loose.mocks.get('db').query);
loose.mocks.get(Logger).log.mockReturnValue('');
isolate(new ModularContainerBuilder([(c) => c.set('a', 1)]), 'a', { mock }).mocks.b.run();
fork(new Container(), { a: 1, b: () => 2 }, { keep: ['c'] }).a.toFixed();
