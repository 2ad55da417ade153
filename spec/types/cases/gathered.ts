import { defineModule, type Container, type Registry, type ServicesOf } from 'slotbox';
import { Application, type ApplicationModule } from 'slotbox/modules';
import { Db, typeOf } from './support.js';

const core = defineModule('core')
  .share({ url: 'sqlite:' })
  .share({ db: (c) => new Db(c.url) });
const shop = defineModule('shop')
  .needs(core)
  .needs<{ currency: string }>()
  .scoped({ price: (c) => c.currency.length });
const currency = (c: Registry<{ currency: string }>) => void (c['currency'] = 'EUR');
const port: ApplicationModule<{ port: number }> = { services: () => ({ port: 80 }) };
const untyped = (c: Container) => void (c['currency'] = 'EUR');

export const incomplete = new Application().add(shop).add(core, { optional: false });
export const app = incomplete
  .add(currency)
  .add(port)
  .add((c) => void (c['url'] = (c) => c.port.toFixed()))
  .add({ run: (c) => c.db.query() })
  .override('url', 'other')
  .override('price', 1)
  .filter((modules) => modules)
  .add({ ...defineModule('late').share({ late: true }), stop() {} });
export const anyApplication: Application = app;
export const plain = new Application().add(untyped);
typeOf({} as ServicesOf<typeof app>['db']).is<Db>();

export async function main() {
  const c = await app.boot();
  typeOf(c.db).is<Db>();
  typeOf(c.currency).is<string>();
  typeOf(c.port).is<number>();
  typeOf(c.late).is<boolean>();
  typeOf(c.createScope().price).is<number>();
  // @ts-expect-error no module has it
  void c.other;
  // @ts-expect-error a scoped service outside a scope
  void c.price;
  // @ts-expect-error a wrong override
  app.override('url', 1);
  // @ts-expect-error nothing provides currency
  await incomplete.boot();

  // An untyped module, before or after, may define any id.
  for (const open of [await plain.add(core).add(shop).boot(), await incomplete.add(untyped).boot()]) {
    typeOf(open.db).is<Db>();
    typeOf(open.currency).is<any>();
  }

  // Stated services, such as a parent's, meet needs.
  const child = new Application<{ currency: string }>({ parent: app }).add(core).add(shop);
  typeOf((await child.boot()).db).is<Db>();
}
