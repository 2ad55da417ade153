// A user's program, which compilers.ci.ts compiles against the published types.
import { Container, contract, lazy, ModularContainerBuilder, readOnly, type Registry } from 'slotbox';

interface Mailer {
  send(to: string): void;
}
const Mailer = contract<Mailer>('Mailer', ['send']);

class Server {
  static inject = ['port'] as const;
  constructor(readonly port: number) {}
}

const settings = (c: Registry<{ port: number }>) => {
  c['port'] = 80;
};
const web = (c: Registry<{ port: number; url: string; server: Server }>) => {
  c['url'] = (c) => `http://localhost:${c['port'].toFixed()}`;
  c.set('server', Server);
};

const c = new ModularContainerBuilder([settings, web]).override('port', 81).build();

export const url: string = c['url'];
export const port: number = c.get(lazy('server'))().port;
export const mailer: Mailer = c.get(Mailer);
export const server: Promise<Server> = readOnly(c).getAsync('server');
new Container()['anything'] = (c: Container) => c['else'];

// @ts-expect-error: a wrong id
c.get('prot');
// @ts-expect-error: a wrong value
c.set('port', 'eighty');
// @ts-expect-error: a wrong read
export const wrong: string = c['port'];
