import { expect } from 'chai';
import { Container, ModularContainerBuilder, SlotIsLockedError } from 'slotbox';
import { Configuration, loadModules, loadServices, loadServicesAsync } from 'slotbox/config';
import { Application } from 'slotbox/modules';
import { rejected, thrown } from '../core/support.js';
import { outputOf } from '../support/project.js';
import { useConfigs, warningsOf } from './support.js';

describe('loadServices', () => {
  const project = useConfigs();

  it('defines the services of each file in name order, then builds the active ones', () => {
    const p = project({
      'services/a.js': `module.exports = { services: {
        started: { callback: (c) => c.log.push(c.name), active: true },
        replaced: { callback: (c) => c.log.push('replaced'), active: true },
        name: { callback: () => 'a' },
        fresh: { callback: Map, shared: false },
        shared: { callback: Map },
      } };`,
      'services/b.mjs':
        "export const services = { name: { callback: () => 'b' }, replaced: { callback: (c) => c.log.push('lazy') } };",
      'services/c.ts': 'export default { services: { typed: { callback: (): number => 1 } } };',
      'services/_helper.js': 'exports.help = 1;',
      'services/README.md': '',
    });
    const c = new Container({ log: [] });
    loadServices(c, p.path('services'));
    expect([c['log'], c['typed'], c['fresh'] === c['fresh'], c['shared'] === c['shared']]).to.deep.equal([
      ['b'],
      1,
      false,
      true,
    ]);
  });

  it('changes nothing if a file is wrong or a slot refuses', () => {
    const c = new Container({ a: 'kept', locked: 1 });
    c.slot('locked').lock();
    const load = (entry) =>
      loadServices(
        c,
        project({
          's/a.js': 'exports.services = { a: { callback: Map }, b: { callback: Map } };',
          's/b.js': `exports.services = { ${entry} };`,
        }).path('s'),
      );
    expect(thrown(() => load('x: { callback: Map, activ: true }'), 'INVALID_SERVICE').message).to.contain(
      'b.js: service "x" has the unknown key "activ". Did you mean "active"?',
    );
    for (const entry of ['x: Map', 'x: {}', "x: { callback: Map, shared: 'no' }"])
      thrown(() => load(entry), 'INVALID_SERVICE');
    expect(() => load('locked: { callback: Map }')).to.throw(SlotIsLockedError);
    expect([c.keys(), c['a']]).to.deep.equal([['a', 'locked'], 'kept']);
  });

  it('calls a callback with the container that it is given as `this`', async () => {
    const p = project({
      's/a.js': `exports.services = {
        owner: { callback() { return { c: this }; } },
        user: { callback: function () { return this.get('request'); }, shared: false },
        later: { callback: async function (c) { await null; return this === c && this.get('log'); } },
        start: { callback: function () { this.log.push('started'); }, active: true },
      };`,
    });
    const c = new Container({ log: [] });
    loadServices(c, p.path('s'));

    expect(c['owner'].c).to.equal(c);
    expect(c.createScope({ request: 'GET' })['user']).to.equal('GET');
    expect(await c['later']).to.deep.equal(['started']);
  });

  it('still builds a callback that is a constructor function', () => {
    const p = project({
      's/a.js': `function Named() { this.n = 1; }
        exports.services = { named: { callback: Named }, inline: { callback: function () { this.n = 2; } } };`,
    });
    const c = new Container();
    loadServices(c, p.path('s'));

    expect([c['named'].n, c['inline'].n, c.has('n')]).to.deep.equal([1, 2, false]);
  });

  it('has an async form, which waits for the active services', async () => {
    const p = project({
      's/a.js': "exports.services = { db: { active: true, callback: async () => { throw new Error('down'); } } };",
    });
    expect((await rejected(loadServicesAsync(new Container(), p.path('s')))).message).to.equal('down');
  });

  it('warns of a file with no services, and of a folder', () => {
    const p = project({ 's/a.js': 'exports.service = {};', 's/b/index.js': '', 's/_c.js': '' });
    const warnings = warningsOf(() => loadServices(new Container(), p.path('s')));
    expect(warnings.map(({ message }) => message.split('/s/')[1])).to.deep.equal([
      'b, which is a folder.',
      'a.js, which exports "service" but no "services".',
    ]);
    for (const { detail } of warnings) expect(detail).to.contain('Start the name with _');
  });

  it('names a folder that is missing', () => {
    expect(
      thrown(() => loadServices(new Container(), project({ 'services/a': '' }).path('servics')), 'FOLDER_NOT_FOUND')
        .message,
    ).to.contain('Did you mean "services"?');
  });
});

describe('loadModules', () => {
  const project = useConfigs();
  const log = (name) => `{ c.log.push('${name}'); }`;
  const plugins = {
    'p (1)/a.js': `module.exports = (c) => ${log('a')};`,
    'p (1)/b/module.mjs': `export default { install(c) ${log('b')} };`,
    'p (1)/b/helper.js': 'throw new Error();',
    'p (1)/c.cjs': `module.exports = () => ({ id: 'own', install(c) ${log('c')} });`,
    'p (1)/d.mjs': `export function install(c) ${log('d')}`,
    'p (1)/e.ts': `export default function (c: any) ${log('e')}`,
    ...Object.fromEntries(
      ['e.js', 'e.d.ts', 'a.spec.js', '_draft.js', '.hidden.js', '_old/module.js', 'assets/x.js', 'notes.txt'].map(
        (name) => [`p (1)/${name}`, 'throw new Error();'],
      ),
    ),
  };
  const logOf = (modules) =>
    new ModularContainerBuilder([
      (c) => {
        c['log'] = [];
      },
      ...modules,
    ]).build()['log'];

  it('finds files and folders with a module file, in name order', () => {
    expect(logOf(loadModules(project(plugins).path('p (1)')))).to.deep.equal(['a', 'b', 'c', 'd', 'e']);
  });

  it('takes a glob', () => {
    const p = project(plugins);
    expect(logOf(loadModules(p.path('p (1)/*.{mjs,cjs}')))).to.deep.equal(['c', 'd']);
    expect(logOf(loadModules(p.path('p (1)/[ab]*')))).to.deep.equal(['a', 'b']);
    expect(logOf(loadModules(p.path('**/module.*')))).to.deep.equal(['b']);
    expect(loadModules(p.path('nothing/*.js'))).to.deep.equal([]);
  });

  it('lets two vendors use one folder name', async () => {
    const p = project({
      'acme/mail/module.js': `module.exports = { install(c) ${log('acme')} };`,
      'other/mail/module.js': `module.exports = (c) => ${log('other')};`,
    });
    const app = new Application().add({ id: 'log', services: () => ({ log: [] }) });
    for (const module of loadModules(p.path('*/mail'))) app.add(module);
    expect((await app.boot())['log']).to.deep.equal(['acme', 'other']);
  });

  it('names each module after its file, unless it has a name', async () => {
    const p = project({ ...plugins, 'p (1)/f.js': 'module.exports = class Mail { run() {} };' });
    const app = new Application().add({ id: 'log', services: () => ({ log: [] }) });
    for (const module of loadModules(p.path('p (1)'))) app.add(module);
    await app.boot();
    expect(app.report().map(({ id }) => id)).to.deep.equal(['log', 'a', 'b', 'own', 'd', 'e', 'Mail']);
  });

  it('gives a class that both a builder and an Application install, once', async () => {
    const p = project({
      'p/a.js': 'module.exports = (c) => { c.log = []; };',
      'p/b.js': `module.exports = class Bell { install(c) { c.log.push(this instanceof Bell); } };`,
    });
    const modules = loadModules(p.path('p'));
    const booted = await new Application().add(modules[0]).add(modules[1]).boot();

    expect(modules[1]).to.equal(require(p.path('p/b.js')));
    expect(new ModularContainerBuilder(modules).build()['log']).to.deep.equal([true]);
    expect(booted['log']).to.deep.equal([true]);
  });

  it('gives a module class its `static inject` in a builder', () => {
    const p = project({
      'p/a.js': `module.exports = class { static inject = ['log']; constructor(log) { log.push('made'); } install() {} };`,
    });

    expect(logOf(loadModules(p.path('p')))).to.deep.equal(['made']);
  });

  it('skips a file that exports no module, with a warning', () => {
    const p = project({ 'p/typo.js': 'exports.instal = () => {};' });
    const [warning] = warningsOf(() => expect(loadModules(p.path('p'))).to.deep.equal([]));
    expect(warning.message).to.contain('typo.js, which exports no module');
  });

  it('warns of a folder with only an index file, which a glob can name', () => {
    const p = project({ 'p/a/index.js': 'exports.install = () => {};' });
    expect(warningsOf(() => loadModules(p.path('p')))[0].message).to.contain('a, which has no module file');
    expect(
      warningsOf(() => expect(loadModules(p.path('p/**')).map(({ id }) => id)).to.deep.equal(['a'])),
    ).to.deep.equal([]);
  });

  it('does not lose the module of a function that takes options', async () => {
    const builder = (source) =>
      new ModularContainerBuilder<any>(loadModules(project({ 'p/a.js': `module.exports = ${source};` }).path('p')));
    expect(() => builder('(options) => ({ id: "a", install() {} })').build()).to.throw(
      /a\.js exports a function that has a parameter.*options = \{\}/,
    );
    expect((await rejected(builder('async (options) => ({ install() {} })').buildAsync())).message).to.contain(
      'returned a module',
    );
    expect(warningsOf(() => builder('(options) => (c) => {}').build())[0].message).to.contain('returned a function');
    expect(
      warningsOf(() => {
        for (const source of [
          '(options = {}) => (c) => { c.x = 1; }',
          '(c) => c.x = { run() {} }',
          '(c) => c.x = (c) => 1',
          '(c) => c.set("x", 1)',
        ])
          expect(builder(source).build().keys()).to.deep.equal(['x']);
      }),
    ).to.deep.equal([]);
  });

  it('has an async form for top-level await and async functions', () => {
    const p = project({
      'a/m.mjs': 'await null; export default { install() {} };',
      'b/n.js': 'module.exports = async () => ({ install() {} });',
      'main.mjs': `
        import { loadModules, loadModulesAsync } from 'slotbox/config';
        for (const folder of ['a', 'b']) {
          try { loadModules(folder); } catch (error) { console.log(error.code); }
          console.log((await loadModulesAsync(folder))[0].id);
        }`,
    });
    expect(outputOf(p.node('main.mjs'))).to.equal('ASYNC_MODULE\nm\nASYNC_MODULE\nn\n');
  });
});

describe('a Configuration', () => {
  const project = useConfigs();
  const configuration = () => {
    const p = project({
      'local/session.YML': 'ttl: 5\nkey: "@id: text"',
      'app/session.json': { ttl: 60 },
      'app/db/main.js': 'module.exports = { at: new Date(0) };',
      'app/mail.json': '[1, /* two */ 2]',
      'app/mail.yml': '[3]',
      'app/bad.yml': 'a: [',
    });
    return new Configuration(['absent', 'local', 'app'].map((folder) => p.path(folder)));
  };

  it('loads a name from the first folder that has it, in any format', () => {
    const settings = configuration();
    expect(['session', 'db/main', 'mail', 'mail.yml'].map((name) => settings.load(name))).to.deep.equal([
      { ttl: 5, key: '@id: text' },
      { at: new Date(0) },
      [1, 2],
      [3],
    ]);
  });

  it('says what is missing or wrong', () => {
    const settings = configuration();
    expect(thrown(() => settings.load('sesion'), 'CONFIG_NOT_FOUND').message).to.contain('Did you mean "session"?');
    expect(thrown(() => settings.load('bad'), 'INVALID_CONFIG').message).to.contain('bad.yml:1:5');
    for (const name of ['../classes', '/session', '', undefined])
      thrown(() => settings.load(name!), 'INVALID_ARGUMENT');
  });
});
