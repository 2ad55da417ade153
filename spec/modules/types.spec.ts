import { expect } from 'chai';
import { useProjects } from '../support/project.js';
import { compilerOptions, typeErrors } from '../support/typecheck.js';

const program = `
import { Container, contract, type Module, type Registry } from 'slotbox';
import { Application, extendByType, typeId, type ApplicationModule, type ServiceProvider } from 'slotbox/modules';

class Db { query() { return 1; } }
class Router { prefix = ''; process(_page: object) {} }
class Web { static id = 'web'; port = 0; middleware = Router; }
interface Few { port: number }
interface Services extends Few { db: Db; url: string }

const few: ApplicationModule<Few> = { services: () => ({ port: 80 }), extensions: () => ({ port: (port) => port + 1 }), run: (c) => c.port.toFixed() };
const plain: Module<Few> = (c) => { c.port = 80; };
const provider: ServiceProvider<Services> = {
  getFactories: () => ({ url: (c) => c.port.toFixed() }),
  getExtensions: () => ({ url: (c, previous) => previous ?? c.port.toFixed() }),
};

const app = new Application<Services>({ parent: new Map() })
  .add(few).add(plain).add(provider).add({ setup: () => provider })
  .add((c) => { c.url = (c) => c.port.toFixed(); extendByType(c, Db, (db, c) => { db.query(); c.port.toFixed(); }); })
  .add(Web, (web, router) => { web.port = 1; router.prefix = '/'; })
  .add({ services: async () => ({ db: Db, url: (c) => c.port.toFixed() }), extensions: () => ({ db: (db) => { db.query(); }, [typeId(Db)]: (db: Db) => db }) })
  .filter((modules) => [...modules.filter(({ id }) => id !== 'web'), few, { module: provider, optional: true }]);

new Application({ parent: app }).add(few).add(plain).add(provider).add((c: Registry<Few>) => c.has('port')).add(Web, { configure: (web) => web.port })
  .add({ limit: 1, services: () => ({ a: (c) => c.b }), factories: () => new Map([[Db, Db]]), extensions: () => ({ a: (a, c) => a + c.b }) }, (module) => { module.limit = 2; });
extendByType(new Container(), contract<Db>('Db', ['query']), (db) => { db.query(); });

// @ts-expect-error a wrong value
app.add({ services: () => ({ port: 'eighty' }) });
// @ts-expect-error a wrong result of an extension
app.add({ extensions: () => ({ port: () => 'eighty' }) });
// @ts-expect-error no such setting
app.add(Web, (web) => web.host);
// @ts-expect-error a wrong override
app.override('port', 'eighty');
app.override('db', Db).override('port', () => 1).override(Db, new Db());

export async function main() {
  const c = await app.boot();
  c.db.query();
  // @ts-expect-error read-only
  c.port = 1;
}
`;

describe('the types of slotbox/modules', () => {
  const project = useProjects();

  it('follow the services, the module and its middleware', () => {
    const file = project({
      'main.ts': `${program}\nexport async function scoped() { await using running = app; return running; }`,
    }).path('main.ts');

    expect(typeErrors([file]).join('\n')).to.equal('');
  });

  it('compile without the library for disposal', () => {
    const file = project({ 'main.ts': program }).path('main.ts');

    expect(
      typeErrors(
        [file],
        compilerOptions({ lib: ['es2022'], types: [], skipLibCheck: false, skipDefaultLibCheck: true }),
      ).join('\n'),
    ).to.equal('');
  });
});
