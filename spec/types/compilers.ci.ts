import fs from 'node:fs';
import { expect } from 'chai';
import { installed } from '../package/installed.js';
import { tool } from '../package/tools.js';
import { Folder } from '../support/project.js';
import { expectReadable, mistakesProgram } from './mistakes.js';
import { BARE_OPTIONS, programs } from './programs.js';

describe('the types of the core', () => {
  let folder: Folder;
  before(() => {
    const tsconfig = { files: Object.keys(programs), compilerOptions: { ...BARE_OPTIONS, outDir: 'out' } };
    folder = new Folder({ 'package.json': '{}', 'tsconfig.json': JSON.stringify(tsconfig), ...programs });
    folder.write({
      'mistakes.ts': mistakesProgram,
      'mistakes.json': JSON.stringify({ ...tsconfig, files: ['mistakes.ts'] }),
    });
    fs.cpSync(installed().path('node_modules/slotbox'), folder.path('node_modules/slotbox'), { recursive: true });
  });
  after(() => folder.remove());

  for (const compiler of ['typescript-5.0', 'typescript-5.9', 'typescript-7']) {
    it(`accept and refuse the same programs under ${compiler}`, () => {
      expect(folder.node(tool(compiler, 'tsc'), '--pretty', 'false')).to.deep.equal({
        status: 0,
        stdout: '',
        stderr: '',
      });
    }).timeout(120_000);

    it(`name the culprit of each mistake in under 400 characters under ${compiler}`, () => {
      expectReadable(folder.node(tool(compiler, 'tsc'), '--pretty', 'false', '--project', 'mistakes.json').stdout);
    }).timeout(120_000);
  }
});
