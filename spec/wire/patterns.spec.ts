import { expect } from 'chai';
import { useSources } from './support.js';

describe('the files that are wired', () => {
  const sources = useSources();
  const files = {
    'src/a/app.ts': 'export interface I {} export class A implements I {} export class B { constructor(i: I) {} }',
    'src/a/app.spec.ts': "import type { I } from './app.js'; export class Fake implements I {}",
  };

  it('may be named with backslashes', () => {
    const project = sources(files);
    for (const patterns of [['src\\**\\*.ts', '!**\\*.spec.ts'], ['src\\a\\app.ts']])
      expect(project.wire({ patterns }).classes).to.equal(2);
  });

  it('are better without a spec whose fake makes an ambiguity', () => {
    expect(sources(files).problems()[0]).to.contain('add "!**/*.spec.ts" to the patterns');
  });

  it('may have the tags of other tools', () => {
    const tags = ['name A', 'private', 'since 1', 'see B', 'singleton', 'internal', 'example\n * @Scoped()'];
    expect(sources(`/**\n${tags.map((tag) => ` * @${tag}\n`).join('')} */\nexport class A {}`).wire().classes).to.equal(
      1,
    );
  });
});
