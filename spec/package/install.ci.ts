import { expect } from 'chai';
import { Folder, outputOf } from '../support/project.js';
import { install, installed, TARBALL } from './installed.js';

describe('installing the packed package', () => {
  let project: Folder;
  beforeEach(() => {
    project = new Folder();
  });
  afterEach(() => project.remove());

  it('gives no warning about install scripts', () => {
    expect(install(project, installed().path(TARBALL))).not.to.match(/install.scripts/);
  });

  it('succeeds beside old versions of its optional peers, and slotbox wire then says what it needs', () => {
    install(project, 'typescript@4.9.5', 'kysely@0.27.0', installed().path(TARBALL));
    project.write({ 'tsconfig.json': '{}', 'clock.ts': 'export class Clock {}\n' });
    const wire = project.run(project.path('node_modules/.bin/slotbox'), ['wire', 'clock.ts', '--out', 'wiring.ts']);

    expect(outputOf(project.node('--print', "new (require('slotbox').Container)({ port: 80 }).port"))).to.equal('80\n');
    expect(wire.stderr).to.match(/TypeScript 4\.9\.5[^]*npm install/);
    expect(wire.status).to.equal(1);
  });
});
