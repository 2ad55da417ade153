import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import { expect } from 'chai';
import { root, useProjects } from '../support/project.js';

describe('the plugin host sample', () => {
  const project = useProjects();
  const sample = path.join(root, 'samples/plugin-host');
  let child;
  afterEach(() => child.kill());

  it('follows its folder as plugins are edited, broken and removed, and disposes them at the end', async () => {
    const folder = project();
    fs.cpSync(path.join(sample, 'plugins'), folder.path('plugins'), { recursive: true });
    const shout = folder.read('plugins/shout.mjs');
    child = spawn(process.execPath, [path.join(sample, 'main.mjs'), folder.path('plugins')]);
    const closed = once(child, 'close');
    const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const next = async () => (await lines.next()).value;
    const type = (command) => (child.stdin.write(`${command}\n`), next());
    const save = (text) => {
      fs.renameSync(folder.write({ draft: text }).path('draft'), folder.path('plugins/shout.mjs'));
      return next();
    };

    expect([await next(), await next()]).to.deep.equal(['Loaded notes.mjs.', 'Loaded shout.mjs.']);
    expect(await next()).to.match(/^Refused snoop.mjs: .*"secrets" is not defined. Plugin "snoop" may read "logger"/);
    expect(await next()).to.contain('Watching');
    expect([await type('shout hello'), await type('note milk')]).to.deep.equal(['HELLO!', 'Note 1 taken.']);

    expect(await save(shout.replace("'!'", "'?'"))).to.equal('Reloaded shout.mjs.');
    expect(await save(shout.replace("c['mark']", "c['logger']"))).to.contain('module "core" locked it');
    await next();
    expect(await save('export default {')).to.contain('Refused shout.mjs');
    expect(await type('shout hello')).to.equal('HELLO?');

    fs.rmSync(folder.path('plugins/shout.mjs'));
    expect([await next(), await type('help')]).to.deep.equal(['Unloaded shout.mjs.', 'Commands: note']);
    child.stdin.end();
    expect([await next(), (await closed)[0]]).to.deep.equal(['The notebook is closed. Notes: 1.', 0]);
  });
});
