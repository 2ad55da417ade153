import { expect } from 'chai';
import { Container, SlotIsLockedError } from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { loadClasses, loadClassesAsync } from 'slotbox/config';
import { rejected, thrown } from '../core/support.js';
import { outputOf } from '../support/project.js';
import { useConfigs, warningsOf } from './support.js';

describe('loadClasses', () => {
  const project = useConfigs();
  const CLASS = 'module.exports = class {};';

  it("assigns each file's class or factory, and builds none", () => {
    const p = project({
      's/user-service.js': "module.exports = class { static inject = ['db']; constructor(db) { this.db = db; } };",
      's/db.mjs': "export default (c) => `db at ${c['url']}`;",
      's/mail/Mailer.ts': 'export class Mailer {}\nexport class MailError {}',
      's/mail/clock.cjs': 'exports.makeTime = () => 12; exports.ZONE = 1;',
      's/_draft.js': 'throw new Error();',
      's/db.spec.js': 'throw new Error();',
    });
    const c = new Container({ url: 'here' });

    expect(loadClasses(c, p.path('s/**'))).to.deep.equal(['db', 'mailer', 'clock', 'userService']);
    expect(c.slot('db').isBuilt).to.equal(false);
    expect([c['userService'].db, c['mailer'].constructor.name, c['clock']]).to.deep.equal(['db at here', 'Mailer', 12]);
  });

  it('gives one service by name and by class, where the container autowires', () => {
    const c = new Container();
    autowire(c);
    loadClasses(c, project({ 's/repo.js': CLASS }).path('s'));
    const Repo = c.raw('repo');
    expect(c.get(Repo)).to.equal(c['repo']);
    expect(c.set('repo', 'fake').get(Repo)).to.equal('fake');
  });

  it('camel-cases names as Awilix does', () => {
    const ids = {
      'a-b_c': 'aBC',
      'User.service': 'userService',
      HTTPClient: 'httpClient',
      DB_POOL: 'dbPool',
      'api-2': 'api_2',
      s3Store: 's3Store',
      'état-civil': 'étatCivil',
    };
    const p = project(Object.fromEntries(Object.keys(ids).map((name) => [`s/${name}.js`, CLASS])));

    expect(loadClasses(new Container(), p.path('s'))).to.have.members(Object.values(ids));
  });

  it('takes several globs, a name and a lifetime', () => {
    const p = project({ 'a/one.js': CLASS, 'b/two.js': CLASS });
    const c = new Container();
    const name = (fileName, path) => `${path.split('/').at(-2)}.${fileName}`;
    loadClasses(c, [p.path('a/*.js'), p.path('*/one.js')], { name, lifetime: 'fresh' });
    loadClasses(c, p.path('b/*.js'), { lifetime: 'scoped' });
    loadClasses(c, p.path('a/one.js'));
    const scope = c.createScope();

    expect(c.keys()).to.deep.equal(['a.one', 'two', 'one']);
    expect(c['a.one']).not.to.equal(c['a.one']);
    expect(scope['two']).to.equal(scope['two']).and.not.equal(c.createScope()['two']);
    expect(scope['one']).to.equal(c['one']);
  });

  it('changes nothing if two files have one name, a file throws or a slot refuses', () => {
    const c = new Container({ locked: 1 });
    c.slot('locked').lock();
    const load = (files) => loadClasses(c, project({ 's/a.js': CLASS, ...files }).path('s/**'));

    expect(thrown(() => load({ 's/x/A.js': CLASS }), 'DUPLICATE_NAME').message).to.match(/a\.js and .*A\.js.* "a"/);
    expect(() => load({ 's/b.js': 'throw new Error("broken")' })).to.throw('broken');
    expect(() => load({ 's/locked.js': CLASS })).to.throw(SlotIsLockedError);
    expect(c.keys()).to.deep.equal(['locked']);
  });

  it('warns of a file with no class or with several, and of a glob that finds nothing', () => {
    const p = project({ 's/a.js': 'exports.n = 1;', 's/b.js': 'exports.X = class {}; exports.Y = class {};' });
    const warnings = warningsOf(() => {
      expect(loadClasses(new Container(), [p.path('s'), p.path('t/*.js')])).to.deep.equal([]);
    });

    expect(warnings.map(({ code }) => code)).to.deep.equal(Array(3).fill('SLOTBOX_NO_CLASS'));
    expect(warnings.map(({ message }) => message).join()).to.match(/no code at.*no class or factory.*"X", "Y"/);
  });

  it('refuses wrong arguments', async () => {
    const folder = project({ 's/a.js': CLASS }).path('s');
    const messageFor = (options) =>
      thrown(() => loadClasses(new Container(), folder, options), 'INVALID_ARGUMENT').message;

    expect(messageFor({ lifetime: 'SINGLETON' })).to.contain('"shared", "fresh" or "scoped", not "SINGLETON"');
    expect(messageFor({ name: 'camelCase' })).to.contain('name takes a function');
    expect(messageFor({ name: () => {} })).to.contain('a.js is undefined');
    expect(messageFor({ formatName: 'camelCase' })).to.contain('formatName');
    expect((await rejected(loadClassesAsync(folder as never, folder))).code).to.equal('INVALID_ARGUMENT');
  });

  it('has an async form for top-level await', () => {
    const p = project({
      's/late.mjs': 'await null; export default () => 1;',
      'main.mjs': `
        import { Container } from 'slotbox';
        import { autowire } from 'slotbox/autowire';
import { loadClasses, loadClassesAsync } from 'slotbox/config';
        const c = new Container();
        try { loadClasses(c, 's/*'); } catch (error) { console.log(error.code); }
        console.log(await loadClassesAsync(c, 's/*'), c.late);`,
    });

    expect(outputOf(p.node('main.mjs'))).to.equal("ASYNC_MODULE\n[ 'late' ] 1\n");
  });
});
