// The hooks of a defined module that is spread into an object, and plugins in a typed host.
import { defineModule, type Container, type ReadOnlyContainer, type Registry, type ServicesOf } from 'slotbox';
import { Application, type ApplicationModule } from 'slotbox/modules';
import { Db, typeOf } from './support.js';

const core = defineModule('core')
  .share({ url: 'sqlite:' })
  .scoped({ visits: () => 1 });
const store = defineModule('store')
  .needs(core)
  .share({ db: (c) => new Db(c.url) });
const web = defineModule('web').share({ port: 80 });

export const app = new Application()
  .add({
    ...store,
    run(c, { signal }) {
      typeOf(c.db).is<Db>();
      typeOf(c.url).is<string>();
      typeOf(c.createScope().visits).is<number>();
      typeOf(signal.aborted).is<boolean>();
      // @ts-expect-error it neither defines nor needs this, and no earlier module has it
      void c.port;
      // @ts-expect-error read-only
      c.url = 'other';
    },
    stop: (c) => c.db.query(),
  })
  .add({ ...core, preBoot: (c) => c.get('url').length }, (module) => module.preBoot)
  .add({
    ...web,
    async stop(c) {
      typeOf(c.port).is<number>();
      typeOf(c.db).is<Db>();
    },
  });

export async function hooks() {
  const c = await app.boot();
  typeOf(c.db).is<Db>();
  typeOf(c.port).is<number>();
  // @ts-expect-error no module has it
  void c.other;

  // An annotated parameter is a need, which a later module may meet.
  const early = new Application().add({ ...web, run(_c: { url: string }) {} });
  await early.add(core).boot();
  // @ts-expect-error nothing provides url
  await early.boot();
  // @ts-expect-error it has another type
  await new Application().add({ ...web, stop(_c: { port: string }) {} }).boot();
  // @ts-expect-error nothing provides url
  await new Application().add({ ...web, run(_c: ReadOnlyContainer<{ url: string }>) {} }).boot();

  await new Application().add({ ...core, run(_c: ReadOnlyContainer<ServicesOf<typeof core>>) {} }).boot();
  await new Application().add({ ...web, run(_c: ReadOnlyContainer) {}, stop(_c: any) {} }).boot();
  await new Application().add({ ...web, run(_c: { has(id: string): boolean }) {}, stop(_c: unknown) {} }).boot();
  await new Application().add({ ...web, preBoot(_c: Registry<{ port: number }>) {} }).boot();

  // Beside stated services, and after an untyped module.
  await new Application<{ host: string }>().add({ ...web, run: (c) => c.host.repeat(c.port) }).boot();
  const untyped = new Application().add((c: Container) => void (c['any'] = 1));
  await untyped.add({ ...web, run: (c) => c.port.toFixed(c['any']) }).boot();
}

export async function plugins() {
  const host = new Application<{ greeting: string }>().add(web);
  const c = await host.boot();
  const plugin = defineModule('greeter').share({ greeting: 'Hello' });

  typeOf(await host.load(plugin)).is<string>();
  typeOf(c.greeting).is<string>();
  await host.load({ ...plugin, run: (c) => c['greeting'] }, { uses: ['port', Db], values: { a: 1 }, timeout: 5 });
  await host.load({ id: 'plain', services: () => ({ a: (c) => c['b'] }), exports: ['a'], limit: 1 });
  await host.load((c) => void (c['a'] = 1), { uses: new Set(['port']), values: new Map([[Db, Db]]) });
  await host.load(
    class {
      run() {}
    },
  );
  await host.reload('greeter', plugin);
  await host.reload('greeter');
  // @ts-expect-error no module
  await host.load('greeter');
  // @ts-expect-error no such option
  await host.load(plugin, { optional: true });
  // @ts-expect-error not a number
  await host.load(plugin, { timeout: '5s' });
}

// A test may call a hook without the context, and the hook may still take it apart.
const module: ApplicationModule<{ port: number }> = {
  run(c, { signal }) {
    typeOf(c.port).is<number>();
    typeOf(signal.aborted).is<boolean>();
  },
};
declare const view: ReadOnlyContainer<{ port: number }>;
module.run!(view);
module.stop!(view);
// @ts-expect-error not a context
module.run!(view, 1);
