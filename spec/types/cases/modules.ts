import {
  BootstrapContainerBuilder,
  Container,
  ModularContainerBuilder,
  ref,
  type Module,
  type Registry,
} from 'slotbox';
import { Db, Logger, Smtp, typeOf, Users, type Mailer, type Services } from './support.js';

// The write view infers bare assignments.
class WrongId {
  static inject = ['bd', Logger] as const;
  constructor(
    readonly db: Db,
    readonly logger: Logger,
  ) {}
}
export function everything(c: Registry<Services>): void {
  c['port'] = 80;
  c['mode'] = () => 'dev';
  c['db'] = (c) => new Db(c['url']);
  c['db'] = ({ url }) => new Db(url);
  c['db'] = (c: Container) => new Db(c['anything']);
  c['db'] = c.factory((c) => new Db(c['url']));
  c['pool'] = async (c) => new Db(c['url']);
  c['users'] = Users;
  c['metrics'] = Logger;
  c['replica'] = ref('db');
  c['format'] = c.protect((value: number) => value.toFixed());
  c['format'] = () => (value) => value.toFixed();
  typeOf(c.get('db')).is<Db>();
  // @ts-expect-error no such id
  c['bd'] = 1;
  // @ts-expect-error a wrong value
  c['port'] = '80';
  // @ts-expect-error a wrong product
  c['db'] = (c) => c['port'];
  // @ts-expect-error a wrong class
  c['db'] = Logger;
  // @ts-expect-error no such id in static inject
  c['users'] = WrongId;
  // @ts-expect-error an alias to no such id
  c['replica'] = ref('bd');
  // @ts-expect-error a bare function would be run as a factory
  c['format'] = (value: number) => value.toFixed();
}
typeOf(new BootstrapContainerBuilder(everything).build()).is<Container<Services>>();
new BootstrapContainerBuilder<Services>((c) => {
  c['db'] = (c) => new Db(c['url']);
});

// A builder's container has the services of all its modules.
interface Core {
  url: string;
  db: Db;
}
interface Mail {
  mailer: Mailer;
}
interface Web {
  port: number;
}
const core = (c: Registry<Core>): void => {
  c['db'] = (c) => new Db(c['url']);
};
const mail: Module<Mail> = {
  id: 'mail',
  install(c) {
    c['mailer'] = Smtp;
  },
};
class WebModule {
  install(c: Registry<Web & Core>): void {
    c['port'] = (c) => c['url'].length;
    core(c);
  }
}

const base = new ModularContainerBuilder([core, mail]);
for (const builder of [
  base.add(new WebModule()),
  new ModularContainerBuilder().add(core).add(mail).add(new WebModule()),
]) {
  const c = builder.build();
  typeOf(c['db']).is<Db>();
  typeOf(c.get('mailer')).is<Mailer>();
  typeOf(c['port']).is<number>();
  // @ts-expect-error no module has it
  void c['other'];
}
// @ts-expect-error only the builder that add returned has it
void base.build()['port'];
void base.buildAsync().then((c) => typeOf(c['db']).is<Db>());

// An inline module sees the services so far.
const inline = base
  .add((c) => {
    c['db'] = (c) => new Db(c['url']);
  })
  .build();
// @ts-expect-error still no such id
void inline['other'];

// An untyped module may define any id, and leaves the others typed.
for (const c of [
  new ModularContainerBuilder([
    core,
    (c) => {
      c['name'] = 'Rex';
    },
  ]).build(),
  base
    .add((c: Container) => {
      c['name'] = 'Rex';
    })
    .build(),
]) {
  typeOf(c['db']).is<Db>();
  typeOf(c.get('db')).is<Db>();
  typeOf(c['name']).is<any>();
  typeOf(c.get('name')).is<any>();
}

// Services can also be stated.
const stated = new ModularContainerBuilder<Core & Mail>([
  core,
  mail,
  (c) => {
    c['db'] = (c) => new Db(c['url']);
  },
]);
typeOf(stated.build()).is<Container<Core & Mail>>();
new ModularContainerBuilder<Core>([
  // @ts-expect-error a module that disagrees
  (c: Registry<{ url: number }>) => {
    c['url'] = 1;
  },
]);

// Overrides are checked like assignments.
base
  .override('mailer', { send() {} })
  .override('mailer', Smtp)
  .override('db', (c) => new Db(c['url']));
// @ts-expect-error no such id
base.override('mialer', Smtp);
// @ts-expect-error a wrong value
base.override('mailer', Logger);
// @ts-expect-error not a module
base.add({ id: 'empty' });

// Typed modules go wherever less is known.
export const anyBuilder: ModularContainerBuilder = base;
export const anyModules: Module[] = [core, mail];
new Container().register(core).register(mail);
new Container<Core & Mail>()
  .register(core, { url: 'sqlite:' })
  .register(mail)
  .register((c) => {
    c['db'] = (c) => new Db(c['url']);
  });
