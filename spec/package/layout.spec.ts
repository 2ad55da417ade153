import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { floorBreaches, importCycles, longLines } from '../support/layout.js';
import { root } from '../support/project.js';

describe('lib/', () => {
  const lib = path.join(root, 'lib');
  const sources = Object.fromEntries(
    globSync('**/*.ts', { cwd: lib })
      .sort()
      .map((file) => [file, fs.readFileSync(path.join(lib, file), 'utf8')]),
  );
  before(() => expect(sources).to.have.property('core/index.ts'));

  it('has no import cycle, except among the public types', () => {
    expect(importCycles(sources)).to.deep.equal([]);
  });

  it('has no line over 120 columns', () => {
    expect(longLines(sources)).to.deep.equal([]);
  });

  it("has the core's floors import only downwards", () => {
    expect(floorBreaches(sources)).to.deep.equal([]);
  });
});

describe('the check of the layout', () => {
  for (const back of [
    "import { a } from '../a.js';",
    "import type { A } from '../a.js';",
    "export type * from '../a.js';",
    "type A = import('../a.js').A;",
    "const load = () => import('../a.js');",
    "const load = () => require('../a.js');",
  ]) {
    it(`finds the cycle that ${back} closes`, () => {
      expect(importCycles({ 'a.ts': "import './x/b.js';", 'x/b.ts': back })).to.deep.equal(['a.ts -> x/b.ts -> a.ts']);
    });
  }

  it("allows a cycle among the core's types, and among no other types", () => {
    const pair = (folder) => ({ [`${folder}/a.ts`]: "import './b.js';", [`${folder}/b.ts`]: "import './a.js';" });

    expect(importCycles(pair('core/types'))).to.deep.equal([]);
    expect(importCycles(pair('http/types'))).to.have.length(1);
  });

  it('finds a line of 121 columns', () => {
    expect(longLines({ 'a.ts': `${'…'.repeat(120)}\n${'/'.repeat(121)}\n` })).to.deep.equal(['a.ts:2']);
  });

  it('finds an import from a higher floor or from outside, and a file on no floor', () => {
    const breaches = floorBreaches({
      'core/index.ts': "import './access/a.js'; import './internal.js';",
      'core/access/a.ts': "import './b.js'; import '../support/a.js'; import '../types/a.js'; import '../index.js';",
      'core/model/a.ts': "import type { A } from '../registry/a.js';",
      'core/types/a.ts': "import './b.js'; import '../support/a.js'; import 'kysely';",
      'core/stray.ts': '',
    });

    expect(breaches).to.deep.equal([
      'core/access/a.ts imports core/index.ts',
      'core/model/a.ts imports core/registry/a.ts',
      'core/types/a.ts imports core/support/a.ts',
      'core/types/a.ts imports kysely',
      'core/stray.ts is on no floor',
    ]);
  });
});
