import { expect } from 'chai';
import { manifest, type Folder } from '../support/project.js';
import { installed } from './installed.js';

describe('the installed package without its optional peers', () => {
  let project: Folder;
  before(() => {
    project = installed().write({
      'tsconfig.json': '{}',
      'clock.ts': 'export class Clock {}\n',
      'app.mjs': "import { Container } from 'slotbox';\nexport default new Container({ port: 80 });\n",
    });
  });

  const slotbox = (...args: string[]) => project.run(project.path('node_modules/.bin/slotbox'), args);

  it('has installed none of them', () => {
    expect(
      Object.keys(manifest.peerDependencies).filter((name) => project.exists(`node_modules/${name}`)),
    ).to.deep.equal([]);
  });

  it('says how to install TypeScript for slotbox wire', () => {
    const { status, stderr } = slotbox('wire', 'clock.ts', '--out', 'wiring.ts');

    expect(stderr).to.match(/npm install .*typescript/);
    expect(status).to.equal(1);
  });

  it('says how to install Viz.js for an SVG graph, and draws the others without it', () => {
    const { status, stderr } = slotbox('graph', 'app.mjs', '--format', 'svg');

    expect(stderr).to.match(/npm install .*@viz-js\/viz/);
    expect(status).to.equal(1);
    expect(slotbox('graph', 'app.mjs', '--format', 'dot').stdout).to.contain('port');
  });

  it('says how to install Kysely for a repository', () => {
    const { stderr } = project.node(
      '--eval',
      "const { DbRepository } = require('slotbox/repository'); new DbRepository();",
    );

    expect(stderr).to.contain('npm install kysely');
  });
});
