import { expect } from 'chai';
import { useProjects } from '../support/project.js';

const IMPORTS = `import { BootstrapContainerBuilder, Container, ModularContainerBuilder, readOnly } from 'slotbox';
import { Application } from 'slotbox/modules';
class Users { static inject = ['db']; }
`;

describe('slotbox check', () => {
  const project = useProjects();
  const check = (source, ...args) => project({ 'app.mjs': IMPORTS + source }).slotbox('check', 'app.mjs', ...args);
  const MISSING_DB =
    'SERVICE_NOT_FOUND: "db" is not defined. Assign it first.\n  needed by: users -> db\nChecked 1 service: 1 problem.\n';

  it('passes sound wiring, builds nothing, and says what it could not see into', () => {
    const result = check(
      'export default new Container({ users: Users, db: () => { throw new Error("built"); } }); setInterval(() => {}, 1000);',
    );

    expect(result).to.deep.equal({
      status: 0,
      stderr: '',
      stdout: 'not checked (function factories; --build sees into them): db\nChecked 1 of 2 services: no problems.\n',
    });
  });

  for (const [what, source] of Object.entries({
    'a named container': 'export const port = 80, c = new Container({ users: Users });',
    'a read-only view, after top-level await': 'await null; export default readOnly(new Container({ users: Users }));',
    'a builder with an async module':
      'export default new ModularContainerBuilder([async (c) => { c.users = Users; }]);',
    'the promise of a container':
      'export default new BootstrapContainerBuilder((c) => { c.users = Users; }).buildAsync();',
    'an Application, which it does not run':
      'export const app = new Application().add({ id: "a", services: () => ({ users: Users }), run() { console.log("ran"); } });',
  })) {
    it(`finds the problem in ${what}`, () => {
      expect(check(source)).to.deep.equal({ status: 1, stdout: MISSING_DB, stderr: '' });
    });
  }

  it('takes a CommonJS module that is a container', () => {
    const files = {
      'app.js': 'module.exports = new (require("slotbox").Container)({ users: class { static inject = ["db"]; } });',
    };

    expect(project(files).slotbox('check', 'app.js').stdout).to.equal(MISSING_DB);
  });

  it('takes config files, and what `compile` makes of them', () => {
    const folder = project({
      'classes.js': 'exports.A = class {};',
      'a.yml': 'components:\n  - { id: a, class: ./classes.js#A }\n',
      'a.config.js': 'module.exports = { components: [{ id: "a", class: "./classes.js#A" }] };',
    });
    folder.slotbox('compile', 'a.yml', '--out', 'compiled.mjs');

    for (const target of ['a.yml', 'a.config.js', 'compiled.mjs'])
      expect(folder.slotbox('check', target).stdout, target).to.equal('Checked 1 service: no problems.\n');
  });

  it('gives the place of each problem in a config', () => {
    const folder = project({
      'a.yml': 'components:\n  - { id: a, value: "@id: gone" }\n  - { id: b, value: "@id: lost" }\n',
    });
    const { status, stdout } = folder.slotbox('check', 'a.yml', '--json');

    expect(status).to.equal(1);
    expect(JSON.parse(stdout).problems.map(({ code, file, line }) => `${code} ${file}:${line}`)).to.deep.equal([
      'INVALID_CONFIG a.yml:2',
      'INVALID_CONFIG a.yml:3',
    ]);
  });

  it('prints only JSON under --json, whatever the target prints', () => {
    const { status, stdout, stderr } = check(
      'console.log("hello"); export default new Container({ users: Users, f: () => 1 });',
      '--json',
    );

    expect([status, stderr]).to.deep.equal([1, 'hello\n']);
    expect(JSON.parse(stdout)).to.deep.equal({
      version: 1,
      problems: [
        {
          code: 'SERVICE_NOT_FOUND',
          id: 'db',
          path: ['users', 'db'],
          message: '"db" is not defined. Assign it first.\n  needed by: users -> db',
        },
      ],
      checked: ['users'],
      unchecked: [{ key: 'f', reason: 'factory' }],
    });
  });

  it('builds and disposes under --build, and says where a factory threw', () => {
    const { status, stdout, stderr } = check(
      `export default new Container({
      pool: () => ({ dispose() { console.log('closed'); throw new Error('still busy'); } }), db() { throw new Error('refused'); }, users: Users });`,
      '--build',
    );

    expect([status, stderr]).to.deep.equal([1, 'closed\n']);
    expect(stdout).to.match(
      /^BUILD_FAILED: "db" cannot be built: Error: refused\n {2}at .*app\.mjs:5:\d+\)\nDISPOSAL_FAILED: .*"pool".*\n {2}still busy\n.*: users\nChecked 2 of 3 services: 2 problems\.\n$/,
    );
  });

  it('fails, and does not just end, when a factory or the module never settles', () => {
    const factory = check(
      'export default new Container({ db: () => new Promise(() => {}) });',
      '--build',
      '--timeout',
      '1500',
    );
    const module = check('await new Promise(() => {});', '--timeout', '50');

    expect([factory.status, module.status]).to.deep.equal([1, 1]);
    expect(factory.stdout).to.contain('BUILD_TIMEOUT').and.contain('1 problem.');
    expect(module.stderr).to.contain('has not finished loading after 50 ms');
  });

  it('takes scope keys', () => {
    expect(
      check('const c = new Container(); c.users = c.scoped(Users); export default c;', '--scope-key', 'db').status,
    ).to.equal(0);
  });

  it('counts an optional module that fails as a problem', () => {
    const { status, stdout, stderr } = check(
      'export default new Application().add(function plugin() { throw new Error("no"); }, { optional: true });',
    );

    expect([status, stderr]).to.deep.equal([1, '']);
    expect(stdout).to.contain('"plugin"');
  });

  for (const [what, code, source] of [
    ['the module exits', 'PROCESS_EXIT', 'process.exit();'],
    [
      'the module exits and hides it',
      'PROCESS_EXIT',
      'import { exit } from "node:process"; try { exit(0); } catch {} export default new Container();',
    ],
    ['a factory exits', 'PROCESS_EXIT', 'export default new Container({ db() { process.exit(0); }, users: Users });'],
    [
      'a timer throws',
      'UNCAUGHT_ERROR',
      'process.on("uncaughtException", () => process.exit()); export default new Container({ db() { setTimeout(() => { throw new Error("late"); }); return 1; } });',
    ],
    [
      'a promise is left rejected',
      'UNCAUGHT_ERROR',
      'export default new Container({ db() { Promise.reject(new Error("late")); return 1; } });',
    ],
  ]) {
    it(`gives one problem when ${what}`, () => {
      const { status, stdout, stderr } = check(source, '--build', '--json');
      const { problems } = JSON.parse(stdout);

      expect([status, stderr, problems.map((problem) => problem.code)]).to.deep.equal([1, '', [code]]);
      expect(problems[0].message).to.contain('app.mjs:4');
    });
  }

  it('judges the classes of a config as they are now, whatever is in the cache', () => {
    const folder = project({
      'a.js': 'module.exports = class { setL() {} };',
      'a.yml': 'components: [{ id: a, class: ./a.js, injections: { method: setL } }]',
    });

    expect(folder.slotbox('check', 'a.yml').status).to.equal(0);
    expect(
      folder.write({ 'a.js': 'module.exports = class { setLog() {} };' }).slotbox('check', 'a.yml').stderr,
    ).to.contain('a.yml:1:60: Component "a" has no method "setL"');
  });

  it('advises in the terms of a config and of the command line', () => {
    const folder = project({ 'a.yml': 'slots: [{ id: request }]\ncomponents: [{ id: a, value: ["@id: request"] }]' });

    expect(folder.slotbox('check', 'a.yml').stdout).to.contain('pass --scope-key request.');
    expect(folder.slotbox('check', 'a.yml', '--scope-key', 'request').stdout).to.contain(
      'Give "a" "scope: scoped" too.',
    );
  });

  it('says what to export, and blames a second copy only if there is one', () => {
    for (const [source, advice] of [
      ['export const wiring = { install() {} };', 'new ModularContainerBuilder([wiring, …])'],
      ['export function createContainer() {}', 'export default createContainer().'],
      ['export default { createScope() {}, slot() {} };', 'installed twice'],
    ])
      expect(check(source).stderr).to.contain(advice);
  });

  it('names the loader that a TypeScript ES module needs', () => {
    const folder = project({
      'package.json': '{ "type": "module" }',
      'a.ts': 'export const a: number = 1;',
      'b.ts': 'import "./a.js";',
    });

    for (const target of ['a.ts', 'b.ts'])
      expect(folder.slotbox('check', target).stderr).to.match(/^error: .*NODE_OPTIONS="--loader ts-node\/esm".*\n$/);
  });

  it('asks which export is meant, and takes the answer', () => {
    const folder = project({
      'a#b/app.mjs': `${IMPORTS}export const web = new Container({ users: Users }), worker = new Container();`,
    });

    expect(folder.slotbox('check', 'a#b/app.mjs').stderr).to.contain(
      'exports web, worker. Choose one, as in a#b/app.mjs#web.',
    );
    expect(folder.slotbox('check', 'a#b/app.mjs#web').stdout).to.equal(MISSING_DB);
    expect(folder.slotbox('check', 'a#b/app.mjs#wbe').stderr).to.contain('Did you mean "web"?');
  });

  it('explains a target that it cannot use', () => {
    const folder = project({ 'none.js': 'exports.port = 80;', 'throws.js': 'throw new Error("oops");' });
    for (const [target, text] of [
      ['nnoe.js', 'Did you mean "none.js"?'],
      ['.', 'is a folder'],
      ['none.js', 'exports no container'],
      ['none.js#port', 'gives a number'],
    ]) {
      const { status, stderr } = folder.slotbox('check', target);
      expect([status, stderr.trim().split('\n').length], target).to.deep.equal([1, 1]);
      expect(stderr).to.contain(text);
    }
    expect(JSON.parse(folder.slotbox('check', 'throws.js', '--json').stdout).problems[0]).to.include({
      code: 'INVALID_TARGET',
      message: 'Loading the target failed: oops',
    });
    expect(folder.slotbox('check', 'none.js', '--json', '--timeout', 'soon')).to.include({ status: 2, stdout: '' });
  });
});
