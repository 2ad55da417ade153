import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { Folder, manifest, outputOf, root } from '../support/project.js';
import { entryPoints, install } from './installed.js';

describe('the package, installed from a git URL', () => {
  let repository: Folder;
  let project: Folder;
  before(() => {
    [repository, project] = [new Folder(), new Folder()];
  });
  after(() => [repository, project].forEach((folder) => folder.remove()));

  it('builds itself and runs', () => {
    // A repository of the working tree, so that changes count before they are committed.
    fs.cpSync(root, repository.dir, {
      recursive: true,
      filter: (file) => !['.git', '.tmp', 'node_modules'].includes(path.basename(file)),
    });
    const identity = ['-c', 'user.name=spec', '-c', 'user.email=spec@example.com', '-c', 'commit.gpgSign=false'];
    for (const args of [['init'], ['add', '--all'], ['commit', '--no-verify', '--message=spec']])
      outputOf(repository.run('git', [...identity, ...args]));

    install(project, `git+${pathToFileURL(repository.dir)}`);

    project.write({
      'main.mjs': `${entryPoints.map((name) => `import '${name}';`).join('\n')}\n${repository.read('samples/script/main.mjs')}`,
    });
    expect(outputOf(project.node('main.mjs'))).to.match(/^David Smith says "Hello!/);
    expect(outputOf(project.run(project.path('node_modules/.bin/slotbox'), ['--version']))).to.equal(
      `${manifest.version}\n`,
    );
  }).timeout(600_000);
});
