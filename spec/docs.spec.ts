import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { Examples } from './support/examples.js';
import { blocksOf, brokenLinks } from './support/markdown.js';
import { root } from './support/project.js';

for (const page of globSync(['README.md', 'docs/**/*.md'], { cwd: root }).sort()) {
  describe(page, () => {
    const blocks = blocksOf(fs.readFileSync(path.join(root, page), 'utf8'));
    let examples: Examples;
    before(() => {
      examples = new Examples();
    });
    after(() => examples.project.remove());

    for (const block of blocks.filter(({ language, flags }) => language !== 'text' || flags.length > 0)) {
      it(`has a working ${[block.language, ...block.flags].join(' ')} block on line ${block.line}`, () =>
        examples.take(block));
    }

    if (blocks.some(({ language }) => language === 'ts')) {
      it('has TypeScript that compiles with --strict', () => {
        expect(examples.typeErrors().join('\n')).to.equal('');
      });
    }

    it('has no broken link', () => {
      expect(brokenLinks(path.join(root, page))).to.deep.equal([]);
    });
  });
}
