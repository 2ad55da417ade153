import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { expect } from 'chai';
import { Container } from 'slotbox';
import { root } from '../support/project.js';
import { useWarnings } from './warnings.js';

const requireTool = createRequire(path.join(root, '.ci/tools/package.json'));

describe('a callable object that is assigned bare gets a warning', () => {
  const warnings = useWarnings();

  // None of these opens a connection.
  const OBJECTS = {
    knex: (knex) => knex({ client: 'pg' }),
    axios: (axios) => axios.create(),
    mongoose: (mongoose) => mongoose.model('Note', new mongoose.Schema({}, { autoCreate: false, autoIndex: false })),
    'express-4': (express) => express.Router(),
    connect: (connect) => connect(),
  };

  for (const [name, make] of Object.entries(OBJECTS)) {
    it(`from ${name}`, () => {
      new Container({ object: make(requireTool(name)) });
      expect(warnings.join()).to.match(/^SLOTBOX_CALLABLE_OBJECT: .*c\.protect/);
    });
  }
});

describe('the adapter for Awilix in docs/moving.md', () => {
  it("gives each scope its own Awilix scope's services, and disposes them with it", async () => {
    const page = fs.readFileSync(path.join(root, 'docs/moving.md'), 'utf8');
    const code = /```js file=adapter\.js\nimport .*\n([^]*?)```/.exec(page)![1].replaceAll('export ', '');
    const wrap = vm.compileFunction(`${code}; return wrap;`, ['Container'])(Container);
    const { asFunction, asValue, createContainer } = requireTool('awilix');
    const disposed: object[] = [];
    const awilix = createContainer().register({
      host: asValue('localhost'),
      pool: asFunction(() => ({})).singleton(),
      session: asFunction(() => ({}))
        .scoped()
        .disposer((session) => disposed.push(session)),
    });

    const c = wrap(awilix);
    const [a, b] = [c.createScope(), c.createScope()];
    const { session } = a;

    expect([a.host, a.pool, a.session]).to.have.ordered.members(['localhost', awilix.cradle.pool, session]);
    expect(b.session).not.to.equal(session);
    await a.dispose();
    expect(disposed).to.have.ordered.members([session]);
  });
});
