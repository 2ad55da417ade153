import { expect } from 'chai';
import { SlotInstanceOfRestrictionViolationError } from 'slotbox';
import { createApp } from '../../samples/licence-report/host.js';
import { LockfileError, LockfileReader } from '../../samples/licence-report/lockfile.js';
import { duplicates, lenient } from '../../samples/licence-report/plugins.js';
import { Policy } from '../../samples/licence-report/policy.js';
import { outputOf, root, run, runSample, useProjects } from '../support/project.js';

const REFUSAL = 'Module "lenient" cannot replace "policy": module "host" locked it.';

const lockfile = JSON.stringify(
  {
    name: 'café',
    lockfileVersion: 3,
    packages: {
      '': { name: 'café', license: 'UNLICENSED' },
      'packages/own': { version: '1.0.0', license: 'UNLICENSED' },
      'node_modules/own': { link: true },
      'node_modules/@a/b': { version: '10.0.0', license: '(MIT OR GPL-3.0-only)' },
      'node_modules/c': { version: '1.0.0', license: 'GPL-3.0-only', dev: true },
      'node_modules/c/node_modules/@a/b': { version: '9.0.0', license: { type: 'ISC' }, dev: true },
      'node_modules/alias': { name: '@a/b', version: '9.0.0', license: ['ISC'] },
      'packages/own/node_modules/d\u001b\u202e': { version: '2.0.0' },
    },
  },
  null,
  2,
);

describe('the licence report', () => {
  const project = useProjects();
  const read = (content: string | Uint8Array) =>
    new LockfileReader(project({ 'package-lock.json': content }).dir).read();
  const reportOf = (json: object) =>
    createApp(project({ 'package-lock.json': JSON.stringify(json) }).dir, []).builder.build()['report'];

  it("reports on this project's lockfile by default", () => {
    const output = outputOf(run('npm', ['start', '--silent']));

    expect(output)
      .to.match(/^slotbox: \d{3} packages, \d+ only for development\n {2}MIT +\d{3}\n/)
      .and.contain(REFUSAL);
  });

  it('takes a path from the folder in which npm was called', () => {
    const result = project({ 'lock.json': lockfile }).run('npm', [
      '--prefix',
      root,
      'start',
      '--silent',
      '--',
      'lock.json',
    ]);

    expect(outputOf(result).split('\n')).to.deep.equal([
      'café: 4 packages, 1 only for development',
      '  ISC                    1',
      '  (MIT OR GPL-3.0-only)  1',
      '  GPL-3.0-only           1',
      '  (not recorded)         1',
      '',
      'To review: 2',
      '  c@1.0.0    GPL-3.0-only    development',
      '  d??@2.0.0  (not recorded)  production',
      '',
      'In several versions: 1',
      '  @a/b  9.0.0, 10.0.0',
      '',
      'Plugins refused: 1',
      `  ${REFUSAL}`,
      '',
    ]);
  });

  it('prints one line and fails for a missing file', () => {
    const file = project().path('nothing.json');

    expect(runSample('licence-report/main.ts', file)).to.deep.equal({
      status: 1,
      stdout: '',
      stderr: `${file} does not exist. Pass the path of a package-lock.json.\n`,
    });
  });

  it('runs on a swapped reader, with the policy that the host locked', () => {
    const { builder, refusals } = createApp('no such file', [lenient, duplicates]);
    const packages = [{ name: 'secret', version: '1.0.0', licence: 'UNLICENSED', dev: false }];
    const c = builder.override('reader', { read: () => ({ project: 'fake', version: 3, packages }) }).build();

    expect(refusals).to.deep.equal([REFUSAL]);
    expect(c['report'].slice(1)).to.deep.equal([
      { title: 'To review: 1', rows: [['secret@1.0.0', 'UNLICENSED', 'production']] },
      { title: 'In several versions: 0', rows: [] },
    ]);
  });

  it('takes only a printer that can print', () => {
    expect(() =>
      createApp('', [
        (c) => {
          c['printer'] = {} as any;
        },
      ]),
    ).to.throw(SlotInstanceOfRestrictionViolationError, 'without print');
  });

  it('reads the nested packages and aliases of version 1', () => {
    const dependencies = { a: { version: '1.0.0', dependencies: { b: { version: 'npm:@c/d@2.0.0', dev: true } } } };

    expect(read(JSON.stringify({ lockfileVersion: 1, dependencies })).packages).to.deep.equal([
      { name: '@c/d', version: '2.0.0', licence: undefined, dev: true },
      { name: 'a', version: '1.0.0', licence: undefined, dev: false },
    ]);
  });

  it('says so when a lockfile records no licences, and claims no result', () => {
    const old = reportOf({ lockfileVersion: 1, dependencies: { a: { version: '1.0.0' } } });
    const bare = reportOf({ lockfileVersion: 2, packages: { 'node_modules/a': { version: '1.0.0' } } });

    expect([old.length, bare.length]).to.deep.equal([1, 1]);
    expect(old[0].rows[0][0]).to.contain('Lockfile version 1 records no licences, so none was checked.');
    expect(bare[0].rows[0][0]).to.contain('This lockfile records no licences');
  });

  it('reads a file with a byte-order mark, in UTF-8 or UTF-16', () => {
    const utf16 = () => Buffer.from(`\ufeff${lockfile}`, 'utf16le');

    for (const content of [`\ufeff${lockfile}`, utf16(), utf16().swap16()])
      expect(read(content)).to.deep.equal(read(lockfile));
  });

  it('refuses a legacy code page, and does not guess', () => {
    expect(() => read(Buffer.from(lockfile, 'latin1'))).to.throw(LockfileError, 'is not UTF-8 text');
  });

  const faults = {
    '': 'is not valid JSON',
    '# yarn lockfile v1\n\na@1:\n': 'is not valid JSON',
    '{\n<<<<<<< HEAD\n': 'has a merge conflict',
    null: 'the top level must be an object',
    '{ "name": "a package.json" }': 'is not an npm lockfile',
    '{ "lockfileVersion": 4 }': 'has lockfile version 4',
    '{ "lockfileVersion": 3 }': '"packages" must be an object',
    '{ "lockfileVersion": 1, "dependencies": { "a": null } }': '"a" must be an object',
  };
  for (const [content, problem] of Object.entries(faults)) {
    it(`refuses ${JSON.stringify(content)} in one line`, () => {
      expect(() => read(content))
        .to.throw(LockfileError, problem)
        .with.property('message')
        .that.does.not.contain('\n');
    });
  }

  it('judges SPDX expressions, and allows nothing that it cannot read', () => {
    const policy = new Policy(['MIT', 'ISC']);
    const allowed = ['mit', 'GPL-3.0 OR MIT', 'MIT AND ISC', 'MIT OR GPL-3.0 AND X', '((X OR MIT) AND ISC)'];
    const refused = [
      '',
      'true',
      'MIT AND X',
      '(MIT OR ISC) AND X',
      'X AND (Y OR MIT',
      'MIT WITH X',
      'SEE LICENSE IN MIT',
      'GPL-2.0-or-MIT',
    ];

    expect([...allowed, ...refused].filter((licence) => policy.allows(licence))).to.deep.equal(allowed);
  });
});
