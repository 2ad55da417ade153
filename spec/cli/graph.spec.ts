import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { Folder, manifest, root, useProjects } from '../support/project.js';

const APP = `const { Container } = require('slotbox');
module.exports = new Container({
  url: 'sqlite:', db: (c) => ({ url: c.url, dispose: () => console.log('closed') }), users: class Users { static inject = ['db']; }, typo: (c) => c.gone,
});`;

describe('slotbox graph', () => {
  const project = useProjects();
  const app = () => project({ 'app.js': APP });

  function arrows(json) {
    const { nodes, edges } = JSON.parse(json);
    const name = (id) => nodes.find((node) => node.id === id).name;
    return edges.map(({ from, to }) => `${name(from)} > ${name(to)}`);
  }

  it('prints Mermaid, and builds nothing', () => {
    const { status, stdout, stderr } = app().slotbox('graph', 'app.js');

    expect([status, stderr]).to.deep.equal([0, '']);
    expect(stdout)
      .to.match(/^flowchart LR\n/)
      .and.contain('n3 --> n2')
      .and.contain('needs unknown');
  });

  it('sees into function factories under --build, warns of what fails, and disposes', () => {
    const { status, stdout, stderr } = app().slotbox('graph', 'app.js', '--build', '--format', 'json');

    expect(status).to.equal(0);
    expect(arrows(stdout)).to.deep.equal(['users > db', 'db > url', 'typo > gone']);
    expect(stderr).to.match(/^closed\nwarning: "gone" is not defined/);
  });

  it('focuses, and refuses an unknown focus', () => {
    const folder = app();

    expect(
      arrows(folder.slotbox('graph', 'app.js', '--build', '--format', 'json', '--focus', 'url').stdout),
    ).to.deep.equal(['users > db', 'db > url']);
    expect(folder.slotbox('graph', 'app.js', '--focus', 'user', '--out', 'g.dot')).to.include({
      status: 1,
      stderr: 'error: "user" is not defined. Did you mean "users"?\n',
    });
    expect(folder.exists('g.dot')).to.equal(false);
  });

  it('takes the format from the name of the file, unless it is given', () => {
    const folder = app();

    expect(folder.slotbox('graph', 'app.js', '--out', 'docs/app.SVG')).to.deep.equal({
      status: 0,
      stdout: '',
      stderr: '',
    });
    folder.slotbox('graph', 'app.js', '--out', 'app.json', '--format', 'dot');
    expect(folder.read('docs/app.SVG')).to.contain('<svg').and.contain('>Users</text>');
    expect(folder.read('app.json')).to.match(/^digraph/);
  });

  it('never overwrites its target', () => {
    const folder = app();

    expect(folder.slotbox('graph', 'app.js', '--out', './app.js').status).to.equal(2);
    expect(folder.read('app.js')).to.equal(APP);
  });

  it('replaces only its own output', () => {
    const theirs = {
      'keep.js': APP,
      'keep.json': '{ "version": 1 }',
      'keep.mmd': 'flowchart LR\n  a --> b\n',
      'keep.svg': '<svg/>',
    };
    const folder = project({ 'app.js': APP, ...theirs });

    for (const [name, text] of Object.entries(theirs)) {
      expect(folder.slotbox('graph', 'app.js', '--out', name, '--format', 'dot').stderr).to.contain(
        'was not written by slotbox graph',
      );
      expect(folder.read(name)).to.equal(text);
    }
    for (const format of ['mermaid', 'json', 'svg', 'dot', 'mermaid'])
      expect(folder.slotbox('graph', 'app.js', '--out', 'g.txt', '--format', format).status, format).to.equal(0);
  });

  it('refuses a name that promises another format', () => {
    const folder = app();

    expect(folder.slotbox('graph', 'app.js', '--out', 'g.png', '--format', 'svg').stderr).to.contain(
      'end --out with .svg',
    );
    expect(folder.slotbox('graph', 'app.js', '--out', 'g.html').stderr).to.contain('does not tell the format');
    expect([folder.exists('g.png'), folder.exists('g.html')]).to.deep.equal([false, false]);
  });

  it('says what to install for SVG', () => {
    const folder = new Folder({ 'app.js': APP });
    try {
      for (const name of ['package.json', 'dist/cjs'])
        fs.cpSync(path.join(root, name), folder.path('node_modules/slotbox', name), { recursive: true });
      const { status, stderr } = folder.node(
        path.join('node_modules/slotbox', manifest.bin.slotbox),
        'graph',
        'app.js',
        '--format',
        'svg',
      );

      expect(status).to.equal(1);
      expect(stderr).to.contain('npm install --save-dev @viz-js/viz');
    } finally {
      folder.remove();
    }
  });
});
